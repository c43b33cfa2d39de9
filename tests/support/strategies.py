"""Hypothesis strategies for small graphs of every kind."""

from hypothesis import strategies as st

from support.families import partner
from support.specs import Spec


@st.composite
def specs(draw, most_vertices=6, directions=None, multi=True):
    n = draw(st.integers(0, most_vertices))
    directions = directions or draw(st.sampled_from([[False], [True], [False, True]]))
    node_labels, edge_labels = (st.integers(0, draw(st.integers(0, 2))) for _ in range(2))
    vertex = st.integers(0, max(n - 1, 0))
    edge = st.tuples(vertex, vertex, st.sampled_from(directions), edge_labels)
    edges = draw(st.lists(edge, max_size=2 * n))
    if not multi or draw(st.booleans()):
        edges = {e[:2] if e[2] else frozenset(e[:2]): e for e in edges}.values()
    return Spec(tuple(draw(node_labels) for _ in range(n)), tuple(edges))


@st.composite
def spec_pairs(draw, **options):
    spec = draw(specs(**options))
    return spec, partner(spec, draw(st.randoms(use_true_random=False)))
