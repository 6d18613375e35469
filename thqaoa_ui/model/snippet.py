"""A few lines of Python that reproduce the number on screen."""

from typing import Any

from thqaoa_core import Formula, Graph, Qubo, Result
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_ui.model.sources import Recipe, Stored, ValueTable, count_terms
from thqaoa_ui.model.view import DEFAULTS, View

_MAX_LISTED_TERMS = 3000
# The variable's name, and the download that holds what is too long to list.
_NAMES = {
    Graph: ("graph", "graph.graphml"),
    Qubo: ("qubo", "problem.qubo"),
    Formula: ("formula", "formula.wcnf"),
}


def call(name: str, *positional: str, **named: object) -> str:
    arguments = [*positional, *(f"{key}={value!r}" for key, value in named.items())]
    return f"thqaoa_core.{name}({', '.join(arguments)})"


def not_default(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value != DEFAULTS[name]}


def _data_text(source: Recipe | Stored) -> str:
    data = source.data
    if isinstance(source, Recipe):
        weights = {"weights": source.weights} if source.weights != "none" else {}
        name = "generate_graph" if isinstance(data, Graph) else "generate"
        parameters = dict(source.parameters) | {"seed": source.seed} | weights
        return call(name, repr(source.family), **parameters)
    parts: tuple[Any, ...]
    if isinstance(data, Formula):
        parts = data.n, data.clauses, *[data.weights] * bool(set(data.weights) - {1})
    else:
        parts = data.labels, data.edges if isinstance(data, Graph) else data.entries
    if count_terms(source) > _MAX_LISTED_TERMS:
        return f"{_NAMES[type(data)][1]!r}  # Download it on the Graph page."
    return call(type(data).__name__, *map(repr, parts))


def target_lines(view: View) -> list[str]:
    """Lines that set `target` to the view's instance, or to its table of values."""
    source = view.source
    if isinstance(source, ValueTable):
        return [
            "target = " + call("Spectrum.from_counts", repr(source.values), repr(source.counts))
        ]
    name, options = _NAMES[type(source.data)][0], {"k": view.k} if view.takes_k else {}
    if view.instance and view.instance.maximise:
        options["maximise"] = True
    return [
        f"{name} = {_data_text(source)}",
        "target = " + call("Instance", name, repr(view.problem), **options),
    ]


def _angle_lists(schedule: Schedule) -> list[str]:
    runs = list(schedule.runs())
    lists = []
    for column, name in enumerate(("betas", "gammas")):
        if len(runs) == len(schedule):
            lists.append(f"{name}={[run[column] for run in runs]}")
        else:
            lists.append(f"{name}=" + " + ".join(f"[{run[column]!r}] * {run[2]}" for run in runs))
    return lists


def python_snippet(view: View, result: Result) -> str:
    options = not_default({name: view[name] for name in ("mixer", "separator", "method", "seed")})
    if result.threshold is not None:
        options["threshold"] = result.threshold
    angles = (
        [f"rounds={result.rounds}"] if result.angles == "rule" else _angle_lists(result.schedule)
    )
    shown = "ratio" if result.ratio is not None else "normalised_ratio"
    remark = "" if result.exact else ", an estimate: see result.intervals"
    lines = [
        "import thqaoa_core",
        "",
        *target_lines(view),
        "result = " + call("solve", "target", *angles, **options),
        f"print(result.{shown})  # {getattr(result, shown):.4f}{remark}",
    ]
    return "\n".join(lines)
