"""The four tabs of the Angles page."""

import numpy as np
import streamlit as st

from thqaoa_core import Result, grover
from thqaoa_core.landscape import round_landscape
from thqaoa_core.result import about, rule_result
from thqaoa_core.trajectory import MAX_SAMPLED_STATES, sample_shots, trajectory
from thqaoa_ui import components, wording
from thqaoa_ui.engine import Posed
from thqaoa_ui.figures import angles as figures
from thqaoa_ui.parts import job_tray, schedule_editor
from thqaoa_ui.parts.controls import setting, tied
from thqaoa_ui.state import session
from thqaoa_ui.state.view import MAX_OTHER_ROUNDS, MAX_SHOTS


def landscape(current: Posed, result: Result) -> None:
    view, schedule, split = current.view, result.schedule, current.split_of(result)
    moving = np.flatnonzero((schedule.betas != 0) | (schedule.gammas != 0))
    number = min(view.round, view.rounds) or int(moving.max(initial=0)) + 1
    index = number - 1

    def place(point: dict[str, float]) -> None:
        session.update(round=number)
        schedule_editor.set_schedule(
            schedule.with_round(index, point["x"], point["y"]), result.threshold
        )

    left, right = st.columns([3, 2], gap="medium")
    with right:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            help_text = "The round whose two angles vary. A click on the plot sets them."
            tied(
                st.number_input,
                "Round shown",
                "round",
                number,
                lambda new: session.update(round=new),
                min_value=1,
                max_value=view.rounds,
                width=150,
                help=help_text,
            )
            setting(st.toggle, "Surface", "surface", help="Show the landscape in three dimensions.")
        schedule_editor.show(schedule, result.threshold, 340)
    slot = job_tray.watch(
        "landscape",
        (current.key, view.mixer, split, index, tuple(schedule.with_round(index, 0, 0).runs())),
        "Mapping the landscape",
        lambda job: round_landscape(
            current.simulator(view.mixer), split, schedule, index, job.progress, job.value, job.keep
        ),
        current.is_heavy(view.mixer),
    )
    rule = None
    if view.has_rule and result.marked_share is not None:
        [rule] = grover.rule_schedule(result.marked_share, view.rounds)[index:number]
    [here] = schedule[index:number]
    with left:
        if slot.value is None or len(slot.value.expectations) < 2:
            st.info("The landscape appears here as it is mapped.")
            return
        figure = figures.landscape_figure(
            current.spectrum, slot.value, number, here, rule, view.surface
        )
        components.plots("landscape", [figure], on_click=place)
        if not view.has_rule:
            st.caption(
                "The angle rule holds only for the Grover mixer with the threshold separator."
            )


def optimise(current: Posed, result: Result) -> None:
    view = current.view
    if view.rounds > MAX_OTHER_ROUNDS:
        st.info(
            f"A free search covers up to {MAX_OTHER_ROUNDS} rounds. Lower the rounds to use it."
        )
        return
    request = st.session_state.get("optimise_request")
    circuit = current.key, view.mixer, view.separator, view.rounds, view.seed
    row = st.container(horizontal=True, vertical_alignment="center")
    if row.button(
        "Optimise",
        type="primary",
        help="Search all angles, and the threshold if it follows the best.",
    ):
        request = st.session_state.optimise_request = {
            "circuit": circuit,
            "threshold": current.fixed_threshold,
        }
        job_tray.resume("optimise")
    if not request or request["circuit"] != circuit:
        row.markdown("Gradient ascent from many starts, with basin hopping, one round at a time.")
        return
    slot = job_tray.watch(
        "optimise",
        (circuit, request["threshold"]),
        "Optimising",
        lambda job: current.search(
            view.mixer, view.separator, request["threshold"], view.rounds, job.progress, job.keep
        ),
        current.is_heavy(view.mixer, searching=True),
    )
    if not slot.value:
        return
    found = slot.value[-1].result
    # Once for each outcome, so that later edits by hand are not overwritten.
    if not slot.is_active and request.get("applied") is not found:
        request["applied"] = found
        schedule_editor.set_schedule(found.schedule, found.threshold)
        st.rerun()
    row.markdown(
        f"Best found at p = {found.rounds}:"
        f" **{current.spectrum.plotted_ratio(found.expectation):.4f}** after"
        f" {wording.counted(slot.value[-1].optimum.evaluations, 'evaluation')}."
    )
    rule = (
        rule_result(current.spectrum, view.rounds, request["threshold"]).expectation
        if view.has_rule
        else None
    )
    components.plots(
        "convergence",
        [figures.convergence_figure(current.spectrum, slot.value, view.separator, rule)],
    )


def amplitudes(current: Posed, result: Result) -> None:
    view, split = current.view, current.split_of(result)
    slot = job_tray.watch(
        "trajectory",
        current.run_key,
        "Following the amplitudes",
        lambda job: trajectory(current.simulator(view.mixer), split, result.schedule, job.progress),
        current.is_heavy(view.mixer),
    )
    plots, steps = figures.amplitude_player(
        current.spectrum, job_tray.wait_for(slot), view.separator, view.has_rule
    )
    components.plots("amplitudes", plots, steps=steps)


def shots(current: Posed, result: Result) -> None:
    view, spectrum = current.view, current.spectrum
    with st.container(horizontal=True, vertical_alignment="bottom"):
        setting(
            st.number_input,
            "Shots",
            "shots",
            min_value=1,
            max_value=MAX_SHOTS,
            step=50,
            width=170,
            help="How often the final state is measured.",
        )
        if st.button("Sample again", help="Measure again with other random numbers."):
            st.session_state.draws = st.session_state.get("draws", 0) + 1
    seed = view.seed + st.session_state.get("draws", 0)
    slot = job_tray.watch(
        "shots",
        (current.run_key, view.shots, seed),
        "Measuring",
        lambda _: sample_shots(
            current.simulator(view.mixer), current.instance, result, view.shots, seed
        ),
        current.is_heavy(view.mixer),
    )
    sampled = job_tray.wait_for(slot)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        components.plots(
            "shots",
            [
                figures.shots_figure(
                    spectrum, sampled, result.chances, result.threshold, view.separator
                )
            ],
        )
    with right:
        best = "optimum" if spectrum.optimum_proved else "best value found"
        st.markdown(
            f"The best sample scores **{about(spectrum)}{sampled.best_value:.6g}**. The"
            f" {best} is {spectrum.optimum:.10g}."
        )
        if sampled.solution is not None:
            components.graph_picture("sampled", view, sampled.solution, labelled=True)
        else:
            st.caption(
                "Drawing the sample needs a graph, fully counted, with up to"
                f" {MAX_SAMPLED_STATES:,} states."
            )
