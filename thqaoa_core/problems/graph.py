"""An undirected, weighted graph as an immutable value."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from thqaoa_core.problems.python_edges import label_of, listed_vertices, simple_edges
from thqaoa_core.support.arrays import Floats
from thqaoa_core.support.errors import InputError
from thqaoa_core.support.numbers import whole_number

MAX_VERTICES = 1000
MAX_LABEL_LENGTH = 200
# Sums and squares of weights must stay far from the ends of the floating-point range.
WEIGHT_RANGE = (1e-100, 1e100)

Edge = tuple[int, int, float]


def clean_label(text: str) -> str:
    """One line of text that every export format can hold, in one Unicode spelling."""
    if text.isascii() and text.isprintable():
        return " ".join(text.split())
    printable = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]", " ", text)
    return " ".join(unicodedata.normalize("NFC", printable).split())


def check_vertex_count(count: int, noun: str = "vertices") -> None:
    if count > MAX_VERTICES:
        raise InputError(
            f"{count:,} {noun} are too many: the limit is {MAX_VERTICES:,}. Use a smaller problem."
        )


def check_weight(weight: float) -> None:
    if not math.isfinite(weight):
        raise InputError(f"The weight {weight} is not a finite number.")
    if weight and not WEIGHT_RANGE[0] <= abs(weight) <= WEIGHT_RANGE[1]:
        raise InputError(f"The weight {weight:g} is outside 1e-100 to 1e100. Rescale the weights.")


def _ordered(edge: Edge) -> Edge:
    i, j, weight = edge
    if type(i) is not int or type(j) is not int:
        i, j = (whole_number(end, "An index") for end in (i, j))
    return (i, j, float(weight)) if i < j else (j, i, float(weight))


@dataclass(frozen=True)
class Graph:
    """Vertex labels, and edges `(i, j, weight)` that index them.

    >>> Graph(("a", "b", "c"), ((1, 0, 2.0), (1, 2, 1.0))).edges
    ((0, 1, 2.0), (1, 2, 1.0))
    """

    labels: tuple[str, ...]
    edges: tuple[Edge, ...]

    def __post_init__(self) -> None:
        check_vertex_count(self.n)
        if len(set(self.labels)) < self.n:
            raise InputError("Two vertices have the same label. Rename one of them.")
        edges = sorted(map(_ordered, self.edges))
        previous = None
        for i, j, weight in edges:
            if not 0 <= i < j < self.n or (i, j) == previous:
                raise InputError(f"The edge ({i}, {j}) is a loop, a repeat or has no such vertex.")
            check_weight(weight)
            previous = i, j
        object.__setattr__(self, "labels", tuple(self.labels))
        object.__setattr__(self, "edges", tuple(edges))

    def __hash__(self) -> int:
        return hash(self.digest)

    @classmethod
    def from_edges(cls, edges: Any, vertices: Iterable[Any] = ()) -> "Graph":
        """Build from `(u, v)` or `(u, v, weight)`. `vertices` fixes the order and adds lone ones.

        A dict, a data frame or a NetworkX graph will do too. What is merged or dropped is raised as
        a `UserWarning`.

        >>> Graph.from_edges([("a", "b"), ("b", "c", 2.5)]).total_weight
        3.5
        """
        named = simple_edges(edges)
        ends = (end for edge in named for end in edge[:2])
        labels = dict.fromkeys([*map(label_of, vertices), *listed_vertices(edges), *ends])
        index = {label: place for place, label in enumerate(labels)}
        indexed = [(index[u], index[v], weight) for u, v, weight in named]
        return cls(tuple(index), tuple(indexed))

    @property
    def n(self) -> int:
        return len(self.labels)

    @cached_property
    def edge_table(self) -> Floats:
        return np.array(self.edges, dtype=float).reshape(-1, 3)

    @cached_property
    def total_weight(self) -> float:
        return math.fsum(self.edge_table[:, 2])

    @cached_property
    def weighted(self) -> bool:
        return bool((self.edge_table[:, 2] != 1).any())

    @cached_property
    def digest(self) -> str:
        """Identifies the structure and the weights. Labels do not change any spectrum."""
        return hashlib.sha256(str(self.n).encode() + self.edge_table.tobytes()).hexdigest()
