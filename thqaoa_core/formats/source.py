"""A file being read: its numbered lines, its numbers, and the notes on how it was read."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from thqaoa_core.problems.graph import MAX_VERTICES
from thqaoa_core.support.errors import InputError

# Enough rows to hold the largest matrix or adjacency list, with its titles.
HEAD_ROWS = MAX_VERTICES + 20
COMMENT_MARKS = ("#", "%", "//", "```")
_SPREADSHEET_ERROR = re.compile(r"#(N/A\b|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)")

Row = tuple[int, list[str]]

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(
    r"[+-]?[1-9]\d{0,2}([.,' \xa0\u202f’])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.ASCII
)
_WHOLE = re.compile(r"[+-]?\d{1,400}", re.ASCII)


def fault(line: int, cause: str) -> InputError:
    return InputError(f"Line {line}: {cause}")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")


def is_whole(text: str) -> bool:
    return _WHOLE.fullmatch(text) is not None


def whole(text: str, line: int, what: str) -> int:
    if not is_whole(text):
        raise fault(line, f"{what} should be a whole number, not {quoted(text)}.")
    return int(text)


def to_number(text: str) -> float | None:
    """A single comma or point is the decimal mark. Digit groups count when they cannot be one.

    >>> to_number("1,5"), to_number("1.234,5"), to_number("heavy")
    (1.5, 1234.5, None)
    """
    text = text.replace("−", "-")
    if _PLAIN.fullmatch(plain := text.replace(",", ".")):
        return float(plain)
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "").replace(",", "."))
    return None


@dataclass
class Source:
    text: str
    suffix: str = ""
    workbook: bytes | None = None
    # Which graph to take from a file with several, and how many it turned out to hold.
    index: int = 0
    graphs: int = 1
    notes: list[str] = field(default_factory=list)
    _noted: set[str] = field(default_factory=set)

    def note(self, text: str, topic: str | None = None) -> None:
        """Tell the user, once for each topic."""
        if (topic or text) not in self._noted:
            self._noted.add(topic or text)
            self.notes.append(text)

    def choose(self, graphs: int, kind: str = "graphs") -> int:
        self.graphs = graphs
        if not 0 <= self.index < graphs:
            raise InputError(f"The file holds {graphs} {kind}, so there is no {self.index + 1}.")
        if graphs > 1:
            self.note(
                f"The file holds {graphs:,} {kind}, and number {self.index + 1} was read. "
                "Choose another by its number (--index)."
            )
        return self.index

    def all_lines(self) -> Iterator[tuple[int, str]]:
        for number, match in enumerate(re.finditer(r"^.*", self.text, re.MULTILINE), 1):
            yield number, match[0]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Without empty lines and comments."""
        for number, line in self.all_lines():
            if (bare := line.strip()) and not bare.startswith(COMMENT_MARKS):
                yield number, line
            elif error := _SPREADSHEET_ERROR.match(bare):
                raise fault(number, f"{error[0]} is a spreadsheet error. Mend or delete the row.")

    def words(self) -> Iterator[Row]:
        return ((number, line.split(" #")[0].split()) for number, line in self.lines())

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.words(), HEAD_ROWS))

    @cached_property
    def opening(self) -> str:
        """The first lines that are not comments."""
        return "\n".join(line[:2000].strip() for _, line in islice(self.lines(), 50))

    @cached_property
    def untitled(self) -> "Source":
        """This source, less a title above a line of counts. Tables find their own titles."""
        if len(self.head) < 3:
            return self
        (line, title), (_, counts), (_, row) = self.head[:3]
        names_columns = title[0].lower() in ("source", "from", "u", "i", "c", "p")
        has_counts = counts[0] in ("c", "p") or (
            all(map(is_whole, counts)) and len(counts) != len(row)
        )
        if names_columns or is_whole(title[0]) or not has_counts:
            return self
        rest = self.text.split("\n", line)[-1]
        note = f"Line {line} was skipped as a title."
        return Source("\n" * line + rest, self.suffix, None, self.index, 1, [*self.notes, note])

    def number(self, text: str, line: int, what: str = "the weight") -> float:
        value = to_number(text)
        if value is None or not math.isfinite(value):
            raise fault(line, f"{what} {quoted(text)} is not a finite number.")
        if "," in text and "." not in text:
            if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", text):
                self.note(
                    f"Line {line}: {text} was read as {value:g}. If the comma groups thousands, "
                    "write the numbers without it.",
                    "thousands",
                )
            self.note("Commas in numbers were read as decimal commas.")
        return value
