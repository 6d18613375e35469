from thqaoa_core.support.progress import SILENT
from thqaoa_ui.compute import engine
from thqaoa_ui.model.sources import Recipe
from thqaoa_ui.model.view import View
from thqaoa_ui.screens.compare.curves import compare


def test_adding_a_pair_keeps_the_finished_curves():
    view = View(Recipe.of("cycle", n=5), seed=41)
    posed, shown = engine.Posed(view, engine.compute_spectrum(view)), []
    grover = [("grover", "threshold"), ("grover", "standard")]
    compare(posed, grover, 2, SILENT, lambda curves: None)
    compare(posed, [*grover, ("x", "standard")], 2, SILENT, shown.append)
    lengths = [[len(curve) for curve in curves.values()] for curves in shown]
    assert lengths == [[2, 2, 0], [2, 2, 1], [2, 2, 2]]
