"""The live board: sliders, read-outs and plots in one component, for Explore and the lessons."""

from collections.abc import Callable, Collection
from typing import Any

from thqaoa_core.landscape import gamma_reach
from thqaoa_ui import board_tables, components, wording
from thqaoa_ui.engine import Posed
from thqaoa_ui.figures import board as figures
from thqaoa_ui.figures.spectrum import Bars
from thqaoa_ui.parts import job_tray

CONTROLS = ("threshold", "rounds", "beta", "gamma", "play", "best", "angles", "family", "pin")
PLOTS = ("rounds", "profile", "regions", "chances")
READOUTS = ("ratio", "r", "needed", "chance", "optimal", "angles")
_SETTINGS = ("threshold", "rounds", "angles", "beta", "gamma", "schedule", "family")
_NO_REGIONS = (
    "The regions of r and the angle rule hold only for the Grover mixer with the threshold "
    "separator. They do not apply here."
)


def _frame(current: Posed) -> dict[str, Any] | None:
    view = current.view
    if view.has_rule:
        job_tray.forget("board")
        return None
    slot = job_tray.watch(
        "board",
        current.run_key,
        "Searching for angles" if view.angles == "best" else "Simulating",
        lambda job: board_tables.simulated_frame(current, job.progress),
        current.is_heavy(view.mixer, searching=view.angles == "best"),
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
    view, spectrum = current.view, current.spectrum
    splits, bars = board_tables.threshold_stops(current), Bars.of(spectrum)
    reach, is_standard = gamma_reach(spectrum, view.separator), view.separator == "standard"
    builders: dict[str, Callable[[], dict[str, Any]]] = {
        "rounds": lambda: figures.rounds_figure(view, spectrum),
        "profile": lambda: (
            figures.gamma_figure(spectrum, reach)
            if is_standard
            else figures.profile_figure(view, spectrum, splits)
        ),
        "regions": lambda: (
            figures.regions_figure(spectrum, splits)
            if view.has_rule
            else {"title": "Regions of r", "message": _NO_REGIONS}
        ),
        "chances": lambda: figures.chances_figure(view, spectrum, bars),
    }
    settings = {name: getattr(view, name) for name in _SETTINGS}
    chosen = (
        None if view.threshold is None else int(splits.searchsorted(spectrum.split(view.threshold)))
    )
    is_live = view.mixer == "grover" and is_standard
    data = {
        "settings": settings,
        "stop": chosen,
        "hasRule": view.has_rule,
        "separator": view.separator,
        "tables": board_tables.spectrum_tables(spectrum, splits, bars),
        "levels": board_tables.live_levels(spectrum, bars) if is_live else None,
        "frame": _frame(current),
        "roundStops": [stop for stop in board_tables.ROUND_STOPS if stop <= view.max_rounds],
        "gammaReach": reach,
        "figures": {name: builders[name]() for name in plots},
        "columns": 1 if stacked else 2,
        "controls": controls,
        "readouts": readouts,
        "provenance": wording.provenance(spectrum),
    }
    components.mount("board", key, data, commit)
