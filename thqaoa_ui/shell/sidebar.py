"""The settings that every page shares: graph, problem, mixer and separator."""

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.problems import PROBLEMS, problems_for
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_core.spectra import METHODS
from thqaoa_ui.model import wording
from thqaoa_ui.model.links import fits_in_link
from thqaoa_ui.model.view import View
from thqaoa_ui.shell import share
from thqaoa_ui.widgets import current, generator, job_tray, opener, pictures, session
from thqaoa_ui.widgets.controls import setting, tied


def _problem_controls(view: View) -> None:
    if view.data is None:
        st.caption("A table of values has no graph, so there is no problem or k to choose.")
        return
    columns = st.columns([5, 2] if view.takes_k else 1, gap="xsmall", wrap=False)
    tied(
        columns[0].selectbox,
        "Problem",
        "problem",
        view.problem,
        lambda problem: session.pose(problem=problem),
        options=problems_for(view.data),
        format_func=lambda name: PROBLEMS[name].title,
        help=PROBLEMS[view.problem].summary,
    )
    if view.takes_k:
        help_text = "How many vertices a solution chooses."
        tied(
            columns[1].number_input,
            "k",
            "k",
            view.k,
            lambda k: session.pose(k=k),
            limits=(1, max(view.data.n - 1, view.k)),
            help=help_text,
        )


def _circuit_controls(view: View) -> None:
    obstacles = {name: view.mixer_obstacle(name) for name in MIXERS}
    lines = [
        obstacles[name] or f"**{mixer.title}**: {mixer.summary}" for name, mixer in MIXERS.items()
    ]
    left, right = st.columns([4, 5], gap="xsmall", wrap=False)
    setting(
        left.selectbox,
        "Mixer",
        "mixer",
        options=[name for name in MIXERS if not obstacles[name]],
        format_func=lambda name: MIXERS[name].title,
        help="  \n".join(lines),
    )
    setting(
        right.selectbox,
        "Separator",
        "separator",
        options=list(SEPARATORS),
        format_func=SEPARATORS.get,
        help=(
            "Threshold turns the phase of states above the threshold. Standard turns each by its"
            " score."
        ),
    )


def _picture(view: View) -> None:
    if view.graph is None:
        return
    sizes = (
        f"{wording.counted(view.graph.n, 'vertex', 'vertices')},"
        f" {wording.counted(len(view.graph.edges), 'edge')}."
    )
    try:
        spectrum = current.posed(view).spectrum
    except (job_tray.Waiting, InputError):
        pictures.graph_picture("sidebar_picture", view, ())
        st.caption(sizes)
        return
    pictures.graph_picture("sidebar_picture", view, spectrum.solution or ())
    which = "a best solution" if spectrum.optimum_proved else "the best solution found"
    st.caption(f"{sizes} Filled: {which}, scoring {spectrum.optimum:.10g}.")


def show() -> None:
    view = session.view()
    with st.sidebar:
        with st.container():
            generator.family_controls("sidebar", with_weights=False)
        left, right = st.columns(2, gap="xsmall", wrap=False)
        with left.popover("Open", help="Open or paste a graph.", width="stretch"):
            opener.controls("sidebar")
        with right:
            generator.examples_menu()
        with st.container():
            opener.show_report()
            if not fits_in_link(view):
                st.caption("This graph is too big for a link, so a reload would lose it.")
                share.save_button(view, "save_big_view")
            _problem_controls(view)
        _circuit_controls(view)
        with st.container():
            _picture(view)
        with st.expander("More settings"):
            generator.weights_control("sidebar")
            tied(
                st.selectbox,
                "Spectrum method",
                "method",
                view.method,
                lambda method: session.pose(method=method),
                options=list(METHODS),
                format_func=METHODS.get,
                help=(
                    "Automatic counts every state when that takes seconds, and otherwise estimates."
                ),
            )
            help_text = "For estimates, angle searches and shots."
            setting(
                st.number_input, "Random seed", "seed", min_value=0, max_value=2**31, help=help_text
            )
