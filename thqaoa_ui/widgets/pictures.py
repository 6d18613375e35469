"""A small picture of the problem, with a solution marked."""

from collections.abc import Collection

from thqaoa_ui.model.view import View
from thqaoa_ui.plots.drawing import MAX_PICTURE_EDGES, graph_data
from thqaoa_ui.widgets.components import mount


def graph_picture(key: str, view: View, chosen: Collection[int], labelled: bool = False) -> None:
    if view.graph is None:
        return
    data = graph_data(view, MAX_PICTURE_EDGES)
    mount("graph/picture", key, data | {"chosen": chosen, "labelled": labelled})
