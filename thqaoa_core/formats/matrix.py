"""Adjacency matrices, with or without labels."""

import re
from dataclasses import dataclass, replace

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.cells import Table, note_skipped
from thqaoa_core.formats.columns import ends_among
from thqaoa_core.formats.numbers import is_counting, to_number
from thqaoa_core.formats.source import Row, Source, fault, quoted
from thqaoa_core.support.errors import InputError

_BLANKS = ("", "-", "–", "—", ".", "⋅", "false")
_MISSING = ("na", "nan", "n/a", "none", "null", "inf", "∞", "infinity")
_WORDS = (*_BLANKS, *_MISSING, "true")


@dataclass(frozen=True)
class _Grid:
    """`rows` hold numbers only. `row_labels` is None when they follow the columns' order."""

    labels: list[str]
    rows: list[Row]
    row_labels: list[str] | None
    titles: list[Row]
    is_half: bool = False


def _is_numeric(cells: list[str]) -> bool:
    is_known = all(to_number(cell) is not None or cell.lower() in _WORDS for cell in set(cells))
    return is_known


def _entry(cell: str) -> float:
    return to_number(cell) or float(cell.lower() == "true")


def _heads_the_rows(corner: str | None, labels: list[str], rows: list[Row]) -> bool:
    """Whether these column labels return down the side. `corner` is the cell before them."""
    side, labels = (
        [cells[0].casefold() for _, cells in rows],
        [label.casefold() for label in labels],
    )
    if min(len(rows), len(labels)) < 2:
        return False
    if corner == "":
        # A broken matrix should be refused as one. But pandas numbers the rows of an edge list too.
        is_numbered = _is_numeric(labels) and len(side) > len(labels) + (len(labels) > 3)
        return len(set(side) & set(labels)) > 1 and not is_numbered
    # The first row of a numbered edge list can match by chance.
    if _is_numeric([corner or labels[0]]) and (corner or len(labels) < 4):
        return False
    is_wide = max(len(cells) for _, cells in rows) > len(labels)
    return (
        sorted(side) == sorted(labels) and is_wide and all(_is_numeric(c[1:]) for _, c in rows[:2])
    )


def _labelled(table: Table) -> _Grid | None:
    for skip, (_, top) in enumerate(table.head[:4]):
        rows = table.head[skip + 1 :]
        for corner, labels in ((top[0], top[1:]), (None, top)):
            if _heads_the_rows(corner, labels, rows):
                entries = [(number, cells[1:]) for number, cells in rows]
                side = [cells[0] for _, cells in rows]
                # A header in capitals still names the same vertices.
                spelling = {label.casefold(): label for label in side}
                named = [
                    each if each in side else spelling.get(each.casefold(), each) for each in labels
                ]
                return _Grid(named, entries, side, table.head[:skip])
    return None


def _unlabelled(table: Table) -> _Grid:
    head = table.head
    for skip in (0, 1):
        named, side = head[skip:], [cells[0] for _, cells in head[skip:]]
        is_wide = all(len(c) == len(named) + 1 and _is_numeric(c[1:]) for _, c in named)
        is_numbered = (
            len(named) > 3 and is_counting(side) and not (skip and _is_numeric(head[0][1]))
        )
        if len(named) > 2 and is_wide and (is_numbered or not (skip or _is_numeric(side))):
            return _Grid(side, [(number, cells[1:]) for number, cells in named], None, head[:skip])
    skip = next((i for i, (_, cells) in enumerate(head[:4]) if _is_numeric(cells)), 0)
    rows = head[skip:]
    # The size may stand above the matrix, once or twice.
    if (
        len(rows) > 3
        and len(rows[0][1]) < 3
        and set(rows[0][1]) == {str(len(rows) - 1)}
        and len(rows[1][1]) == len(rows) - 1
    ):
        return _Grid([str(i) for i in range(len(rows) - 1)], rows[1:], None, head[:skip])
    size = max((len(cells) for _, cells in rows), default=0)
    if (
        skip
        and len(set(head[skip - 1][1])) == size
        and not re.search("[=:]", "".join(head[skip - 1][1]))
    ):
        return _Grid(head[skip - 1][1], rows, None, head[: skip - 1])
    # pandas numbers the columns when it has no names for them.
    if len(rows) == size + 1 and rows[0][1] in (
        [str(i + first) for i in range(size)] for first in (0, 1)
    ):
        return _Grid(rows[0][1], rows[1:], None, head[:skip])
    return _Grid([str(i) for i in range(size)], rows, None, head[:skip])


def _under_a_header(table: Table) -> _Grid | None:
    """Row numbers down the side and any names on top, as R and pandas write them."""
    for skip, (_, top) in enumerate(table.head[:4]):
        rows = table.head[skip + 1 :]
        side, labels = [cells[0] for _, cells in rows], top[1:]
        is_square = len(rows) == len(labels) > 1 and all(len(c) == len(top) for _, c in rows)
        if (
            is_square
            and (not top[0] or len(labels) > 4)
            and is_counting(side)
            and not is_counting([top[0], *side])
        ):
            entries = [(number, cells[1:]) for number, cells in rows]
            is_made_up = all(re.fullmatch(r"[VX]\d+", label) for label in labels)
            if ends_among(labels) is None or is_made_up:
                return _Grid(side if is_made_up else labels, entries, None, table.head[:skip])
    return None


def _triangle(table: Table) -> _Grid | None:
    """Half a matrix in ragged rows. Without zeros at the rows' ends, a graph's has no diagonal."""
    rows, size = table.head, len(table.head)
    widths = [len(cells) for _, cells in rows]
    is_lower = widths == list(range(1, size + 1))
    if size < 3 or not (is_lower or widths == list(range(size, 0, -1))):
        return None
    if not all(_is_numeric(cells) for _, cells in rows):
        return None
    has_diagonal = table.source.as_qubo or not any(_entry(c[-is_lower]) for _, c in rows)
    if not has_diagonal:
        if size < 4:
            return None
        rows = [(rows[0][0], []), *rows] if is_lower else [*rows, (rows[-1][0], [])]
        size += 1
    filled = []
    for line, cells in rows:
        gap = ["0"] * (size - len(cells))
        filled.append((line, cells + gap if is_lower else gap + cells))
    return _Grid([str(i) for i in range(size)], filled, None, [], is_half=True)


def _find_grid(table: Table) -> _Grid:
    return _labelled(table) or _under_a_header(table) or _triangle(table) or _unlabelled(table)


def _is_matrix(entries: list[list[float]], source: Source) -> bool:
    """Up to four columns could also be a list of edges, so ask for what a matrix would show."""
    size, ends = len(entries), [end for row in entries for end in row[:2]]
    pairs = [(entries[i][j], entries[j][i]) for i in range(size) for j in range(i)]
    hollow = not any(entries[i][i] for i in range(size))
    symmetric = all(lower == upper for lower, upper in pairs)
    one_sided = not all(map(any, zip(*pairs, strict=True)))
    are_vertices = all(end >= 0 and end % 1 == 0 for end in ends)
    if source.as_qubo:
        is_list = size == 3 and are_vertices and len({tuple(row[:2]) for row in entries}) == 3
        is_list = is_list and min(ends) <= 1 and len(set(ends)) > max(ends) - min(ends)
        if is_list:
            source.doubt("matrix", "edgelist", is_tie=symmetric or one_sided)
        return not is_list or symmetric or one_sided
    if size == 2:
        return (hollow and symmetric) or any(end % 1 for end in ends)
    binary = all(entry in (0, 1) for row in entries for entry in row)
    if are_vertices and not (hollow and symmetric) and (hollow or symmetric or one_sided or binary):
        source.doubt("matrix", "edgelist")
    return binary or hollow or not are_vertices or ((symmetric or one_sided) and size == 4)


def looks_like(table: Table) -> bool:
    grid = _find_grid(table)
    size, rows = len(grid.labels), [cells for _, cells in grid.rows]
    if grid.row_labels or grid.is_half:
        return True
    if size > 4:
        return _is_numeric(rows[0]) and len(rows[0]) > 4
    if size < 2 or len(rows) != size or any(len(r) != size or not _is_numeric(r) for r in rows):
        return False
    return _is_matrix([list(map(_entry, row)) for row in rows], table.source)


def read_table(table: Table, names: list[str] | None = None) -> Content:
    source, grid = table.source, _find_grid(table)
    if names and len(names) == len(grid.labels):
        grid = replace(grid, labels=names)
    if not grid.rows:
        raise InputError("The file holds no matrix.")
    builder, size, top = Builder(source), len(grid.labels), grid.rows[0][0]
    builder.declare(size, top)
    if len(grid.rows) != size:
        cause = f"a matrix with {size} columns needs {size} rows, and this has {len(grid.rows)}."
        raise fault(grid.rows[-1][0], cause)
    if len(set(grid.labels)) < size or len(set(grid.row_labels or grid.labels)) < size:
        raise fault(top, "two rows or two columns of the matrix have the same label.")
    note_skipped(source, grid.titles)
    if size <= 4 and grid.row_labels is None and not source.is_forced:
        source.note("This was read as a matrix. For one edge a line, choose the format edgelist.")
    for label in grid.labels:
        builder.vertex(label, top)

    entries: dict[tuple[str, str], tuple[float, int]] = {}
    for label, (line, cells) in zip(grid.row_labels or grid.labels, grid.rows, strict=True):
        if label not in builder.places:
            raise fault(line, f"the row {quoted(label)} has no column of that name.")
        if len(cells) > size or (len(cells) < size and not (table.has_cells and grid.row_labels)):
            raise fault(
                line, f"the row has {len(cells)} entries, but the matrix has {size} columns."
            )
        for column, cell in zip(grid.labels, cells, strict=False):
            if cell == "0" or (word := cell.lower()) in _BLANKS:
                continue
            if word in _MISSING and not source.as_qubo:
                source.note(
                    f"Entries such as {quoted(cell)} (line {line}) make no edge.", "missing"
                )
            elif weight := 1.0 if word == "true" else source.number(cell, line, "the entry"):
                entries[label, column] = weight, line
    if source.as_qubo:
        for (u, v), (weight, line) in entries.items():
            builder.edge(u, v, weight, line)
        return builder.graph()
    source.may_be_qubo = any(weight < 0 for weight, _ in entries.values())
    mirrored = [entries.get((v, u), (0,))[0] == w for (u, v), (w, _) in entries.items()]
    if grid.is_half:
        source.note("The ragged rows were read as one triangle of a matrix.")
    elif not all(mirrored):
        source.note("The matrix is not symmetric. An entry on either side makes an edge.")
    for ((u, v), (weight, line)), has_mirror in zip(entries.items(), mirrored, strict=True):
        if not has_mirror or builder.places[u] <= builder.places[v]:
            builder.edge(u, v, weight, line)
    return builder.graph()
