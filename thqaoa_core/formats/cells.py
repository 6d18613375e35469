"""Rows of cells, from delimited text or from a workbook."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from thqaoa_core.formats.numbers import is_whole, to_number
from thqaoa_core.formats.source import COMMENT_MARKS, HEAD_ROWS, Row, Source, fault
from thqaoa_core.formats.tidy import tidied
from thqaoa_core.formats.unpack import MAX_BYTES
from thqaoa_core.problems.graph import clean_label
from thqaoa_core.support.errors import InputError

_GROUP = r'"[^"]*"|\([^()]*\)|\{.{0,10000}\}'
_WORD = re.compile(rf"(?:{_GROUP})(?!\S)|\S+")
_NEEDS_CARE = re.compile(r'["(#]|\{[^}]')
_REMARK = re.compile(r'(?<=\d) +# [^"]*$')
_ARROWS = ("--", "->", "<->", "-", "→", "–")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_FORMULA_STARTS = ("=", "+", "-", "@")


def escape_cell(text: str) -> str:
    """Text that a spreadsheet will not run as a formula. `unescape_cell` undoes it."""
    risky = text.lstrip("'").startswith(_FORMULA_STARTS) and not re.fullmatch(r"-[\d.]+", text)
    return "'" + text if risky else text


def unescape_cell(text: str) -> str:
    return text[1:] if text.startswith("'") and escape_cell(text[1:]) == text else text


@lru_cache(maxsize=4096)
def _cleaned(cell: str) -> str:
    return unescape_cell(clean_label(cell))


def _splits_at_spaces(line: str, mark: str) -> bool:
    """Whether the mark is padding or a decimal comma in a line of words."""
    words = line.split()
    if mark == "\t":
        return " " in line.strip() and all(to_number(word) is not None for word in words)
    if mark != "," or len(words) < 2 or any(word.strip(",") != word for word in words):
        return False
    numbers = [to_number(word) is not None for word in words]
    return all(numbers) or (len(words) > 2 and all(numbers[2:]) and "," not in words[0] + words[1])


def _find_delimiter(source: Source) -> str | None:
    lines = [line for _, line in source.first_lines]
    if lines and (declared := _SEPARATOR_LINE.fullmatch(lines[0])):
        return declared[1]
    # Long labels must not hide the separator.
    lines = [
        re.sub(r"\w{200,}", "x", line[:200_000])[:2000] for _, line in islice(source.lines(), 60)
    ]
    lines = [re.sub(_GROUP, "x", line).split(" #")[0].strip(" ") for line in lines]
    for mark in "\t;|,":
        uses = [mark in line.strip() and not _splits_at_spaces(line, mark) for line in lines]
        if any(uses[-2:]) and (
            2 * sum(uses) > len(uses) or (all(uses[-1:]) and 2 * sum(uses) == len(uses))
        ):
            return mark
    return None


def _words(line: str) -> list[str]:
    if not _NEEDS_CARE.search(line):
        words = line.split()
    else:
        words = _WORD.findall(line)
        words = words[: next((i for i, w in enumerate(words) if i > 1 and w[0] == "#"), None)]
        words = [w[1:-1] if len(w) > 1 and w[0] == w[-1] == '"' else w for w in words]
    return [words[0], *words[2:]] if len(words) > 2 and words[1] in _ARROWS else words


def _delimited(source: Source, delimiter: str) -> Iterator[Row]:
    lines, start = source.lines(), 0

    def feed() -> Iterator[str]:
        nonlocal start
        for number, line in lines:
            if not _SEPARATOR_LINE.fullmatch(line):
                start = start or number
                yield _REMARK.sub("", line).rstrip(" ") + "\n"

    try:
        for cells in csv.reader(feed(), delimiter=delimiter, skipinitialspace=True):
            if any(cell.count("\n") > 1 or cell.endswith("\n") for cell in cells):
                raise fault(start, "a quotation mark is not closed.")
            yield start, cells
            start = 0
    except csv.Error as error:
        cause = "a cell is far too long for a label" if "limit" in str(error) else str(error)
        raise fault(start, f"the row cannot be split into cells ({cause}).") from None


def _sheet_rows(source: Source, content: bytes) -> list[Row]:
    from openpyxl import load_workbook

    def text(value: object) -> str:
        whole_float = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
        return "" if value is None else f"{value:.0f}" if whole_float else str(value)

    def rows(book: object, sheet: int, limit: int) -> Iterator[Row]:
        page = book.worksheets[sheet]  # type: ignore[attr-defined]
        page.reset_dimensions()
        for number, values in enumerate(page.iter_rows(values_only=True), 1):
            # Far-flung cells cost memory although the file is small.
            if (limit := limit - len(values) - 1) < 0:
                raise fault(number, "the sheet is too large. Delete its unused rows and columns.")
            if any(value is not None for value in values):
                yield number, [text(value) for value in values]

    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = range(len(book.worksheets))
            filled = [s for s in sheets if any(islice(rows(book, s, MAX_BYTES // 4), 1))]
            if not filled:
                raise InputError("The workbook is empty.")
            tables = [
                s
                for s in filled
                if any(len(r[1]) > 1 for r in islice(rows(book, s, MAX_BYTES // 4), 20))
            ]
            sheet = (tables or filled)[source.choose(len(tables or filled), "tables")]
            return list(rows(book, sheet, MAX_BYTES // 4))
    except InputError:
        raise
    except Exception as error:  # Damage shows as any of many errors from openpyxl.
        raise InputError("The workbook is damaged. Save it again as xlsx or CSV.") from error


class Table:
    """Rows without comments, empty rows, trailing empty cells or an empty left margin."""

    def __init__(self, source: Source, rows: list[Row] | None = None) -> None:
        self.source = source
        self._text = (
            source
            if rows or (text := tidied(source.text)) == source.text
            else source.afresh(text=text)
        )
        self._fixed = _sheet_rows(source, source.workbook) if source.workbook else rows
        self.delimiter = None if self._fixed is not None else _find_delimiter(self._text)
        source.delimiter = self.delimiter
        self.has_cells = self._fixed is not None or self.delimiter is not None
        self._margin = self._unnamed_corner = 0
        self._unnamed_corner = self._header_of_numbered_rows(list(islice(self, 40)))
        head = list(islice(self, HEAD_ROWS))
        self._margin = min((next(i for i, c in enumerate(row) if c) for _, row in head), default=0)
        self.head = [(number, cells[self._margin :]) for number, cells in head]

    def _header_of_numbered_rows(self, head: list[Row]) -> int:
        """The line of a header that has no name over the row numbers, as R and pandas print it."""
        texts = dict(self._text.first_lines)
        for place, (line, names) in enumerate(head[:3]):
            rows = [cells for _, cells in head[place + 1 :]]
            is_printed = texts.get(line, "").startswith(('"', "  ")) and not re.match(
                r" *[1-9]", texts[line]
            )
            if is_printed and rows and all(len(cells) == len(names) + 1 for cells in rows):
                side = [cells[0] for cells in rows]
                return line * (len(set(side)) == len(side) and all(map(is_whole, side)))
        return 0

    def _raw_rows(self) -> Iterator[Row]:
        if self._fixed is not None:
            is_sheet = self.source.workbook is not None
            for number, cells in self._fixed:
                if not (is_sheet and not any(cells[1:]) and cells[0].startswith(COMMENT_MARKS)):
                    yield number, cells
        elif self.delimiter:
            yield from _delimited(self._text, self.delimiter)
        else:
            yield from ((number, _words(line)) for number, line in self._text.lines())

    def __iter__(self) -> Iterator[Row]:
        for number, raw in self._raw_rows():
            cells = list(map(_cleaned, raw))
            cells[:0] = [""] * (number == self._unnamed_corner)
            while cells and not cells[-1]:
                cells.pop()
            if any(cells[: self._margin]):
                raise fault(number, "this row starts further left than those above it.")
            if cells:
                yield number, cells[self._margin :]


def note_skipped(source: Source, rows: list[Row]) -> None:
    if rows:
        lines = ", ".join(str(number) for number, _ in rows)
        source.note(
            f"Line {lines} was skipped as a title or header. If it is data, put the line "
            "'source target weight' above it, with the file's own separator."
        )
