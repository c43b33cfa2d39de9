"""Every way to make a graph, and every public function's result in a form that can be compared."""

import pickle
import warnings
import zlib

import networkx as nx

import isohash


def pickled(graph):
    return pickle.loads(pickle.dumps(graph))


def exemplar(graph, **settings):
    catalog = isohash.Catalog(**settings)
    return catalog[catalog.add(graph)[0]]


def stored_ways(labels):
    """Functions that prepare a graph with these labels."""

    def prepared(g):
        return isohash.Graph.from_networkx(g, **labels)

    return [
        prepared,
        lambda g: pickled(prepared(g)),
        lambda g: exemplar(g, **labels),
        lambda g: exemplar(prepared(g)),
        lambda g: pickled(exemplar(g, **labels)),
    ]


def _as_set(mappings):
    return {frozenset(mapping.items()) for mapping in mappings}


def _in_catalog(g, h, **labels):
    catalog = isohash.Catalog(**labels)
    catalog.add_many([g])
    return h in catalog, catalog.find(h) is not None, catalog.near(h, 1), catalog.add(h)


def _checked(find, listing):
    def function(g, h, **labels):
        mapping = find(g, h, **labels)
        return mapping is not None and frozenset(mapping.items()) in _as_set(
            listing(g, h, **labels)
        )

    return function


def _asserted(g, h, **labels):
    try:
        return len(isohash.assert_isomorphic(g, h, **labels))
    except AssertionError:
        return None


def _group(g, h, **labels):
    group = isohash.automorphisms(g, **labels)
    return group.order, group.orbits


def _canonical_edges(g, **labels):
    return sorted(nx.MultiDiGraph(isohash.canonical_graph(g, **labels)).edges())


OF_ONE = {
    "automorphisms": _group,
    "canonical_hash": lambda g, h, **k: isohash.canonical_hash(g, **k),
    "canonical_graph": lambda g, h, **k: _canonical_edges(g, **k),
    "canonical_order": lambda g, h, **k: sorted(isohash.canonical_order(g, **k)),
    "graph_hash": lambda g, h, **k: isohash.graph_hash(g, **k),
    "vertex_hashes": lambda g, h, **k: isohash.vertex_hashes(g, **k),
    "count_motifs": lambda g, h, **k: sorted(
        (isohash.canonical_hash(motif), count) for motif, count in isohash.count_motifs(g, 3, **k)
    ),
    "vertex_classes": lambda g, h, **k: isohash.vertex_classes(g, **k),
}
OF_TWO = {
    "are_isomorphic": isohash.are_isomorphic,
    "find_mapping": _checked(isohash.find_mapping, isohash.all_mappings),
    "all_mappings": lambda g, h, **k: _as_set(isohash.all_mappings(g, h, **k)),
    "count_mappings": isohash.count_mappings,
    "compare": lambda g, h, **k: bool(isohash.compare(g, h, **k)),
    "verify_mapping": lambda g, h, **k: isohash.verify_mapping(
        g, h, {v: v for v in range(len(isohash.vertex_hashes(g, 0)))}, **k
    ),
    "best_mapping": lambda g, h, **k: isohash.best_mapping(g, h, lambda u, v: v * 0.1**u, **k),
    "is_subgraph": isohash.is_subgraph,
    "find_subgraph": _checked(isohash.find_subgraph, isohash.all_subgraphs),
    "best_subgraph": lambda g, h, **k: isohash.best_subgraph(
        g, h, node_cost=lambda u, v: zlib.crc32(repr((u, v)).encode()), **k
    ),
    "all_subgraphs": lambda g, h, **k: _as_set(isohash.all_subgraphs(g, h, induced=True, **k)),
    "count_subgraphs": lambda g, h, **k: isohash.count_subgraphs(g, h, True, **k),
    "diff": lambda g, h, **k: isohash.diff(g, h, True, **k).cost,
    "assert_isomorphic": _asserted,
    "edit_distance": isohash.edit_distance,
    "common_subgraph": lambda g, h, **k: len(isohash.common_subgraph(g, h, True, **k)),
    "common_core": lambda g, h, **k: len(isohash.common_core([g, h], **k).edges),
    "classify": lambda g, h, **k: isohash.classify([g, h, g], **k),
    "unique": lambda g, h, **k: len(list(isohash.unique(iter([g, h]), **k))),
    "Catalog": _in_catalog,
}
REFUSED = object()


def outcome(function, *graphs, **labels):
    """The result, or REFUSED for a refusal. A warning is none, and fails the test."""
    with warnings.catch_warnings(action="error", category=UserWarning):
        try:
            return function(*graphs, **labels)
        except ValueError:
            return REFUSED
