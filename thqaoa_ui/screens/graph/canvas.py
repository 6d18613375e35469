"""The drawing canvas, and the words about the solution marked on it."""

from dataclasses import replace
from typing import Any

from thqaoa_core import Graph, InputError, Instance
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.problems.edge_sums import counted_edges
from thqaoa_core.problems.graph import MAX_VERTICES
from thqaoa_ui.model import wording
from thqaoa_ui.model.layout import positions_of, tidy_positions
from thqaoa_ui.model.saved import source_from_data
from thqaoa_ui.model.sources import Recipe, Stored
from thqaoa_ui.model.view import View, made_consistent, with_settings
from thqaoa_ui.plots import drawing
from thqaoa_ui.widgets import components, session

_EDITED = " (edited)"


def _edited(source: Recipe | Stored, message: dict[str, Any]) -> Recipe | Stored:
    if message.get("drawing"):
        drawn = source_from_data(message["drawing"])
        if isinstance(drawn, Stored) and (drawn.data, drawn.positions) != (
            source.data,
            positions_of(source),
        ):
            is_new = not drawn.data.n or source.name == "Drawing"
            name = "Drawing" if is_new else source.name.removesuffix(_EDITED) + _EDITED
            source = replace(drawn, name=name)
    if message.get("tidy"):
        return Stored(source.name, source.data, tidy_positions(source.data))
    return source


def _receive(message: dict[str, Any]) -> None:
    view = session.view()
    if not isinstance(view.source, Recipe | Stored):
        return
    try:
        source = _edited(view.source, message)
    except InputError as error:
        session.notify(f"{error} The edit was not kept.")
        return
    marks = {"picked": message.get("picked"), "show_best": message.get("showBest")}
    view, _ = with_settings(replace(view, source=source), marks)
    if not source.data.edges:
        view = replace(view, threshold=None)
    # k follows a small drawing quietly: a notice would move the canvas under the hand.
    session.adopt(made_consistent(view)[0])


def show(view: View, best: tuple[int, ...]) -> None:
    data = drawing.graph_data(view, drawing.MAX_DRAWN_EDGES)
    marks = {"picked": view.on_graph.picked, "showBest": view.on_graph.show_best, "best": best}
    components.mount(
        "graph/canvas", "canvas", data | marks | {"maxVertices": MAX_VERTICES}, _receive
    )


def describe(
    instance: Instance, chosen: tuple[int, ...], threshold: float, name: str
) -> tuple[float | None, str]:
    """A solution's score, unless it is infeasible, and a sentence about it."""
    if (size := instance.objective.size) not in (None, len(chosen)):
        return (
            None,
            f"{name} has {len(chosen)} of the {size} vertices that a solution needs.",
        )
    graph = instance.graph
    assert isinstance(graph, Graph)
    ends = PROBLEMS[instance.problem].counted_ends
    score, edges = instance.score(chosen), len(counted_edges(graph, ends, chosen))
    beats = score > threshold + 1e-12 * abs(threshold)
    return score, (
        f"{name} scores **{score:.10g}** from {wording.counted(edges, 'counted edge')}. "
        f"It **{'beats' if beats else 'does not beat'}** the threshold of {threshold:.10g}."
    )
