"""The three tabs of the Search page."""

import math

import streamlit as st

from thqaoa_core.angles.paper import rule_result
from thqaoa_core.checks import search_cost
from thqaoa_core.checks.device import Device, Grid
from thqaoa_core.checks.maximum_finding import rounds_to_optimum
from thqaoa_core.checks.outer_loop import Outcome, run_outer_loop
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.result import about
from thqaoa_core.support import notation
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.model import wording
from thqaoa_ui.plots import style
from thqaoa_ui.screens.search import figures
from thqaoa_ui.widgets import components, job_tray


def _outcome(current: Posed, linear: bool) -> Outcome:
    view, spectrum = current.view, current.spectrum
    grid, device = (
        Grid.of(current.objective, spectrum),
        Device(spectrum, view.on_search.search_shots, view.seed),
    )
    slot = job_tray.watch(
        "linear_scan" if linear else "peak_search",
        (current.key, view.rounds, view.on_search.growth, view.on_search.search_shots, view.seed),
        "Running the search",
        lambda job: run_outer_loop(
            device.measure, grid, view.rounds, view.on_search.growth, linear, job.progress
        ),
    )
    return job_tray.wait_for(slot)


def probes(current: Posed) -> None:
    view, spectrum = current.view, current.spectrum
    outcome = _outcome(current, view.on_search.linear)
    plots, steps = figures.probe_player(spectrum, outcome, view.rounds, view.on_search.search_shots)
    components.plots("probes", plots, steps=steps, start_at_end=True)

    best, ruled = outcome.best, rule_result(spectrum, view.rounds)
    roughly = about(rule_result(spectrum, view.rounds, best.threshold))
    reached = spectrum.plotted_ratio(
        Device(spectrum).exact_value(best.threshold, best.pi_rounds, best.last)
    )
    possible = spectrum.plotted_ratio(ruled.expectation)
    gap = max(possible - reached, 0.0)
    stages = ", ".join(
        f"{figures.STAGE_NAMES[s].lower()} {n:,}" for s, n in outcome.by_stage.items()
    )
    remarks = [
        (
            f"It chose threshold **{best.threshold:.6g}** and angles for"
            f" {wording.counted(best.rounds, 'round')} after **{len(outcome.probes):,}"
            f" evaluations** ({stages})."
        ),
        (
            f"The true ratio of that choice is {roughly}{reached:.4f}, and the best is"
            f" {about(ruled)}{possible:.4f}: a gap of **{gap:.4f}**."
        ),
        "The readings did not show one peak, so it fell back to a linear scan." * outcome.fell_back,
        "Noise misled the search." * bool(view.on_search.search_shots and gap > 1e-3),
    ]
    st.markdown(" ".join(remarks))


def cost(current: Posed) -> None:
    view = current.view
    outcomes = {"Peak search": _outcome(current, False), "Linear scan": _outcome(current, True)}
    slot = job_tray.watch(
        "search_cost",
        (current.key, view.problem, view.rounds, view.on_search.growth),
        "Growing p and the graph",
        lambda job: (
            search_cost.cost_by_rounds(
                current.objective,
                current.spectrum,
                view.on_search.growth,
                job.progress.part(0, 0.5),
            ),
            search_cost.cost_by_size(
                view.problem, view.rounds, view.on_search.growth, job.progress.part(0.5, 1)
            ),
        ),
    )
    by_rounds, by_size = job_tray.wait_for(slot)
    search, linear = (len(outcome.probes) for outcome in outcomes.values())
    steps = Grid.of(current.objective, current.spectrum).steps
    st.markdown(
        f"With p = {view.rounds:,} and M = {steps:,} thresholds, the peak search takes"
        f" **{search:,}** evaluations and a linear scan **{linear:,}**. The paper's O(log p · log"
        " M) leaves out a constant factor."
    )
    rounds_axis = style.rounds_axis(search_cost.GROWN_ROUNDS[-1]) | {"tickvals": [1, 16, 256, 4096]}
    plots = [
        figures.stage_figure(outcomes),
        figures.growth_figure("As p grows", rounds_axis, search_cost.GROWN_ROUNDS, by_rounds),
        figures.growth_figure(
            "As G(n, ½) grows", style.axis("Vertices <i>n</i>"), search_cost.GROWN_VERTICES, by_size
        ),
    ]
    components.plots("search_cost", plots)


def baseline(current: Posed) -> None:
    spectrum = current.spectrum
    if not spectrum.reaches_optimum:
        st.info("The best value lies beyond the depth of the estimate, so its share is unknown.")
        return
    seed = current.view.seed
    slot = job_tray.watch(
        "baseline",
        (current.key, seed),
        "Simulating",
        lambda _: rounds_to_optimum(spectrum, seed=seed),
    )
    goal = "an optimum" if spectrum.optimum_proved else "the best value found"
    spent, root = job_tray.wait_for(slot), math.sqrt(spectrum.states)
    sure, roughly = (
        grover.rounds_needed(spectrum.shares[-1]) or 1,
        "" if len(spectrum.counts) else "about ",
    )
    st.markdown(
        f"With the right threshold known, {roughly}**{wording.counted(sure, 'round')}** make {goal}"
        f" certain: {sure / root:.2g} × √|S|. Dürr and Høyer's maximum finding needs no threshold,"
        f" and takes **{notation.quantity(round(spent.mean()))}** rounds on average:"
        f" {spent.mean() / root:.2g} × √|S| (Section V-C)."
    )
    components.plots("baseline", [figures.baseline_figure(spectrum, spent, sure, goal)])
