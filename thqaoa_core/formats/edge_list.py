"""Edge tables: SNAP, KONECT and NetworkX lists, CSV files and sheets."""

import ast
import re
from itertools import islice

from thqaoa_core.formats.builder import Builder, Content, weight_attribute, whole_label
from thqaoa_core.formats.cells import Table
from thqaoa_core.formats.edge_layout import Layout, find_layout
from thqaoa_core.formats.numbers import is_whole
from thqaoa_core.formats.source import COMMENT_MARKS, Source, fault, quoted

_USUAL_ATTRIBUTES = re.compile(r"\{(?:'weight': ([-+.\de]+))?\}")
_TIES = {"true": "1", "yes": "1", "false": "0", "no": "0"}


def looks_like(table: Table) -> bool:
    """Its labels are checked as it is read, where a refusal can name the line."""
    return bool(table.head)


def attribute_weight(text: str, line: int, source: Source) -> str | None:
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


def _check_width(cells: list[str], line: int, layout: Layout, table: Table) -> None:
    if layout.header is not None:
        if len(cells) > len(layout.header):
            raise fault(
                line,
                f"{len(cells)} cells stand under {len(layout.header)} column names. "
                "Put quotes around cells that hold the separator.",
            )
    elif len(cells) > 3 + layout.source:
        usual = {len(row) for _, row in table.head[layout.skip :]}
        # "1,2,0,5" could be an unquoted decimal comma, so only spaced lists may carry a time.
        if usual != {4} or len(cells) > 4 or table.delimiter == ",":
            raise fault(
                line,
                f"an edge is two vertices and perhaps a weight, but here are {len(cells)} cells. "
                "Add a header that names the columns source, target and weight.",
            )
        table.source.note("The third column was read as the weight. The fourth was not used.")


def _has_float_labels(table: Table, layout: Layout) -> bool:
    rows = [cells for _, cells in table.head[layout.skip :]]
    if any(len(cells) <= max(layout.source, layout.target) for cells in rows):
        return False
    ends = [cells[column] for cells in rows for column in (layout.source, layout.target)]
    floats = [end for end in ends if not is_whole(end)]
    return bool(floats) and all(whole_label(end) != end for end in floats)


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


def read_table(table: Table) -> Content:
    source, builder = table.source, Builder(table.source)
    layout = find_layout(table)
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
            u, v = whole_label(u), whole_label(v)
        if u and not v and not weight and layout.header and table.has_cells:
            declares_order = declares_order or not builder.listed
            builder.vertex(u, line)
            source.note(f"A row without a target (first on line {line}) declares a vertex.", "lone")
        elif not (u and v):
            raise fault(line, f"an edge needs two vertices, but this is {quoted(' '.join(cells))}.")
        else:
            given = (
                attribute_weight(weight, line, source)
                if weight.startswith("{")
                else _TIES.get(weight.lower(), weight)
            )
            for label in () if layout.is_named else (u, v):
                builder.check_label(label, line)
            builder.edge(left + u, right + v, given, line)
    if builder.listed:
        _check_comments(builder, table, table.head[max(layout.skip - 1, 0)][0])
    if not left:
        builder.add_counted_vertices()
    if not declares_order:
        builder.drop_absent_ties()
    return builder.graph(sort_numbers=not declares_order)
