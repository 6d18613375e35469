"""Choosing a study in the sidebar. The view holds a preset's name, or a study's TOML text."""

import re
from contextlib import suppress
from dataclasses import replace

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_core.study.presets import PRESETS
from thqaoa_core.study.settings import MAX_GRAPHS, Study, Sweep, study_from_toml
from thqaoa_ui.model.view import View
from thqaoa_ui.widgets import session
from thqaoa_ui.widgets.controls import setting, tied

_OWN = "own"
_LISTS = {
    "n": ("Vertices n", "Such as 15, 20."),
    "q": ("Edge chance q", "Such as 0.25, 0.5, 0.75."),
    "k": ("k", "Numbers, or rules such as n/4, 3n/4, n-10."),
    "rounds": ("Rounds", "Such as 1, 2, 4, or a range such as 1-10."),
}
_CHOICES = {
    "problem": ("Problems", {name: p.title for name, p in PROBLEMS.items()}, "One panel each."),
    "mixer": ("Mixers", {name: m.title for name, m in MIXERS.items()}, "Each runs where it fits."),
    "separator": ("Separators", SEPARATORS, "One line each."),
}


def chosen_study(view: View) -> Study:
    study = PRESETS.get(view.on_study.study) or study_from_toml(view.on_study.study.encode())
    return replace(study, graphs=view.on_study.study_graphs, seed=view.seed)


def adopt(study: Study) -> None:
    names = [
        n
        for n, preset in PRESETS.items()
        if (preset.sweeps, preset.title) == (study.sweeps, study.title)
    ]
    session.update(
        study=names[0] if names else study.to_toml(), study_graphs=study.graphs, seed=study.seed
    )


def _values(text: str) -> tuple[int | float | str, ...]:
    values: list[int | float | str] = []
    for item in re.split(r"[,;\s]+", re.sub(r"\s*([-/])\s*", r"\1", text.strip(" ,;"))):
        if span := re.fullmatch(r"(\d{1,4})-(\d{1,4})", item):
            values += range(int(span[1]), int(span[2]) + 1)
        elif re.fullmatch(r"\d{1,9}|\d?\.\d+", item, re.ASCII):
            values.append(float(item) if "." in item else int(item))
        else:
            values.append(item)
    return tuple(values)


def _submit(prefix: str) -> None:
    state, view = st.session_state, session.view()
    chosen = {name: tuple(state[prefix + name]) for name in _CHOICES}
    try:
        sweep = Sweep(**chosen, **{name: _values(state[prefix + name]) for name in _LISTS})  # type: ignore[arg-type]
        adopt(Study((sweep,), "Your sweep", view.on_study.study_graphs, view.seed))
    except InputError as error:
        session.notify(f"{error} The previous study stays.")


def _take_file() -> None:
    if upload := st.session_state.study_file:
        try:
            adopt(study_from_toml(upload.getvalue()))
        except InputError as error:
            session.notify(f"{error} The previous study stays.")


def _own_sweep(own: str | None) -> Sweep:
    with suppress(InputError):
        if own:
            return study_from_toml(own.encode()).sweeps[0]
    return Sweep(("densest",), (15,), (0.25, 0.5), ("n/2",), (1, 2, 3, 4))


def _sweep_form(sweep: Sweep) -> None:
    prefix = f"sweep_{hash(sweep)}_"  # Another sweep gets fresh fields.
    with st.form("sweep", border=False):
        for column, (name, (label, help_text)) in zip(st.columns(4), _LISTS.items(), strict=True):
            text = ", ".join(map(str, getattr(sweep, name)))
            column.text_input(label, text, key=prefix + name, help=help_text)
        for column, name in zip(st.columns([4, 3, 5]), _CHOICES, strict=True):
            label, titles, help_text = _CHOICES[name]
            column.multiselect(
                label,
                list(titles),
                getattr(sweep, name),
                titles.__getitem__,
                key=prefix + name,
                help=help_text,
            )
        st.form_submit_button("Use this sweep", type="primary", on_click=_submit, args=(prefix,))


def show() -> None:
    view = session.view()
    titles = {name: preset.title for name, preset in PRESETS.items()}
    # Your own study stays in the list, so that trying a preset does not lose it.
    if view.on_study.study not in PRESETS:
        st.session_state.own_study = view.on_study.study
    if own := st.session_state.get("own_study"):
        titles[_OWN] = "Your own study"
    tied(
        st.radio,
        "Study",
        "preset",
        view.on_study.study if view.on_study.study in PRESETS else _OWN,
        lambda name: session.update(study=own if name == _OWN else name),
        options=list(titles),
        format_func=titles.get,
        help="A figure of the paper, computed afresh.",
    )
    left, right = st.columns(2, gap="xsmall", wrap=False)
    setting(
        left.number_input,
        "Graphs",
        "study_graphs",
        min_value=1,
        max_value=MAX_GRAPHS,
        help="For each setting. The paper uses 30.",
    )
    setting(
        right.number_input,
        "Seed",
        "seed",
        min_value=0,
        max_value=2**31,
        help="The same seed gives the same graphs.",
    )
    with (
        st.popover(
            "Your own sweep", width="stretch", help="Any other part of the paper's Table I."
        ),
        st.container(width=700),
    ):
        _sweep_form(_own_sweep(own))
    with st.popover("From a TOML file", width="stretch", help="Open a study's settings."):
        st.file_uploader("Study settings", key="study_file", on_change=_take_file)
