"""Every way to get a schedule, and which of them a request means."""

from collections.abc import Sequence

from thqaoa_core.angles.given import Given
from thqaoa_core.angles.paper import PaperRule
from thqaoa_core.angles.run import Angles
from thqaoa_core.angles.search import HalfGiven, Search
from thqaoa_core.simulate.mixers import is_two_level
from thqaoa_core.simulate.schedule import Schedule


def best_angles(mixer: str, separator: str, search: Search | None = None) -> Angles:
    """The paper's rule where it holds, and a search elsewhere."""
    return PaperRule() if is_two_level(mixer, separator) else search or Search()


def requested_angles(
    mixer: str, separator: str, betas: Sequence[float] | None, gammas: Sequence[float] | None
) -> Angles:
    """What is given is fixed, and what is left out is optimised."""
    if betas is not None and gammas is not None:
        return Given.of(Schedule.of(betas, gammas))
    if (half := betas if gammas is None else gammas) is not None:
        return HalfGiven(tuple(Schedule.of(half, half).betas.tolist()), gammas is None)
    return best_angles(mixer, separator)
