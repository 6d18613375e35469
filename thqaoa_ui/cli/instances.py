"""The verbs that take one file: info, spectrum and solve."""

import json
from collections.abc import Callable
from typing import Any

import click

from thqaoa_core import Graph, InputError, Instance, Result, Spectrum
from thqaoa_core.angles import requested_angles
from thqaoa_core.angles.run import Run
from thqaoa_core.formats import FORMATS, Reading, read_path
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS, build_simulator, check_mixer
from thqaoa_core.simulate.result import about
from thqaoa_core.simulate.schedule import format_angle, parse_angles
from thqaoa_core.solver import solve_run
from thqaoa_core.spectra import METHODS, find_spectrum
from thqaoa_core.spectra.spectrum import margin_of_error
from thqaoa_core.support.cluster import cluster_executor
from thqaoa_ui.cli.shared import json_option, progress_bar, scheduler_option
from thqaoa_ui.model import wording


def _options(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


_file_options = _options(
    click.argument("file"),
    click.option("--format", help=f"Override the detected format: {', '.join(FORMATS)}."),
    click.option("--encoding", help="Override the detected text encoding."),
    click.option("--index", type=click.IntRange(1), default=1, help="Which graph of several."),
    json_option,
)
_instance_options = _options(
    click.option("--problem", type=click.Choice(list(PROBLEMS)), help="Needed for a graph."),
    click.option("--k", type=int, help="Vertices to choose, for densest and cover."),
    click.option("--method", type=click.Choice(list(METHODS)), default="auto"),
    click.option("--seed", type=click.IntRange(0), default=0, help="For estimates and searches."),
    scheduler_option,
)


def _open(options: dict[str, Any]) -> Reading:
    reading = read_path(
        options["file"], options["format"], options["encoding"], options["index"] - 1
    )
    for line in (reading.summary, *reading.notes):
        click.echo(line, err=True)
    return reading


def _target(options: dict[str, Any]) -> Instance | Spectrum:
    content = _open(options).content
    if isinstance(content, Spectrum):
        return content
    if options["problem"] is None:
        raise InputError(f"A graph needs --problem: {', '.join(PROBLEMS)}.")
    return Instance(content, options["problem"], options["k"])


def _spectrum(target: Instance | Spectrum, options: dict[str, Any]) -> Spectrum:
    if isinstance(target, Spectrum):
        return target
    with cluster_executor(options["scheduler"]) as cluster, progress_bar("Spectrum") as progress:
        return find_spectrum(
            target.objective, options["method"], options["seed"], progress, cluster
        )


def _print(options: dict[str, Any], answer: dict[str, Any], lines: list[str]) -> None:
    click.echo(json.dumps(answer, allow_nan=False) if options["as_json"] else "\n".join(lines))


def _sizes(content: Graph | Spectrum) -> dict[str, Any]:
    if isinstance(content, Spectrum):
        return {"n": None, "edges": None}
    return {"n": content.n, "edges": len(content.edges)}


@click.command()
@_file_options
def info(**options: Any) -> None:
    """Say how a file is read."""
    reading = _open(options)
    answer = {
        **_sizes(reading.content),
        "total_weight": getattr(reading.content, "total_weight", None),
        "format": reading.format,
    }
    lines = [f"{name:<14}{value}" for name, value in answer.items() if value is not None]
    _print(options, {**answer, "graphs": reading.graphs, "notes": reading.notes}, lines)


@click.command()
@_file_options
@_instance_options
def spectrum(**options: Any) -> None:
    """List the objective values and how many solutions have each."""
    found = _spectrum(_target(options), options)
    estimated = (found.shares[: found.exact_from] * float(found.states)).tolist()
    margins = []
    if found.replicates is not None:
        spread = margin_of_error(found.replicates[:, : found.exact_from])
        margins = (spread * float(found.states)).tolist()
    counts = [*estimated, *found.counts.tolist()]
    answer = {
        "values": found.values.tolist(),
        "counts": counts,
        "exact": found.exact,
        "method": found.method,
        "states": found.states,
        "optimum": found.optimum,
        "optimum_proved": found.optimum_proved,
        "exact_from": float(found.values[found.exact_from]) if len(found.counts) else None,
        "count_margins": None if found.exact else margins + [0] * len(found.counts),
    }
    shown = [
        f"≈ {count:.4g} ± {margin:.2g}" for count, margin in zip(estimated, margins, strict=True)
    ]
    rows = zip(found.values, shown + counts[len(shown) :], strict=True)
    lines = [] if options["as_json"] else [f"{value:>14.10g}  {count}" for value, count in rows]
    _print(options, answer, [wording.provenance(found), f"{'value':>14}  count", *lines])


def _summary(result: Result, solution: list[str] | None) -> list[str]:
    def number(name: str) -> str | None:
        if (value := getattr(result, name)) is None:
            return None
        if name not in result.intervals:
            return f"{value:.8g}"
        low, high = result.intervals[name]
        return f"≈ {value:.6g} (95%: {low:.6g} to {high:.6g})"

    stretches = [
        f"({format_angle(beta)}, {format_angle(gamma)})" + (f" × {length}" if length > 1 else "")
        for beta, gamma, length in result.schedule.runs()
    ]
    needed = result.rounds_needed
    rows = {
        "Approximation ratio": number("ratio"),
        "Normalised ratio": number("normalised_ratio"),
        "Expectation": number("expectation"),
        "Optimum" if result.optimum_proved else "Best value found": number("optimum"),
        "Mean": number("mean"),
        "Rounds": f"{result.rounds:,}",
        "Threshold": number("threshold"),
        "r": number("r"),
        "Rounds needed": needed and f"{about(result)}{needed:,}",
        "Chance above threshold": number("p_marked"),
        "Chance of that best value": number("p_optimal"),
        f"Angles ({result.angles})": ", ".join(stretches),
        "Solution": None if solution is None else ", ".join(solution) or "no vertices",
    }
    return [f"{name:<27}{text}" for name, text in rows.items() if text is not None]


@click.command()
@_file_options
@_instance_options
@click.option("--rounds", type=int, help="Default: enough for certainty under the rule, else 1.")
@click.option("--mixer", type=click.Choice(list(MIXERS)), default="grover")
@click.option("--separator", type=click.Choice(list(SEPARATORS)), default="threshold")
@click.option("--threshold", type=float, help="Mark the solutions that score above this.")
@click.option("--betas", metavar="B1,B2", help="Mixer angles by round, such as pi/2,0.3.")
@click.option("--gammas", metavar="G1,G2", help="Separator angles by round.")
def solve(mixer: str, separator: str, threshold: float | None, **options: Any) -> None:
    """Run QAOA. What is given is fixed, and what is left out is optimised."""
    betas, gammas = (
        None if options[name] is None else parse_angles(options[name])
        for name in ("betas", "gammas")
    )
    angles = requested_angles(mixer, separator, betas, gammas)
    run = Run(angles, mixer, separator, options["rounds"], threshold, options["seed"])
    target = _target(options)
    instance = target if isinstance(target, Instance) else None
    objective = instance.objective if instance else None
    check_mixer(mixer, objective, options["method"])
    found = _spectrum(target, options)
    simulator = build_simulator(mixer, objective, found)
    with progress_bar("Angles") as progress:
        result = solve_run(simulator, run, progress)
    solution = None
    if instance and found.solution is not None:
        solution = [instance.objective.labels[vertex] for vertex in found.solution]
    answer = {
        **_sizes(instance.graph if instance else found),
        "solution": solution,
        "method": found.method,
        **result.to_dict(),
    }
    _print(options, answer, [wording.provenance(found), *_summary(result, solution)])
