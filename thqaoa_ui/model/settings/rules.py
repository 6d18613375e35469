"""What a user has chosen on the Rules page."""

from dataclasses import dataclass

from thqaoa_ui.model.fields import (
    one_of,
    optional,
    real,
    setting,
    text,
)


@dataclass(frozen=True)
class RulesSettings:
    rules_tab: str = setting("claims", one_of(("claims", "schedule", "hunt")))
    # The marked share that was typed. None checks the current graph.
    typed_share: float | None = setting(None, optional(real(0, 1)))
    own_betas: str = setting("", text)
    own_gammas: str = setting("", text)
