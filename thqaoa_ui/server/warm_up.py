"""Runs every kernel once at low priority, to fill Numba's disk cache before it is needed."""

import os
from contextlib import suppress

import numpy as np

from thqaoa_core import Instance, compute_spectrum, generate_graph
from thqaoa_core.form import quadratic_form
from thqaoa_core.mixers import MIXERS, build_simulator, obstacle
from thqaoa_core.mixers.levels import GroverSimulator
from thqaoa_core.progress import SILENT
from thqaoa_core.schedule import Schedule


def compile_kernels() -> None:
    from thqaoa_core.spectra import annealing, count, tail

    graph = generate_graph("cycle", n=16)
    free, fixed = Instance(graph, "maxcut"), Instance(graph, "densest", 3)
    annealing.find_highest(quadratic_form(fixed), 0, SILENT, effort=0.01)
    tail.count_above(quadratic_form(fixed), 0, SILENT)
    count.count_spectrum(fixed)
    for mixer in MIXERS:
        instance = fixed if obstacle(mixer, free) else free
        simulator = build_simulator(mixer, instance, spectrum := compute_spectrum(instance))
        simulator.gradient(spectrum.values, Schedule.constant(1, 1, 1))
        simulator.expectations(spectrum.values, np.ones((2, 2)), np.ones((2, 2)))
        if isinstance(simulator, GroverSimulator):
            simulator.ascend(spectrum.values, np.ones((2, 2)))


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        if hasattr(os, "nice"):
            os.nice(19)
        compile_kernels()
