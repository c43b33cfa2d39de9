"""The objects in `tests/data/pickles-v*.pickle`. Those files are never written again."""

from datetime import date
from types import SimpleNamespace

import networkx as nx

import isohash

LABELS = ["C", float("nan"), [1, (2, 3)], {"a": {1}}, None, 0.5]


def objects():
    ring = [(v, (v + 1) % 6) for v in range(6)]
    named = nx.MultiDiGraph([("a", "b", {"w": 1}), ("a", "b", {"w": 2}), ("b", "b", {"w": 1})])
    opaque = [SimpleNamespace(charge=1), date(2020, 1, 1)] * 3
    forest = nx.disjoint_union_all([nx.petersen_graph(), nx.star_graph(3), nx.star_graph(3)])
    read_group = isohash.automorphisms(nx.cycle_graph("abcde"))
    assert read_group.order and read_group.orbits
    return {
        "plain": isohash.Graph.from_edges(ring),
        "empty": isohash.Graph.from_edges([], directed=True),
        "named": isohash.Graph.from_networkx(named, edge_label="w"),
        "labelled": isohash.Graph.from_edges(ring, 6, [True, False] * 3, LABELS, LABELS),
        "opaque": isohash.Graph.from_edges(ring, node_labels=opaque),
        "group": isohash.automorphisms(forest),
        "group, already read": read_group,
        "yes": isohash.compare(nx.path_graph(3), nx.path_graph("abc"), fixed={0: "c"}),
        "no": isohash.compare(nx.path_graph(4), nx.star_graph(3)),
    }
