"""Where a visitor's next action may cut the current run short."""

from collections.abc import Callable

from streamlit.runtime.scriptrunner import script_runner
from streamlit.runtime.state import SafeSessionState, SessionState


class _UninterruptedState(SafeSessionState):
    def __init__(self, state: SessionState, yield_callback: Callable[[], None]) -> None:
        super().__init__(state, lambda: None)


def allow_only_at_output() -> None:
    """Streamlit also stops a run wherever it touches session state. A callback stopped there is
    never called again, so the first of two quick actions would be lost."""
    setattr(script_runner, "SafeSessionState", _UninterruptedState)  # noqa: B010
