"""The first few rows of a study, computed in seconds and saved nowhere."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate

from thqaoa_core.study.rows import Row, run_task
from thqaoa_core.study.settings import Study, Sweep
from thqaoa_core.study.tasks import Task, list_tasks, predicted_seconds
from thqaoa_core.support.progress import Progress

_GRAPHS, _SEARCHED_ROUNDS, _SECONDS = 3, 4, 5.0
_SMALL_N = 10


def _affordable(study: Study) -> list[Task]:
    """Every first graph before any second one, and the cheap settings first."""
    tasks = list_tasks(replace(study, graphs=min(study.graphs, _GRAPHS)))
    tasks = [replace(task, searched_rounds=_SEARCHED_ROUNDS) for task in tasks]
    costs = dict(zip(tasks, predicted_seconds(tasks), strict=True))
    queue = [task for task in tasks if costs[task] <= _SECONDS and task.plan()]
    queue.sort(key=lambda task: (task.graph, costs[task]))
    spent = accumulate(costs[task] for task in queue)
    chosen = {task for task, seconds in zip(queue, spent, strict=True) if seconds <= _SECONDS}
    return [task for task in tasks if task in chosen]


def _small(sweep: Sweep) -> Sweep:
    rounds = tuple(sorted(set(sweep.rounds))[:10])
    return replace(sweep, n=(_SMALL_N,), k=Sweep.k, clauses=Sweep.clauses, rounds=rounds)


@lru_cache(maxsize=16)
def plan_preview(study: Study) -> tuple[Study, list[Task]]:
    """Tasks of this study or, if even one would take long, of the same study on small graphs."""
    if tasks := _affordable(study):
        return study, tasks
    small = replace(study, sweeps=tuple(map(_small, study.sweeps)))
    return small, _affordable(small) or [replace(list_tasks(small)[0], searched_rounds=1)]


def preview_rows(tasks: list[Task], progress: Progress) -> Iterator[list[Row]]:
    """All rows so far, again and again. What needs no search comes first."""
    found: dict[tuple[str, ...], list[Row]] = {task.identity: [] for task in tasks}
    quick = [replace(task, searched_rounds=0) for task in tasks]
    further = [
        task for task, first in zip(tasks, quick, strict=True) if task.plan() != first.plan()
    ]
    queue = quick + sorted(further, key=lambda task: task.graph)
    for done, task in enumerate(queue):
        part = progress.part(done / len(queue), (done + 1) / len(queue))
        part(0)
        found[task.identity] = run_task(task, part)
        yield [row for rows in found.values() for row in rows]
