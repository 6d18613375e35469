"""Where a view's graph comes from: a recipe, stored edges, or a table of values."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from thqaoa_core import Graph, InputError, Spectrum, generate_graph
from thqaoa_core.problems.generators import FAMILIES

# Vertex positions are whole numbers on a canvas of this size.
CANVAS = (1000, 700)
Positions = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Recipe:
    """A generated graph. Build it with `of`, which fills in the parameters left out."""

    family: str
    parameters: tuple[tuple[str, float], ...]
    seed: int
    weights: str

    @classmethod
    def of(cls, family: str, seed: int = 1, weights: str = "none", **given: float) -> "Recipe":
        if family not in FAMILIES:
            raise InputError(f"There is no graph family {family!r}.")
        if not 0 <= seed <= 2**31 or seed != int(seed):
            raise InputError("A seed is a whole number from 0 to 2³¹.")
        defaults = {name: each.default for name, each in FAMILIES[family].parameters.items()}
        recipe = cls(family, tuple((defaults | given).items()), int(seed), weights)
        _generated(recipe)
        return recipe

    @cached_property
    def graph(self) -> Graph:
        return _generated(self)

    @property
    def name(self) -> str:
        return FAMILIES[self.family].title


@lru_cache(maxsize=4)
def _generated(recipe: Recipe) -> Graph:
    parameters = dict(recipe.parameters)
    return generate_graph(recipe.family, seed=recipe.seed, weights=recipe.weights, **parameters)


@dataclass(frozen=True)
class Stored:
    """A drawn, edited or opened graph. Without positions it is laid out automatically."""

    name: str
    graph: Graph
    positions: Positions | None = None


@dataclass(frozen=True)
class ValueTable:
    name: str
    values: tuple[float, ...]
    counts: tuple[int, ...]

    @cached_property
    def spectrum(self) -> Spectrum:
        return Spectrum.from_counts(self.values, self.counts)


Source = Recipe | Stored | ValueTable
