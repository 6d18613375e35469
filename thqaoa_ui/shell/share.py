"""The top-right corner: presentation mode, and the view as a link, a file or Python."""

from dataclasses import replace

import streamlit as st

from thqaoa_core import InputError
from thqaoa_ui.model.links import fits_in_link, query_text
from thqaoa_ui.model.saved import view_to_json
from thqaoa_ui.model.snippet import python_snippet
from thqaoa_ui.model.view import View
from thqaoa_ui.widgets import current, job_tray, session
from thqaoa_ui.widgets.controls import setting

_PAGES_OF_ONE_RUN = ("", "angles", "learn")


def save_button(view: View, key: str) -> None:
    st.download_button(
        "Save this view",
        lambda: view_to_json(view),
        "view.json",
        "application/json",
        key=key,
        on_click="ignore",
        icon=":material/download:",
        help="A JSON file with the graph and every setting. Open it like a graph file.",
    )


def _run_as_python() -> str:
    posed = current.posed(st.session_state.get("view_on_screen"))  # A lesson has its own view.
    return python_snippet(posed.view, current.result(posed))


def _python() -> None:
    st.markdown("**Copy as Python**")
    try:
        snippet = st.session_state.get("page_as_python", _run_as_python)()
    except (job_tray.Waiting, InputError):
        st.caption("There is no result to reproduce yet.")
        return
    if st.session_state.page not in _PAGES_OF_ONE_RUN and "page_as_python" not in st.session_state:
        st.caption("This gives the ratio on Explore, not the numbers on this page.")
    st.code(snippet, wrap_lines=True, height=190)


def show() -> None:
    view = session.view()
    with st.container(
        horizontal=True, vertical_alignment="center", wrap=False, key="corner", width="content"
    ):
        help_text = "Large type, no side panel. Arrow keys step and space plays."
        setting(st.toggle, "Present", "presenting", help=help_text)
        menu = st.popover(
            "Share", key="share", on_change="rerun", help="Link, saved file or Python."
        )
    if not menu.open:
        return
    with menu, st.container(width=520):
        st.markdown("**Link**")
        if fits_in_link(view):
            # Whoever follows the link is not the one at the projector.
            query = query_text(replace(view, presenting=False))
            st.code(f"{(st.context.url or '').split('?')[0]}?{query}", language=None)
        else:
            st.warning("This graph is too big for a link. Save the view as a file instead.")
        save_button(view, "save_view")
        _python()
