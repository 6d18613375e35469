"""What a user has chosen on the Angles page."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    MAX_RULE_ROUNDS,
    MAX_SHOTS,
    flag,
    one_of,
    setting,
    whole,
)


@dataclass(frozen=True)
class AnglesSettings:
    angles_tab: str = setting("landscape", one_of(("landscape", "optimise", "amplitudes", "shots")))
    # 0 is the last round that does anything.
    round: int = setting(0, whole(0, MAX_RULE_ROUNDS))
    surface: bool = setting(False, flag)
    shots: int = setting(100, whole(1, MAX_SHOTS))
