"""The gates behind the run, their count, and what noise does to the ratio."""

from thqaoa_ui.screens.circuit import page

page.show()
