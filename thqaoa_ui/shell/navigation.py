"""The table of pages, and the bar that shows which one is open."""

import streamlit as st

from thqaoa_ui.model.paths import PAGES

# The two uses come first. No icons: Streamlit would fetch them from the internet for the tab.
_SECTIONS = {
    "": {
        "learn": ("Learn", "New here? The method, one idea at a time."),
        "rules": ("Check a rule", "Type a formula for the angles and see how good it is."),
        "explore": ("Explore", "Slide threshold, rounds and angles."),
        "graph": ("Graph", "Draw, generate or open a graph, a QUBO or a formula."),
        "circuit": ("Circuit", "The gates, their count and what noise does."),
        "compare": ("Compare", "Against ordinary QAOA and classical methods."),
    },
    "More": {
        "angles": ("Angles", "Set or optimise the angles of each round."),
        "search": ("Search", "How hardware would find the threshold."),
        "study": ("Study", "Many graphs at once, as in the paper's figures."),
    },
}


def open_page() -> st.Page:
    sections = {
        section: [
            st.Page(PAGES / f"{name}.py", title=title, help=summary, default=name == "explore")
            for name, (title, summary) in pages.items()
            if (PAGES / f"{name}.py").exists()
        ]
        for section, pages in _SECTIONS.items()
    }
    return st.navigation(sections, position="top")


def mark_menu(page: st.Page) -> None:
    """Streamlit marks the open page only where it stands in the bar itself."""
    in_menu = (page.url_path or "explore") not in _SECTIONS[""]
    rule = f'[data-testid="stTopNavSection"] {{ --page: ": {page.title}"; --open: 1; }}'
    st.html(f"<style>{rule * in_menu} </style>")
