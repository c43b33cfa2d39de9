"""networkx's matcher classes, with whole-graph isomorphism done by isohash.

The subgraph methods are inherited, and run networkx's own search.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from networkx.algorithms import isomorphism
from networkx.algorithms.isomorphism import isomorphvf2

from isohash.matching.matcher import Matcher

# VF2 calls these as it searches, and an override may read its live partial mapping.
_HOOKS = ("syntactic_feasibility", "candidate_pairs_iter", "match", "semantic_feasibility")


def _overridden_hooks(matcher: Any) -> list[str]:
    directed = isinstance(matcher, isomorphism.DiGraphMatcher)
    base = isomorphism.DiGraphMatcher if directed else isomorphism.GraphMatcher
    methods = {name: getattr(getattr(matcher, name), "__func__", None) for name in _HOOKS}
    return [name for name, method in methods.items() if method is not getattr(base, name)]


def _isomorphisms(matcher: Any, inherited: Iterator[dict[Any, Any]]) -> Iterator[dict[Any, Any]]:
    matcher.test = "graph"
    matcher.initialize()
    hooks = _overridden_hooks(matcher)
    if hooks:
        # A semantic test can only refuse isomorphisms, so VF2 need not look where there is none.
        if hooks != ["semantic_feasibility"] or Matcher(matcher.G1, matcher.G2).find() is not None:
            yield from inherited
        return
    engine = Matcher(matcher.G1, matcher.G2, None, None, matcher.node_match, matcher.edge_match)
    for mapping in engine.mappings():
        matcher.mapping, matcher.core_1 = mapping, mapping.copy()
        matcher.core_2 = {image: node for node, image in mapping.items()}
        yield mapping
    matcher.core_1, matcher.core_2 = {}, {}


class _WholeGraphMethods(isomorphvf2.GraphMatcher):  # type: ignore[misc]
    def is_isomorphic(self) -> bool:
        """Whether `G1` and `G2` are isomorphic. `mapping` is then an isomorphism, or empty."""
        self.mapping: dict[Any, Any] = {}  # networkx 3.6 can refuse a pair without clearing it
        return bool(super().is_isomorphic())

    def isomorphisms_iter(self) -> Iterator[dict[Any, Any]]:
        """Every isomorphism from `G1` to `G2`. Each is also left in `mapping`."""
        return _isomorphisms(self, super().isomorphisms_iter())


class GraphMatcher(_WholeGraphMethods, isomorphism.GraphMatcher):  # type: ignore[misc]
    """As `networkx.isomorphism.GraphMatcher`. Its subgraph methods are not accelerated."""

    __module__ = "isohash"


class DiGraphMatcher(_WholeGraphMethods, isomorphism.DiGraphMatcher):  # type: ignore[misc]
    """As `networkx.isomorphism.DiGraphMatcher`. Its subgraph methods are not accelerated."""

    __module__ = "isohash"


class MultiGraphMatcher(GraphMatcher, isomorphism.MultiGraphMatcher):  # type: ignore[misc]
    """As `networkx.isomorphism.MultiGraphMatcher`. Its subgraph methods are not accelerated."""

    __module__ = "isohash"


class MultiDiGraphMatcher(DiGraphMatcher, isomorphism.MultiDiGraphMatcher):  # type: ignore[misc]
    """As `networkx.isomorphism.MultiDiGraphMatcher`. Its subgraph methods are not accelerated."""

    __module__ = "isohash"
