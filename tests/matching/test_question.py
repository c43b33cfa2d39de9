"""Pairs that differ in size or degrees are refused unread, with the usual errors."""

from itertools import product

import networkx as nx
import pytest
from support.libraries import as_igraph, as_rustworkx

import isohash

FUNCTIONS = {
    "are_isomorphic": isohash.are_isomorphic,
    "find_mapping": isohash.find_mapping,
    "all_mappings": lambda *graphs, **k: list(isohash.all_mappings(*graphs, **k)),
    "count_mappings": isohash.count_mappings,
    "verify_mapping": lambda *graphs, **k: isohash.verify_mapping(*graphs, {}, **k),
    "compare": isohash.compare,
}
NETWORKX_NAMES = [
    isohash.is_isomorphic,
    isohash.vf2pp_is_isomorphic,
    isohash.vf2pp_isomorphism,
    lambda g, h: list(isohash.vf2pp_all_isomorphisms(g, h)),
    lambda g, h: isohash.GraphMatcher(g, h).is_isomorphic(),
]


@pytest.mark.parametrize("function", [*FUNCTIONS.values(), *NETWORKX_NAMES])
def test_neither_graph_is_read(function, monkeypatch):
    monkeypatch.setattr("isohash.graph.reading.read_networkx", None)
    assert not function(nx.path_graph(10_000), nx.path_graph(5))
    assert function is isohash.compare or not function(nx.path_graph(4), nx.star_graph(3))


def labelled_path(n):
    g = nx.path_graph(n)
    nx.set_node_attributes(g, 0, "c")
    nx.set_edge_attributes(g, 0, "w")
    return g


@pytest.mark.parametrize("convert", [as_igraph, as_rustworkx])
@pytest.mark.parametrize(
    "keywords", [{}, {"node_label": "c", "edge_label": ["w"]}, {"node_match": dict.__eq__}]
)
def test_other_libraries_graphs_are_not_read(convert, keywords, monkeypatch):
    path, longer, ring = labelled_path(4), labelled_path(5), labelled_path(4)
    ring.add_edge(0, 3, w=0)
    assert isohash.are_isomorphic(convert(path), convert(path), **keywords)
    monkeypatch.setattr("isohash.question.question.GraphReader", None)
    for name, function in FUNCTIONS.items():
        for other in () if name == "compare" else (longer, ring):
            assert not function(convert(path), convert(other), **keywords)


def test_in_degrees_are_seen(monkeypatch):
    monkeypatch.setattr("isohash.graph.reading.read_networkx", None)
    assert not isohash.is_isomorphic(nx.DiGraph([(0, 2), (1, 2)]), nx.DiGraph([(0, 1), (1, 2)]))


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"timeout": -1}, ValueError, "timeout"),
        ({"timeout": 0}, isohash.SearchTimeout, "timeout"),
        ({"node_label": [[]]}, TypeError, "node_label must"),
        ({"edge_label": lambda data: data["typo"]}, KeyError, "typo"),
        ({"node_label": "typo"}, UserWarning, "typo"),
        ({"node_match": "c"}, TypeError, "goes in node_label"),
        ({"fixed": [0]}, TypeError, "fixed must"),
        ({"fixed": {0: 9}}, ValueError, "second graph"),
        ({"fixed": {0: 1, 1: 1}}, ValueError, "maps both"),
    ],
)
def test_mistakes_raise_whatever_the_sizes(function, keywords, error, words):
    for convert, other in product((nx.Graph, as_igraph, as_rustworkx), (3, 4)):
        with pytest.raises(error, match=words):
            function(convert(labelled_path(3)), convert(labelled_path(other)), **keywords)


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_mistaken_graphs_raise_whatever_the_sizes(function):
    for convert in (lambda g: g, as_igraph, as_rustworkx):
        with pytest.raises(ValueError, match="directed"):
            function(convert(nx.path_graph(3)), convert(nx.path_graph(4, nx.DiGraph)))
    with pytest.raises(TypeError, match="not list"):
        function(nx.path_graph(3), [(0, 1)])
    with pytest.raises(ValueError, match="prepared without"):
        function(isohash.Graph.from_edges([(0, 1)]), nx.path_graph(3), node_label="c")
