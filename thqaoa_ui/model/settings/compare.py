"""What a user has chosen on the Compare page."""

from dataclasses import dataclass

from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_ui.model.fields import (
    MAX_OTHER_ROUNDS,
    list_of,
    one_of,
    setting,
    whole,
)

PAIRS = tuple(f"{mixer}/{separator}" for mixer in MIXERS for separator in SEPARATORS)


@dataclass(frozen=True)
class CompareSettings:
    pairs: tuple[str, ...] = setting(PAIRS[:2], list_of(one_of(PAIRS), len(PAIRS)))
    compare_rounds: int = setting(6, whole(1, MAX_OTHER_ROUNDS))
