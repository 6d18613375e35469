"""Numbered edges under a line of counts: rudy (Gset), QED-C and DIMACS."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.numbers import is_whole
from thqaoa_core.formats.source import Row, Source, fault, quoted, whole
from thqaoa_core.support.errors import InputError

_AS_EDGE_LIST = " If this line is an edge, choose the format edgelist."


def _add_edges(
    source: Source, count: int, line: int, usual_first: int, rows: Callable[[], Iterable[Row]]
) -> Builder:
    builder = Builder(source)
    builder.declare(count, line)
    beyond = str(count if usual_first == 0 else 0)
    first = 1 - usual_first if any(beyond in words[:2] for _, words in rows()) else usual_first
    if first != usual_first:
        lost = str(count if first == 0 else 0)
        if any(lost in words[:2] for _, words in rows()):
            first = usual_first
        else:
            source.note(
                f"Vertices are numbered from {first}, where this format starts at {usual_first}."
            )
    builder.number_vertices(count, first, line)
    for number, words in rows():
        if len(words) not in (2, 3):
            raise fault(
                number,
                f"expected two vertices and perhaps a weight, not {quoted(' '.join(words))}.",
            )
        u, v = (builder.numbered(word, number) for word in words[:2])
        builder.edge(u, v, words[2] if len(words) == 3 else None, number)
    return builder


def _header(source: Source, width: int, meaning: str) -> tuple[int, list[int]]:
    if not source.head:
        raise InputError("The file holds only comments.")
    line, words = source.head[0]
    if len(words) != width:
        raise fault(line, f"the first line should give {meaning}.")
    return line, [whole(word, line, "a count") for word in words]


def looks_like_rudy(source: Source) -> bool:
    if not source.head or len(top := source.head[0][1]) != 2 or not all(map(is_whole, top)):
        return False
    (n, m), rest = map(int, top), [words for _, words in source.head[1:]]
    if source.suffix in (".rudy", ".mc") or len(top[0]) > 200:
        return True
    if n < 2 or not rest or not all(map(is_whole, rest[0][:2])):
        return False
    if 2 * sum(len(words) == 3 and "{" not in words[2] for words in rest) > len(rest):
        return True
    # Without weights the header looks like an edge, so it must agree with all that follows.
    ends = [int(word) for words in rest for word in words[:2] if is_whole(word)]
    fits = min(ends) >= 0 and max(ends) <= n - (min(ends) == 0)
    named_a_list = source.suffix in (".edgelist", ".edges", ".el", ".tsv")
    return fits and not named_a_list and sum(1 for _ in source.lines()) == m + 1


def read_rudy(source: Source) -> Content:
    line, (n, m) = _header(source, 2, "the numbers of vertices and edges")
    builder = _add_edges(source, n, line, 1, lambda: islice(source.words(), 1, None))
    builder.check_edge_count(m, line, _AS_EDGE_LIST)
    if all(len(words) == 2 for _, words in source.head):
        source.note(f"Line {line} was read as {n} vertices and {m} edges.{_AS_EDGE_LIST}")
        source.doubt("rudy", "edgelist")
    if source.as_qubo:
        source.note(
            "Each line counts once. If the file lists half a symmetric matrix, double the"
            " entries off the diagonal."
        )
    return builder.graph()


def _cells(source: Source) -> Iterator[Row]:
    return (
        (line, re.split("[,;]", words[0]) if len(words) == 1 else words)
        for line, words in source.words()
    )


def looks_like_qedc(source: Source) -> bool:
    tops = [words for _, words in source.head[:2]]
    return (
        len(tops) == 2
        and len(tops[0]) == 1
        and all(map(is_whole, tops[0] + re.split("[,;]", tops[1][0])[:2] + tops[1][1:2]))
    )


def read_qedc(source: Source) -> Content:
    line, (n,) = _header(source, 1, "the number of vertices")
    # Programming contests give the number of edges on a line of its own too.
    count = (
        source.head[1][1]
        if len(source.head) > 2 and len(source.head[1][1]) == 1 and is_whole(source.head[1][1][0])
        else []
    )
    builder = _add_edges(source, n, line, 0, lambda: islice(_cells(source), 1 + len(count), None))
    if count:
        builder.check_edge_count(int(count[0]), line)
    return builder.graph()


def dimacs_rows(source: Source) -> Iterator[Row]:
    return (row for row in source.words() if row[1][0].lower() != "c")


def looks_like_dimacs(source: Source) -> bool:
    lines = [" ".join(words).lower() for _, words in islice(dimacs_rows(source), 3)]
    headless = len(lines) > 1 and all(re.fullmatch(r"e \d+ \d+( \S+)?", line) for line in lines)
    if not lines or headless:
        return headless
    named = re.match(r"p [a-z]+ \d+ \d+|p (edges?|col)\b", lines[0])
    return bool(named or (re.match(r"p \d+ \d+", lines[0]) and lines[-1][:2] in ("e ", "a ")))


def read_dimacs(source: Source) -> Content:
    line, words = next(dimacs_rows(source), (1, [""]))
    counts = [whole(word, line, "a count") for word in words if word.isdecimal()]
    if words[0].lower() != "p" or len(counts) < 2:
        raise fault(line, "a DIMACS file starts with a line such as 'p edge 5 6'.")

    def edges() -> Iterator[Row]:
        for number, row in islice(dimacs_rows(source), 1, None):
            kind = row[0].lower()
            if kind in ("n", "v"):
                source.note("Vertex weights were not used.")
            elif kind in ("e", "a") or is_whole(kind):
                yield number, row if is_whole(kind) else row[1:]
            else:
                raise fault(number, f"a DIMACS line starts with c, p or e, not {quoted(row[0])}.")

    builder = _add_edges(source, counts[0], line, 1, edges)
    builder.check_edge_count(counts[1], line)
    return builder.graph()
