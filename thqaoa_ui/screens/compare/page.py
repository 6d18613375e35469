"""Any mixers and separators side by side."""

import streamlit as st

from thqaoa_core.simulate.mixers import MIXERS, pair_title
from thqaoa_core.simulate.result import about
from thqaoa_ui.model.fields import MAX_OTHER_ROUNDS
from thqaoa_ui.model.settings.compare import PAIRS
from thqaoa_ui.screens.compare import curves as comparison
from thqaoa_ui.screens.compare.figures import comparison_figures
from thqaoa_ui.widgets import components, controls, current, job_tray, session


def show() -> None:
    view = session.view()
    obstacles = {mixer: view.mixer_obstacle(mixer) for mixer in MIXERS}
    offered = {name: (name.split("/")[0], name.split("/")[1]) for name in PAIRS}
    offered = {name: pair for name, pair in offered.items() if not obstacles[pair[0]]}
    # Choices that do not fit this problem come back with one that they fit.
    hidden = [name for name in PAIRS if name in view.on_compare.pairs and name not in offered]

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
        [name for name in dict.fromkeys(view.on_compare.pairs) if name in offered],
        lambda names: session.update(pairs=[*names, *hidden]),
        options=list(offered),
        format_func=lambda name: pair_title(*offered[name]),
        selection_mode="multi",
        help="  \n".join(filter(None, ["Choose any number.", *obstacles.values()])),
    )

    posed, pairs = (
        current.posed(),
        [pair for name, pair in offered.items() if name in view.on_compare.pairs],
    )
    if not pairs:
        job_tray.forget("compare")
        raise job_tray.Waiting("Choose at least one mixer and separator.")
    slot = job_tray.watch(
        "compare",
        (posed.key, tuple(pairs), view.on_compare.compare_rounds, view.seed),
        "Comparing",
        lambda job: comparison.compare(
            posed, pairs, view.on_compare.compare_rounds, job.progress, job.keep
        ),
        any(posed.is_heavy(mixer, searching=True) for mixer, _ in pairs),
    )
    curves = slot.value or dict.fromkeys(pairs, ())
    components.plots(
        "comparison", comparison_figures(posed.spectrum, curves, view.on_compare.compare_rounds)
    )
    st.markdown(" ".join(comparison.verdicts(posed.spectrum, curves)))

    rows = [
        f"| {pair_title(*pair)} | {len(curve)} | {about(curve[-1])}"
        f"{posed.spectrum.plotted_ratio(curve[-1].expectation):.4f} | "
        + (f"{curve[-1].evaluations:,} |" if curve[-1].evaluations else "none: closed form |")
        for pair, curve in curves.items()
        if curve
    ]
    st.markdown("\n".join(["| Pair | Rounds | Ratio | Evaluations |", "|---|--:|--:|--:|", *rows]))
    st.caption(
        "The pairs chosen here take the place of the sidebar's mixer and separator. Equal rounds"
        " are not equal gate counts: the paper gives no circuit for the threshold separator."
    )
