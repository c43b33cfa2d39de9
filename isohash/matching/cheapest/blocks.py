"""The group's factors as a forest of nested blocks, and the least cost of each.

A block is a stretch of the group's vertex order, and a factor moves its blocks whole. So all that
the factors around a block can do to it is shift it along the order.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from isohash._core.group.assignment import cheapest_assignments
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup, Searched, Swaps
from isohash.matching.cheapest.cosets import StrongGenerator, Subgroup, direct_factors
from isohash.matching.cheapest.costs import Costs, Floats, Vertices


class Block:
    def __init__(self, start: int, length: int, factors: list[Factor]) -> None:
        self.start, self.length, self.factors = start, length, factors
        loose = np.ones(length, bool)
        for inner in (block for factor in factors for block in factor.blocks):
            loose[inner.start - start : inner.start - start + inner.length] = False
        self.places = start + np.flatnonzero(loose)  # those that no inner factor moves


class Factor:
    """Its blocks may be permuted freely, or if it has `subgroups`, by their elements."""

    def __init__(self, blocks: list[Block], subgroups: list[Subgroup] | None) -> None:
        self.blocks, self.subgroups = blocks, subgroups
        self.starts = np.array([block.start for block in blocks])
        self.reach = [np.arange(len(blocks))] * len(blocks)  # the blocks that each can go to
        for group in subgroups or ():
            for point, same in zip(group.support, group.same_orbit, strict=True):
                self.reach[point] = group.support[same]


class Forest:
    def __init__(self, call: Call, group: FactoredGroup, image: list[int], costs: Costs) -> None:
        order, self.position, _ = group.packed()
        self.call, self.costs, self.ours = call, costs, np.array(order, np.intp)
        self.theirs = np.array(image, np.intp)[self.ours]
        self.open: list[tuple[int, Factor]] = []  # by first place; not yet inside a block
        for factor in group.factors():
            call.check()
            nested = self._swaps(factor) if isinstance(factor, Swaps) else self._searched(factor)
            first = int(nested.starts[0])
            self.open.insert(self._first_open(first), (first, nested))
        self.whole = self._block(0, len(order))

    def cheapest(self) -> tuple[float, list[int]]:
        image = np.empty_like(self.ours)
        self._place(self.whole, 0, image)
        return float(self.costs.of(np.arange(len(image)), image).sum()), image.tolist()

    def _first_open(self, place: int) -> int:
        return bisect_left(self.open, place, key=lambda entry: entry[0])

    def _block(self, start: int, length: int) -> Block:
        inside = slice(self._first_open(start), self._first_open(start + length))
        factors = [factor for _, factor in self.open[inside]]
        del self.open[inside]
        return Block(start, length, factors)

    def _swaps(self, swaps: Swaps) -> Factor:
        starts = range(swaps.start, swaps.start + swaps.length * swaps.count, swaps.length)
        return Factor([self._block(start, swaps.length) for start in starts], None)

    def _searched(self, searched: Searched) -> Factor:
        firsts: Sequence[int] = sorted(searched.blocks, key=self.position.__getitem__)
        number = {v: i for i, v in enumerate(firsts)}
        base = [number.get(v, 0) for v, _ in searched.base]
        generators = [
            StrongGenerator(level, base[level], np.array([number[moves.get(v, v)] for v in firsts]))
            for level, moves in searched.strong
        ]
        blocks = [self._block(self.position[v], searched.blocks[v]) for v in firsts]
        return Factor(blocks, direct_factors(self.call, generators))

    def _least_costs(self, block: Block, shifts: Vertices) -> Floats:
        """The block's least cost under each shift."""
        targets = self.theirs[block.places + shifts[:, None]]
        totals: Floats = self.costs.of(self.ours[block.places], targets).sum(axis=1)
        for factor in block.factors:
            matrices = self._matrices(factor, shifts)
            chosen = self._choose(factor, matrices)
            totals += np.take_along_axis(matrices, chosen[:, :, None], 2).sum(axis=(1, 2))
        return totals

    def _matrices(self, factor: Factor, shifts: Vertices) -> Floats:
        """Under each shift, the least cost of each of the factor's blocks in the place of each."""
        matrices = np.full((len(shifts), len(factor.blocks), len(factor.blocks)), np.inf)
        for i, (block, reach) in enumerate(zip(factor.blocks, factor.reach, strict=True)):
            self.call.check()
            moves = shifts[:, None] + (factor.starts[reach] - block.start)
            matrices[:, i, reach] = self._least_costs(block, moves.ravel()).reshape(moves.shape)
        return matrices

    def _choose(self, factor: Factor, matrices: Floats) -> Vertices:
        count, size, _ = matrices.shape
        if factor.subgroups is None:
            columns = cheapest_assignments(self.call, matrices.tobytes(), size)
            return np.frombuffer(columns, np.intc).reshape(count, size).astype(np.intp)
        chosen = np.tile(np.arange(size), (count, 1))
        for matrix, image in zip(matrices, chosen, strict=True):
            for group in factor.subgroups:
                group.improve(self.call, matrix, image, np.inf)
        return chosen

    def _place(self, block: Block, shift: int, image: Vertices) -> None:
        image[self.ours[block.places]] = self.theirs[block.places + shift]
        for factor in block.factors:
            (chosen,) = self._choose(factor, self._matrices(factor, np.array([shift])))
            for inner, target in zip(factor.blocks, factor.starts[chosen].tolist(), strict=True):
                self._place(inner, shift + target - inner.start, image)
