"""The depth of a long circuit from its few distinct steps."""

import math
from collections.abc import Iterable, Sequence

from thqaoa_core.circuits.gates import Stage

# For each qubit, the layer of its last gate.
Front = tuple[int, ...]


def _advanced(front: Front, stages: Sequence[Stage]) -> list[int]:
    layers = list(front)
    for stage in stages:
        for _, control, target, _ in stage.gates:
            first, second = layers[control], layers[target]
            layers[control] = layers[target] = (first if first > second else second) + 1
    return layers


def depth_of(
    steps: Sequence[Sequence[Stage]], order: Iterable[int], qubits: int, budget: float = math.inf
) -> tuple[int, bool]:
    """The depth of the steps in this order, and whether it is exact.

    After a few rounds the front of the last gates keeps its shape and only moves on, so each
    shape is pushed through each step once. If that takes more gates than the budget, every further
    step waits for all before it, which gives an upper bound.
    """
    flat = (0,) * qubits
    shapes, numbers = [flat], {flat: 0}
    known: dict[tuple[int, int], tuple[int, int]] = {}
    shape, depth, exact = 0, 0, True
    for step in order:
        if (shape, step) not in known and budget < 0:
            shape, exact = 0, False
        if (shape, step) not in known:
            layers = _advanced(shapes[shape], steps[step])
            budget -= qubits + sum(len(stage.gates) for stage in steps[step])
            gained = max(layers)
            front = tuple(layer - gained for layer in layers)
            if numbers.setdefault(front, len(shapes)) == len(shapes):
                shapes.append(front)
            known[shape, step] = numbers[front], gained
        shape, gained = known[shape, step]
        depth += gained
    return depth, exact
