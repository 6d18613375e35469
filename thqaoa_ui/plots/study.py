"""A study's results as means with min–max bands, on the page and as one offline HTML file."""

import html
import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from thqaoa_core.problems import PROBLEMS
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS, pair_title
from thqaoa_core.study.settings import Study, Sweep, resolve_k
from thqaoa_core.study.tasks import Row
from thqaoa_ui.model import wording
from thqaoa_ui.plots import style
from thqaoa_ui.plots.style import Figure, Trace

_HEIGHT = 360


def _table(rows: list[Row]) -> Any:
    table = pd.DataFrame(rows)
    for column in (
        "sweep",
        "n",
        "q",
        "rounds",
        "threshold",
        "optimum",
        "ratio",
        "ratio_low",
        "ratio_high",
    ):
        table[column] = pd.to_numeric(table[column], errors="coerce")
    # The file may have been edited, so only known names reach a figure.
    known = (
        table.problem.isin(PROBLEMS) & table.mixer.isin(MIXERS) & table.separator.isin(SEPARATORS)
    )
    table = table[known & table.ratio.between(-1e9, 1e9)]
    return table.assign(
        share=table.threshold / table.optimum,
        low=table.ratio_low.fillna(table.ratio),
        high=table.ratio_high.fillna(table.ratio),
    )


def _summary(group: Any, x: str) -> tuple[Any, ...]:
    """x, the mean, and the lowest and highest graph, widened by any interval of an estimate."""
    by_x = group.groupby(x)
    return tuple(
        s.to_numpy()
        for s in (by_x.ratio.mean().index, by_x.ratio.mean(), by_x.low.min(), by_x.high.max())
    )


def _pair_traces(panel: Any) -> Iterator[Trace]:
    for (mixer, separator), group in panel.groupby(["mixer", "separator"], sort=False):
        x, mean, low, high = _summary(group, "rounds")
        name = (
            SEPARATORS[separator]
            if set(panel.mixer) == {"grover"}
            else pair_title(mixer, separator)
        )
        yield style.band(f"{name}: min to max", separator, x, low, high)
        yield style.pair_line(name, mixer, separator, x, mean)


def _round_traces(panel: Any, x_column: str) -> Iterator[Trace]:
    """A line for each p, deeper in colour as p grows."""
    counts = sorted(set(panel.rounds))
    for (rounds, mixer, separator), group in panel.groupby(["rounds", "mixer", "separator"]):
        x, mean, low, high = _summary(group, x_column)
        name = f"p = {rounds:,}" + (
            "" if set(group.angles) == {"rule"} else f" ({pair_title(mixer, separator)})"
        )
        strength = (counts.index(rounds) + 1) / len(counts)
        trace = style.line(name, separator, x, mean, width=1.6 + 1.4 * strength, showlegend=True)
        trace["line"]["color"] = style.shade(separator, strength)
        yield style.band(f"{name}: min to max", separator, x, low, high)
        yield trace


def study_figures(study: Study, rows: list[Row]) -> list[Figure]:
    if not rows:
        return []
    table, figures = _table(rows), []
    for number, sweep in enumerate(study.sweeps, 1):
        part = table[table.sweep == number]
        names = ["problem", "q"] if sweep.axis == "n" else ["problem", "n", "q", "k"]
        for key, whole in part.groupby(names, sort=False):
            for rule, panel in (
                _by_k_rule(whole, sweep) if sweep.axis == "n" else [(key[-1], whole)]
            ):
                facts = dict(zip(names, key, strict=True)) | {"k": rule}
                title = ", ".join(
                    [
                        PROBLEMS[facts.pop("problem")].title,
                        *(f"{n} = {v}" for n, v in facts.items() if v),
                    ]
                )
                quality = "exact" if set(panel.exact) == {"true"} else "partly estimated"
                note = f"{wording.counted(panel.graph.nunique(), 'graph')}, {quality}"
                if sweep.axis == "rounds":
                    traces, x = _pair_traces(panel), style.rounds_axis(max(sweep.rounds))
                elif sweep.axis == "n":
                    traces, x = (
                        _round_traces(panel, "n"),
                        style.axis("Vertices <i>n</i>"),
                    )
                else:
                    traces, x = (
                        _round_traces(panel, "share"),
                        style.axis("Threshold / optimum"),
                    )
                searched = "best found" in set(panel.angles)
                note += ", best found angles" * searched
                note += ", optimum not proved" * (set(panel.optimum_proved) != {"true"})
                figures.append(
                    style.figure(title, list(traces), x, style.axis("Ratio"), note, _HEIGHT)
                )
    return figures


def _by_k_rule(table: Any, sweep: Sweep) -> Iterator[tuple[str, Any]]:
    """Along the n axis k changes with n, so a panel holds one rule for it."""
    if set(table.k) == {""}:
        yield "", table
        return
    for rule in sweep.k:
        if len(panel := table[table.k == table.n.map(lambda n, r=rule: str(resolve_k(r, int(n))))]):
            yield str(rule), panel


def study_html(study: Study, rows: list[Row]) -> str:
    """One file with Plotly inside, so that it opens without a network."""
    import plotly.io

    parts: list[str] = []
    for figure in study_figures(study, rows):
        plain = json.loads(json.dumps(figure, default=lambda array: array.tolist()))
        drawn = {"data": plain["data"], "layout": plain["layout"] | {"height": 340}}
        options = {"include_plotlyjs": not parts, "full_html": False, "validate": False}
        plot = plotly.io.to_html(
            drawn, config={"displaylogo": False}, div_id=f"plot{len(parts)}", **options
        )
        caption = (
            f"<b>{html.escape(figure['title'])}</b> <small>{html.escape(figure['note'])}</small>"
        )
        parts.append(f"<figure><figcaption>{caption}</figcaption>{plot}</figure>")
    title = html.escape(study.title)
    return (
        f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>'
        "<style>body{font-family:sans-serif;margin:1.5rem}figure{margin:0;min-width:0}main{display:grid;"
        "gap:1.5rem;grid-template-columns:repeat(auto-fill,minmax(22rem,1fr))}</style>"
        f"<h1>{title}</h1><p>Lines are means and bands run from the lowest graph to the highest. "
        f"Angles without a rule are the best found.</p><main>{''.join(parts)}</main></html>"
    )
