"""The paper's outer loop, which sees only measured values."""

from thqaoa_ui.screens.search import page

page.show()
