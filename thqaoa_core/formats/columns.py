"""What the names at the head of a table's columns mean."""

import re
from functools import lru_cache

_VERTEX = "(node|vertex|id|nodeid|name|person|index|city|user|actor|character|label|gene|protein)"
_SOURCE = re.compile(
    rf"(sources?|from|src|start|origin|tail|ego|sender|von|quelle|origen|de){_VERTEX}?"
    rf"|({_VERTEX}|end|endnodes|v|n|var|x)(1|a|from|i|u)"
)
_TARGET = re.compile(
    rf"(targets?|to|dst|dest|destination|end|head|alter|receiver|nach|ziel|destino|vers){_VERTEX}?"
    rf"|({_VERTEX}|end|endnodes|v|n|var|x)(2|b|to|j|v)"
)
_SHORT_PAIRS = (("u", "v"), ("i", "j"), ("s", "t"), ("row", "col"), ("row", "column"))
WEIGHTS = ["weight", "weights", "edgeweight", "w", "wt", "value", "cost", "strength", "capacity"]
WEIGHTS += ["distance", "length", "count", "score", "gewicht", "poids", "peso", "tie", "freq"]
WEIGHTS += ["v3", "x3", "val", "coefficient", "bias"]
ROW_NUMBER = re.compile(r"|(edge|link|row|line)?(id|no|nr|num|number|index|idx|key)?|unnamed0")
VERTEX = re.compile(
    rf"{_VERTEX}s?|friend|partner|neighbou?r|follow(er|ee|s|ed)|parent|child|author|coauthor"
)


def heading(cell: str) -> str:
    """A column name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", cell[:80].lower())


def ends_among(cells: list[str]) -> tuple[int, int] | None:
    """The places of the source and the target.

    >>> ends_among(["id", "To", "From"]), ends_among(["i", "j"]), ends_among(["a", "b"])
    ((2, 1), (0, 1), None)
    """
    return _ends_among(tuple(cells[:50]))


@lru_cache(maxsize=16)
def _ends_among(cells: tuple[str, ...]) -> tuple[int, int] | None:
    names = list(map(heading, cells))
    found = [
        [i for i, name in enumerate(names) if end.fullmatch(name)] for end in (_SOURCE, _TARGET)
    ]
    if all(found):
        return found[0][0], found[1][0]
    pair = next((pair for pair in _SHORT_PAIRS if set(pair) <= set(names)), None)
    return (names.index(pair[0]), names.index(pair[1])) if pair else None
