"""Edges as people type them: `A-B 3`, `a -> b, b -> c`, `(0, 1) 2.5` or `1,2 2,3`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from thqaoa_core.formats.builder import Builder, Content
from thqaoa_core.formats.columns import ends_among
from thqaoa_core.formats.source import Source, fault, quoted

_ARROW = r"(?:<?-{1,3}>|-{2,3}|<?=>|[→↔⟷⟶—–−]|<-(?= ))"
_LINK = rf"(?:[ \t]*{_ARROW}[ \t]*|[ \t]+(?:-|to|~)[ \t]+|-(?=\S))"
_SPACED_LINK = rf"(?:[ \t]*{_ARROW}[ \t]*|[ \t]+(?:-|to|~)[ \t]+)"
_NUMBER = r"[-+−]?(?:\d++(?:\.\d*+)?|\.\d++)(?:[eE][-+]?\d++)?"
_WORD = r"""(?:"[^"]+"|'[^']+'|\w[\w.+#'’]*+)"""
_NAME = r"""(?:"[^"]+"|\w[\w.+#'’]*+(?:-\w[\w.]*+)*+)"""
_WORDS = rf"{_NAME}(?: (?!to |weight)[^\W\d][\w.'’-]*+){{0,5}}"
_NAMED = r"(?:(?:with )?(?:w|wt|weight|cost|len|length|label|distance)['\"]? *[:=]? *)"
_END = r"(?:[ \t]*[,;][ \t]*|[ \t]+(?:and )?|\.?$)"
_BULLET = re.compile(
    r"\s*(?:[-*•+] +|\d+[.)] +|\[\d+\] +|(?:edges?|links?|e) ?\d* *[:=] *)?", re.IGNORECASE
)
_VERTICES = re.compile(r"\s*(?:vertices|nodes|v) *[:=] *[{\[]?(.+?)[}\]]?\s*", re.IGNORECASE)
_SHAPE = re.compile(r"shape \((\d{1,9}), \1\)>")
_DIRECTED = re.compile(r"(?<![<-])-+>|→|=>|<- ")


def _weight(before: str, after: str) -> str:
    """It must not be the start of the next edge."""
    plain = rf"(?:{before}{_NAMED}?(?P<w>{_NUMBER}(?:,\d++$)?)(?!{after}|[\w.])"
    return plain + rf"|[ \t]*[(\[{{]['\"]?{_NAMED}?(?P<b>{_NUMBER})[)\]}}])?"


@dataclass(frozen=True)
class _Style:
    """`sign` is what a line must hold for this way of writing to be evident."""

    edge: re.Pattern[str]
    sign: re.Pattern[str]


def _style(edge: str, sign: str) -> _Style:
    return _Style(re.compile(edge), re.compile(sign))


_BEFORE = r"(?:[ \t]*[:=,;][ \t]*|[ \t]+)"
_AFTER_WORDS = r"(?:[ \t]*[:=][ \t]*|[ \t]+)"
_STYLES = (
    # In a chain, the next edge starts at this one's second end.
    _style(
        rf"(?P<u>{_WORD}){_LINK}(?:(?=(?P<c>{_WORD}){_LINK})"
        rf"|(?P<v>{_WORD}){_weight(_BEFORE, _LINK)}{_END})",
        rf"\w-\w|{_SPACED_LINK}",
    ),
    _style(
        (
            rf"(?P<u>{_WORDS}){_SPACED_LINK}(?P<v>{_WORDS}){_weight(_BEFORE, _SPACED_LINK)}"
            r"(?:[ \t]*[,;][ \t]*|$)"
        ),
        _SPACED_LINK,
    ),
    _style(
        rf"[(\[{{] *(?P<u>{_NAME}|'[^']+') *[,; ] *"
        rf"(?P<v>{_NAME}|'[^']+')(?: *, *(?P<i>{_NUMBER}))? *[)\]}}]"
        rf"{_weight(f'(?:{_BEFORE}| *-> *)', '_')}(?:{_END}|(?=\())",
        r"^[(\[{]",
    ),
    _style(
        rf"(?P<u>{_NAME}),(?P<v>{_NAME})(?:[,:](?P<w>{_NUMBER}))?(?:[ \t]*;[ \t]*|[ \t]+|$)",
        r"^[^\s,;]+,[^\s;]*[^\s,;][ ;]+[^\s,;]+,[^\s,]|^\w+,\w+:",
    ),
    _style(
        (
            rf"(?P<u>{_NAME})(?:[ \t]+|, *(?=\S+ *[:=]))"
            rf"(?P<v>{_NAME}){_weight(_AFTER_WORDS, '_')}(?:[ \t]*[,;][ \t]*|$)"
        ),
        r"[:=(\[]|^\d+ \d+( \S+)? *[,;] *\d+ \d|^\w \w( \S+)? *[,;] *\w \w|;$",
    ),
)

Typed = tuple[str, str, str | None]


def _edges(style: _Style, text: str) -> list[Typed] | None:
    """All edges on a line, or None if any of it is left over."""
    text, edges, place = text.split(" #")[0].strip(), [], 0
    while place < len(text):
        if not (match := style.edge.match(text, place)):
            return None
        found, place = match.groupdict(), match.end()
        u, v = (end.strip("\"'") for end in (found["u"], found["v"] or found["c"]))
        edges.append((u, v, found.get("w") or found.get("b") or found.get("i")))
    return edges


def _bare(text: str) -> str:
    bullet = _BULLET.match(text)
    return text[bullet.end() if bullet else 0 :]


def _sample(source: Source) -> list[str]:
    # A long line is judged by its start, up to where an edge must end.
    return [
        _bare(
            text if len(text) < 2000 else re.sub(r"(?<=[^,;])[,;]? [^,;]{0,200}$", "", text[:1999])
        )
        for _, text in source.first_lines
        if not _VERTICES.fullmatch(text[:2000])
    ]


def _find_style(source: Source) -> tuple[_Style, int] | None:
    """The style that fits all lines below the shortest title, and the lines of that title."""
    lines = [text for text in _sample(source) if text.strip()]
    found = []
    for style in _STYLES:
        fits = [_edges(style, text) is not None for text in lines]
        skip = fits.index(True) if any(fits[:5]) else len(lines)
        signs = [style.sign.search(text.strip()) is not None for text in lines[skip:]]
        is_titled = not any(
            re.search(r"^(?!IGRAPH).*(\d\s+\d|\w-\w| - |->)", text) for text in lines[:skip]
        )
        if signs and all(fits[skip:]) and is_titled and 2 * sum(signs) >= len(signs):
            found.append((style, skip))
    return min(found, key=lambda each: each[1], default=None)


def _are_names(lines: list[str]) -> bool:
    """Whether `Jean-Luc Mary-Ann` or `(0, 1) (1, 1)` is one edge between two such vertices."""
    rows = [re.findall(r"\([^()]*\)|[^\s,;]+", text) for text in lines]
    if not all(
        len(row) in (2, 3) and all(re.search(r"\w-\w|^\(", c) for c in row[:2]) for row in rows
    ):
        return False
    if any(len(row) == 3 and re.search(r"\w-\w|^\(", row[2]) for row in rows):
        return False
    names = [cell for row in rows for cell in row[:2]]
    parts = [part for name in set(names) for part in re.findall(r"\w+", name)]
    if len(set(names)) < len(names) or len(rows[0]) == 3:
        return True
    return len(set(parts)) == len(parts) and max(map(len, parts), default=0) > 2


def looks_like(source: Source) -> bool:
    if (found := _find_style(source)) is None:
        return False
    lines, skip = [text for text in _sample(source) if text.strip()], found[1]
    if any(ends_among(re.split(r"[,;\t ]+", text.strip())) for text in lines[:skip]):
        return False
    return not _are_names(lines[skip:])


def _lines(source: Source, builder: Builder) -> Iterator[tuple[int, str]]:
    for line, text in source.lines():
        if listed := _VERTICES.fullmatch(text[:20_000]):
            names = re.split(r"[,;\s]+", listed[1])
            for name in names if len(names) > 1 else ():
                builder.vertex(name, line)
        elif text := _bare(text).strip():
            yield line, text


def read(source: Source) -> Content:
    style, skip = _find_style(source) or (_STYLES[0], 0)
    builder = Builder(source)
    for place, (line, text) in enumerate(_lines(source, builder)):
        if place < skip:
            source.note(f"Line {line} was skipped as a title.")
        elif (edges := _edges(style, text)) is None:
            raise fault(line, f"{quoted(text)} is not written like the other edges.")
        else:
            for edge in edges:
                builder.edge(*edge, line)
    if _DIRECTED.search(source.opening):
        builder.drop_directions()
    if shape := _SHAPE.search(source.text[:400]):
        builder.fill_up(int(shape[1]), 1)
    builder.add_counted_vertices()
    return builder.graph(sort_numbers=True)
