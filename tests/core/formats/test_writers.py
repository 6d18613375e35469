import csv

import networkx
import pytest
from hypothesis import given, settings

from tests.strategies import graphs
from thqaoa_core import Graph, generate_graph
from thqaoa_core.formats import read_bytes
from thqaoa_core.formats.writers import edge_list_text, graphml_text


@pytest.mark.parametrize("write", [edge_list_text, graphml_text])
@settings(max_examples=150)
@given(graph=graphs())
def test_a_downloaded_graph_reads_back_the_same(write, graph):
    assert read_bytes(write(graph).encode()).content == graph


def test_a_numbered_graph_is_written_as_plain_edges():
    graph = generate_graph("gnp", n=9)
    assert len(edge_list_text(graph).splitlines()) == len(graph.edges) + 1
    assert read_bytes(edge_list_text(graph).encode()).content == graph


def test_labels_cannot_become_formulas():
    text = edge_list_text(Graph.from_edges([("=1+1", "@x"), ("+a", "-b")]))
    assert not any(
        cell.startswith(tuple("=@+-")) for row in csv.reader(text.splitlines()) for cell in row
    )


def test_networkx_reads_our_graphml():
    parsed = networkx.parse_graphml(graphml_text(Graph.from_edges([("<a>", "b&c", 2.5)])))
    assert list(parsed.edges(data="weight")) == [("<a>", "b&c", 2.5)]
