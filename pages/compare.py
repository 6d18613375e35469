"""Any mixers and separators side by side."""

import streamlit as st

from thqaoa_core.mixers import MIXERS, has_rule, pair_title
from thqaoa_core.result import about
from thqaoa_ui import comparison, components
from thqaoa_ui.figures.compare import comparison_figures
from thqaoa_ui.parts import controls, current, job_tray
from thqaoa_ui.state import session
from thqaoa_ui.state.view import MAX_OTHER_ROUNDS, PAIRS

view = session.view()
obstacles = {mixer: view.mixer_obstacle(mixer) for mixer in MIXERS}
offered = {name: (name.split("/")[0], name.split("/")[1]) for name in PAIRS}
offered = {name: pair for name, pair in offered.items() if not obstacles[pair[0]]}
# Choices that do not fit this problem come back with one that they fit.
hidden = [name for name in PAIRS if name in view.pairs and name not in offered]

with controls.header("Compare"):
    controls.setting(
        st.number_input,
        "Up to rounds",
        "compare_rounds",
        min_value=1,
        max_value=MAX_OTHER_ROUNDS,
        width=140,
        help="Each pair is optimised for 1, 2, … up to this many rounds.",
    )
controls.tied(
    st.pills,
    "Mixers and separators",
    "pairs",
    [name for name in dict.fromkeys(view.pairs) if name in offered],
    lambda names: session.update(pairs=[*names, *hidden]),
    options=list(offered),
    format_func=lambda name: pair_title(*offered[name]),
    selection_mode="multi",
    help="  \n".join(filter(None, ["Choose any number.", *obstacles.values()])),
)

posed, pairs = current.posed(), [pair for name, pair in offered.items() if name in view.pairs]
if not pairs:
    job_tray.forget("compare")
    raise job_tray.Waiting("Choose at least one mixer and separator.")
slot = job_tray.watch(
    "compare",
    (posed.key, tuple(pairs), view.compare_rounds, view.seed),
    "Comparing",
    lambda job: comparison.compare(posed, pairs, view.compare_rounds, job.progress, job.keep),
    any(posed.is_heavy(mixer, searching=True) for mixer, _ in pairs),
)
curves = slot.value or dict.fromkeys(pairs, ())
components.plots("comparison", comparison_figures(posed.spectrum, curves, view.compare_rounds))
st.markdown(" ".join(comparison.verdicts(posed.spectrum, curves)))

rows = [
    f"| {pair_title(*pair)} | {len(curve)} | {about(curve[-1].result)}"
    f"{posed.spectrum.plotted_ratio(curve[-1].result.expectation):.4f} | "
    + ("none: closed form |" if has_rule(*pair) else f"{curve[-1].evaluations:,} |")
    for pair, curve in curves.items()
    if curve
]
st.markdown("\n".join(["| Pair | Rounds | Ratio | Evaluations |", "|---|--:|--:|--:|", *rows]))
st.caption(
    "The pairs chosen here take the place of the sidebar's mixer and separator. Equal rounds are"
    " not equal gate counts: the paper gives no circuit for the threshold separator."
)
