"""A formula as a tree, its limits, and the refusal that knows its place."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from thqaoa_core.support.errors import InputError

MAX_LENGTH = 10_000
MAX_SYMBOLS = 4_100
MAX_DEPTH = 60

Span = tuple[int, int]


class FormulaError(InputError):
    """`cause` is the message without its place, and `span` the characters at fault."""

    def __init__(self, cause: str, span: Span | None = None, text: str = "") -> None:
        self.cause, self.span = cause, span
        super().__init__(f"{_place(text, span[0])}: {cause}" if span and text else cause)

    def within(self, text: str) -> "FormulaError":
        return FormulaError(self.cause, self.span, text)


def _place(text: str, start: int) -> str:
    line, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
    return f"Line {line}, character {column}" if "\n" in text else f"Character {column}"


def too_deep(span: Span) -> FormulaError:
    return FormulaError(f"This is nested more than {MAX_DEPTH} deep. Name a part of it.", span)


@dataclass(frozen=True)
class Node:
    """`kind` is an operator, a function, "number", "name", "list", "at" (a round) or "if"."""

    kind: str
    parts: tuple["Node", ...] = ()
    text: str = ""
    span: Span = field(default=(0, 0), compare=False)
    depth: int = field(default=1, init=False, compare=False, repr=False)
    size: int = field(default=1, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not self.parts:
            return
        vars(self).update(
            depth=1 + max(part.depth for part in self.parts),
            size=1 + sum(part.size for part in self.parts),
        )
        # A chain such as a < b < c holds b twice, so the size needs a limit of its own.
        if self.depth > MAX_DEPTH or self.size > 2 * MAX_SYMBOLS:
            raise too_deep(self.span)

    @classmethod
    def joining(cls, kind: str, *parts: "Node", text: str = "") -> "Node":
        span = min(part.span[0] for part in parts), max(part.span[1] for part in parts)
        return cls(kind, parts, text, span)

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting.extend(reversed(node.parts))

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(node.text for node in self.walk() if node.kind == "name"))
