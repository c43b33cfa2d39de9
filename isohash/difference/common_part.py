"""The common part under a partial mapping: its edges, its size, and whether it is sound."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from operator import eq

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.rings import ring_links
from isohash._core.isomorphism.engine import joined_classes
from isohash.difference.costs import LABEL_STEP, Prices
from isohash.difference.problem import Problem
from isohash.difference.relations import Relation, mapped_onto

Edge = tuple[int, int, int, int]
Edges = Counter[Edge]


class CommonPart:
    """An image gives each vertex of ours its partner, or -1. Edges are in the second's numbers."""

    def __init__(self, problem: Problem) -> None:
        self.problem, options = problem, problem.call.options
        self.induced, self.connected = options.induced, options.connected
        self.whole_rings = options.whole_rings
        self._latest: tuple[list[int], Edges] | None = None
        self.pinned = [problem.pins.get(v, -1) for v in range(len(problem.pair.first))]

    def size(self, image: list[int]) -> int:
        if self.induced:
            return sum(w >= 0 for w in image)
        return self.kept(image).total() + len(self._kept_statements(image))

    def _kept_statements(self, image: list[int]) -> list[Relation]:
        return mapped_onto(self.problem.ours.statements, self.problem.theirs.statements, image)

    def kept(self, image: list[int]) -> Edges:
        """The common edges, but for those of broken rings."""
        if self._latest is None or self._latest[0] != image:
            ours, theirs = self._edges(image)
            shared = ours & theirs
            self._latest = (
                image,
                shared - self._loose(image, shared) if self.whole_rings else shared,
            )
        return self._latest[1]

    def is_common(self, image: list[int]) -> bool:
        """Whether labels and stereo agree, and with `induced` all edges. Rings may be broken."""
        ours, theirs = self.problem.ours, self.problem.theirs
        colours, wanted = ours.incidence.colours(), theirs.incidence.colours()
        accepts = self.problem.node_labels.accepts or eq
        if not all(w < 0 or accepts(colours[v], wanted[w]) for v, w in enumerate(image)):
            return False
        if self.induced and (edges := self._edges(image))[0] != edges[1]:
            return False
        if self.induced and self._unmatched_statements(image):
            return False
        return not mapped_onto(ours.stereo, theirs.stereo, image)

    def _unmatched_statements(self, image: list[int]) -> list[Sequence[int]]:
        """The vertices of those among the mapped vertices that only one graph has."""
        ours = {x.moved(image) for x in self.problem.ours.statements}
        theirs, mapped = {x[:2] for x in self.problem.theirs.statements}, set(image) - {-1}
        unmatched = ([v for _, v in members] for _, members in sorted(ours ^ theirs) if members)
        return [vertices for vertices in unmatched if mapped.issuperset(vertices)]

    def is_sound(self, image: list[int]) -> bool:
        if not self.is_common(image) or any(image[v] != w for v, w in self.problem.pins.items()):
            return False
        if self.induced and self.whole_rings and self._loose(image, self._edges(image)[0]):
            return False
        return not self.connected or self._largest_component(image) == image

    def mended(self, image: list[int]) -> list[int]:
        """A guess, cut down so that it is likely to be sound."""
        while self.induced and (conflicts := self._conflicts(image)):
            counts, dropped = Counter(v for ends in conflicts for v in ends), set[int]()
            for ends in conflicts:
                if dropped.isdisjoint(ends):
                    dropped.add(max(ends, key=counts.__getitem__))
            image = [-1 if w in dropped else w for w in image]
        return self._largest_component(image) if self.connected else image

    def without_inversions(self, image: list[int]) -> list[int]:
        """Only a search that was cut short leaves any."""
        stereo = self.problem.ours.stereo
        inverted = {x.owner for x in mapped_onto(stereo, self.problem.theirs.stereo, image)}
        near = {v for x in stereo if x.owner in inverted for v in x.vertices()}
        return [self.pinned[v] if v in near else w for v, w in enumerate(image)]

    def without_idle_nodes(self, image: list[int]) -> list[int]:
        """A pair stays if it is on a kept edge or fixed; without a cost, also if it has none."""
        ours, theirs = self.problem.ours, self.problem.theirs
        kept = _ends(self.kept(image)) | {*self.problem.pins.values()}
        if self.problem.call.options.cost is not None:
            return [w if w in kept else -1 for w in image]
        kept.update(image[v] for x in self._kept_statements(image) for v in x.vertices())
        if all(w < 0 or w in kept for w in image):
            return image
        linked = _ends(ours.graph._incidence.edges()), _ends(theirs.graph._incidence.edges())
        return [
            w if w in kept or not (v in linked[0] or w in linked[1]) else -1
            for v, w in enumerate(image)
        ]

    def joins_ring_to_chain(self, image: list[int]) -> bool:
        """Whether it pairs a link on a ring with one that is on none."""
        ours, theirs = self._rings_at(image)
        return any(((u, v) in ours) != ((u, v) in theirs) for u, v, _, _ in self._edges(image)[0])

    @cached_property
    def _rings(self) -> list[set[tuple[int, int]]]:
        sides = self.problem.ours, self.problem.theirs
        return [ring_links(self.problem.call, side.incidence) for side in sides]

    def _rings_at(self, image: list[int]) -> tuple[set[tuple[int, int]], set[tuple[int, int]]]:
        return {(image[u], image[v]) for u, v in self._rings[0]}, self._rings[1]

    def _loose(self, image: list[int], shared: Edges) -> Edges:
        """Those that lie on a ring of either graph, and on none of the common part."""
        ours, theirs = self._rings_at(image)
        part = from_lists(
            [0] * len(self.problem.theirs.incidence), [e[:2] for e in shared], None, False
        )
        broken = (ours | theirs) - ring_links(self.problem.call, part)
        return Counter({e: count for e, count in shared.items() if e[:2] in broken})

    def _conflicts(self, image: list[int]) -> list[Sequence[int]]:
        ours, theirs = self._edges(image)
        conflicts = (ours - theirs) + (theirs - ours)
        edges = conflicts or (self._loose(image, ours) if self.whole_rings else ())
        return [e[:2] for e in edges] or self._unmatched_statements(image)

    def _edges(self, image: list[int]) -> tuple[Edges, Edges]:
        """Those of both graphs among the mapped vertices."""
        ours, theirs, kept = self.problem.ours.incidence, self.problem.theirs.incidence, set(image)
        own = [w if w in kept else -1 for w in range(len(theirs))]
        edges = moved_edges(ours, image), moved_edges(theirs, own)
        if self.problem.edge_labels.accepts and (prices := self.problem.prices):
            return _as_accepted(prices, *edges), edges[1]
        return edges

    def _largest_component(self, image: list[int]) -> list[int]:
        """Or that of a pin."""
        shared, mapped = self.kept(image), [w for w in image if w >= 0]
        parts = joined_classes(len(self.problem.theirs.incidence), (e[:2] for e in shared))
        part_of = {w: number for number, part in enumerate(parts) for w in part}
        pins = [w for w in self.problem.pins.values() if w in mapped]
        edge_ends = [] if self.induced else [u for u, *_ in shared.elements()]
        sizes = Counter(part_of[w] for w in pins or edge_ends or mapped)
        kept = {w for number, _ in sizes.most_common(1) for w in parts[number]}
        return [w if w in kept else -1 for w in image]


def _as_accepted(prices: Prices, ours: Edges, theirs: Edges) -> Edges:
    """Ours, of which as many as can be take the labels of theirs that the predicate accepts."""
    bundles = defaultdict[tuple[int, int, int], tuple[list[int], list[int]]](lambda: ([], []))
    for side, edges in enumerate((ours, theirs)):
        for u, v, directed, label in edges.elements():
            bundles[u, v, directed][side].append(LABEL_STEP * label)
    return Counter(
        (*link, (new if new is not None and prices.keeps_edge(old, new) else old) // LABEL_STEP)
        for link, kinds in bundles.items()
        for old, new in prices.pair_edges(*map(tuple, kinds))
        if old is not None
    )


def _ends(edges: Iterable[tuple[int, ...]]) -> set[int]:
    return {end for u, v, _, _ in edges for end in (u, v)}


def edge(u: int, v: int, directed: int, label: int) -> Edge:
    """In a form that does not depend on the order of an undirected edge's ends."""
    return (u, v, directed, label) if directed or u <= v else (v, u, directed, label)


def moved_edges(graph: Incidence, image: Sequence[int]) -> Edges:
    """Without those at a vertex whose image is -1. Each is as `edge` gives it."""
    return Counter(
        [
            (v, w, directed, label) if directed or v <= w else (w, v, directed, label)
            for x, y, directed, label in graph.edges()
            if (v := image[x]) >= 0 and (w := image[y]) >= 0
        ]
    )
