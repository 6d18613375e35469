import os
from functools import partial

import pytest

from tests.browser.driver import Visit, chromium, find_browser
from tests.processes import WITHOUT_WARM_UP, free_port, serve


@pytest.fixture(scope="session")
def browser():
    if find_browser() is None:
        advice = (
            "No browser found. Install Chromium or Chrome (apt install chromium), or set"
            " CHROME_BIN."
        )
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    with chromium("--process-per-site") as launched:
        yield launched


@pytest.fixture(scope="session")
def server(browser):
    with serve(command=WITHOUT_WARM_UP) as running:
        # This tab keeps alive the process that all share, and the scripts that it has compiled.
        browser.pages[0].goto(running.address + "/_stcore/health")
        yield running
        assert "Traceback" not in running.log


@pytest.fixture(scope="session")
def fresh_server():
    """Starts new servers at one address, so that the browser's cache of their scripts holds."""
    return partial(serve, command=WITHOUT_WARM_UP, port=free_port())


@pytest.fixture
def visit(browser, server):
    """Opens tabs. Each must end without a console error or a request to the outside."""
    visits = []

    def open_tab(path="/", on=server, settle=True):
        visits.append(Visit(browser, on.address + path))
        return visits[-1].settle() if settle else visits[-1]

    yield open_tab
    for each in visits:
        each.page.close()
    assert [fault for each in visits for fault in each.faults] == []


@pytest.fixture
def blank(browser, server):
    """A page that can import the app's modules."""
    return browser.pages[0]
