"""The settings that every page shares: graph, problem, mixer and separator."""

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_core.spectra import METHODS
from thqaoa_ui.model.links import fits_in_link
from thqaoa_ui.model.sources import KINDS, Recipe, sizes
from thqaoa_ui.model.view import View
from thqaoa_ui.shell import share
from thqaoa_ui.widgets import current, generator, job_tray, keeper, opener, pictures, session
from thqaoa_ui.widgets.controls import setting, tied

_SEPARATOR_LINES = {
    "threshold": "Turns only the solutions that beat a threshold, all by one angle.",
    "standard": "Turns every solution by an angle that grows with its score.",
}
_METHOD_HELP = (
    "How we learn how many solutions have each score. Automatic counts them all when that takes"
    " seconds, and otherwise estimates."
)


def _lines(opening: str, meanings: dict[str, str]) -> str:
    return "\n".join([opening, "", *(f"- **{name}**: {line}" for name, line in meanings.items())])


def _choose_problem(name: str) -> None:
    """A problem of another kind brings back the last data of that kind, or a random one."""
    takes = PROBLEMS[name].takes
    if isinstance(session.view().data, takes):
        session.pose(problem=name)
        return
    kind = KINDS[takes]
    if session.pose(session.last_of_kind().get(takes) or Recipe.of(kind.family), problem=name):
        session.remark(f"This problem takes a {kind.noun}, so one was chosen in the sidebar.")


def _problem_controls(view: View) -> None:
    if view.data is None:
        st.caption("A table of values holds the scores, so there is no problem to choose.")
        return
    problem = PROBLEMS[view.problem]
    widths = [5, 2] if view.takes_k else [4, 5] if problem.minimised else [1]
    columns = st.columns(widths, gap="xsmall", wrap=False)
    tied(
        columns[0].selectbox,
        "Problem",
        "problem",
        view.problem,
        _choose_problem,
        options=list(PROBLEMS),
        format_func=lambda name: PROBLEMS[name].title,
        help=_lines("What makes a solution good.", {p.title: p.summary for p in PROBLEMS.values()}),
    )
    if view.takes_k:
        tied(
            columns[1].number_input,
            "k",
            "k",
            view.k,
            lambda k: session.pose(k=k),
            limits=(1, max(view.data.n - 1, view.k)),
            help="How many vertices a solution chooses.",
        )
    elif problem.minimised:
        tied(
            columns[1].selectbox,
            "Goal",
            "maximise",
            view.maximise,
            lambda maximise: session.pose(maximise=maximise),
            options=[False, True],
            format_func=lambda maximise: "Maximise" if maximise else "Minimise",
            help="Whether the lowest or the highest score is best.",
        )
    st.caption(problem.summary)


def _circuit_controls(view: View) -> None:
    obstacles = {name: view.mixer_obstacle(name) for name in MIXERS}
    mixers = {
        mixer.title: mixer.summary + (f" *Not here.* {obstacles[name]}" if obstacles[name] else "")
        for name, mixer in MIXERS.items()
    }
    left, right = st.columns([4, 5], gap="xsmall", wrap=False)
    setting(
        left.selectbox,
        "Mixer",
        "mixer",
        options=[name for name in MIXERS if not obstacles[name]],
        format_func=lambda name: MIXERS[name].title,
        help=_lines("A round's second step, which moves chance between solutions.", mixers),
    )
    setting(
        right.selectbox,
        "Separator",
        "separator",
        options=list(SEPARATORS),
        format_func=SEPARATORS.get,
        help=_lines(
            "A round's first step, which tells good solutions from bad by turning their phase.",
            {title: _SEPARATOR_LINES[name] for name, title in SEPARATORS.items()},
        ),
    )


def _picture(view: View) -> None:
    if view.data is None:
        return
    try:
        spectrum = current.posed(view).spectrum
    except (job_tray.Waiting, InputError):
        pictures.graph_picture("sidebar_picture", view, None)
        st.caption(f"{sizes(view.source)}.")
        return
    pictures.graph_picture("sidebar_picture", view, spectrum.solution)
    which = "a best solution" if spectrum.optimum_proved else "the best solution found"
    marks = KINDS[type(view.data)].marks
    st.caption(f"{sizes(view.source)}. {marks} {which}, scoring {spectrum.optimum:.10g}.")


def show() -> None:
    view = session.view()
    with st.sidebar:
        with st.container():
            generator.family_controls("sidebar", with_weights=False)
        left, right = st.columns(2, gap="xsmall", wrap=False)
        with left.popover("Open", help=opener.SUMMARY, width="stretch"):
            opener.controls("sidebar")
        with right:
            generator.examples_menu()
        with st.container():
            opener.show_report()
            if not fits_in_link(view):
                st.caption("This is too big for a link. Save it to keep or share it.")
                share.save_button(view, "save_big_view")
            _problem_controls(view)
        _circuit_controls(view)
        with st.container():
            _picture(view)
        with st.expander("More settings"):
            generator.weights_control("sidebar")
            tied(
                st.selectbox,
                "Counting",
                "method",
                view.method,
                lambda method: session.pose(method=method),
                options=list(METHODS),
                format_func=METHODS.get,
                help=_METHOD_HELP,
            )
            help_text = "Another seed redraws what is random: estimates, searches and measurements."
            setting(
                st.number_input, "Random seed", "seed", min_value=0, max_value=2**31, help=help_text
            )
        keeper.mount()
    session.show_remarks()
