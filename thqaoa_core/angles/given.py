"""Angles that are given for every round."""

from dataclasses import dataclass

from thqaoa_core.angles.run import Angles, Run
from thqaoa_core.simulate.base import Simulator
from thqaoa_core.simulate.result import Choice
from thqaoa_core.simulate.schedule import Runs, Schedule
from thqaoa_core.support.progress import Progress


@dataclass(frozen=True)
class Given(Angles):
    """Stretches of equal rounds, as (β, γ, length)."""

    runs: Runs

    @classmethod
    def of(cls, schedule: Schedule) -> "Given":
        return cls(tuple(schedule.runs()))

    @property
    def implied_rounds(self) -> int:
        return sum(length for _, _, length in self.runs)

    def choose(self, simulator: Simulator, run: Run, progress: Progress) -> Choice:
        schedule, threshold = Schedule.from_runs(self.runs, self.implied_rounds), run.threshold
        if run.wants_threshold:
            threshold = simulator.spectrum.threshold(simulator.best_split(schedule, progress))
        return Choice(schedule, threshold)
