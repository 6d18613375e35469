"""Recompute the paper's figures, or any other sweep."""

from thqaoa_ui.screens.study import page

page.show()
