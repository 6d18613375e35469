"""Edge tables: SNAP, KONECT and NetworkX lists, CSV files and sheets."""

import ast
import re
from dataclasses import dataclass
from itertools import islice

from thqaoa_core.formats.builder import Builder, weight_attribute
from thqaoa_core.formats.cells import Table, heading, note_skipped
from thqaoa_core.formats.source import (
    COMMENT_MARKS,
    Row,
    Source,
    fault,
    is_whole,
    quoted,
    to_number,
)
from thqaoa_core.problems.graph import Graph

_VERTEX = "(node|vertex|id|nodeid|name|person)"
_SOURCE = re.compile(rf"(source|from|src|start|origin|tail){_VERTEX}?|{_VERTEX}(1|a|from)")
_TARGET = re.compile(rf"(target|to|dst|dest|destination|end|head){_VERTEX}?|{_VERTEX}(2|b|to)")
_WEIGHTS = ["weight", "weights", "edgeweight", "w", "wt", "value", "cost", "strength", "capacity"]
_WEIGHTS += ["distance", "length", "count", "score", "gewicht", "poids", "peso"]
_MAX_TITLE_ROWS = 10
_USUAL_HEADERS = (["source", "target"], ["from", "to"])
_USUAL_ATTRIBUTES = re.compile(r"\{(?:'weight': ([-+.\de]+))?\}")


@dataclass(frozen=True)
class _Layout:
    skip: int
    source: int = 0
    target: int = 1
    weight: int | None = 2
    header: list[str] | None = None


def _named_columns(table: Table, place: int) -> tuple[int, int, int | None] | None:
    """The source, target and weight columns, if the row at this place is a header."""
    cells = table.head[place][1]
    names = [heading(cell) for cell in cells]
    # Vertices may well be called "start" and "end", or "node1" and "node2".
    returns = any(cell and cell in row[:2] for _, row in table.head[place + 1 :] for cell in cells)
    is_text = all(to_number(cell) is None for cell in cells)
    weight = next((names.index(name) for name in _WEIGHTS if name in names), None)
    ends = [[i for i, n in enumerate(names) if end.fullmatch(n)] for end in (_SOURCE, _TARGET)]
    if all(ends) and is_text and (names[:2] in _USUAL_HEADERS or not returns):
        return ends[0][0], ends[1][0], weight
    # Other names will do beside a weight, or after the unnamed index column that pandas writes.
    others = [i for i, cell in enumerate(cells) if cell and i != weight]
    same_width = [len(row) for _, row in table.head[place + 1 :][:1]] == [len(cells)]
    is_indexed = not cells[0] and (place == 0 or is_text)
    if (
        len(others) > 1
        and same_width
        and (is_indexed or (is_text and not returns and weight is not None))
    ):
        table.source.note(
            f"The columns {quoted(cells[others[0]])} and {quoted(cells[others[1]])} were read as"
            " the two ends."
        )
        return others[0], others[1], weight
    return None


def _named_layout(table: Table) -> _Layout | None:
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
        return _Layout(place + 1, *used, header=cells)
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


def _plain_layout(table: Table) -> _Layout:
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
            advice = "If it gives the numbers of vertices and edges, choose the format rudy."
        else:
            doubtful = not labels & set(first)
            advice = "If it is a header, name the columns source and target."
        if doubtful:
            table.source.note(f"Line {head[0][0]} was read as an edge. {advice}")
    return _Layout(skip)


def _attribute_weight(text: str, line: int, source: Source) -> str | None:
    if usual := _USUAL_ATTRIBUTES.fullmatch(text):
        return usual[1]
    try:
        attributes = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text[:10_000]))
        name = weight_attribute(map(str, attributes.keys()), source)
        return None if name is None else str(attributes[name])
    except (
        ValueError,
        SyntaxError,
        TypeError,
        AttributeError,
        KeyError,
        MemoryError,
        RecursionError,
    ):
        raise fault(line, f"the attributes {quoted(text)} are not a Python dictionary.") from None


def _check_width(cells: list[str], line: int, layout: _Layout, table: Table) -> None:
    if layout.header is not None:
        if len(cells) > len(layout.header):
            raise fault(
                line,
                f"{len(cells)} cells stand under {len(layout.header)} column names. "
                "Put quotes around cells that hold the separator.",
            )
    elif len(cells) > 3:
        usual = {len(row) for _, row in table.head[layout.skip :]}
        # "1,2,0,5" could be an unquoted decimal comma, so only spaced lists may carry a time.
        if usual != {4} or len(cells) > 4 or table.delimiter == ",":
            raise fault(
                line,
                f"an edge is two vertices and perhaps a weight, but here are {len(cells)} cells. "
                "Add a header that names the columns source, target and weight.",
            )
        table.source.note("The third column was read as the weight. The fourth was not used.")


def _has_float_labels(table: Table, layout: _Layout) -> bool:
    """NumPy and spreadsheets write vertex 1 as 1.0 or 1.000e+00, sometimes in one column only."""
    rows = [cells for _, cells in table.head[layout.skip :]]
    if any(len(cells) <= max(layout.source, layout.target) for cells in rows):
        return False
    ends = [cells[column] for cells in rows for column in (layout.source, layout.target)]
    floats = [end for end in ends if not is_whole(end)]
    return bool(floats) and all(_whole_label(end) != end for end in floats)


def _whole_label(cell: str) -> str:
    if re.fullmatch(r"\d{1,15}[.,]0+|\d\.\d+[eE]\+\d\d", cell) and (to_number(cell) or 0) % 1 == 0:
        return f"{to_number(cell):.0f}"
    return cell


def _add_declared_vertices(builder: Builder) -> None:
    """SNAP and KONECT state the number of vertices in a comment."""
    pattern = r"^(?:#\s*Nodes:|% *\d+ +(?=\d+ +\d+ *$)) *(\d{1,12})"
    source = builder.source
    if not (match := re.search(pattern, source.text[:4000], re.MULTILINE | re.IGNORECASE)):
        return
    count, line = int(match[1]), source.text.count("\n", 0, match.start()) + 1
    if count > len(builder.labels):
        first = 0 if "0" in builder.places else 1
        builder.declare(count, line)
        if builder.places.keys() <= set(map(str, range(first, first + count))):
            source.note(
                f"Added {count - len(builder.labels)} isolated vertices that line {line} declares."
            )
            builder.number_vertices(count, first, line)
        else:
            source.note(
                f"Line {line} declares {count} vertices, but only those with edges are named."
            )


def _check_comments(builder: Builder, table: Table, first_edge_line: int) -> None:
    """A label such as #ai makes its row look like a comment."""
    for line, text in builder.source.all_lines():
        if text.lstrip().startswith(COMMENT_MARKS):
            cells = [cell.strip() for cell in text.split(table.delimiter)]
            if cells[0] in builder.places and len(cells[0]) > 1:
                raise fault(
                    line, f"{quoted(cells[0])} is a vertex, but starts a comment. Put it in quotes."
                )
            if line > first_edge_line and cells[1:2] and cells[1] in builder.places:
                note = (
                    f"Line {line} was skipped as a comment. If it is an edge, quote its first"
                    " label."
                )
                builder.source.note(note, "comment")


def read_table(table: Table) -> Graph:
    source, builder = table.source, Builder(table.source)
    layout = _named_layout(table) or _plain_layout(table)
    # KONECT numbers the two sides of a bipartite graph separately.
    left, right = ("L", "R") if re.match(r"\s*% *bip\b", source.text) else ("", "")
    if left:
        source.note("The file is bipartite, so the two sides' labels start with L and R.")
    if re.search(r"^(% *asym\b|# *Directed graph)", source.text[:4000], re.MULTILINE):
        builder.drop_directions()
    if has_float_labels := _has_float_labels(table, layout):
        source.note("Vertices written as 1.0 were read as whole numbers.")
    declares_order = False
    for line, cells in islice(table, layout.skip, None):
        if cells == layout.header and not builder.places.keys() & set(cells):
            source.note(f"Skipped the repeated header on line {line}.", "repeated header")
            continue
        _check_width(cells, line, layout, table)
        u, v, weight = (
            cells[column] if column is not None and column < len(cells) else ""
            for column in (layout.source, layout.target, layout.weight)
        )
        if has_float_labels:
            u, v = _whole_label(u), _whole_label(v)
        if u and not v and not weight and layout.header and table.has_cells:
            declares_order = declares_order or not builder.listed
            builder.vertex(u, line)
            source.note(f"A row without a target (first on line {line}) declares a vertex.", "lone")
        elif not (u and v):
            raise fault(line, f"an edge needs two vertices, but this is {quoted(' '.join(cells))}.")
        else:
            given = _attribute_weight(weight, line, source) if weight.startswith("{") else weight
            builder.edge(left + u, right + v, given, line)
    if builder.listed:
        _check_comments(builder, table, table.head[max(layout.skip - 1, 0)][0])
    if not left:
        _add_declared_vertices(builder)
    return builder.graph(sort_numbers=not declares_order)
