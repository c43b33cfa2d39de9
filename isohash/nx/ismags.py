"""networkx's `ISMAGS`, with the searches done by isohash."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property, wraps
from itertools import combinations, islice
from typing import Any

import networkx as nx

from isohash._core.graph.incidence import from_lists
from isohash._core.runtime.call import Call
from isohash._core.runtime.options import Options
from isohash.difference.common import LOST_EDGES, CommonSearch
from isohash.difference.distance import MOST_SEARCHED
from isohash.difference.problem import Problem
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import Graph
from isohash.matching.matcher import Matcher
from isohash.nx.numbered import with_labels
from isohash.nx.originals import ORIGINAL_ISMAGS
from isohash.nx.representatives import LeastImages
from isohash.predicates.equalities import compared_by
from isohash.predicates.value_graph import Predicate
from isohash.question.pair import GraphPair
from isohash.question.question import PatternQuestion, Question
from isohash.subgraph.matcher import SubgraphMatcher

_SEARCHES = {"find_isomorphisms", "largest_common_subgraph", "is_isomorphic", "is_monomorphic"}
_SEARCHES |= {
    "subgraph_is_isomorphic",
    "isomorphisms_iter",
    "subgraph_isomorphisms_iter",
    "monomorphisms_iter",
}
_STEPS = [name for name in vars(ORIGINAL_ISMAGS) if name[:2] != "__" and name not in _SEARCHES]


Search = Callable[..., Iterator[dict[Any, Any]]]


def _unless_overridden(method: Search) -> Search:
    @wraps(method)
    def search(self: ISMAGS, symmetry: bool = True) -> Any:
        theirs = getattr(ORIGINAL_ISMAGS, method.__name__, method)
        return (theirs if self._is_networkx_s else method)(self, symmetry)

    return search


class ISMAGS(ORIGINAL_ISMAGS):
    """As `networkx.isomorphism.ISMAGS`. Mappings go from `graph` to `subgraph`.

    The predicates must be equivalence relations. With `symmetry`, mappings that differ by an
    automorphism of `subgraph` count once. A subclass that overrides a step of networkx's algorithm
    gets that algorithm.
    """

    __module__ = "isohash"
    _is_networkx_s = False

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

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        if any(getattr(cls, name) != getattr(ISMAGS, name) for name in _STEPS):
            cls._is_networkx_s = True

    def __getattr__(self, name: str) -> Any:
        """networkx's constructor takes quadratic time, so it waits until its tables are wanted."""
        if name.startswith("__") or "_deferred" not in self.__dict__:
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        super().__init__(*self.__dict__.pop("_deferred"))
        return getattr(self, name)

    @cached_property
    def _prepared(self) -> tuple[Graph, Graph]:
        graphs, (node_match, edge_match) = (self.subgraph, self.graph), self._predicates
        nodes = _classes(node_match, [g.nodes.values() for g in graphs])
        edges = _classes(edge_match, [[g[u][v] for u, v in g.edges()] for g in graphs])
        pattern, host = map(with_labels, graphs, nodes, edges)
        return pattern, host

    def _mappings(self, images: Iterable[list[int]], symmetry: bool) -> Iterator[dict[Any, Any]]:
        ours, theirs = list(self.subgraph), list(self.graph)
        for image in map(self._representatives.least, images) if symmetry else images:
            yield {theirs[w]: node for node, w in zip(ours, image, strict=True) if w >= 0}

    @cached_property
    def _representatives(self) -> LeastImages:
        return LeastImages(self._prepared[0]._incidence)

    def _embeddings(self, induced: bool, symmetry: bool) -> Iterator[dict[Any, Any]]:
        options = Options(induced=induced, distinct=bool(symmetry))
        matcher = SubgraphMatcher(PatternQuestion(*self._prepared, options).read())
        yield from self._mappings(matcher.checked_images(), symmetry)

    @_unless_overridden
    def find_isomorphisms(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every mapping from an induced subgraph of `graph` onto `subgraph`."""
        return self._embeddings(True, symmetry)

    def subgraph_isomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """The same as `find_isomorphisms`."""
        return self.find_isomorphisms(symmetry)

    @_unless_overridden
    def monomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every mapping from any subgraph of `graph` onto `subgraph`."""
        return self._embeddings(False, symmetry)

    def is_monomorphic(self, symmetry: bool = False) -> bool:
        """Whether `subgraph` is in `graph`, which may have further edges."""
        return next(self.monomorphisms_iter(symmetry), None) is not None

    @_unless_overridden
    def isomorphisms_iter(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every isomorphism, or with `symmetry` just one."""
        if len(self.graph) == len(self.subgraph):
            images = Matcher(Question(*self._prepared).read()).images()
            yield from self._mappings(islice(images, 1 if symmetry else None), symmetry)

    @_unless_overridden
    def largest_common_subgraph(self, symmetry: bool = True) -> Iterator[dict[Any, Any]]:
        """Every largest common induced subgraph. There is none if no two nodes match."""
        if len(self.subgraph) == 0:
            yield {}
            return
        if len(self.graph) > MOST_SEARCHED:
            yield from self._largest_parts(symmetry)
            return
        pair = Question(*self._prepared, Options(induced=True, exact=True)).read()
        search = CommonSearch(Problem(pair, LOST_EDGES))
        search.run()
        if search.best == len(pair.first):
            yield from self._embeddings(True, symmetry)
        elif search.best > 0:
            yield from self._mappings(search.all_images(symmetry), symmetry)

    def _largest_parts(self, symmetry: bool) -> Iterator[dict[Any, Any]]:
        """For a host too large for a table of pairs: look for ever smaller parts of the pattern."""
        (pattern, host), seen = self._prepared, set()
        for size in range(len(pattern), 0, -1):
            for part in combinations(range(len(pattern)), size):
                pair = GraphPair(Call(None, Options(induced=True)), _induced(pattern, part), host)
                for image in SubgraphMatcher(pair).checked_images():
                    of_part = dict(zip(part, image, strict=True))
                    whole = [of_part.get(v, -1) for v in range(len(pattern))]
                    (mapping,) = self._mappings([whole], symmetry)
                    if (key := frozenset(mapping.items())) not in seen:
                        seen.add(key)
                        yield mapping
            if seen:
                return


def _induced(graph: Graph, part: tuple[int, ...]) -> NumberedGraph:
    number, colours = {v: i for i, v in enumerate(part)}, graph._incidence.colours()
    edges = [edge for edge in graph._incidence.edges() if edge[0] in number and edge[1] in number]
    links, labels = [(number[u], number[v]) for u, v, _, _ in edges], [edge[3] for edge in edges]
    incidence = from_lists([colours[v] for v in part], links, labels, graph._directed)
    return NumberedGraph._of(incidence, None, *graph._fields()[1:])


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
