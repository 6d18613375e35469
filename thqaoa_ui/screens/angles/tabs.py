"""The four tabs of the Angles page."""

import numpy as np
import streamlit as st

from thqaoa_core import Result
from thqaoa_core.angles.paper import rule_result
from thqaoa_core.angles.run import Run
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.landscape import round_landscape
from thqaoa_core.simulate.result import about
from thqaoa_core.simulate.trajectory import MAX_SAMPLED_STATES, sample_shots, trajectory
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.compute.jobs import Job
from thqaoa_ui.model import wording
from thqaoa_ui.model.fields import MAX_OTHER_ROUNDS, MAX_SHOTS
from thqaoa_ui.screens.angles import figures, schedule_editor
from thqaoa_ui.widgets import components, job_tray, pictures, session
from thqaoa_ui.widgets.controls import setting, tied


def landscape(current: Posed, result: Result) -> None:
    view, schedule, split = current.view, result.schedule, result.split
    moving = np.flatnonzero((schedule.betas != 0) | (schedule.gammas != 0))
    number = min(view.on_angles.round, view.rounds) or int(moving.max(initial=0)) + 1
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
    if view.is_two_level and result.marked_share is not None:
        [rule] = grover.rule_schedule(result.marked_share, view.rounds)[index:number]
    [here] = schedule[index:number]
    with left:
        if slot.value is None or len(slot.value.expectations) < 2:
            st.info("The landscape appears here as it is mapped.")
            return
        figure = figures.landscape_figure(
            current.spectrum, slot.value, number, here, rule, view.on_angles.surface
        )
        components.plots("landscape", [figure], on_click=place)
        if not view.is_two_level:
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
            "threshold": view.fixed_threshold,
        }
        job_tray.resume("optimise")
    if not request or request["circuit"] != circuit:
        row.markdown("Gradient ascent from many starts, with basin hopping, one round at a time.")
        return
    search = current.search(view.mixer, view.separator, request["threshold"])
    run = Run(search, view.mixer, view.separator, view.rounds, request["threshold"], view.seed)

    def optimised(job: Job[Result]) -> Result:
        for best in current.curve(run, view.rounds, job.progress):
            job.keep(best)
        return best

    slot = job_tray.watch(
        "optimise",
        (circuit, request["threshold"]),
        "Optimising",
        optimised,
        current.is_heavy(view.mixer, searching=True),
    )
    if not slot.value:
        return
    found = slot.value
    # Once for each outcome, so that later edits by hand are not overwritten.
    if not slot.is_active and request.get("applied") is not found:
        request["applied"] = found
        schedule_editor.set_schedule(found.schedule, found.threshold)
        st.rerun()
    row.markdown(
        f"Best found at p = {found.rounds}:"
        f" **{current.spectrum.plotted_ratio(found.expectation):.4f}** after"
        f" {wording.counted(found.evaluations, 'evaluation')}."
    )
    rule = (
        rule_result(current.spectrum, view.rounds, request["threshold"]).expectation
        if view.is_two_level
        else None
    )
    optima = [search.trail[rounds] for rounds in sorted(search.trail) if rounds <= found.rounds]
    components.plots(
        "convergence",
        [figures.convergence_figure(current.spectrum, optima, view.separator, rule)],
    )


def amplitudes(current: Posed, result: Result) -> None:
    view, split = current.view, result.split
    slot = job_tray.watch(
        "trajectory",
        (current.key, current.run),
        "Following the amplitudes",
        lambda job: trajectory(current.simulator(view.mixer), split, result.schedule, job.progress),
        current.is_heavy(view.mixer),
    )
    plots, steps = figures.amplitude_player(
        current.spectrum, job_tray.wait_for(slot), view.separator, view.is_two_level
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
        (current.key, current.run, view.on_angles.shots, seed),
        "Measuring",
        lambda _: sample_shots(current.simulator(view.mixer), result, view.on_angles.shots, seed),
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
            pictures.graph_picture("sampled", view, sampled.solution, labelled=True)
        else:
            st.caption(
                "Drawing the sample needs a graph, fully counted, with up to"
                f" {MAX_SAMPLED_STATES:,} states."
            )
