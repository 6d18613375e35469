"""Runs every kernel once, so that it is compiled and loaded before a visitor needs it."""

import os
import subprocess
import sys
import threading
from contextlib import suppress
from importlib import import_module

import numpy as np

from thqaoa_core import Instance, compute_spectrum, generate_graph
from thqaoa_core.form import quadratic_form
from thqaoa_core.mixers import MIXERS, build_simulator, obstacle
from thqaoa_core.mixers.levels import GroverSimulator
from thqaoa_core.progress import SILENT
from thqaoa_core.schedule import Schedule

_DELAY_SECONDS = 8


def compile_kernels() -> None:
    from thqaoa_core.spectra import annealing, count, tail

    graph = generate_graph("cycle", n=16)
    free, fixed = Instance(graph, "maxcut"), Instance(graph, "densest", 3)
    annealing.find_highest(quadratic_form(fixed), 0, SILENT, effort=0.01)
    tail.count_above(quadratic_form(fixed), 0, SILENT)
    count.count_spectrum(fixed)
    import_module("thqaoa_core.optimiser")
    for mixer in MIXERS:
        instance = fixed if obstacle(mixer, free) else free
        simulator = build_simulator(mixer, instance, spectrum := compute_spectrum(instance))
        simulator.gradient(spectrum.values, Schedule.constant(1, 1, 1))
        simulator.expectations(spectrum.values, np.ones((2, 2)), np.ones((2, 2)))
        if isinstance(simulator, GroverSimulator):
            simulator.ascend(spectrum.values, np.ones((2, 2)))


def in_background(stopping: threading.Event) -> None:
    """After the first screen. Compiling holds the GIL, so another process does that part."""
    if stopping.wait(_DELAY_SECONDS):
        return
    with subprocess.Popen([sys.executable, "-m", __name__]) as compiler:
        while compiler.poll() is None:
            if stopping.wait(0.2):
                compiler.terminate()
                return
    compile_kernels()


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        if hasattr(os, "nice"):
            os.nice(19)
        compile_kernels()
