"""The live board: sliders, read-outs and plots in one component, for Explore and the lessons."""

from collections.abc import Callable, Collection
from typing import Any

from thqaoa_core import InputError
from thqaoa_ui.compute import live
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.model.board_parts import READOUTS
from thqaoa_ui.plots.board_data import EXPLORE_CONTROLS, board_data, needs_engine, whole_frame
from thqaoa_ui.widgets import components, job_tray


def _frame(current: Posed, plots: Collection[str], chosen_round: int) -> dict[str, Any]:
    """The frame so far, and whether more of it is on its way."""
    if not needs_engine(current):
        job_tray.forget("board")
        return {}
    view = current.view
    try:
        searches = current.run.angles.searches
        slot = job_tray.watch(
            "board",
            (current.key, current.run, view.angles, chosen_round, frozenset(plots)),
            "Searching for angles" if searches else "Simulating",
            lambda job: whole_frame(current, plots, chosen_round, job.progress, job.keep),
            current.is_heavy(view.mixer, searching=searches),
        )
    except InputError as error:  # The board stays, so that other angles can be chosen.
        job_tray.forget("board")
        return {"refusal": str(error)}
    return {"frame": slot.value, "isWorking": slot.is_active}


def show(
    key: str,
    current: Posed,
    commit: Callable[[dict[str, Any]], None],
    controls: Collection[str] = EXPLORE_CONTROLS,
    plots: Collection[str] | None = None,
    readouts: Collection[str] = READOUTS,
    stacked: bool = False,
    remarks: bool = True,
) -> bool:
    """Without `plots`, the user chooses. `remarks` are the status sentence and the provenance.

    Returns whether the run's result is there.
    """
    view = current.view
    shown = view.on_board.panels if plots is None else plots
    data = board_data(current, None, controls, plots, readouts)
    data |= _frame(current, shown, view.on_angles.round * ("round" in controls))
    data |= {"stacked": stacked, "remarks": remarks, "ticket": live.offer(current)}
    components.mount("board/board", key, data, commit)
    return bool(data["frame"]) or not needs_engine(current)
