"""Draw, generate, open and download a graph, with its spectrum alongside."""

from thqaoa_ui.screens.graph import page

page.show()
