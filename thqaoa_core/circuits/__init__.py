"""The gates behind a run, their counts, and what noise does to them."""

from thqaoa_core.circuits.circuit import Circuit, build_circuit, circuit_or_none

__all__ = ["Circuit", "build_circuit", "circuit_or_none"]
