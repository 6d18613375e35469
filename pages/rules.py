"""Does each of the paper's claims hold here?"""

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.checks.typed_r import format_r, parse_r
from thqaoa_ui.screens.rules import tabs as rules_tabs
from thqaoa_ui.widgets import controls, session

TABS = {
    "claims": ("Claims", rules_tabs.claims),
    "schedule": ("Your schedule", rules_tabs.schedule),
    "hunt": ("Hunt", rules_tabs.hunt),
}


def type_r(text: str) -> None:
    try:
        session.update(typed_share=parse_r(text) if text.strip() else None)
    except InputError as error:
        session.notify(str(error))


view = session.view()
with controls.header("Rules"):
    show_tab = controls.tabs("rules_tab", TABS)
    controls.rounds_input(width=130, disabled=view.on_rules.rules_tab != "claims")
    controls.tied(
        st.text_input,
        "Your own r",
        "typed_r",
        "" if view.on_rules.typed_share is None else format_r(view.on_rules.typed_share),
        type_r,
        placeholder="from the graph",
        width=160,
        disabled=view.on_rules.rules_tab == "hunt",
        help="Check an r with no graph at all: 0.9, 3/4 or 1-1e-12. Empty uses the graph.",
    )

show_tab()
