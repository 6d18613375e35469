"""A full count: runs the chunks, adds them up, and saves its place as it goes."""

import time
from concurrent.futures import Executor
from functools import partial

import numpy as np

from thqaoa_core.problems.objective import Objective
from thqaoa_core.spectra import store
from thqaoa_core.spectra.count_chunk import ChunkCount, count_chunk, counter_for
from thqaoa_core.spectra.listing import exact_spectrum, merge_levels
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.progress import SILENT, Progress, Stopped
from thqaoa_core.support.workers import as_finished

CHECKPOINT_SECONDS = 2.0


class _Total:
    """The sum of the finished chunks. `best` is (score, −chunk number, index, leaf subset)."""

    def __init__(self, name: str, chunks: int) -> None:
        self.name = name
        self.done = np.zeros(chunks, dtype=bool)
        self.scores = self.counts = np.zeros(0, dtype=np.int64)
        self.best: tuple[int, ...] = ()
        saved = store.load_arrays(name)
        if saved and len(saved["done"]) == chunks:
            self.done, self.scores, self.counts = saved["done"], saved["scores"], saved["counts"]
            self.best = tuple(saved["best"].tolist())

    def add(self, number: int, part: ChunkCount) -> None:
        self.scores, self.counts = merge_levels(
            np.concatenate([self.scores, part.scores]), np.concatenate([self.counts, part.counts])
        )
        self.best = max(
            self.best, (int(part.scores[-1]), -number, part.best_index, part.best_leaves)
        )
        self.done[number] = True

    def save(self) -> None:
        arrays = {"done": self.done, "scores": self.scores, "counts": self.counts}
        store.save_arrays(self.name, {**arrays, "best": np.array(self.best, dtype=np.int64)})


def count_spectrum(
    objective: Objective, progress: Progress = SILENT, executor: Executor | None = None
) -> Spectrum:
    counter = counter_for(objective)
    form, chunks = counter.plan.form, counter.plan.chunks()
    total = _Total(f"partial-{objective.key}", len(chunks))
    shares = np.array([chunk.steps for chunk in chunks]) / counter.plan.steps()
    remaining = [(number, chunk) for number, chunk in enumerate(chunks) if not total.done[number]]

    def report() -> None:
        progress(float(shares[total.done].sum()))

    saved_at = time.monotonic()
    work = partial(count_chunk, objective)
    try:
        for (number, _), part in as_finished(work, remaining, report, executor):
            total.add(number, part)
            if time.monotonic() - saved_at > CHECKPOINT_SECONDS:
                total.save()
                saved_at = time.monotonic()
    except Stopped:
        total.save()
        raise
    store.discard(total.name)

    _, number, index, leaves = total.best
    solution = counter.locate(chunks[-number], index, leaves)
    copies = 2 if form.symmetric else 1
    return exact_spectrum(total.scores, copies * total.counts, form.scale, solution)
