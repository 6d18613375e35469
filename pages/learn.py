"""Short lessons, each with the live board cut down to what it needs."""

from thqaoa_ui.screens.learn import page

page.show()
