"""What a page starts from: the view with its spectrum, and the run's result."""

from thqaoa_core import Result
from thqaoa_ui.compute import engine
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.model.view import View
from thqaoa_ui.widgets import job_tray, session

_INSTANT_SECONDS = 0.03
_HEAVY_SECONDS = 1.0


def posed(view: View | None = None) -> Posed:
    """Ends the page while the spectrum is being computed."""
    view = view or session.view()
    slot_name = "spectrum" if view is session.view() else "lesson_spectrum"
    spectrum, route = engine.cached_spectrum(view), engine.route(view)
    if spectrum is None and route.seconds < _INSTANT_SECONDS:
        spectrum = engine.compute_spectrum(view)
    if spectrum is not None:
        job_tray.forget(slot_name)
        return Posed(view, spectrum)
    slot = job_tray.watch(
        slot_name,
        engine.spectrum_key(view),
        "Counting every state" if route.method == "exact" else "Estimating the spectrum",
        lambda job: engine.compute_spectrum(view, job.progress),
        heavy=route.seconds > _HEAVY_SECONDS,
    )
    return Posed(view, job_tray.wait_for(slot))


def result(current: Posed) -> Result:
    """Ends the page while the run is being computed."""
    view = current.view
    if view.is_two_level:
        return current.result()
    title = "Searching for angles" if current.run.angles.searches else "Simulating"
    slot = job_tray.watch(
        "run",
        (current.key, current.run),
        title,
        lambda job: current.result(job.progress),
        current.is_heavy(view.mixer, searching=current.run.angles.searches),
    )
    return job_tray.wait_for(slot)
