"""How good is this rule, and does each of the paper's claims hold here?"""

from thqaoa_ui.screens.rules import page

page.show()
