"""Starting the stock Streamlit app that the board is measured beside."""

import sys
from pathlib import Path

from tests.processes import serve

STOCK_PLOTS = "document.querySelectorAll('.js-plotly-plot').length === 3"


def stock_server():
    """The peer: a stock slider with three stock charts."""
    script = Path(__file__).with_name("stock_app.py")
    options = (
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
    )
    command = (sys.executable, "-m", "streamlit", "run", script)
    return serve(*options, command=command, port_flag="--server.port")
