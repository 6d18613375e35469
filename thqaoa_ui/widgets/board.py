"""The live board: sliders, read-outs and plots in one component, for Explore and the lessons."""

from collections.abc import Callable, Collection
from typing import Any

from thqaoa_ui.compute import board_tables
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.model.board_parts import CONTROLS, PLOTS, READOUTS
from thqaoa_ui.plots.board_data import board_data
from thqaoa_ui.widgets import components, job_tray


def _frame(current: Posed) -> dict[str, Any] | None:
    view = current.view
    if view.is_two_level:
        job_tray.forget("board")
        return None
    slot = job_tray.watch(
        "board",
        (current.key, current.run),
        "Searching for angles" if current.run.angles.searches else "Simulating",
        lambda job: board_tables.simulated_frame(current, job.progress),
        current.is_heavy(view.mixer, searching=current.run.angles.searches),
    )
    return slot.value


def show(
    key: str,
    current: Posed,
    commit: Callable[[dict[str, Any]], None],
    controls: Collection[str] = CONTROLS,
    plots: Collection[str] = PLOTS,
    readouts: Collection[str] = READOUTS,
    stacked: bool = False,
) -> None:
    data = board_data(current, _frame(current), controls, plots, readouts)
    components.mount("board/board", key, data | {"columns": 1 if stacked else 2}, commit)
