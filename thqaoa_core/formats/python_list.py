"""A pasted Python or JSON list of pairs, triples or matrix rows."""

import ast
import re
import warnings

from thqaoa_core.formats import matrix
from thqaoa_core.formats.builder import Builder, weight_attribute
from thqaoa_core.formats.cells import Table
from thqaoa_core.formats.source import Row, Source, fault, quoted
from thqaoa_core.problems.graph import Graph, clean_label

_TEXT = r"""'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*\""""
_GAP = r"(?:\s|\#.*)*+"
_OPENING = re.compile(rf"{_GAP}(?:\w+\s*=\s*)?((?:[\w.]+\()?[\[({{](?={_GAP}[\[(]))?")
_ITEM = re.compile(rf"""{_GAP}[\[(]((?:{_TEXT}|np\.\w+\([^()]*\)|[^\[\]()'"])*+)[\])]{_GAP},?""")


def looks_like(source: Source) -> bool:
    opening = _OPENING.match(source.opening)
    first = _ITEM.match(source.opening, opening.end()) if opening else None
    if opening is None or opening[1] is not None:
        return opening is not None
    # NetworkX writes the edges of a grid as "(0, 0) (0, 1)", without a comma between them.
    return first is not None and "," in first[1] and not re.match(r".*\)[ \t]+\(", source.opening)


def _cells(text: str, line: int, source: Source) -> list[str]:
    if re.fullmatch(r"[-+\d\s.,eE]*", text):
        return text.replace(",", " ").split()
    try:
        with warnings.catch_warnings(action="ignore"):
            values = ast.literal_eval(
                "[" + re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text[:50_000]) + "]"
            )
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        raise fault(line, f"{quoted(text)} is not a pair such as (0, 1) or ('a', 'b').") from None
    if len(values) == 3 and isinstance(attributes := values[2], dict):
        named = {str(name): value for name, value in attributes.items()}
        name = weight_attribute(named, source)
        values[2:] = [named[name]] if name else []
    return [clean_label(str(value)) for value in values]


def read(source: Source) -> Graph:
    text, opening = source.text, _OPENING.match(source.text)
    assert opening is not None
    rows: list[Row] = []
    position, counted, line = opening.end(), 0, 1
    while item := _ITEM.match(text, position):
        line += text.count("\n", counted, item.start(1))
        rows.append((line, _cells(item[1], line, source)))
        position, counted = item.end(), item.start(1)
    closing = rf"[\])}}]\)?;?{_GAP}" if opening[1] else ""
    if not re.fullmatch(_GAP + closing, text[position:]):
        rest = text[position:].strip()
        cause = (
            f"expected a pair such as (0, 1), not {quoted(rest)}."
            if rest
            else "the list is not closed."
        )
        raise fault(text.count("\n", 0, position) + 1, cause)

    if "(" not in text and matrix.looks_like(table := Table(source, rows)):
        return matrix.read_table(table)
    builder = Builder(source)
    for line, cells in rows:
        if len(cells) not in (2, 3):
            raise fault(
                line, f"an edge is two vertices and perhaps a weight, not {len(cells)} items."
            )
        builder.edge(cells[0], cells[1], cells[2] if len(cells) == 3 else None, line)
    return builder.graph(sort_numbers=True)
