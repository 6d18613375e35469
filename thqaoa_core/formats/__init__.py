"""The table of file formats, and reading a file with it."""

import os
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from thqaoa_core.formats import (
    counted_lists,
    edge_list,
    gml,
    graph6,
    graphml,
    matrix,
    matrix_market,
    metis,
    node_link,
    pajek,
    python_list,
    spectrum_table,
)
from thqaoa_core.formats.cells import Table
from thqaoa_core.formats.encoding import decode
from thqaoa_core.formats.source import Source
from thqaoa_core.formats.unpack import MAX_BYTES, unpack
from thqaoa_core.problems.graph import Graph
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.errors import InputError


@dataclass(frozen=True)
class Format:
    """Both functions take a `Source` or, for a `tabular` format, a `Table` of its cells."""

    title: str
    looks_like: Callable[[Any], bool]
    read: Callable[[Any], Graph | Spectrum]
    tabular: bool = False
    may_have_title: bool = False


# Tried in this order, from the most distinctive to the edge list, which takes the rest.
FORMATS = {
    "graphml": Format("GraphML", graphml.looks_like, graphml.read),
    "json": Format("node-link JSON", node_link.looks_like, node_link.read),
    "pajek": Format("Pajek", pajek.looks_like, pajek.read),
    "gml": Format("GML", gml.looks_like, gml.read),
    "python": Format("Python list", python_list.looks_like, python_list.read),
    "dimacs": Format(
        "DIMACS", counted_lists.looks_like_dimacs, counted_lists.read_dimacs, may_have_title=True
    ),
    "graph6": Format("graph6", graph6.looks_like, graph6.read),
    "mtx": Format("Matrix Market", matrix_market.looks_like, matrix_market.read),
    "spectrum": Format(
        "value and count table", spectrum_table.looks_like, spectrum_table.read_table, tabular=True
    ),
    "matrix": Format("adjacency matrix", matrix.looks_like, matrix.read_table, tabular=True),
    "metis": Format("METIS", metis.looks_like, metis.read, may_have_title=True),
    "qedc": Format(
        "QED-C", counted_lists.looks_like_qedc, counted_lists.read_qedc, may_have_title=True
    ),
    "rudy": Format(
        "rudy (Gset)", counted_lists.looks_like_rudy, counted_lists.read_rudy, may_have_title=True
    ),
    "edgelist": Format("edge list", lambda _: True, edge_list.read_table, tabular=True),
}
_ALIASES = {"csv": "edgelist", "xlsx": "edgelist", "gset": "rudy", "qed-c": "qedc"}


@dataclass(frozen=True)
class Reading:
    """What a file held, how it was read, and how many graphs there are to choose from."""

    content: Graph | Spectrum
    format: str
    notes: tuple[str, ...]
    graphs: int

    @property
    def summary(self) -> str:
        content = self.content
        if isinstance(content, Spectrum):
            facts = f"{len(content.values):,} values, {content.states:,} states"
        else:
            weights = f"total weight {content.total_weight:g}" if content.weighted else "unweighted"
            facts = f"{content.n:,} vertices, {len(content.edges):,} edges, {weights}"
        return f"Read as {FORMATS[self.format].title}: {facts}."


def read_bytes(
    content: bytes,
    name: str = "",
    format: str | None = None,
    encoding: str | None = None,
    index: int = 0,
) -> Reading:
    """The name only breaks ties: the format is told from the content."""
    format = format and _ALIASES.get(format.lower(), format.lower())
    if format and format not in FORMATS:
        raise InputError(f"There is no format {format!r}. Choose from {', '.join(FORMATS)}.")
    content, is_workbook = unpack(content)
    source = Source("", Path(name).suffix.lower(), content if is_workbook else None, index)
    if not is_workbook:
        source.text = decode(content, encoding, source.notes)
        if not source.opening:
            raise InputError("The file is empty, or holds only comments.")

    table = None
    for key in [format] if format else FORMATS:
        candidate = FORMATS[key]
        if candidate.tabular:
            table = table or Table(source)
        elif is_workbook:
            continue
        text = source.untitled if candidate.may_have_title else source
        subject = table if candidate.tabular else text
        if format or candidate.looks_like(subject):
            found = candidate.read(subject)
            if source.graphs == 1:
                source.choose(1, "graph")
            return Reading(found, key, tuple(text.notes), source.graphs)
    raise InputError(f"A workbook cannot be read as {format}. Choose edgelist, matrix or spectrum.")


def read_path(
    path: str | os.PathLike[str],
    format: str | None = None,
    encoding: str | None = None,
    index: int = 0,
) -> Reading:
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot open {path}: {error.strerror}.") from None
    return read_bytes(content, os.fspath(path), format, encoding, index)


def read_graph(path: str | os.PathLike[str], *, format: str | None = None) -> Graph:
    """Open a graph file. What was merged, dropped or guessed is raised as a `UserWarning`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "graph.txt")).write_text("a b 2\\nb c 1\\n")
    ...     read_graph(path).labels
    ('a', 'b', 'c')
    """
    reading = read_path(path, format)
    if not isinstance(reading.content, Graph):
        raise InputError("This is a table of values and counts, not a graph.")
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.content
