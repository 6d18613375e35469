"""The home page: the live board."""

from thqaoa_ui.parts import board, current
from thqaoa_ui.state import session

board.show("board", current.posed(), lambda settings: session.update(**settings))
