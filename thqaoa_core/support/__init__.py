"""Errors, progress, threads, compilation and atomic writes."""
