"""A graph's automorphism group as a product of factors, over vertex numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice, pairwise
from math import prod
from typing import Self

from isohash._core.engine import group_factors
from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call

# A permutation by the vertices that it moves.
Moves = dict[int, int]
# Steps a mapping through the other cosets of one stabiliser, in place, and then restores it.
Wheel = Callable[[list[int]], Iterator[bool]]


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
        return [self._swap(0, 1)] + ([dict(rotation)] if self.count > 2 else [])

    def wheels(self) -> Iterator[Wheel]:
        return (partial(self._turn, i) for i in range(self.count - 1))

    def _swap(self, i: int, j: int) -> Moves:
        starts = self.start + i * self.length, self.start + j * self.length
        a, b = (list(self.order[start : start + self.length]) for start in starts)
        return dict(zip(a + b, b + a, strict=True))

    def _turn(self, i: int, image: list[int]) -> Iterator[bool]:
        for j in range(i + 1, self.count):
            swap = self._swap(i, j)
            _precede(image, swap)
            yield True
            _precede(image, swap)


@dataclass
class Searched:
    """A group found by search: a base with its orbit sizes, and strong generators by level."""

    order: Sequence[int]
    position: Sequence[int]
    base: list[tuple[int, int]]
    packed: list[tuple[int, Sequence[int]]]  # each level, and (block, image block, length) triples

    @cached_property
    def strong(self) -> list[tuple[int, Moves]]:
        return [(level, self._moves(words)) for level, words in self.packed]

    @cached_property
    def blocks(self) -> dict[int, int]:
        """The first vertex and the length of each block that the generators move."""
        pairs = (zip(words[::3], words[2::3], strict=True) for _, words in self.packed)
        return dict(chain.from_iterable(pairs))

    def _moves(self, words: Sequence[int]) -> Moves:
        order, position, moves = self.order, self.position, {}
        for block, image, length in zip(words[::3], words[1::3], words[2::3], strict=True):
            moves[block] = image
            for offset in range(1, length):
                moves[order[position[block] + offset]] = order[position[image] + offset]
        return moves

    def generators(self) -> list[Moves]:
        return [moves for _, moves in self.strong]

    def wheels(self) -> Iterator[Wheel]:
        return (partial(self._turn, level) for level, (_, size) in enumerate(self.base) if size > 1)

    def _turn(self, level: int, image: list[int]) -> Iterator[bool]:
        """Walk the base vertex's orbit depth-first, so that each coset is one generator away."""
        generators = [moves for depth, moves in self.strong if depth >= level]
        vertex = self.base[level][0]
        seen = {vertex}
        stack: list[tuple[int, Iterator[Moves], Moves]] = [(vertex, iter(generators), {})]
        while stack:
            vertex, untried, way_in = stack[-1]
            step = next((moves for moves in untried if moves.get(vertex, vertex) not in seen), None)
            if step is None:
                _precede(image, way_in)
                stack.pop()
                continue
            seen.add(step[vertex])
            _precede(image, {w: v for v, w in step.items()})
            stack.append((step[vertex], iter(generators), step))
            yield True


def _precede(image: list[int], moves: Moves) -> None:
    """Make `image` apply `moves` first."""
    for v, value in zip(moves, [image[w] for w in moves.values()], strict=True):
        image[v] = value


class FactoredGroup:
    """Each automorphism is in exactly one way a product of one element from each factor."""

    def __init__(self, call: Call, incidence: Incidence) -> None:
        self._order, self._position, self._words = group_factors(call, incidence)

    def packed(self) -> tuple[Sequence[int], ...]:
        """Pickles hold these arrays, so the layout in `factors.pxd` may grow but never change."""
        return self._order, self._position, self._words

    @classmethod
    def from_packed(cls, arrays: tuple[Sequence[int], ...]) -> Self:
        group = object.__new__(cls)
        group._order, group._position, group._words = arrays
        return group

    def factors(self) -> Iterator[Swaps | Searched]:
        """Unpacked on demand: as objects, the factors of a large graph take ten times the room."""
        words = self._words
        for at, generators in self._layout():
            if generators is None:
                yield Swaps(self._order, self._position[words[at + 1]], *words[at + 2 : at + 4])
            else:
                levels = words[at + 2 : at + 2 + 2 * words[at + 1]]
                base = list(zip(levels[::2], levels[1::2], strict=True))
                packed = [(words[a], words[a + 2 : b]) for a, b in pairwise(generators)]
                yield Searched(self._order, self._position, base, packed)

    def _layout(self) -> Iterator[tuple[int, list[int] | None]]:
        """Where each factor starts in the words, and for a searched one its generators' bounds."""
        words, at = self._words, 0
        while at < len(words):
            if words[at]:
                bounds = [at + 3 + 2 * words[at + 1]]
                for _ in range(words[bounds[0] - 1]):
                    bounds.append(bounds[-1] + 2 + 3 * words[bounds[-1] + 1])
                yield at, bounds
                at = bounds[-1]
            else:
                yield at, None
                at += 4

    def orbit_sizes(self) -> Iterator[Sequence[int]]:
        """For each factor, numbers whose product is its order. Quicker than unpacking it."""
        words = self._words
        for at, generators in self._layout():
            if generators is None:
                yield range(2, words[at + 3] + 1)
            else:
                yield words[at + 3 : generators[0] - 1 : 2]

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
        parent = list(range(len(self._order)))

        def root(v: int) -> int:
            while parent[v] != v:
                parent[v] = parent[parent[v]]
                v = parent[v]
            return v

        for moves in self.generators():
            for v, w in moves.items():
                parent[root(v)] = root(w)
        orbits: dict[int, list[int]] = {}
        for v in range(len(self._order)):
            orbits.setdefault(root(v), []).append(v)
        return list(orbits.values())

    def products(self, image: list[int]) -> Iterator[list[int]]:
        """Change `image` in place into its product with each automorphism."""
        yield image
        unused = (wheel for factor in self.factors() for wheel in factor.wheels())
        wheels: list[Wheel] = []
        turning: list[Iterator[bool]] = []
        i = 0
        while True:
            if i == len(wheels):
                wheels.extend(islice(unused, 1))
                if i == len(wheels):
                    return
                turning.append(wheels[i](image))
            if next(turning[i], False):
                yield image
                i = 0
            else:
                turning[i] = wheels[i](image)
                i += 1
