"""What the browser needs to draw a circuit as boxes on wires."""

from typing import Any

from thqaoa_core.circuits import Circuit
from thqaoa_core.circuits.gates import ROTATIONS, Stage
from thqaoa_core.simulate.schedule import format_angle
from thqaoa_core.support.notation import exact

_MAX_SHOWN_GATES = 1200
_MAX_BOXES = 12


def _angle(symbol: str, angle: float) -> str:
    text = format_angle(angle)
    return f"{symbol} = {text.replace('pi', 'π') if 'pi' in text else f'{angle:.3g}'}".replace(
        "-", "−"
    )


def _box(stage: Stage, role: str, angle: str = "", uses: int = 1) -> dict[str, Any]:
    gates = [
        [name, control, target, *([float(f"{turn:.4g}")] if name in ROTATIONS else [])]
        for name, control, target, turn in stage.gates[:_MAX_SHOWN_GATES]
    ]
    return {
        "title": stage.title,
        "summary": stage.summary,
        "role": role,
        "angle": angle,
        "uses": uses,
        "cx": stage.cx,
        "reach": [min(stage.qubits, default=0), max(stage.qubits, default=0)],
        "count": len(stage.gates),
        "gates": gates,
    }


def _round(circuit: Circuit, index: int, thresholds: list[float] | None) -> dict[str, Any]:
    schedule, title = circuit.result.schedule, f"Round {index + 1:,}"
    beta, gamma = float(schedule.betas[index]), float(schedule.gammas[index])
    role = "standard" if thresholds is None else "threshold"
    stages = circuit.separator(index)
    boxes = [
        _box(stage, role, _angle("γ", gamma) * (place == len(stages) // 2), int(gamma != 0))
        for place, stage in enumerate(stages)
    ]
    (mixer,), steps = circuit.mixer(index), int(circuit.mixer_steps[index])
    boxes.append(_box(mixer, "neutral", _angle("β", beta), steps))
    detail = "" if thresholds is None else f"threshold {exact(thresholds[index])}"
    return {"title": title, "detail": detail.replace("-", "−"), "boxes": boxes}


def diagram_data(circuit: Circuit) -> dict[str, Any]:
    """The start, the first rounds and the last one. None stands for the rounds between."""
    rounds, thresholds = circuit.result.rounds, circuit.result.thresholds
    room = _MAX_BOXES // (len(circuit.parts["separator"].stages) + 1)
    shown = range(rounds) if rounds <= room else [*range(room - 1), None, rounds - 1]
    start = {"title": "Start", "boxes": [_box(circuit.parts["start"].stages[0], "plain")]}
    groups = [None if index is None else _round(circuit, index, thresholds) for index in shown]
    return {"qubits": circuit.qubits, "groups": [start, *groups]}
