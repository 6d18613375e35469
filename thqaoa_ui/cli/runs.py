"""The flags that describe a run, which solve, circuit and export share."""

from dataclasses import dataclass
from typing import Any

import click

from thqaoa_core import Instance, Result
from thqaoa_core.angles import requested_angles
from thqaoa_core.angles.run import Run
from thqaoa_core.simulate.base import Simulator
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS, build_simulator, check_mixer
from thqaoa_core.simulate.schedule import parse_angles
from thqaoa_core.solver import solve_run
from thqaoa_ui.cli.shared import progress_bar, stacked
from thqaoa_ui.cli.targets import find_target, spectrum_of

run_options = stacked(
    click.option(
        "--rounds", type=int, help="Default: enough for certainty under the rule, else 1."
    ),
    click.option("--mixer", type=click.Choice(list(MIXERS)), default="grover"),
    click.option("--separator", type=click.Choice(list(SEPARATORS)), default="threshold"),
    click.option("--threshold", type=float, help="Mark the solutions that score above this."),
    click.option("--betas", metavar="B1,B2", help="Mixer angles by round, such as pi/2,0.3."),
    click.option("--gammas", metavar="G1,G2", help="Separator angles by round."),
)


def requested_run(options: dict[str, Any]) -> Run:
    betas, gammas = (
        None if options[name] is None else parse_angles(options[name])
        for name in ("betas", "gammas")
    )
    pair = options["mixer"], options["separator"]
    angles = requested_angles(*pair, betas, gammas)
    return Run(angles, *pair, options["rounds"], options["threshold"], options["seed"])


@dataclass(frozen=True)
class Request:
    """A run, and the problem that it is for. A table of values has no instance."""

    run: Run
    instance: Instance | None
    simulator: Simulator

    @classmethod
    def of(cls, options: dict[str, Any]) -> "Request":
        run, target = requested_run(options), find_target(options)
        instance = target if isinstance(target, Instance) else None
        objective = instance.objective if instance else None
        check_mixer(run.mixer, objective, options["method"])
        return cls(
            run, instance, build_simulator(run.mixer, objective, spectrum_of(target, options))
        )

    def result(self) -> Result:
        with progress_bar("Angles") as progress:
            return solve_run(self.simulator, self.run, progress)
