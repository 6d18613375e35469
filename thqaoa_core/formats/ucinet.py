"""UCINET's DL: a full or half matrix, an edge list or node lists."""

import re
from collections.abc import Iterator

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.source import Row, Source, fault, quoted
from thqaoa_core.support.errors import InputError

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_LAYOUTS = {
    "fm": "fullmatrix",
    "el1": "edgelist1",
    "nl1": "nodelist1",
    "lh": "lowerhalf",
    "uh": "upperhalf",
}
_SECTION = re.compile(r"(?i)\b((?:row|col(?:umn)?|matrix|level) +)?labels *:")


def looks_like(source: Source) -> bool:
    return re.match(r"(?i)dl\b[\s,]*(n[rcm]?\b|format)", source.opening) is not None


def _words(text: str) -> list[str]:
    return [a or b for a, b in _WORD.findall(text)]


def _setting(header: str, name: str) -> str:
    found = re.search(rf"(?i)\b{name}\b[\s=:]*(\w{{1,30}})", header)
    return found[1].lower() if found else ""


def _labels(header: str) -> list[str]:
    _, *parts = _SECTION.split(re.sub(r"(?i)\b(\w+ +)?labels +embedded *:?", "", header))
    for kind, text in zip(parts[::2], parts[1::2], strict=True):
        if not re.match(r"(?i)matrix|level", kind or ""):
            text = re.sub(r"(?i)\bformat\b.*", "", text)
            return _words(text)
    return []


def _places(layout: str, n: int, has_diagonal: bool) -> Iterator[tuple[int, int]]:
    for i in range(n):
        columns = {"lowerhalf": range(i + 1), "upperhalf": range(i, n)}.get(layout, range(n))
        yield from ((i, j) for j in columns if has_diagonal or i != j)


def _read_matrices(builder: Builder, rows: list[Row], header: str, layout: str, n: int) -> None:
    cells = [(line, word) for line, words in rows for word in words]
    if re.search(r"(?i)embedded", header) and len(cells) == n * (n + 2):
        for key, (line, label) in zip(list(builder.places), cells[:n], strict=True):
            builder.rename(key, label, line)
        cells = [cell for place, cell in enumerate(cells[n:]) if place % (n + 1)]
    places = list(_places(layout, n, not re.search(r"(?i)diagonal[\s=]*absent", header)))
    if not cells or not places or len(cells) % len(places):
        raise InputError(f"The matrix needs {len(places):,} entries, and {len(cells):,} follow.")
    builder.lists_both_ways = True
    for place, (line, word) in enumerate(cells):
        i, j = places[place % len(places)]
        if word not in ("0", "NA", ".") and (
            weight := builder.source.number(word, line, "the entry")
        ):
            builder.edge(str(i + 1), str(j + 1), weight, line)


def read(source: Source) -> Content:
    if not (start := re.search(r"(?i)\bdata *:", source.text)):
        raise InputError("A DL file needs the line 'data:'. The file may be cut short.")
    header, first = source.text[: start.start()], source.text.count("\n", 0, start.start()) + 1
    layout = _setting(header, "format") or "fullmatrix"
    layout, count = _LAYOUTS.get(layout, layout), _setting(header, "n") or _setting(header, "nr")
    if layout not in _LAYOUTS.values() or _setting(header, "nc") not in ("", count):
        raise InputError(f"DL data that is two-mode, or laid out as {quoted(layout)}, is not read.")
    if not count.isdecimal():
        raise fault(1, "a DL file starts with the number of vertices, such as 'dl n=5'.")
    lines = enumerate(source.text[start.end() :].split("\n"), first)
    rows = [(line, words) for line, text in lines if (words := _words(text)) not in ([], ["!"])]
    builder, n, labels = Builder(source), int(count), _labels(header)
    builder.number_vertices(n, 1, 1)
    if labels and len(labels) != n:
        raise InputError(f"The header declares {n} vertices, but has {len(labels)} labels.")
    if _setting(header, "nm") not in ("", "1"):
        source.note("The file holds several relations. An edge in any of them is an edge.")
    keys = {label.lower(): str(place) for place, label in enumerate(labels, 1)}
    for place, label in enumerate(labels, 1):
        builder.rename(str(place), label, 1)

    def vertex(word: str, line: int) -> str:
        if not re.search(r"(?i)embedded", header[:2000] + header[-200:]):
            return builder.numbered(word, line)
        if word.lower() not in keys:
            keys[word.lower()] = builder.numbered(str(len(keys) + 1), line)
            builder.rename(keys[word.lower()], word, line)
        return keys[word.lower()]

    if "list" not in layout:
        _read_matrices(builder, rows, header, layout, n)
    for line, words in rows if "list" in layout else ():
        u, is_edge = vertex(words[0], line), layout == "edgelist1"
        if is_edge and len(words) > 3:
            raise fault(line, "an edge is two vertices and perhaps a weight.")
        for word in words[1:2] if is_edge else words[1:]:
            builder.edge(u, vertex(word, line), "".join(words[2:]) * is_edge, line)
    return builder.graph()
