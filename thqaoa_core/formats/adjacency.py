"""Adjacency lists: a vertex and its neighbours on each line, with or without a colon."""

import re
from collections.abc import Iterator

from thqaoa_core.formats import counted_lists, metis
from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.edge_list import attribute_weight
from thqaoa_core.formats.numbers import is_whole, to_number
from thqaoa_core.formats.source import Source, fault, quoted

_HEADED = re.compile(
    r"\s*(?:(?:node|vertex) +)?['\"]?(\w[\w .+#'’-]{0,199}?)['\"]? *(:(?![:/])|-+>|→|=>) *(.*)",
    re.IGNORECASE,
)
_WEIGHTED = re.compile(
    r"\(\s*([^\s(),]+)\s*,\s*([^\s(),]+)\s*\)|(?<![^\s,;])([^\s,;(\[:=]++) ?(?:[(\[]|[:=] ?)"
    r"([^\s,;)\]]+)[)\]]?"
)
_SUFFIXES = (".adjlist", ".adj")

Neighbour = tuple[str, str | None]


def _neighbours(text: str, has_spaces: bool = False) -> list[Neighbour]:
    text = text.split(" #")[0].strip().rstrip(",;").replace('"', "")
    text = text[1:-1] if text[:1] + text[-1:] in ("[]", "{}") else text
    if text.lower() in ("", "-", "none", "(none)", "null", "∅"):
        return []
    if not _WEIGHTED.sub("", text).strip(" \t,;"):
        return [((a or c).strip("'"), b or d) for a, b, c, d in _WEIGHTED.findall(text)]
    cells = re.split(
        r"\s*[,;]\s*" if has_spaces or re.search("[,;]", text) else r"\s*(?:->|→)\s*|\s+", text
    )
    if [to_number(cell) is None for cell in cells] == [True, False] * (len(cells) // 2):
        return list(zip(cells[::2], cells[1::2], strict=True))
    pairs = [cell.rpartition(" ")[::2] for cell in cells]
    if all(name and to_number(weight) is not None for name, weight in pairs):
        return list(pairs)
    return [(cell.strip("'"), None) for cell in cells if cell.lower() not in ("", "null")]


def _is_mutual(lists: dict[str, list[str]]) -> bool:
    arcs = [(u, v) for u, others in lists.items() for v in others]
    return (
        bool(arcs)
        and len(set(arcs)) == len(arcs)
        and set(arcs) == {(v, u) for u, v in arcs if u != v}
    )


def _headed(source: Source) -> bool:
    lines = [text for _, text in source.first_lines if not text.lstrip().startswith("- ")]
    found = [_HEADED.fullmatch(text) for text in lines]
    rows = [match for match in found if match]
    if (
        not rows
        or not all(found[2:])
        or not found[-1]
        or (not any(_neighbours(m[3]) for m in rows) and len(lines) == len(source.first_lines))
    ):
        return False
    lists = {m[1]: [name for name, _ in _neighbours(m[3])] for m in rows}
    if any(
        re.fullmatch(r"(?i)(edges?|links?|nodes|vertices)( ?\d+)?|e\d+", head) for head in lists
    ):
        return False
    if rows[-1][2] == ":":
        # "a b: 3" and "a-b: 3" give the weight of one edge.
        is_weight = all(
            to_number(re.split("[,;] ", m[3])[0].strip()) is not None and re.search(r"[ -]", m[1])
            for m in rows[1:] or rows
        )
        return not is_weight and not any(
            re.search(r"\d-\d|^\w-\w$", n) for each in lists.values() for n in each
        )
    if len(lists) < len(rows) or any(re.search("->|→", m[3]) and "," in m[3] for m in rows):
        return False
    widest = max(lists.values(), key=len)
    has_names = any(
        to_number(name) is None
        for each in lists.values()
        for name in each[1:]
        if "," in source.opening
    )
    return len(widest) > 1 and (
        _is_mutual(lists)
        or has_names
        or (len(widest) > 2 and all(map(is_whole, widest)))
        or not all(lists.values())
    )


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[\s,;]+", text.split(" #")[0]) if word]


def _bare(source: Source) -> bool:
    rows = [_words(" ".join(words)) for _, words in source.head]
    lists, widths = {row[0]: row[1:] for row in rows if row}, set(map(len, rows))
    if len(lists) < len(rows) or len(rows) < 3 or widths <= {1, 2}:
        return False
    if any(len(set(row)) < len(row) or not set(row) <= lists.keys() for row in rows):
        return False
    if _is_mutual(lists) and max(widths) > 3:
        return True
    if metis.looks_like(source) or (counted_lists.looks_like_qedc(source) and widths <= {1, 3}):
        return False
    if widths <= {2, 3} and all(to_number(word) is not None for row in rows for word in row[2:]):
        # As weighted edges, would the rows contradict each other?
        pairs = {frozenset(row[:2]) for row in rows}
        source.doubt("edgelist", "adjlist")
        return _is_mutual(lists) and len(pairs) < len(rows)
    return _is_mutual(lists) or len(widths) > 1


def _is_multiline(source: Source) -> bool:
    """NetworkX's other layout: a vertex and its degree, then a line for each neighbour."""
    rows = [words for _, words in source.head[:2]]
    return (
        len(rows) == 2
        and len(rows[0]) == 2
        and is_whole(rows[0][1])
        and any(len(words) > 1 and words[1].startswith("{") for _, words in source.head)
    )


def looks_like(source: Source) -> bool:
    return source.suffix in _SUFFIXES or _is_multiline(source) or _headed(source) or _bare(source)


def _multiline(source: Source) -> Iterator[tuple[int, str, list[Neighbour]]]:
    lines = source.lines()
    for line, text in lines:
        words = text.split()
        if len(words) != 2 or not words[1].isdecimal() or len(words[1]) > 6:
            raise fault(line, f"expected a vertex and its degree, not {quoted(text)}.")
        yield line, words[0], []
        for _ in range(int(words[1])):
            if (following := next(lines, None)) is None:
                raise fault(line, "fewer neighbours follow than this says. The file is cut short.")
            other, _, data = following[1].strip().partition(" ")
            weight = attribute_weight(data, following[0], source) if data[:1] == "{" else data
            yield following[0], words[0], [(other, weight)]


def _rows(source: Source) -> Iterator[tuple[int, str, list[Neighbour]]]:
    is_headed, vertex = _HEADED.fullmatch(source.first_lines[-1][1]) or _headed(source), ""
    heads = (_HEADED.fullmatch(text) for _, text in source.first_lines)
    has_spaces = any(row and row[3] and " " in row[1] for row in heads)
    for line, text in source.lines():
        if not is_headed:
            vertex, *others = _words(text) or [""]
            yield line, vertex, [(other, None) for other in others]
        elif vertex and text.lstrip().startswith("- "):
            yield line, vertex, _neighbours(text.lstrip()[2:] + ",")
        elif (row := _HEADED.fullmatch(text)) and (
            vertex or row[3] or not re.search(r"(?i)graph|adj|list", row[1])
        ):
            yield line, (vertex := row[1]), _neighbours(row[3], has_spaces)
        elif vertex:
            raise fault(line, f"expected a vertex, a colon and its neighbours, not {quoted(text)}.")
        else:
            source.note(f"Line {line} was skipped as a title.")


def read(source: Source) -> Content:
    builder = Builder(source)
    builder.lists_both_ways = True
    for line, vertex, others in (_multiline if _is_multiline(source) else _rows)(source):
        builder.vertex(vertex, line)
        for other, weight in others:
            builder.check_label(other, line)
            builder.edge(vertex, other, weight, line)
    return builder.graph(sort_numbers=True)
