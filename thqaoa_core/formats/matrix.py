"""Adjacency matrices, with or without labels."""

from dataclasses import dataclass

from thqaoa_core.formats.builder import Builder
from thqaoa_core.formats.cells import Table, note_skipped
from thqaoa_core.formats.source import Row, fault, quoted, to_number
from thqaoa_core.problems.graph import Graph
from thqaoa_core.support.errors import InputError

_BLANKS = ("", "-")


@dataclass(frozen=True)
class _Grid:
    """`rows` hold numbers only. `row_labels` is None when they follow the columns' order."""

    labels: list[str]
    rows: list[Row]
    row_labels: list[str] | None
    titles: list[Row]


def _is_numeric(cells: list[str]) -> bool:
    return all(cell in _BLANKS or to_number(cell) is not None for cell in cells)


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
    if to_number(corner or labels[0]) is not None and (corner or len(labels) < 4):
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
    if len(head) > 2 and all(len(c) == len(head) + 1 and _is_numeric(c[1:]) for _, c in head):
        side = [cells[0] for _, cells in head]
        if not _is_numeric(side):
            return _Grid(side, [(number, cells[1:]) for number, cells in head], None, [])
    skip = next((i for i, (_, cells) in enumerate(head[:4]) if _is_numeric(cells)), 0)
    rows = head[skip:]
    size = max((len(cells) for _, cells in rows), default=0)
    if skip and len(set(head[skip - 1][1])) == size:
        return _Grid(head[skip - 1][1], rows, None, head[: skip - 1])
    # pandas numbers the columns when it has no names for them.
    if len(rows) == size + 1 and rows[0][1] in (
        [str(i + first) for i in range(size)] for first in (0, 1)
    ):
        return _Grid(rows[0][1], rows[1:], None, head[:skip])
    return _Grid([str(i) for i in range(size)], rows, None, head[:skip])


def looks_like(table: Table) -> bool:
    if _labelled(table):
        return True
    grid = _unlabelled(table)
    size, rows = len(grid.labels), [cells for _, cells in grid.rows]
    if size > 4:
        return _is_numeric(rows[0]) and len(rows[0]) > 4
    if size < 2 or len(rows) != size or any(len(r) != size or not _is_numeric(r) for r in rows):
        return False
    # Up to four columns could also be an edge list, so ask for what only a matrix would show.
    entries = [[to_number(cell) or 0 for cell in row] for row in rows]
    pairs = [(entries[i][j], entries[j][i]) for i in range(size) for j in range(i)]
    hollow = not any(entries[i][i] for i in range(size))
    symmetric = all(lower == upper for lower, upper in pairs)
    one_sided = not all(map(any, zip(*pairs, strict=True)))
    binary = all(entry in (0, 1) for row in entries for entry in row)
    if size == 2:
        return hollow and symmetric
    return binary or (hollow and (symmetric or one_sided or size == 4)) or (symmetric and size == 4)


def read_table(table: Table) -> Graph:
    source, grid = table.source, _labelled(table) or _unlabelled(table)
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
    if size <= 4 and grid.row_labels is None:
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
            if cell not in ("0", *_BLANKS) and (weight := source.number(cell, line, "the entry")):
                entries[label, column] = weight, line
    mirrored = [entries.get((v, u), (0,))[0] == w for (u, v), (w, _) in entries.items()]
    if not all(mirrored):
        source.note("The matrix is not symmetric. An entry on either side makes an edge.")
    for ((u, v), (weight, line)), has_mirror in zip(entries.items(), mirrored, strict=True):
        if not has_mirror or builder.places[u] <= builder.places[v]:
            builder.edge(u, v, weight, line)
    return builder.graph()
