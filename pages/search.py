"""The paper's outer loop, which sees only measured values."""

import streamlit as st

from thqaoa_core.checks.outer_loop import MAX_GROWTH
from thqaoa_ui.model.fields import MAX_SHOTS
from thqaoa_ui.screens.search import tabs as search_tabs
from thqaoa_ui.widgets import controls, current, session

TABS = {
    "probes": ("Probes", search_tabs.probes),
    "cost": ("Cost", search_tabs.cost),
    "baseline": ("Baseline", search_tabs.baseline),
}

with controls.header("Search"):
    show_tab = controls.tabs("search_tab", TABS)
    controls.rounds_input(width=125)
    controls.setting(
        st.number_input,
        "Growth λ",
        "growth",
        min_value=1.05,
        max_value=MAX_GROWTH,
        step=0.1,
        width=125,
        help="The rounds grow by this factor. Above 2, a step can jump a whole period.",
    )
    controls.setting(
        st.number_input,
        "Shots",
        "search_shots",
        min_value=0,
        max_value=MAX_SHOTS,
        step=50,
        width=125,
        help="Measurements for each value of ⟨C⟩. 0 gives exact values.",
    )
    controls.setting(
        st.toggle, "Linear", "linear", help="Try every threshold, the paper's fallback."
    )

if not session.view().is_two_level:
    st.caption("This page always uses the Grover mixer with the threshold separator.")
show_tab(current.posed())
