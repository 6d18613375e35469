"""What a user has chosen on the board."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    flag,
    setting,
)


@dataclass(frozen=True)
class BoardSettings:
    family: bool = setting(False, flag)
