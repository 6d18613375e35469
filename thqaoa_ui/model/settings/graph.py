"""What a user has chosen on the Graph page."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    flag,
    list_of,
    setting,
    whole,
)


@dataclass(frozen=True)
class GraphSettings:
    picked: tuple[int, ...] = setting((), list_of(whole(0, 999), 1000))
    show_best: bool = setting(False, flag)
