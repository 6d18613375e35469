"""A few lines of Python that reproduce the number on screen."""

from thqaoa_core import Result
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_ui.model.sources import Recipe, ValueTable
from thqaoa_ui.model.view import View

_MAX_LISTED_EDGES = 3000


def _call(name: str, *positional: str, **named: object) -> str:
    arguments = [*positional, *(f"{key}={value!r}" for key, value in named.items())]
    return f"thqaoa_core.{name}({', '.join(arguments)})"


def target_lines(view: View) -> list[str]:
    source = view.source
    if isinstance(source, ValueTable):
        return [
            "target = " + _call("Spectrum.from_counts", repr(source.values), repr(source.counts))
        ]
    if isinstance(source, Recipe):
        weights = {"weights": source.weights} if source.weights != "none" else {}
        graph = _call(
            "generate_graph",
            repr(source.family),
            **dict(source.parameters),
            seed=source.seed,
            **weights,
        )
    elif len(source.graph.edges) <= _MAX_LISTED_EDGES:
        graph = _call("Graph", repr(source.graph.labels), repr(source.graph.edges))
    else:
        graph = _call("read_graph", "'graph.graphml'") + "  # Download it on the Graph page."
    k = {"k": view.k} if view.takes_k else {}
    return [f"graph = {graph}", "target = " + _call("Instance", "graph", repr(view.problem), **k)]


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
    usual = {"mixer": "grover", "separator": "threshold", "method": "auto", "seed": 0}
    options = {name: getattr(view, name) for name in usual if getattr(view, name) != usual[name]}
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
        "result = " + _call("solve", "target", *angles, **options),
        f"print(result.{shown})  # {getattr(result, shown):.4f}{remark}",
    ]
    return "\n".join(lines)
