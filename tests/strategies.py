"""Hypothesis strategies for graphs with awkward labels and weights."""

from itertools import combinations

from hypothesis import strategies as st

from thqaoa_core import Graph
from thqaoa_core.problems.graph import clean_label

AWKWARD = [
    "=1+1",
    "'=x",
    "@a",
    "-1",
    "+2",
    "#x",
    "a,b",
    'q"q',
    "<b>",
    "source",
    "1",
    "1.0",
    "007",
    "a;b",
    "%",
    "{",
]
labels = st.one_of(st.sampled_from(AWKWARD), st.text(max_size=6).map(clean_label).filter(bool))
weights = st.one_of(st.just(1.0), st.integers(-5, 5), st.floats(1e-6, 1e18), st.floats(-9, -1e-3))


@st.composite
def graphs(draw):
    names = draw(st.lists(labels, min_size=2, max_size=7, unique=True))
    pairs = draw(st.lists(st.sampled_from(list(combinations(range(len(names)), 2))), unique=True))
    return Graph(tuple(names), tuple((i, j, draw(weights)) for i, j in pairs))
