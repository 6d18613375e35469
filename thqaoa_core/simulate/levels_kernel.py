"""The Grover circuit and its adjoint pass, compiled for the thousands of calls in a search."""

import math

from thqaoa_core.support.arrays import Array
from thqaoa_core.support.jit import kernel


@kernel
def _turn(angle: float) -> complex:
    return complex(math.cos(angle), -math.sin(angle))


@kernel
def _fill_phases(diagonal: Array, gamma: float, phases: Array) -> None:
    # Levels are mostly evenly spaced, so one product replaces a sine and a cosine.
    gap, step = 0.0, 1.0 + 0j
    phases[0] = _turn(gamma * diagonal[0])
    for level in range(1, len(diagonal)):
        if abs(diagonal[level] - diagonal[level - 1] - gap) > 1e-13 * gap:
            gap = diagonal[level] - diagonal[level - 1]
            step = _turn(gamma * gap)
        phases[level] = phases[level - 1] * step


@kernel
def adjoint_pass(
    uniform: Array, diagonal: Array, betas: Array, scratch: Array, slopes: Array
) -> None:
    """The derivatives by all β and then all γ, from the scratch rows of `forward_pass`."""
    state, adjoint, rounds = scratch[-1], scratch[-2], len(betas)
    for index in range(rounds - 1, -1, -1):
        state_mean = adjoint_mean = 0j
        for level in range(len(uniform)):
            state_mean += uniform[level] * state[level]
            adjoint_mean += uniform[level] * adjoint[level]
        slopes[index] = 2 * (adjoint_mean.conjugate() * state_mean).imag
        kick, slope = 1 - _turn(-betas[index]), 0.0
        for level in range(len(uniform)):
            left = adjoint[level] - kick * adjoint_mean * uniform[level]
            right = state[level] - kick * state_mean * uniform[level]
            slope += diagonal[level] * (left.conjugate() * right).imag
            undo = scratch[index, level].conjugate()
            adjoint[level], state[level] = left * undo, right * undo
        slopes[rounds + index] = 2 * slope


@kernel
def forward_pass(
    uniform: Array, values: Array, diagonal: Array, betas: Array, gammas: Array, scratch: Array
) -> float:
    """⟨C⟩. `scratch` has rows for phases (one a round, for the adjoint pass), then two more."""
    state, adjoint, total = scratch[-1], scratch[-2], 0.0
    for level in range(len(uniform)):
        state[level] = uniform[level]
    for index in range(len(betas)):
        phases, mean = scratch[min(index, len(scratch) - 3)], 0j
        _fill_phases(diagonal, gammas[index], phases)
        for level in range(len(uniform)):
            state[level] *= phases[level]
            mean += uniform[level] * state[level]
        mean *= 1 - _turn(betas[index])
        for level in range(len(uniform)):
            state[level] -= mean * uniform[level]
    for level in range(len(uniform)):
        adjoint[level] = values[level] * state[level]
        total += values[level] * (state[level].real ** 2 + state[level].imag ** 2)
    return total


@kernel
def run_rows(
    uniform: Array,
    values: Array,
    diagonal: Array,
    betas: Array,
    gammas: Array,
    scratch: Array,
    out: Array,
) -> None:
    for row in range(len(betas)):
        out[row] = forward_pass(uniform, values, diagonal, betas[row], gammas[row], scratch)
