"""Running a study's remaining tasks, on local processes or on a cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor
from contextlib import contextmanager, nullcontext
from multiprocessing.connection import Connection
from pathlib import Path

from threadpoolctl import threadpool_limits

from thqaoa_core.study import folder as study_folder
from thqaoa_core.study.rows import Row, run_task
from thqaoa_core.study.settings import Study
from thqaoa_core.study.tasks import Task, identity_of, list_tasks, predicted_seconds
from thqaoa_core.support import workers
from thqaoa_core.support.errors import InputError
from thqaoa_core.support.progress import SILENT, Progress

_SAVE_SECONDS = 1.0
_MAX_ON_WINDOWS = 61


def _start_worker(lifeline: Connection) -> None:
    """Each process takes one core, and ends at once when its parent stops or is killed."""

    def exit_with_parent() -> None:
        try:
            lifeline.poll(None)
        finally:
            os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    workers.limit_threads(1)
    threading.Thread(target=exit_with_parent, daemon=True).start()


def process_count() -> int:
    count = workers.thread_count()
    return min(count, _MAX_ON_WINDOWS) if sys.platform == "win32" else count


@contextmanager
def _local_processes() -> Iterator[Executor]:
    """Processes, because SciPy's optimisers hold the GIL."""
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    # Otherwise a new process would run a random.py in the user's folder in place of Python's.
    os.environ["PYTHONSAFEPATH"] = "1"
    pool = ProcessPoolExecutor(process_count(), context, _start_worker, (lifeline,))
    try:
        yield pool
    except BrokenExecutor:
        raise InputError(
            "A worker process was ended, perhaps for lack of memory. What was finished is saved:"
            " start the study again to go on."
        ) from None
    finally:
        pool.shutdown(wait=False)
        held_end.close()


def _run_on_one_thread(task: Task) -> list[Row]:
    # Threaded linear algebra only spins on these sizes, and may sum in another order.
    with threadpool_limits(1):
        return run_task(task)


def run_study(
    study: Study,
    folder: Path,
    progress: Progress = SILENT,
    cluster: Executor | None = None,
    on_rows: Callable[[list[Row]], None] = lambda rows: None,
) -> list[Row]:
    """Rows are always in task order, so a resumed study ends with the same file."""
    tasks = list_tasks(study)
    costs = dict(zip(tasks, predicted_seconds(tasks), strict=True))
    finished: dict[tuple[str, ...], list[Row]] = {}
    for row in study_folder.claim_folder(folder, study):
        finished.setdefault(identity_of(row), []).append(row)
    remaining = [task for task in tasks if task.identity not in finished]
    # Graph by graph, so that every panel of the figure fills in early.
    remaining.sort(key=lambda task: task.graph)
    total, left = sum(costs.values()), sum(costs[task] for task in remaining)

    def save() -> list[Row]:
        rows = [row for task in tasks for row in finished.get(task.identity, [])]
        study_folder.save_results(folder, rows)
        on_rows(rows)
        return rows

    def report() -> None:
        progress(1 - left / total)

    saved_at = 0.0
    with _local_processes() if cluster is None else nullcontext(cluster) as executor:
        try:
            for task, rows in workers.as_finished(_run_on_one_thread, remaining, report, executor):
                finished[task.identity], left = rows, left - costs[task]
                if time.monotonic() - saved_at > _SAVE_SECONDS:
                    save()
                    saved_at = time.monotonic()
        finally:
            all_rows = save()
    return all_rows
