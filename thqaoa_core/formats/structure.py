"""What nested lists and dicts mean: edges, records, neighbours, columns or a matrix."""

import re
from collections.abc import Iterator
from typing import Any

from thqaoa_core.formats import edge_list, matrix
from thqaoa_core.formats.builder import Builder, Content, weight_attribute, whole_label
from thqaoa_core.formats.cells import Table
from thqaoa_core.formats.columns import ends_among
from thqaoa_core.formats.numbers import is_whole
from thqaoa_core.formats.source import Row, Source, fault, quoted
from thqaoa_core.support.errors import InputError

_PARTS = {
    "count": r"n|nv|order|size|dim|(n|num|number_?of|no)_?(nodes|vertices|qubits|var\w*)"
    r"|(node|vertex)_?count",
    "nodes": r"nodes|vertices|vertexes|v|labels|names|(node|vertex)_?list",
    "edges": r"|edges|links|arcs|e|(weighted_)?edge_?(list|index)?|connections|q|qubo|quadratic"
    r"|adj(acency)?(_?(list|matrix))?|(weight_)?matrix|couplings",
    "weights": r"(edge_?)?weights?|w",
}
_WRAPPERS = ("graph", "elements", "network", "data")
_TEXT_PAIR = re.compile(r"[(\[]?\s*'?([^\s,'()]+?)'?\s*(?:,|--|->|-)\s*'?([^\s,'()-]+)'?\s*[)\]]?")
_SHAPES = "a list of edges, a dict of neighbours or a matrix"


def _part(name: Any, value: Any) -> str | None:
    found = next((p for p, names in _PARTS.items() if re.fullmatch(names, str(name).lower())), None)
    if isinstance(value, str):
        return "count" if found in ("count", "nodes") and is_whole(value) else None
    return found if isinstance(value, list | dict) and found != "count" else None


def as_document(variables: dict[Any, Any]) -> Any:
    """A program's variables. If only one can hold the graph, its name does not matter."""
    lists = [
        name
        for name, value in variables.items()
        if not isinstance(value, str) and _part(name, value) not in ("nodes", "count")
    ]
    if len(lists) == 1:
        rest = {name: value for name, value in variables.items() if name != lists[0]}
        return rest | {"": variables[lists[0]]} if rest else variables[lists[0]]
    if any(_part(name, value) == "edges" for name, value in variables.items()):
        return variables
    if ends_among(list(map(str, variables))):
        return variables
    raise InputError(f"Expected {_SHAPES}. Of several lists, name one 'edges'.")


def _text(value: Any) -> str:
    if isinstance(value, str):
        return whole_label(value)
    if isinstance(value, dict):  # D3 replaces an end by its whole node.
        value = value.get("id", value.get("name", value.get("label")))
    if isinstance(value, list | tuple):
        return f"({', '.join(map(_text, value))})"
    return "" if value is None else str(value)


def _numbered(items: Any, line: int = 0) -> Iterator[tuple[int, Any]]:
    for number, item in enumerate(items, 1):
        yield getattr(item, "line", line or number), item


def _fields(record: dict[Any, Any]) -> dict[str, Any]:
    inner: dict[Any, Any] = next(
        (record[k] for k in ("data", "attributes") if isinstance(record.get(k), dict)), {}
    )
    return {str(key).lower(): value for key, value in (record | inner).items() if value is not None}


class _Graph:
    def __init__(self, source: Source) -> None:
        self.source, self.builder = source, Builder(source)
        self.has_nodes, self.by_place = False, list[str]()

    def declare(self, nodes: Any) -> None:
        records = (
            [n | {"id": k} if isinstance(n, dict) else k for k, n in nodes.items()]
            if isinstance(nodes, dict)
            else nodes
        )
        has_ids = False
        for line, item in _numbered(records):
            if isinstance(item, list) and len(item) == 2 and isinstance(item[1], dict):
                item = item[0]  # A vertex with its attributes.
            node = _fields(item) if isinstance(item, dict) else {"id": item}
            name, key = _text(node.get("label", node.get("name"))), node.get("id", node.get("key"))
            has_ids = has_ids or key is not None
            self.builder.new_vertex(_text(key) or name or str(len(self.builder.labels)), name, line)
        self.has_nodes = bool(records)
        if not has_ids or not any(map(is_whole, self.builder.places)):
            self.by_place = list(self.builder.places)

    def _end(self, value: Any, line: int) -> str:
        key = _text(value)
        if self.by_place and is_whole(key) and 0 <= int(key) < len(self.by_place):
            return self.by_place[int(key)]
        return self.builder.declared(key, line) if self.has_nodes else key

    def edge(self, u: Any, v: Any, weight: Any, line: int) -> None:
        if isinstance(weight, dict):
            weight = weight.get(weight_attribute(map(str, weight), self.source) or "")
        weight = None if weight in (None, "None", "null") else str(weight)
        self.builder.edge(self._end(u, line), self._end(v, line), weight, line)

    def item(self, item: Any, line: int) -> None:
        if isinstance(item, dict):
            fields = _fields(item)
            if (ends := ends_among(list(fields))) is None:
                raise fault(line, "this edge needs a source and a target.")
            u, v = (fields.pop(name) for name in [list(fields)[place] for place in ends])
            return self.edge(u, v, fields, line)
        if isinstance(item, str) and (pair := _TEXT_PAIR.fullmatch(item[:500])):
            return self.edge(pair[1], pair[2], None, line)
        if not isinstance(item, list):
            raise fault(line, f"expected a pair such as (0, 1), not {quoted(str(item))}.")
        if len(item) == 2 and isinstance(item[0], list) and not isinstance(item[1], list):
            item = [*item[0], item[1]]  # A pair, then its weight.
        if len(item) == 4 and isinstance(item[3], dict):
            item = [*item[:2], item[3]]  # Without a multigraph's key.
        if len(item) not in (2, 3):
            raise fault(
                line, f"an edge is two vertices and perhaps a weight, not {len(item)} items."
            )
        return self.edge(item[0], item[1], item[2] if len(item) == 3 else None, line)

    def neighbours(self, vertex: Any, others: Any, line: int) -> None:
        self.builder.lists_both_ways = True
        if not self.has_nodes:
            self.builder.vertex(_text(vertex), line)
        if isinstance(others, dict):
            for other, weight in others.items():
                self.edge(vertex, other, weight, line)
            return
        if isinstance(vertex, tuple):
            others = [[other, None] for other in others]
        for other in others:
            if isinstance(other, dict):
                other = _fields(other)
                other = [
                    other.pop(
                        next((k for k in ("id", "to", "target", "node") if k in other), ""), None
                    ),
                    other,
                ]
            self.item([_text(vertex), *other] if isinstance(other, list) else [vertex, other], line)

    def mapping(self, edges: dict[Any, Any]) -> None:
        for line, (key, value) in _numbered(edges.items()):
            is_weight = isinstance(value, str) or (
                isinstance(value, dict)
                and isinstance(key, tuple)
                and all(isinstance(k, str) for k in value)
            )
            if is_weight and isinstance(key, tuple):
                self.item([list(key), value], line)
            elif is_weight and (pair := _TEXT_PAIR.fullmatch(key[:500])):
                self.edge(pair[1], pair[2], value, line)
            elif isinstance(value, list | dict):
                self.neighbours(key, value, getattr(value, "line", line))
            else:
                raise InputError(f"Expected {_SHAPES}, but {quoted(str(key))} has a single value.")


def _table(rows: list[Row], source: Source) -> Content:
    table = Table(source, rows)
    return (matrix if matrix.looks_like(table) else edge_list).read_table(table)


def _as_table(data: dict[Any, Any]) -> list[Row] | None:
    """A data frame, by its columns or split into names and rows."""
    if isinstance(data.get("columns"), list) and isinstance(data.get("data"), list):
        rows = [data["columns"], *data["data"]]
        if not all(isinstance(row, list) for row in rows):
            return None
    else:
        columns = [list(c.values()) if isinstance(c, dict) else c for c in data.values()]
        if not all(isinstance(c, list) and len(c) == len(columns[0]) for c in columns):
            return None
        cells = {_text(cell) for column in columns for cell in column}
        keys = {key for column in data.values() if isinstance(column, dict) for key in column}
        ends = ends_among(list(map(str, data)))
        if ends is None or (cells | keys) & data.keys():
            return None
        names = [{ends[0]: "source", ends[1]: "target"}.get(i, n) for i, n in enumerate(data)]
        rows = [names, *zip(*columns, strict=True)]
    return [(number, list(map(_text, row))) for number, row in enumerate(rows, 1)]


def _lists_neighbours(rows: list[Any]) -> bool:
    """Row i names the neighbours of i, if each of those names i in turn."""
    if not all(isinstance(row, list) and getattr(row, "bracket", "[") != "(" for row in rows):
        return False
    if (
        {len(row) for row in rows} <= {2}
        or len(rows) > 1000
        or any(len(set(map(str, row))) < len(row) for row in rows[:3])
    ):
        return False
    arcs = [
        (str(i), _text(e[0] if isinstance(e, list) and e else e))
        for i, row in enumerate(rows)
        for e in row
    ]
    return len(set(arcs)) == len(arcs) and set(arcs) == {(v, u) for u, v in arcs if u != v}


def _parts(document: Any, source: Source) -> dict[str, Any]:
    if not isinstance(document, dict) or _as_table(document):
        return {"edges": document}
    parts: dict[str, Any] = {}
    for name, value in document.items():
        part = _part(name, value)
        if part and parts.setdefault(part, value) is not value and part == "edges":
            raise InputError(f"Two entries could hold the edges, one being {quoted(name)}.")
    # In a dict of neighbours, a vertex may well be called e.
    only_letters = all(
        len(name) == 1 and isinstance(v, list | dict) for name, v in document.items()
    )
    if (
        "edges" not in parts
        or (only_letters and not {"nodes", "edges"} <= parts.keys())
        or (only_letters and len(document) > len(parts))
    ):
        inner = next(
            (document[n] for n in _WRAPPERS if isinstance(document.get(n), list | dict)), None
        )
        return _parts(inner, source) if inner else {"edges": document}
    if document.get("directed") in (True, "True", "true"):
        Builder(source).drop_directions()
    if unused := [
        n
        for n, v in document.items()
        if v and not _part(n, v) and isinstance(v, list | dict) and n != "graph"
    ]:
        source.note(f"The entry {quoted(str(unused[0]))} was not used.")
    if source.as_qubo and (
        lost := {"linear", "offset", "h"}
        & {n for n, v in document.items() if v not in ("0", "0.0")}
    ):
        raise InputError(f"The entry {min(lost)!r} is not read. Give the QUBO as one matrix.")
    if isinstance(parts["edges"], dict) and any(
        _part(*e) == "edges" and len(e[0]) > 1 for e in parts["edges"].items()
    ):
        return parts | _parts(parts["edges"], source)
    return parts


def build(document: Any, source: Source) -> Content:
    parts, graph = _parts(document, source), _Graph(source)
    edges = parts["edges"]
    if not isinstance(edges, list | dict):
        raise InputError(f"Expected {_SHAPES}.")
    if isinstance(edges, dict) and (rows := _as_table(edges)):
        return _table(rows, source)
    is_flat = isinstance(edges, list) and all(
        isinstance(row, list) and not any(isinstance(cell, list | dict) for cell in row)
        for row in edges[:1001]
    )
    by_vertex = isinstance(edges, list) and bool(edges) and _lists_neighbours(edges)
    if is_flat and len(edges) == 2 and len(edges[0]) == len(edges[1]) > 3:
        source.note("The two rows were read as the sources and the targets of the edges.")
        edges = [list(pair) for pair in zip(*edges, strict=True)]
    elif is_flat and 0 < len(edges) <= 1001 and not by_vertex:
        rows = [(line, list(map(_text, row))) for line, row in _numbered(edges)]
        is_tuples = getattr(edges[0], "bracket", "") == "(" and len(edges[0]) < 4
        if not is_tuples and matrix.looks_like(table := Table(source, rows)):
            names = list(map(_text, parts.get("nodes", ())))
            return matrix.read_table(table, names)
    if "nodes" in parts:
        graph.declare(parts["nodes"])
    if isinstance(edges, dict):
        graph.mapping(edges)
    elif by_vertex or (
        graph.has_nodes
        and edges
        and all(isinstance(r, list) and all(isinstance(e, dict) for e in r) for r in edges)
    ):
        source.note("Each row was read as the neighbours of one vertex.")
        vertices = list(graph.builder.places) or list(map(str, range(len(edges))))
        for vertex, (line, row) in zip(vertices, _numbered(edges), strict=False):
            graph.neighbours(vertex, row, line)
    else:
        weights = parts.get("weights")
        if weights is not None and (not isinstance(weights, list) or len(weights) != len(edges)):
            raise InputError(f"The weights must be a list of {len(edges):,}, one for each edge.")
        for place, (line, item) in enumerate(_numbered(edges, getattr(edges, "line", 0))):
            graph.item(
                [*item, weights[place]] if weights and isinstance(item, list) else item, line
            )
    if "count" in parts:
        graph.builder.fill_up(int(parts["count"]), 1)
    if isinstance(edges, dict):
        graph.builder.drop_absent_ties()
    return graph.builder.graph(sort_numbers=not graph.has_nodes)


def build_without_lines(document: Any, source: Source) -> Content:
    """Parsed JSON has no line numbers, so places in its lists stand in for them."""
    try:
        content = build(document, source)
    except InputError as error:
        raise InputError(re.sub(r"^Line ", "List item ", str(error))) from None
    source.notes[:] = [note.replace("on line ", "at list item ") for note in source.notes]
    return content
