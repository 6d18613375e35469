"""What the angles do: landscape, schedule, optimisation, amplitudes and shots."""

import streamlit as st

from thqaoa_ui import wording
from thqaoa_ui.parts import angle_tabs, controls, current
from thqaoa_ui.state import session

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
        "Use the rule" if view.has_rule else "Use the best found",
        on_click=lambda: session.update(angles="best"),
        disabled=view.angles == "best",
        help="Give up the angles set by hand.",
    )

posed = current.posed()
result = current.result(posed)
st.markdown(wording.result_line(result))
show_tab(posed, result)
