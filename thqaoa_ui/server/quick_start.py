"""Takes avoidable work out of the wait for the first plot."""

import gc
import inspect
import sys
import threading
from importlib import import_module
from typing import Any

# Until about then, the server is busy sending the browser Streamlit's own files.
_QUIET_AFTER_SECONDS = 1


def import_streamlit() -> None:
    """Streamlit builds a theme for its Plotly charts if it finds Plotly. We use none of them."""
    gc.disable()  # Imports make many objects and no garbage. `load_first_page` ends the pause.
    modules: dict[str, Any] = sys.modules
    modules.setdefault("plotly", None)
    try:
        import_module("streamlit")
    finally:
        if modules["plotly"] is None:
            del modules["plotly"]


def skip_component_search() -> None:
    """Streamlit reads every installed package's metadata to find components. Ours are inline."""
    from streamlit.components.v2.component_manager import BidiComponentManager

    setattr(BidiComponentManager, "discover_and_register_components", lambda *_, **__: None)  # noqa: B010


def load_first_page(stopping: threading.Event) -> None:
    """What the first visit would wait for, done while the browser starts Streamlit's front end."""
    gc.freeze()
    gc.enable()
    if not stopping.wait(_QUIET_AFTER_SECONDS):
        for module in ("thqaoa_ui.server.frame", "thqaoa_ui.parts.board", "PIL.Image"):
            import_module(module)
        inspect.stack()  # Streamlit calls this once, and the first call indexes every module.
