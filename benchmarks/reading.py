"""Reading a usual file and one ten times as large beside NetworkX, and the largest Python list."""

import io
import tracemalloc
from itertools import combinations

import networkx

from benchmarks.measure import best_of, report
from thqaoa_core.formats import read_bytes

_FORMATS = {
    "edge list": (networkx.write_edgelist, networkx.read_edgelist),
    "GML": (networkx.write_gml, networkx.read_gml),
    "GraphML": (networkx.write_graphml, networkx.read_graphml),
    "Pajek": (networkx.write_pajek, networkx.read_pajek),
}


def _cost(write, read, edges):
    write(networkx.gnm_random_graph(800, edges, seed=1), buffer := io.BytesIO())
    content = buffer.getvalue()
    seconds, reading = best_of(lambda: read_bytes(content), 3)
    assert len(reading.content.edges) == edges
    tracemalloc.start()
    read_bytes(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak, best_of(lambda: read(io.BytesIO(content)), 1)[0]


def _largest_list():
    content = str([(u, v, {"weight": 1.5}) for u, v in combinations(range(1000), 2)]).encode()
    seconds, reading = best_of(lambda: read_bytes(content), 1)
    assert len(reading.content.edges) == 499_500
    name = f"K1000 as a {len(content) // 10**6} MB Python list"
    report(name, f"{seconds:.1f} s", "≤ 10 s", seconds <= 10)


def main():
    _largest_list()
    for name, (write, read) in _FORMATS.items():
        (short, small, _), (long, large, peer) = (
            _cost(write, read, edges) for edges in (19_000, 190_000)
        )
        figure = (
            f"time ×{long / short:.1f}, memory ×{large / small:.1f}; {long:.1f} s and"
            f" {large / 1e6:.0f} MB, NetworkX {peer:.1f} s"
        )
        report(
            f"{name}, 19,000 to 190,000 edges",
            figure,
            "linear",
            max(long / short, large / small) < 14,
        )
