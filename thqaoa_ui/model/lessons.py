"""Lessons from `assets/lessons`: Markdown under a TOML header. The engine computes the answers."""

import math
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from thqaoa_core import InputError, Result
from thqaoa_core.formats.encoding import decode
from thqaoa_core.support import notation
from thqaoa_ui.model.board_parts import CONTROLS, PLOTS, READOUTS
from thqaoa_ui.model.links import view_from_query
from thqaoa_ui.model.paths import ASSETS
from thqaoa_ui.model.view import View, made_consistent, with_settings

FOLDER = ASSETS / "lessons"

# What a question can ask for, and how close a prediction must be.
ANSWERS: dict[str, tuple[Callable[[Result], float | None], float]] = {
    "ratio": (lambda result: result.ratio, 0.01),
    "random_ratio": (
        lambda result: result.mean / result.optimum if result.optimum > 0 else None,
        0.02,
    ),
    "r": (lambda result: result.r, 0.03),
    "chance": (lambda result: result.p_marked, 0.05),
    "optimal": (lambda result: result.p_optimal, 0.05),
    "rounds_needed": (lambda result: result.rounds_needed, 0),
    "threshold": (lambda result: result.threshold, 0),
}


@dataclass(frozen=True)
class Lesson:
    """`start` is the view that it opens on, and `asked` the one that its question is about."""

    title: str
    text: str
    start: View
    asked: View
    controls: list[str]
    plots: list[str]
    readouts: list[str]
    question: str
    answer: str
    explanation: str

    def answer_in(self, result: Result) -> float:
        value = ANSWERS[self.answer][0](result)
        if value is None:
            raise InputError(
                f"The lesson asks for {self.answer}, which does not apply to its view."
            )
        return value

    def written(self, value: float) -> str:
        """As the read-outs write it."""
        is_share = ANSWERS[self.answer][1] > 0
        return notation.chance(value) if is_share else f"{value:,.10g}"

    def is_close(self, prediction: float, value: float) -> bool:
        return math.isclose(prediction, value, abs_tol=ANSWERS[self.answer][1])


def lesson_files() -> dict[str, Path]:
    """By name, without the number that sets their order."""
    return {
        path.stem.lstrip("0123456789-") or path.stem: path for path in sorted(FOLDER.glob("*.md"))
    }


def read_lesson(path: Path) -> Lesson:
    try:
        _, header, text = decode(path.read_bytes(), None, []).split("+++", 2)
        facts = tomllib.loads(header)
        start, problems = view_from_query(facts.pop("view"), version=1)
        settings = {
            name: None if value == "best" and name == "threshold" else value
            for name, value in facts.pop("try", {}).items()
        }
        asked, refused = with_settings(start, settings)
        lesson = Lesson(text=text.strip(), start=start, asked=made_consistent(asked)[0], **facts)
        for kind, known in (("controls", CONTROLS), ("plots", PLOTS), ("readouts", READOUTS)):
            refused += [name for name in getattr(lesson, kind) if name not in known]
    except KeyError as error:
        problems = [f"It has no {error}."]
    except (ValueError, TypeError, AttributeError) as error:
        problems = [f"It needs a TOML header between two +++ lines ({error})."]
    else:
        refused += [lesson.answer] * (lesson.answer not in ANSWERS)
        problems += [f"{name!r} is unknown or out of range." for name in refused]
    if problems:
        raise InputError(f"The lesson {path.name} cannot be used. {' '.join(problems)}")
    return lesson
