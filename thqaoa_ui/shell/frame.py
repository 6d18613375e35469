"""The script behind every page: navigation, the sidebar, and what surrounds a page's content."""

import streamlit as st

from thqaoa_core import InputError
from thqaoa_ui.model import wording
from thqaoa_ui.model.paths import ASSETS, PAGES
from thqaoa_ui.shell import share, sidebar
from thqaoa_ui.widgets import components, controls, job_tray, session

# No page icons: Streamlit would fetch them from the internet to use in the browser tab.
_NAVIGATION = {
    "": {
        "explore": ("Explore", "Slide threshold, rounds and angles."),
        "learn": ("Learn", "New here? Short lessons."),
        "graph": ("Graph", "Draw, generate or open a graph."),
    },
    "Go deeper": {
        "angles": ("Angles", "Landscapes, schedules and amplitudes."),
        "circuit": ("Circuit", "The gates, their count and what noise does."),
        "compare": ("Compare", "Mixers and separators side by side."),
    },
    "Check the paper": {
        "search": ("Search", "The outer loop, probe by probe."),
        "rules": ("Rules", "Does each claim hold here?"),
        "study": ("Study", "Recompute the paper's figures."),
    },
}
_PAGES_WITHOUT_THE_GRAPH = ("learn", "study")


def _navigate() -> st.Page:
    sections = {
        section: [
            st.Page(
                PAGES / f"{name}.py",
                title=title,
                help=summary,
                default=name == "explore",
            )
            for name, (title, summary) in pages.items()
            if (PAGES / f"{name}.py").exists()
        ]
        for section, pages in _NAVIGATION.items()
    }
    return st.navigation(sections, position="top")


def main() -> None:
    page = _navigate()
    st.set_page_config(f"{page.title} · Threshold QAOA", str(ASSETS / "icon.svg"), "wide", 280)
    session.begin_run(page.url_path)
    job_tray.begin_run()
    # Fixed places, so that a notice coming or going never remounts the page below it.
    with st.container(key="shell"):
        components.shell(session.view().presenting)
    notices, content = st.container(key="notices"), st.container(key="content")
    with content:
        try:
            page.run()
        except job_tray.Waiting as waiting:
            st.info(str(waiting), icon=":material/hourglass_top:")
        except InputError as error:
            st.error(wording.plain(str(error)), icon=":material/error:")
    if page.url_path not in _PAGES_WITHOUT_THE_GRAPH:
        sidebar.show()
    with notices:
        for text in session.notices():
            st.warning(wording.plain(text), icon=":material/info:")
    share.show()
    job_tray.show()
    session.write_address()
    controls.end_run()


# A study's worker processes import this script under another name.
if __name__ == "__main__":
    main()
