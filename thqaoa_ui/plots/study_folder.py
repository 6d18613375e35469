"""Running a study to a folder with its figure, for the page and the command line alike."""

from collections.abc import Callable
from pathlib import Path

from thqaoa_core.study.folder import FIGURE_FILE, save
from thqaoa_core.study.run import process_count, run_study
from thqaoa_core.study.settings import Study
from thqaoa_core.study.tasks import IDENTITY, Row, list_tasks, predicted_seconds
from thqaoa_core.support.cluster import cluster_executor
from thqaoa_core.support.progress import Progress
from thqaoa_ui.model import wording
from thqaoa_ui.plots.study import study_html

_START_SECONDS = 3


def forecast(study: Study) -> tuple[float, str]:
    """The predicted seconds on this machine, and a sentence with them."""
    tasks, cores = list_tasks(study), process_count()
    costs = predicted_seconds(tasks)
    seconds = _START_SECONDS + max(sum(costs) / cores, *costs)
    graphs = wording.counted(len(tasks), "graph")
    return (
        seconds,
        f"{graphs}: about {wording.duration(seconds)} on {wording.counted(cores, 'core')}.",
    )


def completeness(study: Study, rows: list[Row]) -> str:
    done = {tuple(row[column] for column in IDENTITY) for row in rows}
    tasks = list_tasks(study)
    count, graphs = (
        sum(task.identity in done for task in tasks),
        wording.counted(len(tasks), "graph"),
    )
    return f"Finished: {graphs} in all." if count == len(tasks) else f"{count:,} of {graphs} done."


def run_to_folder(
    study: Study,
    folder: Path,
    scheduler: str | None,
    progress: Progress,
    on_rows: Callable[[list[Row]], None] = lambda rows: None,
) -> list[Row]:
    with cluster_executor(scheduler) as cluster:
        rows = run_study(study, folder, progress, cluster, on_rows)
    save(folder / FIGURE_FILE, study_html(study, rows))
    return rows
