"""Node-link JSON, as NetworkX and D3 write it."""

import json
import re
from typing import Any

from thqaoa_core.formats.builder import Builder, weight_attribute
from thqaoa_core.formats.source import Source, fault
from thqaoa_core.problems.graph import Graph
from thqaoa_core.support.errors import InputError


def looks_like(source: Source) -> bool:
    return re.match(r'(\[\s*)?\{\s*("|\}|$)', source.opening) is not None


def _fields(item: Any, plain_names: tuple[str, ...]) -> dict[str, Any]:
    if isinstance(item, dict):
        return {name.lower(): value for name, value in item.items() if value is not None}
    return dict(zip(plain_names, item if isinstance(item, list) else [item], strict=False))


def _key(value: Any) -> str:
    if isinstance(value, dict):  # D3 replaces an end by its whole node.
        value = value.get("id", value.get("name"))
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _build(document: Any, source: Source) -> Graph:
    top = {"edges": document} if isinstance(document, list) else _fields(document, ())
    nodes, links = top.get("nodes", []), top.get("edges", top.get("links"))
    if not isinstance(nodes, list) or not isinstance(links, list):
        raise InputError("Node-link JSON needs a list 'nodes' and a list 'edges' or 'links'.")
    builder = Builder(source)
    if top.get("directed") is True:
        builder.drop_directions()
    for number, item in enumerate(nodes, 1):
        node = _fields(item, ("id",))
        name = node.get("label", node.get("name", ""))
        builder.new_vertex(_key(node.get("id", name or number - 1)), str(name), number)
    keys = list(builder.places)
    by_place = not any("id" in _fields(item, ("id",)) for item in nodes)
    for number, item in enumerate(links, 1):
        link = _fields(item, ("source", "target", "weight"))
        ends = link.pop("source", link.pop("from", None)), link.pop("target", link.pop("to", None))
        if None in ends:
            raise fault(number, "this edge needs a source and a target.")
        u, v = (
            keys[end] if by_place and type(end) is int and 0 <= end < len(keys) else _key(end)
            for end in ends
        )
        if nodes:
            u, v = builder.declared(u, number), builder.declared(v, number)
        name = weight_attribute(link, source)
        builder.edge(u, v, str(link[name]) if name else None, number)
    return builder.graph(sort_numbers=not nodes)


def read(source: Source) -> Graph:
    try:
        document = json.loads(source.text)
    except json.JSONDecodeError as error:
        raise fault(error.lineno, f"the JSON is broken ({error.msg}).") from None
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply, or holds an endless number.") from None
    # Parsed JSON has no line numbers, so places in its lists stand in for them.
    try:
        graph = _build(document, source)
    except InputError as error:
        raise InputError(re.sub(r"^Line ", "List item ", str(error))) from None
    source.notes[:] = [note.replace("on line ", "at list item ") for note in source.notes]
    return graph
