"""Draw, generate, open and download a graph, with its spectrum alongside."""

from functools import partial

import streamlit as st

from thqaoa_core import InputError
from thqaoa_core.formats.writers import edge_list_text, graphml_text
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.model import wording
from thqaoa_ui.plots.spectrum import histogram_figure, profile_figure
from thqaoa_ui.screens.graph import canvas
from thqaoa_ui.widgets import components, controls, current, generator, job_tray, opener, session


def show() -> None:
    view = session.view()
    with controls.header("Graph"):
        with st.popover("Generate", help="Make a seeded graph from a family."):
            generator.family_controls("page", with_weights=True)
        with st.popover("Open or paste", help="Read a graph, a table of values or a saved view."):
            opener.controls("page")
        for label, name, write in (
            ("Edge list", "graph.csv", edge_list_text),
            ("GraphML", "graph.graphml", graphml_text),
        ):
            if view.graph is not None:
                st.download_button(
                    label,
                    partial(write, view.graph),
                    name,
                    on_click="ignore",
                    disabled=not view.graph.n,
                    icon=":material/download:",
                    help=f"Download the graph as {name}.",
                )

    left, right = st.columns([3, 2], gap="medium")
    posed: Posed | None = None
    try:
        posed = current.posed()
    except (job_tray.Waiting, InputError) as error:
        right.info(wording.plain(str(error)))
    best = (posed and posed.spectrum.solution) or ()

    with left:
        if view.graph is None:
            st.info(
                "This is a table of values, so there is no graph to draw. Generate or open one."
            )
        else:
            canvas.show(view, best)

    if posed:
        spectrum, threshold, score = posed.spectrum, posed.rule_threshold, None
        if view.instance and (view.on_graph.show_best or view.on_graph.picked):
            name = "A best solution" if spectrum.optimum_proved else "The best solution found"
            chosen, name = (
                (best, name) if view.on_graph.show_best else (view.on_graph.picked, "Your pick")
            )
            score, sentence = canvas.describe(view.instance, chosen, threshold, name)
            left.markdown(sentence)
        with right:
            figures = [
                histogram_figure(
                    spectrum, threshold, score, "best" if view.on_graph.show_best else "own", 265
                ),
                profile_figure(spectrum, view.rounds, threshold, 265),
            ]
            components.plots("graph_plots", figures, columns=1, live=True)
            st.caption(wording.provenance(spectrum))
