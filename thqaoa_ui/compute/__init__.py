"""The cache, jobs and the board's tables."""
