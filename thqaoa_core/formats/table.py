"""The table of file formats."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from thqaoa_core.formats import (
    adjacency,
    cnf,
    counted_lists,
    dot,
    edge_list,
    gexf,
    gml,
    graph6,
    graphml,
    links,
    matrix,
    matrix_market,
    metis,
    node_link,
    pajek,
    python_list,
    qbsolv,
    sections,
    spectrum_table,
    ucinet,
)


@dataclass(frozen=True)
class Format:
    """Both functions take a `Source` or, for a `tabular` format, a `Table` of its cells.

    A format of `entries` lists numbers by row and column, so it may hold a QUBO as well.
    """

    title: str
    looks_like: Callable[[Any], bool]
    read: Callable[[Any], Any]
    tabular: bool = False
    may_have_title: bool = False
    entries: bool = False


def _of(title: str, module: Any, suffix: str = "", **traits: bool) -> Format:
    read = "read_table" if traits.get("tabular") else f"read{suffix}"
    return Format(title, getattr(module, f"looks_like{suffix}"), getattr(module, read), **traits)


# Tried in this order, from the most distinctive to the plainest.
FORMATS = {
    "gexf": _of("GEXF", gexf),
    "graphml": _of("GraphML", graphml),
    "json": _of("JSON", node_link, entries=True),
    "pajek": _of("Pajek", pajek),
    "dot": _of("DOT", dot, may_have_title=True),
    "gml": _of("GML", gml),
    "dl": _of("UCINET DL", ucinet, may_have_title=True),
    "gdf": _of("GDF", sections, "_gdf"),
    "qubo": _of("qbsolv QUBO", qbsolv, may_have_title=True),
    "cnf": _of("DIMACS formula", cnf, may_have_title=True),
    "dimacs": _of("DIMACS", counted_lists, "_dimacs", may_have_title=True),
    "graph6": _of("graph6", graph6),
    "python": _of("Python list", python_list, entries=True),
    "mtx": _of("Matrix Market", matrix_market, may_have_title=True, entries=True),
    "tgf": _of("TGF", sections, "_tgf"),
    "lgl": _of("LGL", sections, "_lgl"),
    "adjlist": _of("adjacency list", adjacency),
    "typed": _of("typed edges", links, entries=True),
    "spectrum": _of("value and count table", spectrum_table, tabular=True),
    "matrix": _of("matrix", matrix, tabular=True, entries=True),
    "metis": _of("METIS", metis, may_have_title=True),
    "qedc": _of("QED-C", counted_lists, "_qedc", may_have_title=True, entries=True),
    "rudy": _of("rudy (Gset)", counted_lists, "_rudy", may_have_title=True, entries=True),
    "edgelist": _of("edge list", edge_list, tabular=True, entries=True),
}
ALIASES = {"csv": "edgelist", "xlsx": "edgelist", "gset": "rudy", "qed-c": "qedc", "wcnf": "cnf"}
ALIASES |= {"qbsolv": "qubo", "gv": "dot", "ucinet": "dl"}
