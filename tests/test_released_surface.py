"""What release 0.1 offered to programs, as that release itself reported it."""

import inspect
import json
import operator
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import thqaoa_core as th
from thqaoa_core.formats import read_bytes
from thqaoa_core.problems.generators import FAMILIES
from thqaoa_ui.cli import main
from thqaoa_ui.model import answers, board_parts, lessons
from thqaoa_ui.model.links import view_from_query
from thqaoa_ui.model.paths import PAGES

RELEASED = json.loads((Path(__file__).parent / "samples" / "surface-0.1.json").read_text())


def test_names_pages_and_families_remain():
    assert set(RELEASED["names"]) <= set(th.__all__)
    assert all(hasattr(th, name) for name in th.__all__)
    assert set(RELEASED["pages"]) <= {page.stem for page in PAGES.glob("*.py")}
    assert set(RELEASED["families"]) <= set(FAMILIES)
    assert issubclass(th.InputError, ValueError)


@pytest.mark.parametrize("name", RELEASED["calls"])
def test_arguments_keep_their_names_places_and_defaults(name):
    now = inspect.signature(operator.attrgetter(name)(th)).parameters
    for place, (argument, kind, default) in enumerate(RELEASED["calls"][name]):
        parameter = now[argument]
        assert parameter.kind.name == kind
        assert default in (None, repr(parameter.default))
        assert kind != "POSITIONAL_OR_KEYWORD" or list(now).index(argument) == place
    added = now.keys() - {argument for argument, _, _ in RELEASED["calls"][name]}
    assert all(now[argument].default is not inspect.Parameter.empty for argument in added)


def test_documented_fields_remain():
    graph = th.Graph.from_edges([("a", "b", 2), ("b", "c")], "d")
    assert (graph.labels, graph.n, graph.total_weight) == (tuple("dabc"), 4, 3)
    assert graph.edges == ((1, 2, 2.0), (2, 3, 1.0))
    instance = th.Instance(graph=graph, problem="densest", k=2)
    assert (instance.graph, instance.problem, instance.k) == (graph, "densest", 2)
    assert (instance.states, instance.score([1, 2])) == (6, 2)
    assert len({instance, th.Instance(graph, "densest", 2)}) == 1
    spectrum = th.compute_spectrum(instance)
    assert (spectrum.values.tolist(), spectrum.counts.tolist()) == ([0, 1, 2], [4, 1, 1])
    assert (spectrum.shares * spectrum.states).tolist() == pytest.approx([4, 1, 1])
    assert (spectrum.mean, spectrum.optimum, spectrum.solution) == (0.5, 2, (1, 2))
    assert (spectrum.exact, spectrum.optimum_proved) == (True, True)
    result, keys = th.solve(instance), RELEASED["answers"]["solve --problem maxcut"].keys()
    for field in keys - {"n", "edges", "solution", "method"}:
        assert getattr(result, field) == result.to_dict()[field]


@pytest.mark.parametrize("verb", RELEASED["flags"])
def test_flags_and_their_choices_remain(verb):
    command = main.get_command(None, verb) if verb else main
    now = {flag: option for option in command.params for flag in option.opts}
    for flag, choices in RELEASED["flags"][verb].items():
        assert set(choices) <= set(getattr(now[flag].type, "choices", choices))


@pytest.mark.parametrize("line", RELEASED["answers"])
def test_commands_give_the_same_keys_and_values(line, tmp_path):
    (path := tmp_path / "g.txt").write_text(RELEASED["graph"])
    verb, *flags = line.split()
    answer = json.loads(CliRunner().invoke(main, [verb, str(path), *flags, "--json"]).stdout)
    for key, value in RELEASED["answers"][line].items():
        assert answer[key] == pytest.approx(value), key


@pytest.mark.parametrize("name", RELEASED["formats"])
def test_format_names_remain(name):
    with pytest.raises(th.InputError, match="empty"):
        read_bytes(b"", format=name)


def test_links_and_lessons_keep_their_words():
    for name, choices in RELEASED["choices"].items():
        assert [view_from_query(f"v=1&{name}={choice}")[1] for choice in choices] == [[]] * len(
            choices
        )
    for kind, names in RELEASED["lesson parts"].items():
        assert set(names) <= set(getattr(board_parts, kind))
    assert set(RELEASED["lesson answers"]) <= set(answers.ANSWERS)
    assert all(map(lessons.find_lesson, RELEASED["lessons"]))


def test_the_engine_and_the_plots_load_no_heavy_library():
    code = "import sys, thqaoa_core, thqaoa_ui.cli, thqaoa_ui.plots; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    heavy = {"streamlit", "plotly", "qiskit", "numba", "pandas", "scipy", "networkx"}
    assert not heavy & set(loaded.stdout.split())
