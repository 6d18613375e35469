"""Reading a file: its likeliest reading, and the others that it allows."""

import gc
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from thqaoa_core.formats import arrays, refusals
from thqaoa_core.formats.cells import Table
from thqaoa_core.formats.encoding import decode
from thqaoa_core.formats.numbers import OTHER_MARK, Numbers
from thqaoa_core.formats.source import Source
from thqaoa_core.formats.table import ALIASES, FORMATS
from thqaoa_core.formats.unpack import MAX_BYTES, unpack
from thqaoa_core.problems.graph import Graph
from thqaoa_core.problems.maxsat import Formula
from thqaoa_core.problems.qubo import Qubo
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.errors import InputError

__all__ = ["FORMATS", "Reading", "read_bytes", "read_graph", "read_path"]

MAX_LINES = 3 * 10**6
# Beyond this, a second reading is named but not made, which would double the wait.
_MAX_READ_TWICE = 3 * 10**6


@dataclass(frozen=True)
class Reading:
    """What a file held, how it was read, and how many graphs there are to choose from.

    `flag` picks this reading from `others`. If `is_undecided`, nothing favours it over them.
    """

    content: Graph | Qubo | Formula | Spectrum
    format: str
    notes: tuple[str, ...]
    graphs: int
    flag: str = ""
    others: tuple["Reading", ...] = ()
    is_undecided: bool = False

    @property
    def facts(self) -> str:
        content = self.content
        if isinstance(content, Spectrum):
            return f"{len(content.values):,} values, {content.states:,} states"
        if isinstance(content, Qubo):
            return f"a QUBO with {content.n:,} variables and {len(content.entries):,} entries"
        if isinstance(content, Formula):
            return f"{content.n:,} variables, {len(content.clauses):,} clauses"
        weights = f"total weight {content.total_weight:g}" if content.weighted else "unweighted"
        return f"{content.n:,} vertices, {len(content.edges):,} edges, {weights}"

    @property
    def summary(self) -> str:
        return f"Read as {FORMATS[self.format].title}: {self.facts}."

    def remarks(self) -> list[str]:
        """For a caller that cannot show a choice. Refuses if one must be made."""
        options = [f"{each.facts} ({each.flag})" for each in (self, *self.others)]
        if self.is_undecided:
            raise InputError(f"The file has two readings. Pick one: {', or '.join(options)}.")
        return [*self.notes, *(f"It could also be {option}." for option in options[1:])]


@contextmanager
def _without_collection() -> Iterator[None]:
    """A large file makes millions of small lists, which Python would search for cycles in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def _find_format(source: Source) -> str:
    if not source.workbook:
        refusals.refuse_known_text(source)
    table = None
    for key, candidate in FORMATS.items():
        if key == "python" and not source.workbook:
            refusals.refuse_shortened_print(source)
        if candidate.tabular:
            table = table or Table(source)
        elif source.workbook:
            continue
        subject = (
            table if candidate.tabular else source.untitled if candidate.may_have_title else source
        )
        if candidate.looks_like(subject):
            return key
    raise InputError("The file holds no edges, and is in no format that is known.")


def _attempt(blank: Source, key: str, decimal: str | None) -> tuple[Reading, Source]:
    chosen = FORMATS[key]
    if blank.workbook and not chosen.tabular:
        raise InputError(
            f"A workbook cannot be read as {key}. Choose edgelist, matrix or spectrum."
        )
    source = blank.afresh(numbers=Numbers(decimal), as_qubo=blank.as_qubo and chosen.entries)
    source = source.untitled if chosen.may_have_title else source
    found = chosen.read(Table(source) if chosen.tabular else source)
    if source.graphs == 1:
        source.choose(1, "graph")
    if "," in source.numbers.shown_marks:
        source.note("Commas in numbers were read as decimal commas.")
    return Reading(found, key, tuple(source.notes), source.graphs, f"--format {key}"), source


def _with_decimal_mark(blank: Source, key: str, decimal: str | None) -> tuple[Reading, Source]:
    """Settles what 1,200 and 1.200 mean, from the other numbers or else from the separator."""
    reading, source = _attempt(blank, key, decimal)
    numbers, shown = source.numbers, source.numbers.shown_marks
    if decimal or not numbers.unclear:
        return reading, source
    usual = "," if source.delimiter == ";" and "." not in numbers.unclear else "."
    mark = min(shown) if len(shown) == 1 else usual
    if numbers.unclear.keys() == {"."} and mark == "." and (shown or source.delimiter != ";"):
        return reading, source
    text, line = numbers.unclear.get(OTHER_MARK[mark]) or numbers.unclear[mark]
    both = {
        each: _attempt(blank, key, each)[0]
        for each in (mark, OTHER_MARK[mark])[: 1 + (len(shown) != 1)]
    }
    value = Numbers(mark).read(text, line)
    note = f"Line {line}: {text} was read as {value:g}, and {OTHER_MARK[mark]!r} groups thousands."
    first, *others = (replace(each, flag=f"--decimal {name}") for name, each in both.items())
    has_hint = numbers.has_whole or source.delimiter in (",", ";")
    is_undecided = bool(others) and (not has_hint or len(shown) > 1)
    return replace(
        first, notes=(*first.notes, note), others=tuple(others), is_undecided=is_undecided
    ), source


def _read(blank: Source, format: str | None, decimal: str | None) -> Reading:
    key = format or _find_format(blank)
    reading, source = _with_decimal_mark(blank, key, decimal)
    others, is_small = list(reading.others), len(blank.text) < _MAX_READ_TWICE
    doubts = {} if format else {**blank.doubts, **source.doubts}
    for other in (name for name in doubts if name != key and key in doubts and is_small):
        with suppress(InputError):
            if (
                second := _attempt(blank.afresh(is_forced=True), other, decimal)[0]
            ).content != reading.content:
                others.append(second)
    is_undecided = reading.is_undecided or any(doubts.get(each.format) for each in others)
    if (
        source.may_be_qubo
        and FORMATS[key].entries
        and not source.as_qubo
        and blank.problem is None
        and is_small
    ):
        with suppress(InputError):
            second = _with_decimal_mark(blank.afresh(as_qubo=True), key, decimal)[0]
            others.append(replace(second, flag="--problem qubo", others=(), is_undecided=False))
    return replace(reading, others=tuple(others), is_undecided=is_undecided)


def read_bytes(
    content: bytes,
    name: str = "",
    format: str | None = None,
    encoding: str | None = None,
    index: int = 0,
    problem: str | None = None,
    decimal: str | None = None,
) -> Reading:
    """The format is told from the content. The name and the problem only break ties."""
    format = format and ALIASES.get(format.lower(), format.lower())
    if format and format not in FORMATS:
        raise InputError(f"There is no format {format!r}. Choose from {', '.join(FORMATS)}.")
    file = unpack(content, name.replace("\\", "/"), index)
    suffix, notes = PurePosixPath(file.name).suffix.lower(), [file.note] * bool(file.note)
    if file.kind == "text":
        refusals.refuse_known_bytes(file.content)
        text = re.sub(r"(?m)^```.*", "", decode(file.content, encoding, notes))
    else:
        text = arrays.as_text(file.content) if file.kind == "arrays" else ""
    source = Source(
        text,
        suffix,
        file.content if file.kind == "workbook" else None,
        index * (file.choices == 1),
        notes=notes,
        problem=problem,
        as_qubo=problem == "qubo" or (problem is None and suffix == ".qubo"),
        is_forced=bool(format),
    )
    if text.count("\n") > MAX_LINES:
        raise InputError(f"The file has more than the limit of {MAX_LINES:,} lines.")
    if not source.workbook and not source.opening:
        raise InputError("The file is empty, or holds only comments.")
    with _without_collection():
        reading = _read(source, format, decimal)
    return replace(reading, graphs=max(reading.graphs, file.choices))


def read_path(
    path: str | os.PathLike[str],
    format: str | None = None,
    encoding: str | None = None,
    index: int = 0,
    problem: str | None = None,
    decimal: str | None = None,
) -> Reading:
    try:
        with open(path, "rb") as file:
            content = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot open {str(path)[:300]}: {getattr(error, 'strerror', error)}."
        ) from None
    return read_bytes(content, os.fspath(path), format, encoding, index, problem, decimal)


def read_graph(
    path: str | os.PathLike[str], *, format: str | None = None, decimal: str | None = None
) -> Graph:
    """Open a graph file. What was merged, dropped or guessed is raised as a `UserWarning`.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "graph.txt")).write_text("a b 2\\nb c 1\\n")
    ...     read_graph(path).labels
    ('a', 'b', 'c')
    """
    reading = read_path(path, format, problem="maxcut", decimal=decimal)
    if not isinstance(reading.content, Graph):
        raise InputError(f"This is not a graph but {reading.facts}. Pass the path to solve.")
    for note in reading.remarks():
        warnings.warn(note, stacklevel=2)
    return reading.content
