"""What a user has chosen on the Search page."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    MAX_SHOTS,
    flag,
    one_of,
    real,
    setting,
    whole,
)


@dataclass(frozen=True)
class SearchSettings:
    growth: float = setting(1.5, real(1.05, 2))
    search_shots: int = setting(0, whole(0, MAX_SHOTS))
    linear: bool = setting(False, flag)
    search_tab: str = setting("probes", one_of(("probes", "cost", "baseline")))
