"""The table of problems."""

from thqaoa_core.problems import edge_sums, independent, maxsat, qubo
from thqaoa_core.problems.objective import Problem
from thqaoa_core.support.errors import InputError

PROBLEMS = {
    "maxcut": edge_sums.MAXCUT,
    "bisection": edge_sums.BISECTION,
    "densest": edge_sums.DENSEST,
    "cover": edge_sums.COVER,
    "independent": independent.PROBLEM,
    "qubo": qubo.PROBLEM,
    "maxsat": maxsat.PROBLEM,
}


def problems_for(data: object) -> list[str]:
    """The names of the problems that can be posed on this graph, QUBO or formula."""
    return [name for name, problem in PROBLEMS.items() if isinstance(data, problem.takes)]


def find_problem(name: str) -> Problem:
    if name not in PROBLEMS:
        raise InputError(f"There is no problem {name!r}. Choose from {', '.join(PROBLEMS)}.")
    return PROBLEMS[name]
