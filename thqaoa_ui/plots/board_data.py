"""All that the browser's board is sent. A page, a route and an export can each ask for it."""

from collections.abc import Callable, Collection
from typing import Any

from thqaoa_core.simulate.landscape import gamma_reach
from thqaoa_ui.compute import board_tables
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.compute.levels import Bars
from thqaoa_ui.model import wording
from thqaoa_ui.model.board_parts import CONTROLS, PLOTS, READOUTS
from thqaoa_ui.plots import board as figures

_SETTINGS = ("threshold", "rounds", "angles", "beta", "gamma", "schedule", "family")
_NO_REGIONS = (
    "The regions of r and the angle rule hold only for the Grover mixer with the threshold "
    "separator. They do not apply here."
)


def board_data(
    current: Posed,
    frame: dict[str, Any] | None = None,
    controls: Collection[str] = CONTROLS,
    plots: Collection[str] = PLOTS,
    readouts: Collection[str] = READOUTS,
) -> dict[str, Any]:
    """`frame` is the simulated picture, for a pair that the browser cannot run itself."""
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
            if view.is_two_level
            else {"title": "Regions of r", "message": _NO_REGIONS}
        ),
        "chances": lambda: figures.chances_figure(view, spectrum, bars),
    }
    settings = {name: view[name] for name in _SETTINGS}
    chosen = (
        None if view.threshold is None else int(splits.searchsorted(spectrum.split(view.threshold)))
    )
    is_live = view.mixer == "grover" and is_standard
    return {
        "settings": settings,
        "stop": chosen,
        "hasRule": view.is_two_level,
        "separator": view.separator,
        "tables": board_tables.spectrum_tables(spectrum, splits, bars),
        "levels": board_tables.live_levels(spectrum, bars) if is_live else None,
        "frame": frame,
        "roundStops": [stop for stop in board_tables.ROUND_STOPS if stop <= view.max_rounds],
        "gammaReach": reach,
        "figures": {name: builders[name]() for name in plots},
        "controls": controls,
        "readouts": readouts,
        "provenance": wording.provenance(spectrum),
    }
