"""Every way through the reader gives the graph that networkx lists."""

import random
from collections import Counter

import networkx as nx
import pytest

from isohash._core.runtime.call import Call
from isohash.graph.reading import GraphReader

SHARED = [object() for _ in range(70)]
NAMES = {
    "small": lambda v: v,
    "signed": lambda v: (v - 35) * (1 + v % 2 * 2**61),
    "strings": lambda v: f"node {v}",
    "tuples": lambda v: (-v, "x"),
    "identical": SHARED.__getitem__,
    "only equal": lambda v: frozenset([v]),
    "a late stranger": lambda v: frozenset([v]) if v == 69 else v,
}


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_edges_and_labels(kind, name):
    rng, g = random.Random(0), kind()
    g.add_nodes_from(map(name, range(70)))
    ends = [(rng.randrange(70), rng.randrange(70)) for _ in range(900)] + [(3, 4)] * 9
    g.add_edges_from((name(u), name(v), {"w": rng.choice(["a", 1, 0.5])}) for u, v in ends)
    pair = tuple if g.is_directed() else frozenset
    for label in (None, "w"):
        read = GraphReader(None, label).read(g, Call())
        nodes, keys = read._nodes, read._edge_keys
        found = [(pair((nodes[u], nodes[v])), keys[k]) for u, v, _, k in read._incidence.edges()]
        wanted = [(pair((u, v)), data.get(label)) for u, v, data in g.edges(data=True)]
        assert Counter(found) == Counter(wanted)


def test_an_end_may_equal_its_node_in_another_type():
    g = nx.Graph([(0, 1), (1.0, 2), (True, 3), ("a", (4.0,)), ((4,), 0)])
    assert GraphReader(None, None).read(g, Call())._incidence.edge_count == 5
