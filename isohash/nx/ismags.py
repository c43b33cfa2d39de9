"""networkx's `ISMAGS`, with the searches done by isohash."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any

import networkx as nx

from isohash.difference.common import CommonSearch
from isohash.graph.prepared import Graph
from isohash.matching.matcher import Matcher
from isohash.nx.numbered import with_labels
from isohash.nx.originals import ORIGINAL_ISMAGS
from isohash.nx.representatives import LeastImages
from isohash.predicates.equalities import compared_by
from isohash.predicates.value_graph import Predicate
from isohash.question.question import PatternQuestion, Question
from isohash.subgraph.matcher import SubgraphMatcher


class ISMAGS(ORIGINAL_ISMAGS):
    """As `networkx.isomorphism.ISMAGS`. Mappings go from `graph` to `subgraph`.

    The predicates must be equivalence relations. With `symmetry`, mappings that differ by an
    automorphism of `subgraph` count once.
    """

    __module__ = "isohash"

    def __init__(
        self,
        graph: nx.Graph[Any],
        subgraph: nx.Graph[Any],
        node_match: Predicate = None,
        edge_match: Predicate = None,
        cache: dict[Any, Any] | None = None,
    ) -> None:
        self.graph, self.subgraph, self._predicates = graph, subgraph, (node_match, edge_match)
        self._deferred = graph, subgraph, node_match, edge_match, cache
        sound = all(match is None or compared_by(match) for match in self._predicates)
        if type(self) is not ISMAGS or not sound or graph.is_directed() != subgraph.is_directed():
            super().__init__(*self.__dict__.pop("_deferred"))

    def __getattr__(self, name: str) -> Any:
        """networkx's constructor takes quadratic time, so it waits until its tables are wanted."""
        if name.startswith("__") or "_deferred" not in self.__dict__:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        super().__init__(*self.__dict__.pop("_deferred"))
        return getattr(self, name)

    @cached_property
    def _prepared(self) -> list[Graph]:
        graphs, (node_match, edge_match) = (self.subgraph, self.graph), self._predicates
        nodes = _classes(node_match, [g.nodes.values() for g in graphs])
        edges = _classes(edge_match, [[g[u][v] for u, v in g.edges()] for g in graphs])
        return list(map(with_labels, graphs, nodes, edges))

    def _mappings(self, images: Iterable[list[int]], symmetry: bool) -> Iterator[dict[Any, Any]]:
        ours, theirs = list(self.subgraph), list(self.graph)
        for image in map(self._representatives.least, images) if symmetry else images:
            yield {theirs[w]: node for node, w in zip(ours, image, strict=True) if w >= 0}

    @cached_property
    def _representatives(self) -> LeastImages:
        return LeastImages(self._prepared[0]._incidence)

    def _embeddings(self, induced: bool, symmetry: bool) -> Iterator[dict[Any, Any]]:
        matcher = SubgraphMatcher(PatternQuestion(*self._prepared), induced)
        yield from self._mappings(matcher.checked_images(bool(symmetry)), symmetry)

    def find_isomorphisms(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every mapping from an induced subgraph of `graph` onto `subgraph`."""
        return self._embeddings(True, symmetry)

    def subgraph_isomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """The same as `find_isomorphisms`."""
        return self.find_isomorphisms(symmetry)

    def monomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every mapping from any subgraph of `graph` onto `subgraph`."""
        return self._embeddings(False, symmetry)

    def is_monomorphic(self, symmetry: bool = False) -> bool:
        """Whether `subgraph` is in `graph`, which may have further edges."""
        return next(self.monomorphisms_iter(symmetry), None) is not None

    def isomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every isomorphism, or with `symmetry` just one."""
        if len(self.graph) == len(self.subgraph):
            images = Matcher(Question(*self._prepared).read()).images()
            yield from self._mappings(islice(images, 1 if symmetry else None), symmetry)

    def largest_common_subgraph(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every largest common induced subgraph. There is none if no two nodes match."""
        if len(self.subgraph) == 0:
            yield {}
            return
        search = CommonSearch(Question(*self._prepared).read(), True, False)
        search.run()
        if -1 not in (first := search.image()):
            yield from self._embeddings(True, symmetry)
        elif max(first) >= 0:
            yield from self._mappings(search.all_images(symmetry), symmetry)


def _classes(match: Predicate, sides: list[Iterable[Any]]) -> list[list[int] | None]:
    """For each side, the number of each item's class."""
    if match is None:
        return [None, None]
    firsts: list[Any] = []

    def number(item: Any) -> int:
        found = next((i for i, first in enumerate(firsts) if match(first, item)), len(firsts))
        firsts.extend([item] * (found == len(firsts)))
        return found

    return [list(map(number, items)) for items in sides]
