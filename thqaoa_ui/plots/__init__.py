"""Figures. The four names below give Plotly figures for notebooks, and are public API.

The modules beside them build plain dictionaries for the app.
"""

from thqaoa_ui.plots.notebook import profile, regions, rounds, state

__all__ = ["profile", "regions", "rounds", "state"]
