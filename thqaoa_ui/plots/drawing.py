"""What the browser needs to draw a view's problem."""

import math
from typing import Any

from thqaoa_core.problems import PROBLEMS
from thqaoa_ui.model.layout import positions_of
from thqaoa_ui.model.sources import CANVAS, ValueTable
from thqaoa_ui.model.view import View

MAX_DRAWN_EDGES = 5000
MAX_PICTURE_EDGES = 600


def graph_data(view: View, max_edges: int) -> dict[str, Any]:
    assert not isinstance(view.source, ValueTable)
    graph = view.graph
    assert graph is not None
    return {
        "labels": graph.labels,
        "positions": positions_of(view.source),
        "edges": graph.edges[:: math.ceil(len(graph.edges) / max_edges) or 1],
        "edgeCount": len(graph.edges),
        "countedEnds": PROBLEMS[view.problem].counted_ends,
        "size": CANVAS,
    }
