"""JSON: node-link documents from NetworkX, D3 and Cytoscape, and plain lists and dicts."""

import json
import re
from itertools import accumulate

from thqaoa_core.formats import python_list, structure
from thqaoa_core.formats.builder import Content
from thqaoa_core.formats.source import MAX_NESTING, Source, fault, too_deep
from thqaoa_core.support.errors import InputError


def looks_like(source: Source) -> bool:
    return re.match(r'(\[\s*)?\{\s*("[^"]*"\s*:|\}|$)', source.opening) is not None


def _check_nesting(text: str) -> None:
    brackets = re.sub(r'"(?:[^"\\]++|\\.)*+"?|[^][{}"]+', "", text)
    if max(accumulate(1 if b in "[{" else -1 for b in brackets), default=0) > MAX_NESTING:
        raise too_deep(None)


def read(source: Source) -> Content:
    _check_nesting(source.text)
    try:
        document = json.loads(source.text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        try:
            return python_list.read(source)  # Comments, single quotes or a record a line.
        except InputError:
            raise fault(error.lineno, f"the JSON is broken ({error.msg}).") from None
    # Parsed JSON has no line numbers, so places in its lists stand in for them.
    try:
        content = structure.build(document, source)
    except InputError as error:
        raise InputError(re.sub(r"^Line ", "List item ", str(error))) from None
    source.notes[:] = [note.replace("on line ", "at list item ") for note in source.notes]
    return content
