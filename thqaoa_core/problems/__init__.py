"""The table of problems."""

from thqaoa_core.problems import edge_sums
from thqaoa_core.problems.objective import Problem
from thqaoa_core.support.errors import InputError

PROBLEMS = {
    "maxcut": edge_sums.MAXCUT,
    "bisection": edge_sums.BISECTION,
    "densest": edge_sums.DENSEST,
    "cover": edge_sums.COVER,
}


def find_problem(name: str) -> Problem:
    if name not in PROBLEMS:
        raise InputError(f"There is no problem {name!r}. Choose from {', '.join(PROBLEMS)}.")
    return PROBLEMS[name]
