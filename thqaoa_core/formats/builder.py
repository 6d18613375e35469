"""Collects a file's vertices and edges, and reports what was merged or dropped."""

from collections import Counter
from collections.abc import Iterable

from thqaoa_core.formats.source import Source, fault, is_whole, quoted, whole
from thqaoa_core.problems.graph import (
    MAX_LABEL_LENGTH,
    Graph,
    check_vertex_count,
    check_weight,
    clean_label,
)
from thqaoa_core.support.errors import InputError

_REPORTS = {
    "loop": "Dropped {count} (first on line {line}): an edge needs two different ends.",
    "repeated edge": "Merged {count} (first on line {line}). Weights are not added up.",
    "reversed edge": "Merged {count} (first on line {line}): both directions make one edge.",
    "conflicting weight": (
        "Ignored {count} (first on line {line}): an edge listed again keeps its first weight. "
        "To use another, list the edge once."
    ),
    "missing weight": "Took 1 for {count} (first on line {line}).",
}


class Builder:
    """Vertices are known by a key, which is also the label unless one is given."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.places: dict[str, int] = {}
        self.labels: list[str] = []
        self.weights: dict[tuple[int, int], float] = {}
        self.listed = 0
        self._events: Counter[str] = Counter()
        self._first_lines: dict[str, int] = {}

    def _record(self, event: str, line: int) -> None:
        self._events[event] += 1
        self._first_lines.setdefault(event, line)

    def vertex(self, key: str, line: int) -> int:
        if key not in self.places:
            self.declare(len(self.labels) + 1, line)
            self.places[key] = len(self.labels)
            self.labels.append("")
            self.rename(key, key, line)
        return self.places[key]

    def rename(self, key: str, name: str, line: int) -> None:
        label = clean_label(name) or clean_label(key)
        if not 0 < len(label) <= MAX_LABEL_LENGTH:
            raise fault(line, f"a vertex needs a label of 1 to {MAX_LABEL_LENGTH} characters.")
        self.labels[self.places[key]] = label

    def new_vertex(self, key: str, name: str, line: int) -> None:
        if key in self.places:
            raise fault(line, f"the vertex {quoted(key)} is declared twice.")
        self.vertex(key, line)
        self.rename(key, name, line)

    def declare(self, count: int, line: int) -> None:
        if count < 0:
            raise fault(line, f"there cannot be {count} vertices.")
        try:
            check_vertex_count(count)
        except InputError as error:
            raise fault(line, str(error)) from None

    def number_vertices(self, count: int, first: int, line: int) -> None:
        self.declare(count, line)
        for number in range(first, first + count):
            self.vertex(str(number), line)

    def numbered(self, text: str, line: int) -> str:
        """The key of a declared vertex that is written as a number."""
        key = str(whole(text, line, "a vertex"))
        if key not in self.places:
            raise fault(line, f"vertex {key} is not among the {len(self.labels)} declared.")
        return key

    def declared(self, key: str, line: int) -> str:
        if key not in self.places:
            raise fault(line, f"the edge names the vertex {quoted(key)}, which is not declared.")
        return key

    def edge(self, u: str, v: str, weight: str | float | None, line: int) -> None:
        if weight is None or weight == "":
            self._record("missing weight", line)
            weight = 1.0
        elif isinstance(weight, str):
            weight = self.source.number(weight, line)
        try:
            check_weight(weight)
        except InputError as error:
            raise fault(line, str(error)) from None
        i, j = self.vertex(u, line), self.vertex(v, line)
        self.listed += 1
        if i == j:
            self._record("loop", line)
        elif (i, j) in self.weights or (j, i) in self.weights:
            earlier = (i, j) if (i, j) in self.weights else (j, i)
            self._record("repeated edge" if earlier == (i, j) else "reversed edge", line)
            if self.weights[earlier] != weight:
                self._record("conflicting weight", line)
        else:
            self.weights[i, j] = weight

    def check_edge_count(self, declared: int, line: int, advice: str = "") -> None:
        if declared not in (self.listed, len(self.weights)):
            verdict = "is cut short" if self.listed < declared else "has extra lines"
            cause = f"the header declares {declared:,} edges, but {self.listed:,} follow"
            raise fault(line, f"{cause}. The file {verdict}, or the header is wrong.{advice}")

    def drop_directions(self) -> None:
        self.source.note("The file is directed. Directions were dropped.")

    def _distinct_labels(self) -> list[str]:
        uses = Counter(self.labels)
        if len(uses) < len(self.labels):
            self.source.note("Some vertices share a label, so their numbers were added to it.")
        return [
            label if uses[label] == 1 else f"{label[: MAX_LABEL_LENGTH - 7]} ({place + 1})"
            for place, label in enumerate(self.labels)
        ]

    def graph(self, sort_numbers: bool = False) -> Graph:
        """`sort_numbers` orders the vertices by value if all labels are whole numbers."""
        if not self.labels:
            raise InputError("The file holds no vertices or edges.")
        if self._events["missing weight"] == self.listed:
            del self._events["missing weight"]
        for event, count in self._events.items():
            counted = f"{count:,} {event}{'s' * (count > 1)}"
            self.source.note(_REPORTS[event].format(count=counted, line=self._first_lines[event]))
        labels, order = self._distinct_labels(), list(range(len(self.labels)))
        if sort_numbers and all(map(is_whole, labels)):
            order.sort(key=lambda place: int(labels[place]))
        moved = {old: new for new, old in enumerate(order)}
        edges = tuple((moved[i], moved[j], weight) for (i, j), weight in self.weights.items())
        return Graph(tuple(labels[place] for place in order), edges)


def weight_attribute(names: Iterable[str], source: Source) -> str | None:
    """The edge attribute that holds the weight. The user hears of the others."""
    by_lower_case = {name.lower(): name for name in names}
    chosen = by_lower_case.pop("weight", None)
    if chosen is None and (chosen := by_lower_case.pop("value", None)):
        source.note(f"The edge attribute {chosen!r} was read as the weight.")
    others = [n for n in by_lower_case.values() if n not in ("source", "target", "id", "key")]
    if others and chosen is None:
        source.note(
            f"The edge attribute {quoted(others[0])} was not used. Name it 'weight' to use it.",
            "unused attribute",
        )
    return chosen
