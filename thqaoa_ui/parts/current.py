"""What a page starts from: the view with its spectrum, and the run's result."""

import streamlit as st

from thqaoa_core import Result
from thqaoa_ui import engine
from thqaoa_ui.engine import Posed
from thqaoa_ui.parts import job_tray
from thqaoa_ui.state import session
from thqaoa_ui.state.view import View

_INSTANT_SECONDS = 0.03
_HEAVY_SECONDS = 1.0


def posed(view: View | None = None) -> Posed:
    """Ends the page while the spectrum is being computed."""
    view = view or session.view()
    spectrum, route = engine.cached_spectrum(view), engine.route(view)
    if spectrum is None and route.seconds < _INSTANT_SECONDS:
        spectrum = engine.compute_spectrum(view)
    if spectrum is not None:
        job_tray.forget("spectrum")
        return Posed(view, spectrum)
    slot = job_tray.watch(
        "spectrum",
        engine.spectrum_key(view),
        "Counting every state" if route.method == "exact" else "Estimating the spectrum",
        lambda job: engine.compute_spectrum(view, job.progress),
        heavy=route.seconds > _HEAVY_SECONDS,
    )
    return Posed(view, job_tray.wait_for(slot))


def result(current: Posed) -> Result:
    """Ends the page while the run is being computed."""
    view = current.view
    if view.has_rule:
        return on_screen(current, current.result())
    title = "Searching for angles" if view.angles == "best" else "Simulating"
    heavy = current.is_heavy(view.mixer)
    slot = job_tray.watch(
        "run", current.run_key, title, lambda job: current.result(job.progress), heavy
    )
    return on_screen(current, job_tray.wait_for(slot))


def on_screen(current: Posed, shown: Result) -> Result:
    """Tell "Copy as Python" which number to reproduce."""
    st.session_state.result_on_screen = current.view, shown
    return shown
