"""This visitor's view: where it is kept, how it changes, and how it reaches the address bar."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from thqaoa_core import InputError
from thqaoa_ui.compute import engine
from thqaoa_ui.compute.memo import Memo
from thqaoa_ui.model.links import fits_in_link, source_text, view_from_query, view_to_query
from thqaoa_ui.model.sources import Recipe, Source, count_terms
from thqaoa_ui.model.view import View, made_consistent, with_settings

# What is too big for a link, so that a reload finds it. Only its digest leads to it.
unlinked: Memo[Source] = Memo(64, 150 * 2**20)
_BYTES_A_TERM = 150


def view() -> View:
    return st.session_state.view


def notices() -> list[str]:
    """Messages about the last change. They stay until the next one."""
    return st.session_state.notices


def notify(*texts: str) -> None:
    st.session_state.notices = list(texts)


def adopt(new: View, messages: list[str] | None = None) -> None:
    old = st.session_state.get("view")
    # A drawn or opened graph stays in the Graph list, so that trying another does not lose it.
    if old and isinstance(new.source, Recipe) and not isinstance(old.source, Recipe):
        st.session_state.own_source = old.source
    st.session_state.view = new
    notify(*messages or [])


def begin_run(page: str) -> None:
    """The address is read when a visit starts, and when a link leads to another page."""
    changed_page = st.session_state.get("page") != page
    if "view" not in st.session_state or (changed_page and "v" in st.query_params):
        adopt(*view_from_query(st.query_params.to_dict(), unlinked.get))
    elif changed_page:
        notify()
    if changed_page:
        st.session_state.page, st.session_state.address = page, st.query_params.to_dict()
    st.session_state.pop("view_on_screen", None)
    st.session_state.pop("page_as_python", None)


def offer_python(snippet: Callable[[], str]) -> None:
    """What "Copy as Python" gives on this page. Without it, that is the view's own run."""
    st.session_state.page_as_python = snippet


def follow_address(query: str) -> None:
    """The browser went back or forward, so the address is already right."""
    adopt(*view_from_query(query, unlinked.get))
    st.session_state.address = view_to_query(view())


def write_address() -> None:
    if not fits_in_link(view()):
        source = view().source
        unlinked.put(source_text(source), source, _BYTES_A_TERM * count_terms(source))
    if (query := view_to_query(view())) != st.session_state.address:
        st.query_params.from_dict(query)
        st.session_state.address = query


def update(**settings: Any) -> None:
    changed, refused = with_settings(view(), settings)
    if refused:
        notify(f"That value is out of range for {', '.join(refused)}, so nothing changed.")
    else:
        adopt(*made_consistent(changed))


def pose(source: Source | None = None, **settings: Any) -> bool:
    """Change the graph or the problem. One that cannot be solved is refused."""
    old = view()
    changed, _ = with_settings(replace(old, source=source or old.source, threshold=None), settings)
    if source:
        changed = changed.changed(picked=())
    changed, messages = made_consistent(changed)
    try:
        if source or changed.is_posed:
            engine.route(changed)
    except InputError as error:
        notify(f"{error} The previous graph and settings stay.")
        return False
    adopt(changed, messages)
    return True
