"""Gates as OpenQASM 2."""

from collections.abc import Iterable

from thqaoa_core.circuits.gates import ROTATIONS, Gate


def _line(name: str, control: int, target: int, angle: float) -> str:
    """
    >>> _line("rz", 3, 3, 1e-05), _line("cx", 0, 2, 0.0)
    ('rz(1.0e-05) q[3];', 'cx q[0],q[2];')
    """
    if name in ROTATIONS:
        number = repr(angle + 0.0)  # The grammar wants a point in every real number.
        name = f"{name}({number if '.' in number else number.replace('e', '.0e')})"
    return f"{name} q[{target}];" if control == target else f"{name} q[{control}],q[{target}];"


def to_qasm(qubits: int, remarks: list[str], sections: Iterable[tuple[str, Iterable[Gate]]]) -> str:
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";']
    lines += [f"// {remark.encode('ascii', 'replace').decode()}" for remark in remarks]
    lines.append(f"qreg q[{qubits}];")
    for title, gates in sections:
        lines += [f"// {title}", *(_line(*gate) for gate in gates)]
    return "\n".join(lines) + "\n"
