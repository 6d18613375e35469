"""A problem posed on one graph."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from thqaoa_core.problems import find_problem, problems_for
from thqaoa_core.problems.graph import Graph
from thqaoa_core.problems.maxsat import Formula
from thqaoa_core.problems.objective import Objective
from thqaoa_core.problems.qubo import Qubo
from thqaoa_core.support.errors import InputError


@dataclass(frozen=True)
class Instance:
    """A graph, a problem and, for `densest` and `cover`, the number k of vertices to choose.

    >>> Instance(Graph.from_edges([(0, 1), (1, 2), (2, 3)]), "densest", k=2).states
    6
    """

    graph: Graph | Qubo | Formula
    problem: str
    k: int | None = None
    maximise: bool = False
    objective: Objective = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        problem, n = find_problem(self.problem), self.graph.n
        size = {"any": None, "half": n // 2, "k": self.k}[problem.size]
        if not isinstance(self.graph, problem.takes):
            fitting = ", ".join(problems_for(self.graph))
            raise InputError(f"{self.problem} cannot be posed on this input. Use {fitting}.")
        objective: Any = problem.pose(self.graph, size)
        if self.maximise and problem.minimised:
            objective = replace(objective, sign=1)
        object.__setattr__(self, "objective", objective)
        if problem.size == "k" and self.k is None:
            raise InputError(f"{self.problem} needs k, the number of vertices: 1 to {n - 1}.")
        if problem.size == "k" and self.k not in range(1, n):
            raise InputError(f"k = {self.k} is impossible on {n} vertices. Choose 1 to {n - 1}.")
        if self.k not in (None, size):
            raise InputError(f"{self.problem} takes no k. Leave it out, or use densest or cover.")

    @property
    def states(self) -> int:
        return self.objective.states

    def score(self, chosen: Collection[int]) -> float:
        """C(x) for the solution that chooses these vertex indices."""
        return self.objective.score(chosen)
