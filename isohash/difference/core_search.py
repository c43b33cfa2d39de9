"""The connected graph with the most edges that enough graphs of a series hold.

It is a part of one of the smallest graphs, the *base*. Whenever a part is held by too few, it is
cut down to a *conflict*, which the core cannot have whole. The search branches on which edge of a
conflict to leave out. Sets of the base's edges are the bits of an integer.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.rings import ring_links
from isohash._core.runtime.call import Call
from isohash._core.subgraph.entry import Search
from isohash.difference.common_part import Edge, Edges, edge, moved_edges
from isohash.graph.numbered import NumberedGraph
from isohash.subgraph.symmetry import break_symmetry

_HURRIED = 3_000_000  # steps


class Part(NamedTuple):
    """Some edges of a graph, on vertices of their own."""

    colours: list[int]
    edges: Sequence[Edge]

    def incidence(self) -> Incidence:
        arrows = [i for i, edge in enumerate(self.edges) if edge[2]]
        links, labels = [edge[:2] for edge in self.edges], [edge[3] for edge in self.edges]
        return from_lists(self.colours, links, labels, False, arrows)


class Series:
    """Graphs whose labels have one numbering. An edge's label is odd if it must be on a cycle."""

    def __init__(self, call: Call, parts: list[Part], needed: int) -> None:
        self.call, self.parts, self.needed = call, parts, needed
        most_colour = max((colour for part in parts for colour in part.colours), default=0)
        most_label = max((edge[3] for part in parts for edge in part.edges), default=0)
        self._keys = range(most_colour + 1), range(most_label + 1)
        self.hosts = list(map(self.numbered, parts))
        self.best = Part([], [])
        self.images: dict[int, list[int]] = {}  # of the best, in as many graphs as are needed

    def numbered(self, part: Part) -> NumberedGraph:
        return NumberedGraph._of(part.incidence(), None, *self._keys)

    def image_in(self, pattern: NumberedGraph, host: NumberedGraph) -> list[int] | None:
        call = self.call.alongside()  # so that its memory is freed
        return Search(call, pattern, host).find(lambda: break_symmetry(call, pattern._incidence))

    def best_image(self, index: int, is_hurried: bool) -> list[int] | None:
        """If it `is_hurried`, a hard search is given up."""
        if index in self.images:
            return self.images[index]
        pattern, host = self.numbered(self.best), self.hosts[index]
        if is_hurried:
            return Search(self.call.alongside(), pattern, host).find_within(_HURRIED)
        return self.image_in(pattern, host)

    def search(self) -> None:
        """A core that a base lacks must be held by enough of the larger graphs."""
        order = sorted(range(len(self.parts)), key=lambda i: len(self.parts[i].edges))
        conflicts: list[NumberedGraph] = []
        for at in range(len(order) - self.needed + 1):
            base = BaseSearch(self, order[at], order[at + 1 :])
            if not self.best.edges:
                base.grow()
            base.recall(conflicts)
            base.search()
            conflicts += base.learned


class BaseSearch:
    def __init__(self, series: Series, index: int, others: list[int]) -> None:
        self.series, self.index, self.base, self.others = series, index, series.parts[index], others
        self.conflicts: list[int] = []
        self.learned: list[NumberedGraph] = []
        self.held: list[int] = []
        self.at_vertex = [0] * len(self.base.colours)
        for i, (u, v, _, _) in enumerate(self.base.edges):
            self.at_vertex[u] |= 1 << i
            self.at_vertex[v] |= 1 << i
        self.touching = [self.at_vertex[u] | self.at_vertex[v] for u, v, _, _ in self.base.edges]
        self.on_rings = sum(label % 2 << i for i, (*_, label) in enumerate(self.base.edges))

    def recall(self, patterns: list[NumberedGraph]) -> None:
        """What too few graphs held for an earlier base, too few of the later ones hold."""
        for pattern in patterns:
            if (image := self.series.image_in(pattern, self.series.hosts[self.index])) is not None:
                unused = moved_edges(pattern._incidence, image)
                self.conflicts.append(
                    sum(1 << i for i, e in enumerate(self.base.edges) if _take(unused, edge(*e)))
                )

    def grow(self) -> None:
        """Edge by edge, for a first core. Its questions are easy until it is large."""
        edges, tried, near = 0, 0, (1 << len(self.base.edges)) - 1
        while fresh := near & ~tried:
            tried |= (bit := fresh & -fresh)
            if self._is_held(edges | bit):
                near = self.touching[bit.bit_length() - 1] | (near if edges else 0)
                edges |= bit

    def search(self) -> None:
        """Each entry is the edges that are allowed, and those among them that must stay."""
        waiting = [(piece, 0) for piece in self._whole_pieces((1 << len(self.base.edges)) - 1)]
        while waiting:
            allowed, staying = waiting.pop()
            if allowed.bit_count() <= len(self.series.best.edges):
                continue
            self.series.call.check()
            if (conflict := self._conflict_in(allowed, staying)) is None:
                continue
            children = []
            for left_out in _bits(conflict & ~staying):
                pieces = self._whole_pieces(allowed ^ left_out)
                children += [(piece, staying) for piece in pieces if not staying & ~piece]
                staying |= left_out
            waiting += sorted(children, key=lambda child: child[0].bit_count())

    def _conflict_in(self, allowed: int, staying: int) -> int | None:
        """One that leaves few choices; None if enough graphs hold all that is allowed."""
        if known := [conflict for conflict in self.conflicts if not conflict & ~allowed]:
            return min(known, key=lambda conflict: (conflict & ~staying).bit_count())
        if self._is_held(allowed):
            return None
        for left_out in [*_bits(allowed & ~staying), *_bits(staying)]:
            if allowed & left_out:
                pieces = self._connected_pieces(allowed ^ left_out)
                allowed = next((piece for piece in pieces if not self._is_held(piece)), allowed)
        self.conflicts.append(allowed)
        self.learned.append(self.series.numbered(self._part(allowed)))
        return allowed

    def _is_held(self, edges: int) -> bool:
        """The graphs that lacked the latest part are asked first. It keeps the largest core."""
        if any(not edges & ~held for held in self.held):
            return True
        series, others, images = self.series, self.others, dict[int, list[int]]()
        pattern, spare = series.numbered(self._part(edges)), len(others) - series.needed + 1
        for at, index in enumerate(others[:]):
            if len(images) + 1 == series.needed:
                break
            if (image := series.image_in(pattern, series.hosts[index])) is not None:
                images[index] = image
                continue
            others.insert(0, others.pop(at))
            if (spare := spare - 1) < 0:
                return False
        self.held.append(edges)
        if edges.bit_count() > len(series.best.edges):
            self._offer(edges, images | {self.index: self._vertices(edges)})
        return True

    def _offer(self, edges: int, images: dict[int, list[int]]) -> None:
        """The largest piece of a held part that breaks no ring."""
        piece = max(self._whole_pieces(edges), key=int.bit_count, default=0)
        if piece.bit_count() > len(self.series.best.edges):
            place = {v: i for i, v in enumerate(self._vertices(edges))}
            kept = [place[v] for v in self._vertices(piece)]
            images = {index: [image[i] for i in kept] for index, image in images.items()}
            self.series.best, self.series.images = self._part(piece), images

    def _vertices(self, edges: int) -> list[int]:
        return sorted(
            {v for bit in _bits(edges) for v in self.base.edges[bit.bit_length() - 1][:2]}
        )

    def _part(self, edges: int) -> Part:
        number = {v: i for i, v in enumerate(self._vertices(edges))}
        kept = (self.base.edges[bit.bit_length() - 1] for bit in _bits(edges))
        renumbered = [(number[u], number[v], directed, label) for u, v, directed, label in kept]
        return Part([self.base.colours[v] for v in number], renumbered)

    def _connected_pieces(self, edges: int) -> Iterator[int]:
        while edges:
            piece = fresh = edges & -edges
            while fresh:
                bit = fresh & -fresh
                reached = self.touching[bit.bit_length() - 1] & edges & ~piece
                piece, fresh = piece | reached, fresh ^ bit | reached
            edges ^= piece
            yield piece

    def _whole_pieces(self, edges: int) -> list[int]:
        """Without the edges of broken rings."""
        if ring_edges := edges & self.on_rings:
            edges = edges ^ ring_edges | self._on_cycles(ring_edges)
        return list(self._connected_pieces(edges))

    def _on_cycles(self, edges: int) -> int:
        links = {bit: self.base.edges[bit.bit_length() - 1][:2] for bit in _bits(edges)}
        graph = from_lists(self.base.colours, list(links.values()), None, False)
        rings = ring_links(self.series.call, graph)
        return sum(bit for bit, link in links.items() if link in rings)


def _bits(edges: int) -> Iterator[int]:
    while edges:
        yield edges & -edges
        edges &= edges - 1


def _take(unused: Edges, wanted: Edge) -> bool:
    unused[wanted] -= 1
    return unused[wanted] >= 0
