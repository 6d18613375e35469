"""What the angles do: landscape, schedule, optimisation, amplitudes and shots."""

import streamlit as st

from thqaoa_ui.model import wording
from thqaoa_ui.screens.angles import schedule_editor
from thqaoa_ui.screens.angles import tabs as angle_tabs
from thqaoa_ui.widgets import controls, current, session

TABS = {
    "landscape": ("Landscape", angle_tabs.landscape),
    "optimise": ("Optimiser", angle_tabs.optimise),
    "amplitudes": ("Amplitudes", angle_tabs.amplitudes),
    "shots": ("Shots", angle_tabs.shots),
}

view = session.view()
with controls.header("Angles"):
    show_tab = controls.tabs("angles_tab", TABS)
    controls.rounds_input(width=130)
    st.button(
        "Use the rule" if view.is_two_level else "Use the best found",
        on_click=schedule_editor.drop_schedule,
        disabled=view.angles == "best",
        help="Give up the angles set by hand.",
    )

posed = current.posed()
result = current.result(posed)
is_fixed = view.fixed_threshold is not None
st.markdown(
    wording.result_line(result) + " The threshold is fixed. Change it on Explore." * is_fixed
)
show_tab(posed, result)
