"""Graphs as files that read back the same."""

import csv
import io
from xml.sax.saxutils import quoteattr

from thqaoa_core.formats.cells import escape_cell
from thqaoa_core.problems.graph import Graph


def edge_list_text(graph: Graph) -> str:
    """CSV. A row for each vertex comes first if the edges alone would lose one or its place."""
    labels = [escape_cell(label) for label in graph.labels]
    seen = list(dict.fromkeys(end for edge in graph.edges for end in edge[:2]))
    counting = [str(i) for i in range(graph.n + 1)]
    numbered = labels in (counting[:-1], counting[1:])
    buffer = io.StringIO()
    buffer.write("source,target,weight\n")
    writer = csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    if len(seen) < graph.n or not numbered:
        writer.writerows([label, "", ""] for label in labels)
    for i, j, weight in graph.edges:
        plain = int(weight) if weight.is_integer() and abs(weight) < 1e15 else weight
        writer.writerow([labels[i], labels[j], plain])
    return buffer.getvalue()


def graphml_text(graph: Graph) -> str:
    ids = [quoteattr(label) for label in graph.labels]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>',
        '  <graph edgedefault="undirected">',
        *(f"    <node id={name}/>" for name in ids),
        *(
            f'    <edge source={ids[i]} target={ids[j]}><data key="weight">{weight!r}</data></edge>'
            for i, j, weight in graph.edges
        ),
        "  </graph>",
        "</graphml>",
    ]
    return "\n".join(lines) + "\n"
