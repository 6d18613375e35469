from collections import Counter

import pytest

from thqaoa_core import Graph, InputError, Instance, generate_graph
from thqaoa_core.problems.generators import FAMILIES, WEIGHTINGS

# Stored links name a recipe, so these must hold in every release and with every NetworkX.
FAMILY_DIGESTS = {
    "gnp": "e20ec385c4",
    "regular": "990531a71a",
    "barabasi-albert": "074f26c2fd",
    "small-world": "59b759dba4",
    "cycle": "9b329448f9",
    "path": "20236e1888",
    "complete": "3ac62c0c8f",
    "bipartite": "2329cbde49",
    "grid": "d0044493f6",
    "planted": "e5c77015e0",
    "petersen": "d6303ef0a0",
    "heawood": "052e2882f4",
    "dodecahedron": "f4f4589269",
    "florentine": "0e37dc989a",
    "karate": "2c39667c87",
    "karate-weighted": "e4ed6dd415",
}
WEIGHT_DIGESTS = {
    "none": "e20ec385c4",
    "integer": "8e2d6a8485",
    "real": "463f3bc102",
    "signed": "fab3c9dc75",
}


def test_a_recipe_always_gives_the_same_graph():
    assert {name: generate_graph(name, seed=5).digest[:10] for name in FAMILIES} == FAMILY_DIGESTS
    weighted = {name: generate_graph("gnp", seed=5, weights=name) for name in WEIGHTINGS}
    assert {name: graph.digest[:10] for name, graph in weighted.items()} == WEIGHT_DIGESTS


@pytest.mark.parametrize("degree", [1, 3, 8, 9])
def test_regular_graphs_are_regular(degree):
    ends = Counter(
        v for edge in generate_graph("regular", n=10, degree=degree).edges for v in edge[:2]
    )
    assert list(ends.values()) == [degree] * 10


def test_the_karate_club_comes_with_and_without_its_weights():
    assert generate_graph("karate").total_weight == 78
    assert generate_graph("karate-weighted").total_weight == 231


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: generate_graph("regular", n=7, degree=3), "must be even"),
        (lambda: generate_graph("grid", rows=100, columns=100), "limit is 1,000"),
        (lambda: generate_graph("gnp", q=2), "Choose 0 to 1"),
        (lambda: generate_graph("gnp", m=2), "no parameter"),
        (lambda: Graph.from_edges([(0, 0)]), "loop"),
        (lambda: Graph.from_edges([(0, 1, float("inf"))]), "not a finite"),
        (lambda: Instance(generate_graph("gnp", q=0), "maxcut"), "no edges"),
        (lambda: Instance(generate_graph("path", n=3), "cover", 9), "Choose 1 to"),
        (lambda: Instance(generate_graph("path", n=3), "cover"), "needs k"),
    ],
)
def test_impossible_input_says_what_to_change(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
