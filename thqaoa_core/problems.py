"""The four problems, and a problem posed on one graph."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from thqaoa_core.errors import InputError
from thqaoa_core.graph import Edge, Graph


@dataclass(frozen=True)
class Problem:
    """C(x) sums the edges whose number of chosen ends is in `counted_ends`."""

    title: str
    summary: str
    counted_ends: tuple[int, ...]
    size: Literal["any", "half", "k"]


PROBLEMS = {
    "maxcut": Problem("MaxCut", "Split the vertices to cut the most edges.", (1,), "any"),
    "bisection": Problem("Max bisection", "Cut the most edges with equal halves.", (1,), "half"),
    "densest": Problem(
        "Densest subgraph", "Choose k vertices with the most edges between them.", (2,), "k"
    ),
    "cover": Problem("Vertex cover", "Choose k vertices that touch the most edges.", (1, 2), "k"),
}


def find_problem(name: str) -> Problem:
    if name not in PROBLEMS:
        raise InputError(f"There is no problem {name!r}. Choose from {', '.join(PROBLEMS)}.")
    return PROBLEMS[name]


@dataclass(frozen=True)
class Instance:
    """A graph, a problem and, for `densest` and `cover`, the number k of vertices to choose.

    >>> Instance(Graph.from_edges([(0, 1), (1, 2), (2, 3)]), "densest", k=2).states
    6
    """

    graph: Graph
    problem: str
    k: int | None = None

    def __post_init__(self) -> None:
        size, n = find_problem(self.problem).size, self.graph.n
        if not self.graph.edges:
            raise InputError("The graph has no edges, so all solutions score 0. Add an edge.")
        if size == "k" and self.k is None:
            raise InputError(f"{self.problem} needs k, the number of vertices: 1 to {n - 1}.")
        if size == "k" and self.k not in range(1, n):
            raise InputError(f"k = {self.k} is impossible on {n} vertices. Choose 1 to {n - 1}.")
        if size != "k" and self.k not in (None, self.size):
            raise InputError(f"{self.problem} takes no k. Leave it out, or use densest or cover.")

    @property
    def size(self) -> int | None:
        """How many vertices a solution chooses, or None when any number will do."""
        return {"any": None, "half": self.graph.n // 2, "k": self.k}[PROBLEMS[self.problem].size]

    @property
    def states(self) -> int:
        return 2**self.graph.n if self.size is None else math.comb(self.graph.n, self.size)

    @property
    def mean(self) -> float:
        """The mean of C over all feasible solutions, in closed form."""
        n, k = self.graph.n, self.size
        if k is None:
            ways = {1: 2, 2: 1}
            pairs = 4
        else:
            ways = {1: 2 * k * (n - k), 2: k * (k - 1)}
            pairs = n * (n - 1)
        counted = sum(ways[ends] for ends in PROBLEMS[self.problem].counted_ends)
        return self.graph.total_weight * counted / pairs

    @property
    def key(self) -> str:
        """Equal for instances with the same spectrum and solutions."""
        return f"{self.problem}-{self.size}-{self.graph.digest[:32]}"

    def counted_edges(self, chosen: Collection[int]) -> list[Edge]:
        inside, counted = set(chosen), PROBLEMS[self.problem].counted_ends
        return [e for e in self.graph.edges if (e[0] in inside) + (e[1] in inside) in counted]

    def score(self, chosen: Collection[int]) -> float:
        """C(x) for the solution that chooses these vertex indices."""
        return math.fsum(weight for _, _, weight in self.counted_edges(chosen))
