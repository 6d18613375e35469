"""Any mixers and separators side by side."""

from thqaoa_ui.screens.compare import page

page.show()
