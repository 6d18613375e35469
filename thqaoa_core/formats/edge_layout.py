"""Where a table of edges starts, and which of its columns hold the ends and the weight."""

import re
from dataclasses import dataclass

from thqaoa_core.formats.cells import Table, note_skipped
from thqaoa_core.formats.columns import ROW_NUMBER, VERTEX, WEIGHTS, ends_among, heading
from thqaoa_core.formats.numbers import is_counting, is_whole, to_number
from thqaoa_core.formats.source import Row, fault, quoted

_MAX_TITLE_ROWS = 10
_USUAL_HEADERS = (["source", "target"], ["from", "to"])
_NAME_THEM = "Add a header that names the columns source, target and, if there is one, weight."


@dataclass(frozen=True)
class Layout:
    skip: int
    source: int = 0
    target: int = 1
    weight: int | None = 2
    header: list[str] | None = None
    # Whether the header says in so many words that these are edges, so that any label will do.
    is_named: bool = False


def _weight_column(table: Table, cells: list[str], ends: tuple[int, int], start: int) -> int | None:
    names, rows = list(map(heading, cells)), [row for _, row in table.head[start:]]
    if (named := next((names.index(name) for name in WEIGHTS if name in names), None)) is not None:
        return named
    others = [i for i, name in enumerate(names) if i not in ends and i > min(ends)]
    values = {row[others[0]].lower() for row in rows if others and len(row) > others[0]}
    is_tie = len(values) == 2 and values <= {"0", "1", "true", "false", "yes", "no"}
    # Beside source and target, a column of another name is more likely a year or a type.
    is_plain = (
        not re.match(
            r"source|from|src|start|origin|tail|node|vertex|id|name|person", names[ends[0]]
        )
        or ends_among(cells) is None
    )
    is_number = bool(values) and all(to_number(value) is not None for value in values)
    return others[0] if len(others) == 1 and (is_tie or (is_plain and is_number)) else None


def _named_columns(table: Table, place: int) -> tuple[int, int, int | None] | None:
    """The source, target and weight columns, if the row at this place is a header."""
    cells = table.head[place][1]
    names = [heading(cell) for cell in cells]
    # Vertices may well be called "start" and "end", or "node1" and "node2".
    returns = any(cell and cell in row[:2] for _, row in table.head[place + 1 :] for cell in cells)
    is_text = all(to_number(cell) is None for cell in cells)
    weight = next((names.index(name) for name in WEIGHTS if name in names), None)
    if (ends := ends_among(cells)) and is_text and (names[:2] in _USUAL_HEADERS or not returns):
        return *ends, _weight_column(table, cells, ends, place + 1)
    side = [row[0] for _, row in table.head[place + 1 :]]
    is_numbered = (
        is_text
        and len(cells) > 2
        and bool(ROW_NUMBER.fullmatch(names[0]))
        and len(set(side)) == len(side)
    )
    # Other names will do beside a weight, or after a column that numbers the rows.
    others = [i for i, cell in enumerate(cells) if cell and i != weight and (i or not is_numbered)]
    if (
        is_text
        and not returns
        and side
        and names[0] in ("id", "nodeid", "node", "vertex")
        and names[1:2] in (["label"], ["name"], ["x"])
        and not table.source.is_forced
    ):
        raise fault(
            table.head[place][0],
            "this is a table of vertices, which holds no edges. Open the table of edges.",
        )
    same_width = [len(row) for _, row in table.head[place + 1 :][:1]] == [len(cells)]
    is_indexed = (not cells[0] and (place == 0 or is_text)) or (is_numbered and not returns)
    has_nouns = all(map(VERTEX.fullmatch, names[:2]))
    if (
        len(others) > 1
        and same_width
        and (is_indexed or (is_text and not returns and (weight is not None or has_nouns)))
    ):
        table.source.note(
            f"The columns {quoted(cells[others[0]])} and {quoted(cells[others[1]])} were read as"
            " the two ends."
        )
        return (
            others[0],
            others[1],
            _weight_column(table, cells, (others[0], others[1]), place + 1)
            if weight is None
            else weight,
        )
    return None


def _named_layout(table: Table) -> Layout | None:
    note = table.source.note
    for place, (line, cells) in enumerate(table.head[:_MAX_TITLE_ROWS]):
        if cells[0] and len(cells) > 1 and all(to_number(cell) is not None for cell in cells[:2]):
            break
        if (used := _named_columns(table, place)) is None:
            continue
        weight = used[2]
        if unused := [quoted(cell) for i, cell in enumerate(cells) if cell and i not in used]:
            advice = " Name a column 'weight' to use it." if weight is None else ""
            note(f"Columns not used: {', '.join(unused[:6])}.{advice}")
        if weight is not None and heading(cells[weight]) != "weight":
            note(f"The column {quoted(cells[weight])} was read as the weight.")
        if place:
            note(f"Skipped the title above the header on line {line}.")
        return Layout(place + 1, *used, header=cells, is_named=ends_among(cells) is not None)
    return None


def _is_title(cells: list[str], later: list[Row]) -> bool:
    """Words that never return as labels, and that do not look like the edges below them."""
    labels = {cell for _, row in later for cell in row[:2]}
    if not later or labels & set(cells[:2]) or all(to_number(c) is not None for c in cells[:2]):
        return False
    if len(cells) == 1 or (len(cells) > 2 and to_number(cells[2]) is None and "{" not in cells[2]):
        return True
    rest = later[1:] or later
    return all(to_number(cell) is not None for _, row in rest for cell in row[:2])


def _plain_layout(table: Table) -> Layout:
    head, skip = table.head, 0
    if head and len(head[0][1]) == 2 and heading(head[0][1][1]) == "weight":
        raise fault(head[0][0], "the table needs two columns of vertices, source and target.")
    while skip < min(len(head), 3) and _is_title(head[skip][1], head[skip + 1 :]):
        skip += 1
    note_skipped(table.source, head[:skip])
    if not skip and len(head) > 1 and len(first := head[0][1]) == 2:
        labels = {cell for _, row in head[1:] for cell in row[:2]}
        if all(map(is_whole, [*first, *labels])):
            doubtful = max(map(int, labels)) <= int(first[0]) and int(first[1]) >= len(head) - 1
            if doubtful:
                table.source.doubt("edgelist", "rudy")
            advice = "If it gives the numbers of vertices and edges, choose the format rudy."
        else:
            doubtful = not labels & set(first)
            advice = "If it is a header, name the columns source and target."
        if doubtful:
            table.source.note(f"Line {head[0][0]} was read as an edge. {advice}")
    return Layout(skip)


def _commented_layout(table: Table) -> Layout | None:
    """NumPy and SNAP put the header in a comment."""
    line, cells = table.head[0]
    above = ["", *table.source.text[:20_000].split("\n")][min(line, 200) - 1 :][:1]
    names = [name for name in re.split(r"[\s,;]+", "".join(above).lstrip("#% ")) if name]
    if len(names) != len(cells) or len(names) < 3 or not (ends := ends_among(names)):
        return None
    return Layout(0, *ends, _weight_column(table, names, ends, 0), names, is_named=True)


def _check_evidence(table: Table, layout: Layout) -> None:
    """Without a header, refuse what fits some other table as well as a list of edges."""
    line, rows = table.head[layout.skip][0], [cells for _, cells in table.head[layout.skip :]]
    if len(rows) < 2 or min(map(len, rows)) < 2:
        return
    first, second = ([cells[column] for cells in rows] for column in (0, 1))
    numeric = [[to_number(cell) is not None for cell in column] for column in (first, second)]
    is_mixed = sorted(map(sum, numeric)) == [0, len(rows)]
    forced = "If these are edges, choose the format (--format edgelist)."
    if (
        is_mixed
        and len(set(first)) == len(first)
        and (not all(numeric[0]) or len(set(second)) == len(second))
    ):
        raise fault(line, f"this pairs names with numbers, like a table of vertices. {forced}")
    if (
        all(map(all, numeric))
        and 2 * sum((to_number(c) or 0) % 1 != 0 for c in first + second) > len(rows)
        and len(set(first + second)) > 1.5 * len(rows)
    ):
        raise fault(line, f"these look like coordinates or measurements, not vertices. {forced}")
    if (
        len(rows[0]) == 4
        and len(rows) > 2
        and is_counting(first)
        and "%" not in table.source.text[:200]
    ):
        raise fault(line, f"the first of the four columns may only number the rows. {_NAME_THEM}")


def find_layout(table: Table) -> Layout:
    if not table.head:
        return Layout(0)
    if layout := _named_layout(table) or _commented_layout(table):
        return layout
    rows = [cells for _, cells in table.head]
    if (
        len(rows) > 1
        and is_counting([cells[0] for cells in rows])
        and all(
            len(cells) > 2 and to_number(cells[2]) is None and cells[2][:1] != "{" for cells in rows
        )
    ) and {cells[1] for cells in rows} & {cells[2] for cells in rows}:
        table.source.note("The first column was read as the numbers of the rows.")
        return Layout(0, 1, 2, 3)
    layout = _plain_layout(table)
    if not table.source.is_forced and layout.skip < len(rows):
        _check_evidence(table, layout)
    return layout
