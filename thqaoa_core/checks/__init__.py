"""Tests of the paper: its outer loop, its claims and a baseline."""
