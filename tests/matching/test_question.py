"""Every function of two graphs checks them alike, whether or not it has to read them."""

import sys
from inspect import isfunction, signature
from itertools import pairwise
from pathlib import Path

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
READING_FUNCTIONS = {
    "best_mapping": lambda *graphs, **k: isohash.best_mapping(*graphs, lambda u, v: 0, **k),
    "is_subgraph": isohash.is_subgraph,
    "find_subgraph": isohash.find_subgraph,
    "all_subgraphs": lambda *graphs, **k: list(isohash.all_subgraphs(*graphs, **k)),
    "count_subgraphs": isohash.count_subgraphs,
    "best_subgraph": isohash.best_subgraph,
    "diff": isohash.diff,
    "assert_isomorphic": isohash.assert_isomorphic,
    "edit_distance": isohash.edit_distance,
    "common_subgraph": isohash.common_subgraph,
    "draw": lambda *graphs, **k: pytest.importorskip("matplotlib.pyplot").close(
        isohash.draw(*graphs, **k)
    ),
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


def prepared(g, **labels):
    return isohash.Graph.from_networkx(g, **labels)


def with_labels(g):
    return prepared(g, node_label="c")


LIBRARIES = nx.Graph, as_igraph, as_rustworkx
BAD_KEYWORDS = [
    ({"timeout": -1}, ValueError, "timeout"),
    ({"timeout": "1"}, TypeError, "timeout"),
    ({"timeout": 0}, isohash.SearchTimeout, "timeout"),
    ({"node_label": [[]]}, TypeError, "node_label must"),
    ({"edge_label": lambda data: data["typo"]}, KeyError, "typo"),
    ({"node_label": "typo"}, ValueError, "typo"),
    ({"node_match": "c"}, TypeError, "goes in node_label"),
    ({"fixed": [0]}, TypeError, "fixed must"),
    ({"fixed": {0: 9}}, ValueError, "second graph"),
    ({"fixed": {0: []}}, ValueError, "second graph"),
    ({"fixed": {0: 1, 1: 1}}, ValueError, "maps both"),
    ({"node_label": [[]], "timeout": -1}, ValueError, "timeout"),
    ({"node_match": "c", "timeout": -1}, ValueError, "timeout"),
    ({"node_label": [[]], "fixed": {0: 9}}, TypeError, "node_label must"),
]
# How each graph is made, the keywords, and what must come of them.
MISTAKES = [
    *((make, make, *mistake) for make in LIBRARIES for mistake in BAD_KEYWORDS),
    *(
        (make, lambda g, make=make: make(nx.DiGraph(g)), {}, ValueError, "directed")
        for make in LIBRARIES[1:]
    ),
    (nx.Graph, nx.DiGraph, {}, ValueError, "directed"),
    (nx.Graph, lambda g: list(g.edges), {}, TypeError, "not list"),
    (prepared, nx.Graph, {"node_label": "c"}, ValueError, "prepared without"),
    (prepared, prepared, {"timeout": 0}, isohash.SearchTimeout, "timeout"),
    (prepared, prepared, {"fixed": {9: 0}}, ValueError, "first graph"),
    (prepared, prepared, {"node_match": max}, TypeError, "not Graph"),
    (with_labels, prepared, {}, ValueError, "the other has none"),
    (nx.Graph, with_labels, {}, ValueError, "the other has none"),
    (with_labels, as_igraph, {}, ValueError, "the other has none"),
]


def first_complaint(function, *graphs, **keywords):
    with pytest.raises(Exception) as caught:
        function(*graphs, **keywords)
    return caught.type, str(caught.value)


@pytest.mark.parametrize(("first", "second", "keywords", "kind", "words"), MISTAKES)
def test_a_mistake_shows_alike_everywhere(first, second, keywords, kind, words):
    ring = labelled_path(3)
    ring.add_edge(0, 2, w=0)
    ((found, message),) = {
        first_complaint(function, first(labelled_path(3)), second(other), **keywords)
        for function in (FUNCTIONS | READING_FUNCTIONS).values()
        for other in (labelled_path(2), labelled_path(3), ring, labelled_path(4))
    }
    assert found is kind and words in message


def test_the_table_has_every_function_of_two_graphs():
    public = {name: getattr(isohash, name) for name in isohash.__all__}
    with_fixed = {
        n for n, f in public.items() if isfunction(f) and "fixed" in signature(f).parameters
    }
    assert with_fixed == (FUNCTIONS | READING_FUNCTIONS).keys()


@pytest.mark.parametrize(
    "function",
    [
        *(FUNCTIONS | READING_FUNCTIONS).values(),
        *NETWORKX_NAMES,
        isohash.vf2pp_is_monomorphic,
        lambda g, h: isohash.GraphMatcher(g, h).subgraph_is_isomorphic(),
    ],
)
def test_graphs_are_read_only_by_the_question(function, monkeypatch):
    for reader in ("GraphReader", "read_networkx"):
        monkeypatch.setattr(f"isohash.question.question.{reader}", lambda *arguments: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        function(nx.path_graph(3), nx.path_graph(3))


def test_a_graph_goes_down_through_the_layers_once():
    g, folders = nx.path_graph(3), []

    def note(frame, event, argument):
        path = Path(frame.f_code.co_filename)
        if event == "call" and path.parent.parent.name == "isohash":
            given_the_graph = any(value is g for value in frame.f_locals.values())
            folders.extend([path.parent.name] * given_the_graph)

    function = isohash.find_mapping
    sys.setprofile(note)
    try:
        assert function(g, g)
    finally:
        sys.setprofile(None)
    assert [(a, b) for a, b in pairwise(folders) if a != b] == [("matching", "graph")]
