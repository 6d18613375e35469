"""Graphviz's DOT. pydot reads some hundred edges a second, so it only judges this in a test."""

import re
from collections.abc import Iterator
from itertools import pairwise, product

from thqaoa_core.formats.builder import Builder, Content, weight_attribute
from thqaoa_core.formats.numbers import to_number
from thqaoa_core.formats.source import MAX_NESTING, Source, fault, quoted, too_deep

_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\n]*|^\#[^\n]*"
_HTML = r"<(?:[^<>]++|<[^<>]*+>)*+>"
_ID = rf'"(?:[^"\\]++|\\.)*+"|{_HTML}|-?[\w.]++'
_TOKEN = re.compile(
    rf'\n|{_COMMENT}|--|->|\[(?:"(?:[^"\\]++|\\.)*+"|{_HTML}|[^][<"])*+\]|{_ID}|[^\s;,]',
    re.S | re.M,
)
_ATTRIBUTE = re.compile(rf"({_ID})\s*=\s*({_ID})", re.S)
_OPENING = re.compile(
    rf"(?:\s|{_COMMENT})*+(?:strict\s+)?(?:di)?graph\s*(?:{_ID})?\s*\{{", re.S | re.M | re.I
)


def looks_like(source: Source) -> bool:
    return _OPENING.match(source.opening) is not None


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for token in _TOKEN.findall(text):
        if token != "\n" and not token.startswith(("/*", "//", "#")):
            yield token, line
        line += token.count("\n")


def _name(token: str) -> str:
    return token[1:-1].replace('\\"', '"').replace("\\\n", "") if token[0] in '"<' else token


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source, self.builder, self.tokens = source, Builder(source), _tokens(source.text)
        self.token, self.line = "", 1
        self.take()

    def take(self) -> str:
        taken, (self.token, self.line) = self.token, next(self.tokens, ("", self.line))
        return taken

    def attributes(self) -> dict[str, str]:
        found: dict[str, str] = {}
        while len(self.token) > 1 and self.token[0] == "[":
            found |= {_name(k).lower(): _name(v) for k, v in _ATTRIBUTE.findall(self.take())}
        return found

    def identifier(self) -> str:
        if not self.token:
            raise fault(self.line, "a brace is not closed. The file is cut short.")
        if (
            (len(self.token) == 1 and not self.token.isalnum() and self.token != "_")
            or self.token in ("--", "->")
            or self.token[0] == "["
        ):
            raise fault(self.line, f"expected a vertex, not {quoted(self.token)}.")
        return _name(self.take())

    def operand(self, defaults: dict[str, str], depth: int) -> list[str]:
        if self.token.lower() == "subgraph":
            self.take()
            if self.token != "{":
                self.identifier()
        if self.token == "{":
            return self.block(dict(defaults), depth + 1)
        line, name = self.line, self.identifier()
        if self.token == "=":  # An attribute of the graph.
            self.take()
            self.identifier()
            return []
        while self.token == ":":  # A port.
            self.take()
            self.identifier()
        self.builder.vertex(name, line)
        return [name]

    def weight(self, attributes: dict[str, str]) -> str | None:
        if attributes.keys() <= {"weight"}:
            return attributes.get("weight")
        if "weight" not in attributes and to_number(attributes.get("label", "")) is not None:
            self.source.note("The edges' labels were read as their weights.")
            return attributes["label"]
        numeric = [name for name, value in attributes.items() if to_number(value) is not None]
        return attributes.get(
            weight_attribute({*numeric, *attributes.keys() & {"weight"}}, self.source) or ""
        )

    def block(self, defaults: dict[str, str], depth: int) -> list[str]:
        """Reads from { to }, and returns the vertices between them."""
        if depth > MAX_NESTING:
            raise too_deep(self.line)
        self.take()
        inside: dict[str, None] = {}
        while self.token != "}":
            if (keyword := self.token.lower()) in ("node", "edge", "graph"):
                self.take()
                given = self.attributes()
                defaults |= given if keyword == "edge" else {}
                continue
            line, chain = self.line, [self.operand(defaults, depth)]
            while self.token in ("--", "->"):
                if self.take() == "->":
                    self.builder.drop_directions()
                chain.append(self.operand(defaults, depth))
            given = self.attributes()
            for left, right in pairwise(chain):
                weight = self.weight(defaults | given)
                for u, v in product(left, right):
                    self.builder.edge(u, v, weight, line)
            if len(chain) == len(chain[0]) == 1 and re.fullmatch(
                r"[^\\<|]{1,200}", given.get("label", "")
            ):
                self.builder.rename(chain[0][0], given["label"], line)
            inside |= dict.fromkeys(name for names in chain for name in names)
        self.take()
        return list(inside)


def read(source: Source) -> Content:
    parser, graphs = _Parser(source), []
    while parser.token:
        for _ in range(3):  # Up to: strict graph NAME
            if parser.token != "{":
                parser.identifier()
        if parser.token != "{":
            raise fault(parser.line, "a DOT graph starts like 'graph G {'.")
        parser.builder = Builder(source)
        parser.block({}, 1)
        graphs.append(parser.builder)
    return graphs[source.choose(len(graphs))].graph(sort_numbers=True)
