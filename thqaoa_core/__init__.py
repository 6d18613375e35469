"""Threshold QAOA on graph problems. The names below are the whole public API.

>>> instance = Instance(generate_graph("cycle", n=6), "maxcut")
>>> solve(instance, rounds=4).ratio
1.0
"""

from thqaoa_core.errors import InputError
from thqaoa_core.formats import read_graph
from thqaoa_core.generators import generate_graph
from thqaoa_core.graph import Graph
from thqaoa_core.grover import rounds_needed
from thqaoa_core.problems import Instance
from thqaoa_core.result import Result
from thqaoa_core.solver import solve
from thqaoa_core.spectra import compute_spectrum
from thqaoa_core.spectrum import Spectrum

__all__ = [
    "Graph",
    "InputError",
    "Instance",
    "Result",
    "Spectrum",
    "compute_spectrum",
    "generate_graph",
    "read_graph",
    "rounds_needed",
    "solve",
]
