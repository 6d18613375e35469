"""The verbs that take one file: info, spectrum and solve."""

from typing import Any

import click

from thqaoa_core import Graph, Result, Spectrum
from thqaoa_core.simulate.result import about
from thqaoa_core.simulate.schedule import format_angle
from thqaoa_core.spectra.spectrum import margin_of_error
from thqaoa_ui.cli.runs import Request, run_options
from thqaoa_ui.cli.shared import print_answer
from thqaoa_ui.cli.targets import (
    file_options,
    find_target,
    instance_options,
    open_file,
    spectrum_of,
)
from thqaoa_ui.model import wording


def _sizes(content: Any) -> dict[str, Any]:
    if isinstance(content, Spectrum):
        return {"n": None, "edges": None}
    return {"n": content.n, "edges": len(content.edges) if isinstance(content, Graph) else None}


@click.command()
@file_options
def info(**options: Any) -> None:
    """Say how a file is read."""
    reading = open_file(options)
    answer = {
        **_sizes(reading.content),
        "total_weight": getattr(reading.content, "total_weight", None),
        "format": reading.format,
    }
    lines = [f"{name:<14}{value}" for name, value in answer.items() if value is not None]
    print_answer(options, {**answer, "graphs": reading.graphs, "notes": reading.notes}, lines)


@click.command()
@file_options
@instance_options
def spectrum(**options: Any) -> None:
    """List the objective values and how many solutions have each."""
    found = spectrum_of(find_target(options), options)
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
    print_answer(options, answer, [wording.provenance(found), f"{'value':>14}  count", *lines])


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
@file_options
@instance_options
@run_options
def solve(**options: Any) -> None:
    """Run QAOA. What is given is fixed, and what is left out is optimised."""
    request = Request.of(options)
    instance, found, result = request.instance, request.simulator.spectrum, request.result()
    solution = None
    if instance and found.solution is not None:
        solution = [instance.objective.labels[vertex] for vertex in found.solution]
    answer = {
        **_sizes(instance.graph if instance else found),
        "solution": solution,
        "method": found.method,
        **result.to_dict(),
    }
    print_answer(options, answer, [wording.provenance(found), *_summary(result, solution)])
