from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from tests import reference
from thqaoa_core import Instance, compute_spectrum, generate_graph, solve
from thqaoa_ui import plots

INSTANCES = {
    "small": reference.random_objective(0, "maxcut", 4),
    "minimised": reference.random_objective(0, "qubo", 8),
    "estimated": Instance(generate_graph("cycle", n=50), "maxcut"),
}


def trace(figure, name):
    [found] = [each for each in figure.data if each.name == name]
    return found


@pytest.mark.parametrize("name", INSTANCES)
def test_figures_show_the_engines_numbers(name):
    spectrum = compute_spectrum(INSTANCES[name])
    result = solve(INSTANCES[name], rounds=2)
    peak = trace(plots.profile(spectrum, rounds=2), "Peak")
    assert (*peak.x, *peak.y) == pytest.approx((result.threshold, result.ratio))
    assert trace(curve := plots.rounds(spectrum), "Best threshold").y[1] == pytest.approx(
        result.ratio
    )
    assert ("estimated" in curve.layout.title.text) == (name == "estimated")
    assert sum(trace(plots.state(result), "Marked").y) == pytest.approx(result.p_marked)


def test_a_small_state_has_a_bar_for_each_solution():
    result = solve(INSTANCES["small"], mixer="x", separator="standard", betas=0.3, gammas=0.7)
    [bars], table = plots.state(result).data, result.likeliest(16)
    assert dict(zip(bars.x, bars.y, strict=True)) == pytest.approx(
        dict(zip(table.bits, table.chance, strict=True))
    )


def test_the_regions_step_at_three_quarters():
    steps = trace(plots.regions(), "Rounds needed")
    assert (1 - 10 ** -steps.x[1], steps.y[1:3]) == (pytest.approx(0.75), (1, 2))


def test_the_example_notebook_runs():
    notebook = nbformat.read(Path(__file__).parents[3] / "examples" / "tour.ipynb", 4)
    cells = NotebookClient(notebook, timeout=200).execute().cells
    assert all(cell.outputs for cell in cells if cell.cell_type == "code")
