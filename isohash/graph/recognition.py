"""Tells how a stored graph's labels were made, where that was not stored with it."""

from collections.abc import Sequence
from typing import Any

from isohash._core.graph.label_tags import Tag, tag_of
from isohash.graph.labelling import (
    BIADJACENCY,
    ENTRIES,
    NO_LABELS,
    ROWS,
    UNRECORDED,
    VALUES,
    Labelling,
    Origin,
    origin_of,
    without_structure,
)
from isohash.graph.numbered import UNLABELLED, NumberedGraph, is_auxiliary
from isohash.graph.rows import is_row_key


def of_old_pickle(graph: NumberedGraph) -> Labelling:
    """It keeps its labels in every search, and a call's names may describe them, as they did."""
    found = _recognised(graph, Labelling())
    nodes, edges = (
        VALUES if origin == UNRECORDED else origin for origin in (found.nodes, found.edges)
    )
    return Labelling(nodes, edges, found.molecule)


def of_exemplar(graph: NumberedGraph, named: Labelling) -> Labelling:
    if named.nodes == named.edges == NO_LABELS and _is_biadjacency(graph):
        return Labelling(Origin(BIADJACENCY), ENTRIES)
    return _recognised(graph, named)


def _recognised(graph: NumberedGraph, named: Labelling) -> Labelling:
    """By the labels that the graph's catalog names, or else by the shape of its own."""
    node_keys, edge_keys = _plain(graph._node_keys), _plain(graph._edge_keys)
    kinds = {key[1] for key in graph._node_keys if is_auxiliary(key)}
    if kinds and any(map(is_row_key, graph._node_keys)):
        return Labelling(UNRECORDED, ROWS)
    if named.nodes == named.edges == NO_LABELS:
        if node_keys and all(map(_is_atom, node_keys)) and graph._edge_keys is not UNLABELLED:
            return Labelling(origin_of(["atom", "stereo"]), origin_of("order"), True, True)
        stated = "statement" in kinds or (edge_keys and all(map(_is_rdf_edge, edge_keys)))
        if stated and graph._node_keys is not UNLABELLED and all(map(_is_term, node_keys)):
            return Labelling(origin_of("term"), origin_of(["predicate", "graph"]), False, True)
    nodes = _fitting(named.nodes, graph._node_keys, node_keys, molecule=True)
    molecule = _are_of_molecule(nodes.names, node_keys)
    if not molecule:
        nodes = _fitting(named.nodes, graph._node_keys, node_keys, molecule=False)
    if not molecule and kinds - {"statement"}:
        nodes = _by_auxiliary_kinds(kinds, node_keys)
        molecule = nodes != UNRECORDED
    edges = _fitting(named.edges, graph._edge_keys, edge_keys, molecule=False)
    return Labelling(
        nodes, origin_of("order") if molecule and edges == UNRECORDED else edges, molecule
    )


def _is_biadjacency(graph: NumberedGraph) -> bool:
    """Whether its nodes and their labels are as `from_biadjacency` makes them."""
    if graph._edge_keys is UNLABELLED or not len(graph):
        return False
    if graph._nodes[0] not in (("row", 0), ("column", 0)):
        return False
    keys = (graph._node_keys[colour] for colour in graph._incidence.colours())
    pairs = zip(graph._nodes, keys, strict=False)
    return all(
        _is_tuple(node, 2) and _is_tuple(key, 2) and node[0] == key[0] for node, key in pairs
    )


def _fitting(named: Origin, table: Sequence[Any], keys: list[Any], molecule: bool) -> Origin:
    """A catalog also takes graphs that were prepared with other labels than it names."""
    if table is UNLABELLED or (named == NO_LABELS and keys == [None] and len(table) > 1):
        return NO_LABELS
    label = named.label() if named.is_named() else None
    label = without_structure(label) if molecule else label
    if isinstance(label, list) and not all(_is_tuple(key, len(label)) for key in keys):
        return UNRECORDED
    return UNRECORDED if named == NO_LABELS else named


def _are_of_molecule(names: tuple[Any, ...], keys: list[Any]) -> bool:
    if "atom" not in names:
        return "stereo" in names or "fragment" in names
    rest = [name for name in names if name != "stereo"]
    at = rest.index("atom")
    return all(_is_atom(key) or (_is_tuple(key, len(rest)) and _is_atom(key[at])) for key in keys)


def _by_auxiliary_kinds(kinds: set[Any], keys: list[Any]) -> Origin:
    """Only molecules have such vertices. Those of a fragment's marks have tuples as their kinds."""
    stereo = ["stereo"] if any(type(kind) is str for kind in kinds) else []
    if all(type(key) is str for key in keys):
        return origin_of(["fragment", *stereo] if stereo else "fragment")
    return (
        origin_of(["label", *stereo]) if kinds <= {"centre", "pair", "cis", "trans"} else UNRECORDED
    )


def _plain(keys: Sequence[Any]) -> list[Any]:
    return [key for key in keys if not is_auxiliary(key)]


def _is_tuple(key: Any, length: int) -> bool:
    return type(key) is tuple and len(key) == length and tag_of(key) is None


def _is_atom(key: Any) -> bool:
    kinds = list(map(type, key)) if type(key) is tuple else []
    return kinds[:5] == [str, int, int, int, int] and kinds[5:] in ([], [str])


def _is_rdf_edge(key: Any) -> bool:
    return _is_tuple(key, 2) and type(key[0]) is tuple and tag_of(key[0]) is Tag.RDF


def _is_term(key: Any) -> bool:
    return key is None or (type(key) is tuple and tag_of(key) is Tag.RDF)
