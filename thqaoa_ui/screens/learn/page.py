"""Short lessons, each with the live board cut down to what it needs."""

from dataclasses import replace
from typing import Any

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.simulate.result import about
from thqaoa_ui.model import lessons
from thqaoa_ui.model.links import query_text, view_from_query, view_to_query
from thqaoa_ui.model.paths import ASSETS, PAGES
from thqaoa_ui.model.view import View, made_consistent, with_settings
from thqaoa_ui.plots.spectrum import histogram_figure
from thqaoa_ui.widgets import board, components, controls, current, pictures, session


def show() -> None:
    files = lessons.lesson_files()
    names = list(files)
    if not names:
        raise InputError("There are no lessons in assets/lessons.")
    name = session.view().on_learn.lesson if session.view().on_learn.lesson in files else names[0]
    place = names.index(name)
    answers = st.session_state.setdefault("lesson_predictions", {})

    def title_of(lesson_name: str) -> str:
        try:
            title = lessons.read_lesson(files[lesson_name]).title
        except InputError:
            title = lesson_name
        return f"{names.index(lesson_name) + 1}\\. {title}"

    def go_to(lesson_name: str) -> None:
        session.update(lesson=lesson_name, lesson_view="")
        answers.clear()
        st.session_state[f"prediction_{name}"] = None

    with st.sidebar:
        controls.tied(
            st.radio, "Lessons", "lesson", name, go_to, options=names, format_func=title_of
        )
        with st.popover("Glossary", width="stretch"):
            st.markdown((ASSETS / "glossary.md").read_text("utf-8"))

    lesson = lessons.read_lesson(files[name])

    def lesson_view() -> View:
        """A lesson has a view of its own, so that it never replaces the visitor's graph."""
        query = session.view().on_learn.lesson_view
        return view_from_query(query)[0] if query else lesson.start

    def keep(changed: View) -> None:
        session.update(lesson_view=query_text(made_consistent(changed)[0]))

    def commit(settings: dict[str, Any]) -> None:
        keep(with_settings(lesson_view(), settings)[0])

    def try_it() -> None:
        keep(lesson.asked)
        answers[name] = st.session_state[f"prediction_{name}"]

    view = st.session_state.view_on_screen = lesson_view()
    words, live = st.columns([3, 5], gap="medium")
    with words:
        st.header(title_of(name), anchor=False)
        st.markdown(lesson.text)
        with st.form(f"question_{name}"):
            st.markdown(f"**Predict.** {lesson.question}")
            with st.container(horizontal=True, wrap=False):
                st.number_input(
                    "Your prediction",
                    value=None,
                    key=f"prediction_{name}",
                    format="%g",
                    step=1.0,
                    placeholder="Your prediction",
                    label_visibility="collapsed",
                )
                st.form_submit_button("Try it", type="primary", on_click=try_it)
            feedback = st.container()
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Back", disabled=place == 0, on_click=go_to, args=(names[place - 1],))
            st.button(
                "Next",
                disabled=name == names[-1],
                on_click=go_to,
                args=(names[(place + 1) % len(names)],),
            )
            st.button(
                "Reset", on_click=go_to, args=(name,), help="Return to the lesson's first settings."
            )
            st.page_link(
                PAGES / "explore.py",
                label="Open in Explore →",
                query_params=view_to_query(replace(view, presenting=session.view().presenting)),
            )

    with live:
        posed = current.posed(view)
        if lesson.plots:
            board.show(
                f"lesson_{name}",
                posed,
                commit,
                lesson.controls,
                lesson.plots,
                lesson.readouts,
                stacked=True,
            )
        else:
            height = 235 if session.view().presenting else 330
            pictures.graph_picture(
                "lesson_graph", view, posed.spectrum.solution or (), labelled=True
            )
            components.plots(
                "lesson_spectrum",
                [histogram_figure(posed.spectrum, None, posed.spectrum.optimum, "best", height)],
                live=True,
            )
    if name in answers:
        with feedback:
            result = current.result(current.posed(lesson.asked))
            value, prediction = lesson.answer_in(result), answers[name]
            opening = (
                ""
                if prediction is None
                else "✓ Right. "
                if lesson.is_close(prediction, value)
                else f"You said {prediction:g}. "
            )
            st.markdown(
                f"{opening}The engine finds **{about(result)}{lesson.written(value)}**."
                f" {lesson.explanation}"
            )
