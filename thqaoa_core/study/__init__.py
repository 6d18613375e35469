"""Sweeps over many seeded graphs, saved as they run."""
