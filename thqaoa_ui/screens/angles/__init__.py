"""The Angles page."""
