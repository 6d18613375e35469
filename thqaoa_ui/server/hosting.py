"""The routes for the browser's modules, and what happens when the server starts."""

import subprocess
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path
from typing import Any

from starlette.responses import FileResponse, HTMLResponse, Response
from starlette.routing import BaseRoute, Mount, Route
from starlette.staticfiles import StaticFiles
from streamlit import net_util

from thqaoa_core import workers
from thqaoa_ui import jobs
from thqaoa_ui.paths import ASSETS, PAGES
from thqaoa_ui.server import room

FRAME = Path(__file__).with_name("frame.py")
_WARM_UP_DELAY_SECONDS = 6
# A browser must not mix files from before and after an upgrade.
_REVALIDATE = {"Cache-Control": "no-cache"}


class _Revalidated(StaticFiles):
    def file_response(self, *arguments: Any, **options: Any) -> Response:
        response = super().file_response(*arguments, **options)
        response.headers.update(_REVALIDATE)
        return response


def _start_page() -> str:
    """Streamlit's page, told where the server is. Otherwise a link to /graph first tries
    /graph/_stcore, which logs errors. Our modules also start loading before any script has run."""
    page = (files("streamlit") / "static" / "index.html").read_text("utf-8")
    head = (
        "<title>Threshold QAOA</title>"
        "<script>window.__streamlit = { BACKEND_BASE_URL: location.origin };</script>"
        '<script type="module" src="/ui/plotly.js"></script>'
    )
    return page.replace("<title>Streamlit</title>", head)


def routes() -> list[BaseRoute]:
    plotly, start_page = str(files("plotly") / "package_data" / "plotly.min.js"), _start_page()
    addresses = ["/", *(f"/{page.stem}" for page in PAGES.glob("*.py"))]
    return [
        *(
            Route(path, lambda _: HTMLResponse(start_page, headers=_REVALIDATE))
            for path in addresses
        ),
        Route("/ui/plotly.min.js", lambda _: FileResponse(plotly, headers=_REVALIDATE)),
        Mount("/ui", _Revalidated(directory=ASSETS / "js")),
    ]


def forbid_address_lookups() -> None:
    """Streamlit asks outside hosts for this machine's address, and has no setting against it."""
    setattr(net_util, "get_external_ip", lambda: None)  # noqa: B010
    setattr(net_util, "get_internal_ip", lambda: None)  # noqa: B010


@asynccontextmanager
async def lifespan(_: Any) -> AsyncIterator[None]:
    forbid_address_lookups()
    if room.is_shared():
        workers.limit_threads(workers.CORES - 1)
    # Compiling holds the GIL, so another process fills Numba's cache, after the first screen.
    compilers: list[subprocess.Popen[bytes]] = []
    command = [sys.executable, "-m", "thqaoa_ui.server.warm_up"]
    timer = threading.Timer(
        _WARM_UP_DELAY_SECONDS, lambda: compilers.append(subprocess.Popen(command))
    )
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        for compiler in compilers:
            compiler.terminate()
        jobs.stop_all()
