"""A graph's automorphism group as a product of factors, over vertex numbers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain
from math import prod
from typing import Self

from isohash._core.graph.incidence import Incidence
from isohash._core.isomorphism.engine import group_factors, joined_classes, unpacked_factors
from isohash._core.isomorphism.group.odometer import Odometer
from isohash._core.runtime.call import Call

# A permutation by the vertices that it moves.
Moves = dict[int, int]
Edge = tuple[int, int, bool, int]  # as `Incidence.edges` gives it
# Gives the moves that take a mapping through the other cosets of one stabiliser, and then back.
Round = Callable[[], Iterator[Moves]]


@dataclass(slots=True)
class Swaps:
    """Equal blocks in a row that may be permuted freely: twins, sibling trees or components."""

    order: Sequence[int]
    start: int
    length: int
    count: int

    def generators(self) -> list[Moves]:
        vertices = list(self.order[self.start : self.start + self.length * self.count])
        rotation = zip(vertices, vertices[self.length :] + vertices[: self.length], strict=True)
        return [self.swap(0, 1)] + ([dict(rotation)] if self.count > 2 else [])

    def rounds(self) -> Iterator[Round]:
        return (partial(self._visit_cosets, i) for i in range(self.count - 1))

    def least_vertex(self, block: int) -> int:
        start = self.start + block * self.length
        return min(self.order[start : start + self.length])

    def swap(self, i: int, j: int) -> Moves:
        starts = self.start + i * self.length, self.start + j * self.length
        a, b = (list(self.order[start : start + self.length]) for start in starts)
        return dict(zip(a + b, b + a, strict=True))

    def _visit_cosets(self, i: int) -> Iterator[Moves]:
        back: Moves = {}
        for j in range(i + 1, self.count):
            yield _then(back, swap := self.swap(i, j))
            back = swap
        yield back


@dataclass
class Searched:
    """A group found by search: a base with its orbit sizes, and strong generators by level."""

    order: Sequence[int]
    position: Sequence[int]
    base: list[tuple[int, int]]
    by_blocks: list[tuple[int, list[tuple[int, int, int]]]]  # moves are (block, image, length)

    @cached_property
    def strong(self) -> list[tuple[int, Moves]]:
        return [(level, self._moves(moves)) for level, moves in self.by_blocks]

    @cached_property
    def blocks(self) -> dict[int, int]:
        """The first vertex and the length of each block that the generators move."""
        return {block: length for _, moves in self.by_blocks for block, _, length in moves}

    def _moves(self, block_moves: list[tuple[int, int, int]]) -> Moves:
        order, position, moves = self.order, self.position, {}
        for block, image, length in block_moves:
            moves[block] = image
            for offset in range(1, length):
                moves[order[position[block] + offset]] = order[position[image] + offset]
        return moves

    def generators(self) -> list[Moves]:
        return [moves for _, moves in self.strong]

    def rounds(self) -> Iterator[Round]:
        return (
            partial(self._visit_cosets, level)
            for level, (_, size) in enumerate(self.base)
            if size > 1
        )

    def _visit_cosets(self, level: int) -> Iterator[Moves]:
        """Walk the base vertex's orbit depth-first, so that each coset is one generator away."""
        generators = [moves for depth, moves in self.strong if depth >= level]
        vertex, _ = self.base[level]
        seen, back = {vertex}, Moves()
        stack: list[tuple[int, Iterator[Moves], Moves]] = [(vertex, iter(generators), {})]
        while stack:
            vertex, untried, way_in = stack[-1]
            step = next((moves for moves in untried if moves.get(vertex, vertex) not in seen), None)
            if step is None:
                back = _then(back, way_in)
                stack.pop()
                continue
            seen.add(step[vertex])
            stack.append((step[vertex], iter(generators), step))
            yield _then(back, {w: v for v, w in step.items()})
            back = {}
        yield back


def _then(first: Moves, second: Moves) -> Moves:
    """The one step that does to a mapping what these two do in turn."""
    if not first:
        return second
    both = first | {v: first.get(w, w) for v, w in second.items()}
    return {v: w for v, w in both.items() if v != w}


def _image(edge: Edge, moves: Moves) -> Edge:
    tail, head, directed, label = edge
    u, v = moves.get(tail, tail), moves.get(head, head)
    return (u, v, directed, label) if directed or u <= v else (v, u, directed, label)


def individualised(graph: Incidence, vertices: Iterable[int]) -> Incidence:
    """Each of these gets a colour of its own, by its place among them."""
    colours = graph.colours()
    for fresh, v in enumerate(vertices, max(colours, default=0) + 1):
        colours[v] = fresh
    return graph.recoloured(colours)


class FactoredGroup:
    """Each automorphism is in exactly one way a product of one element from each factor."""

    graph: Incidence | None = None  # old pickles lack it

    def __init__(self, call: Call, incidence: Incidence) -> None:
        self.graph = incidence
        self._order, self._position, self._words = group_factors(call, incidence)

    def stabiliser(self, call: Call, vertices: Iterable[int]) -> "FactoredGroup":
        """It fixes each of them."""
        assert self.graph is not None
        return FactoredGroup(call, individualised(self.graph, vertices))

    def packed(self) -> tuple[Sequence[int], ...]:
        """The vertices in order, the inverse of that order, and the words of `factors.pxd`."""
        return self._order, self._position, self._words

    @classmethod
    def from_packed(cls, arrays: tuple[Sequence[int], ...], graph: Incidence | None = None) -> Self:
        group = object.__new__(cls)
        group.graph = graph
        group._order, group._position, group._words = arrays
        return group

    def factors(self) -> Iterator[Swaps | Searched]:
        """Unpacked on demand: as objects, the factors of a large graph take ten times the room."""

        def swaps(block: int, length: int, count: int) -> Swaps:
            return Swaps(self._order, self._position[block], length, count)

        return unpacked_factors(
            self._words, swaps, partial(Searched, self._order, self._position), True
        )

    def orbit_sizes(self) -> Iterator[Sequence[int]]:
        """For each factor, numbers whose product is its order."""
        return unpacked_factors(
            self._words,
            lambda block, length, count: range(2, count + 1),
            lambda base, generators: [size for _, size in base],
            False,
        )

    def order(self, call: Call) -> int:
        sizes = list(call.paced(chain.from_iterable(self.orbit_sizes())))
        products = [prod(sizes[i : i + 32]) for i in range(0, len(sizes), 32)]
        # Balanced products are far quicker than a running one when the order is huge.
        for i in range(0, 2 * len(products) - 2, 2):
            call.check()
            products.append(products[i] * products[i + 1])
            products[i] = products[i + 1] = 1
        return products[-1] if products else 1

    def generators(self) -> list[Moves]:
        return [moves for factor in self.factors() for moves in factor.generators()]

    def orbits(self) -> list[list[int]]:
        moved = (pair for moves in self.generators() for pair in moves.items())
        return joined_classes(len(self._order), moved)

    def edge_orbits(self, edges: list[Edge]) -> list[list[int]]:
        """By places in the list, which has an undirected edge's lower end first."""
        place = {edge: i for i, edge in enumerate(edges)}
        at_vertex: dict[int, list[Edge]] = {}
        for edge in place:
            for end in edge[:2]:
                at_vertex.setdefault(end, []).append(edge)
        moved = (
            (place[edge], place[_image(edge, moves)])
            for moves in self.generators()
            for v in moves
            for edge in at_vertex.get(v, ())
        )
        return joined_classes(len(edges), chain(enumerate(map(place.__getitem__, edges)), moved))

    def products(self, image: list[int]) -> Iterator[list[int]]:
        """Those of a mapping with each automorphism."""
        yield image
        yield from self.odometer(image).images()

    def odometer(self, image: list[int]) -> Odometer:
        return Odometer(image, (start for factor in self.factors() for start in factor.rounds()))
