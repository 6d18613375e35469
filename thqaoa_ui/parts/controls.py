"""Streamlit widgets tied to the view, which stays the only source of truth."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import streamlit as st

from thqaoa_ui.state import session


def tied(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    commit: Callable[[Any], Any],
    **options: Any,
) -> Any:
    """Show `value`, and pass the user's change to `commit`."""
    # Writing an equal value would wipe what the user is in the middle of typing. But a run that
    # was cut short may never have reached the browser, so its values are written again.
    unsent = st.session_state.setdefault("unsent_widgets", set())
    if key in unsent or key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
        unsent.add(key)
    return widget(label, key=key, on_change=lambda: commit(st.session_state[key]), **options)


def end_run() -> None:
    st.session_state.unsent_widgets = set()


def setting(widget: Callable[..., Any], label: str, name: str, **options: Any) -> Any:
    """A widget for one field of the view."""
    value = getattr(session.view(), name)
    shown = list(value) if isinstance(value, tuple) else value
    return tied(
        widget,
        label,
        f"setting_{name}",
        shown,
        lambda new: session.update(**{name: new}),
        **options,
    )


def rounds_input(**options: Any) -> None:
    limits = {"min_value": 1, "max_value": session.view().max_rounds}
    help_text = "The number p of rounds, shared with Explore."
    setting(st.number_input, "Rounds", "rounds", **limits, help=help_text, **options)


@contextmanager
def header(title: str) -> Iterator[None]:
    """A page's title, with its main controls on the same line."""
    with st.container(horizontal=True, vertical_alignment="bottom", key="header"):
        st.title(title, anchor=False, width="content")
        yield


def tabs(name: str, titles: dict[str, str]) -> None:
    """Tabs whose choice is part of the view, so that a link opens the same one."""
    options = {"options": list(titles), "format_func": titles.get, "required": True}
    setting(st.segmented_control, "Show", name, **options, label_visibility="collapsed")
