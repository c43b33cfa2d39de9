"""networkx's isomorphism functions, with their signatures and behaviour."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx

from isohash._core.graph.networkx_dicts import is_networkx
from isohash.graph.numbered import Label
from isohash.matching.matcher import Matcher
from isohash.nx.dispatch import takes_backend
from isohash.nx.matchers import OWN_HOOKS, DiGraphMatcher, GraphMatcher, hooks_of_class
from isohash.predicates.value_graph import Predicate
from isohash.question.question import PatternQuestion, Question
from isohash.subgraph.matcher import SubgraphMatcher


def check_directions(G1: Any, G2: Any) -> bool:
    """Whether both graphs are directed."""
    if not (is_networkx(G1) and is_networkx(G2)):
        raise TypeError(
            f"expected a networkx graph, not {type(G2 if is_networkx(G1) else G1).__name__}"
        )
    directed: bool = G1.is_directed()
    if directed != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type: only one is directed.")
    return directed


@takes_backend
def is_isomorphic(
    G1: nx.Graph[Any], G2: nx.Graph[Any], node_match: Predicate = None, edge_match: Predicate = None
) -> bool:
    """Whether two graphs are isomorphic, as `networkx.is_isomorphic`."""
    owner = DiGraphMatcher if check_directions(G1, G2) else GraphMatcher
    if hooks_of_class(owner) not in OWN_HOOKS:  # networkx's function obeys a changed class too
        return owner(G1, G2, node_match, edge_match).is_isomorphic()
    question = Question(G1, G2, None, None, node_match, edge_match)
    return not question.differ_unread() and Matcher(question.read()).find() is not None


def _vf2pp_matcher(
    graphs: tuple[Any, Any], renamed: tuple[Any, Any], node_label: Hashable, default_label: object
) -> Matcher | None:
    """None if the graphs differ unread, or if one is empty, which VF2++ never matches."""
    if any((a is None) == (b is None) for a, b in zip(graphs, renamed, strict=True)):
        raise TypeError("give two graphs, each once: as G1 and G2, or as FG and SG")
    g1, g2 = (b if a is None else a for a, b in zip(graphs, renamed, strict=True))
    if _has_empty(g1, g2):
        return None
    check_directions(g1, g2)
    question = Question(g1, g2, _label_function(node_label, default_label))
    return None if question.differ_unread() else Matcher(question.read())


@takes_backend
def vf2pp_is_isomorphic(
    G1: nx.Graph[Any] | None = None,
    G2: nx.Graph[Any] | None = None,
    node_label: Hashable = None,
    default_label: object = None,
    *,
    FG: nx.Graph[Any] | None = None,
    SG: nx.Graph[Any] | None = None,
) -> bool:
    """As `networkx.vf2pp_is_isomorphic`, so false for empty graphs.

    `FG` and `SG` are networkx 3.7's names for `G1` and `G2`. A node without the attribute
    `node_label` has the label `default_label`.
    """
    matcher = _vf2pp_matcher((G1, G2), (FG, SG), node_label, default_label)
    return matcher is not None and matcher.find() is not None


@takes_backend
def vf2pp_isomorphism(
    G1: nx.Graph[Any] | None = None,
    G2: nx.Graph[Any] | None = None,
    node_label: Hashable = None,
    default_label: object = None,
    *,
    FG: nx.Graph[Any] | None = None,
    SG: nx.Graph[Any] | None = None,
) -> dict[Any, Any] | None:
    """A mapping or None, as `networkx.vf2pp_isomorphism`. See `vf2pp_is_isomorphic`."""
    matcher = _vf2pp_matcher((G1, G2), (FG, SG), node_label, default_label)
    return None if matcher is None else matcher.find_mapping()


@takes_backend
def vf2pp_all_isomorphisms(
    G1: nx.Graph[Any] | None = None,
    G2: nx.Graph[Any] | None = None,
    node_label: Hashable = None,
    default_label: object = None,
    *,
    FG: nx.Graph[Any] | None = None,
    SG: nx.Graph[Any] | None = None,
) -> Iterator[dict[Any, Any]]:
    """Every mapping, as `networkx.vf2pp_all_isomorphisms`. See `vf2pp_is_isomorphic`."""
    matcher = _vf2pp_matcher((G1, G2), (FG, SG), node_label, default_label)
    if matcher is not None:
        yield from matcher.mappings()


def _subgraph_matcher(
    host: Any, pattern: Any, label: Hashable, default: object, induced: bool
) -> SubgraphMatcher | None:
    if _has_empty(host, pattern):
        return None
    check_directions(host, pattern)
    return SubgraphMatcher(
        PatternQuestion(pattern, host, _label_function(label, default)), induced, True
    )


def _has_empty(*graphs: Any) -> bool:
    return any(is_networkx(g) and len(g) == 0 for g in graphs)


def _label_function(label: Hashable, default: object) -> Label:
    return None if label is None else lambda data: data.get(label, default)


@takes_backend
def vf2pp_subgraph_is_isomorphic(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> bool:
    """Whether `SG` is an induced subgraph of `FG`, as in networkx 3.7, so false if it is empty."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, True)
    return matcher is not None and matcher.find() is not None


@takes_backend
def vf2pp_subgraph_isomorphism(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> dict[Any, Any] | None:
    """A mapping from an induced subgraph of `FG` onto `SG`, or None, as in networkx 3.7."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, True)
    return None if matcher is None else matcher.find_mapping()


@takes_backend
def vf2pp_all_subgraph_isomorphisms(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> Iterator[dict[Any, Any]]:
    """Every mapping from an induced subgraph of `FG` onto `SG`, as in networkx 3.7."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, True)
    if matcher is not None:
        yield from matcher.mappings(False)


@takes_backend
def vf2pp_is_monomorphic(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> bool:
    """Whether `SG` is a subgraph of `FG`, as in networkx 3.7, so false if it is empty."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, False)
    return matcher is not None and matcher.find() is not None


@takes_backend
def vf2pp_monomorphism(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> dict[Any, Any] | None:
    """A mapping from a subgraph of `FG` onto `SG`, or None, as in networkx 3.7."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, False)
    return None if matcher is None else matcher.find_mapping()


@takes_backend
def vf2pp_all_monomorphisms(
    FG: nx.Graph[Any], SG: nx.Graph[Any], node_label: Hashable = None, default_label: object = None
) -> Iterator[dict[Any, Any]]:
    """Every mapping from a subgraph of `FG` onto `SG`, as in networkx 3.7."""
    matcher = _subgraph_matcher(FG, SG, node_label, default_label, False)
    if matcher is not None:
        yield from matcher.mappings(False)
