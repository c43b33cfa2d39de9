"""Plans the count of a shape's homomorphisms, as a formula over the host's rows.

Whatever hangs on one vertex or one link is counted first, into a table. In what is left, some
vertices are bound to each image in turn until the rest is a forest, whose leaves pass their ways
inwards. The bound vertex is the one with the highest image among its like, so that the others
seldom lie on hubs (Chiba and Nishizeki).
"""

from collections import Counter
from collections.abc import Iterator
from enum import IntEnum
from functools import reduce
from itertools import combinations
from math import factorial
from typing import Any, NamedTuple

from isohash.subgraph.algebra.shapes import (
    FIRST_ROOT,
    SECOND_ROOT,
    Factors,
    Frozen,
    Shape,
    components,
    frozen,
    is_uniform_clique,
    joined,
    marked,
    merged,
    neighbours,
    part_of,
    thawed,
    with_factor,
)


class Operation(IntEnum):
    # A spread gives each host vertex a value. The core's `Operation` has the same order.
    TABLE = 0  # those of `table`, or all ones
    BOUND = 1  # the vertex that is bound at `level`
    NARROW = 2  # `first`, times the sums of `second` over the neighbours, to the power `number`
    BELOW = 3  # the part of `first` below the `ceiling`
    WEIGH = 4  # `first`, times the number `second` with each vertex bound at the next level
    # These give numbers.
    SUM = 5
    AT_ROOT = 6
    CLIQUES = 7  # of `number` members of `first`, among the bound vertex's higher neighbours
    PRODUCT = 8
    ADDITION = 9  # `number` times `first`, and `second` if there is one


class Step(NamedTuple):
    operation: Operation
    level: int = 0
    first: int | None = None
    second: int | None = None
    number: int = 1
    ceiling: int | None = None
    table: int | None = None
    table_back: int | None = None


class Table(NamedTuple):
    """A value for each vertex or arc: by a method of the `Network`, or as `tables.py` says."""

    source: str
    arguments: tuple[int, ...]


class Message(NamedTuple):
    """A vertex's factor from a neighbour that is bound, or has been summed out."""

    level: int
    is_summed: bool
    source: int
    table: int | None
    table_back: int | None


class Ceiling(NamedTuple):
    level: int


class Plan:
    """It numbers its steps, tables and factors, so that equal ones are worked out once."""

    def __init__(self) -> None:
        self.items: dict[int, Any] = {}
        self._numbers: dict[tuple[type, Any], int] = {}
        self._tables: dict[Frozen, int] = {}
        self._formulas: dict[tuple[Frozen, int], int] = {}

    def number(self, item: Any, is_indicator: bool = False) -> int:
        """As `Factors` has them, and below the marks of roots."""
        fresh = SECOND_ROOT - 1 - len(self.items) if is_indicator else len(self.items)
        number = self._numbers.setdefault((type(item), item), fresh)
        self.items[number] = item
        return number

    def total(self, shape: Shape) -> Counter[int]:
        """For a connected shape: tables, and how many times the sum of each counts."""
        shape = self._without_appendages(shape, set())
        if self._is_clique(shape):
            weight = self._weights(shape[u := min(shape)][u])
            cliques = self._step(Operation.CLIQUES, 0, weight, number=len(shape) - 1)
            formula = self._times([self._step(Operation.AT_ROOT, 0, weight), cliques])
            return Counter({self._table("by_vertex", formula): factorial(len(shape))})
        most, tables = max(map(len, shape.values())), Counter[int]()
        for case, times in self._cases(shape, [u for u in shape if len(shape[u]) == most], 0):
            tables[self._rooted_atom(case)] += times
        return tables

    def rooted(self, shape: Shape) -> int:
        """The table of a connected shape's counts, by the image of its root or its two roots."""
        if (key := frozen(shape)) not in self._tables:
            roots = {marked(thawed(key), mark) for mark in (FIRST_ROOT, SECOND_ROOT)}
            self._tables[key] = self._rooted_atom(self._without_appendages(thawed(key), roots))
        return self._tables[key]

    def _without_appendages(self, shape: Shape, roots: set[int | None]) -> Shape:
        while appendages := [a for a in _appendages(shape) if a[0].isdisjoint(roots)]:
            part, joint = min(appendages, key=lambda appendage: len(appendage[0]))
            piece, shape = part_of(shape, {*part, *joint}), part_of(shape, shape.keys() - part)
            u, v = joint[0], joint[-1]
            shape[u][v] = joined(shape[u][v], [table := self.rooted(_hung_on(piece, joint))])
            if u != v:
                is_symmetric = frozen(_hung_on(piece, joint)) == frozen(_hung_on(piece, (v, u)))
                back = table if is_symmetric else self._table("transposed", table)
                shape[v][u] = joined(shape[v][u], [back])
        return shape

    def _rooted_atom(self, shape: Shape) -> int:
        root, far = marked(shape, FIRST_ROOT), marked(shape, SECOND_ROOT)
        assert root is not None
        rest = self._bound(shape, root, 0)
        if far is not None:  # `_hung_on` has left the root no weight
            return self._table("by_arc", self._weighed(self._pruned(rest, far), far, 1))
        weight = self._step(Operation.AT_ROOT, 0, self._weights(shape[root][root]))
        return self._table("by_vertex", self._times([weight, *self._parts(rest, 1)]))

    def _cases(self, shape: Shape, alike: list[int], level: int) -> Iterator[tuple[Shape, int]]:
        """By which of these vertices have the highest image among them. Those become the root."""
        cases, ceiling = Counter[Frozen](), self.number(Ceiling(level), True)
        for highest in _unlinked_sets(shape, alike):
            case = with_factor(merged(shape, [highest]), {*alike} - {*highest}, ceiling)
            cases[frozen(with_factor(case, [min(highest)], FIRST_ROOT))] += 1
        return ((thawed(case), times) for case, times in cases.items())

    def _parts(self, shape: Shape, level: int) -> list[int]:
        """A number for each component. `level` is the first that is free."""
        parts = sorted(components(shape), key=len)
        return [self._summed(self._pruned(part_of(shape, part)), level) for part in parts]

    def _summed(self, shape: Shape, level: int) -> int:
        if len(shape) == 1:
            return self._sum(self._weighed(shape, min(shape), level))
        if (key := (frozen(shape), level)) not in self._formulas:
            total = None
            for weighed, times in self._weighed_cases(shape, level):
                summed = self._sum(weighed)
                total = self._step(Operation.ADDITION, level - 1, summed, total, number=times)
            assert total is not None
            self._formulas[key] = total
        return self._formulas[key]

    def _weighed_cases(self, shape: Shape, level: int) -> Iterator[tuple[int, int]]:
        if self._is_clique(shape):
            spread = self._spread(shape[u := min(shape)][u])
            cliques = self._step(Operation.CLIQUES, level, spread, number=len(shape) - 1)
            yield self._step(Operation.WEIGH, level - 1, spread, cliques), factorial(len(shape))
            return
        u = max(shape, key=lambda u: self._merit(shape, u))
        alike = [v for v in shape if (len(shape[v]), shape[v][v]) == (len(shape[u]), shape[u][u])]
        for case, times in self._cases(shape, alike, level):
            root = marked(case, FIRST_ROOT)
            assert root is not None
            yield self._weighed(case, root, level), times

    def _merit(self, shape: Shape, u: int) -> tuple[bool, bool, int, int]:
        """As the next to be bound: it has few images, and breaks many cycles."""
        messages = self._among(shape[u][u], Message)
        bound = sum(not message.is_summed for message in messages)
        return bool(bound), bool(messages), len(shape[u]), bound

    def _weighed(self, shape: Shape, u: int, level: int) -> int:
        """The spread of `u`, with the ways for all the rest."""
        spread = self._spread(shape[u][u])
        if len(shape) == 1:
            return spread
        rest = self._times(self._parts(self._bound(shape, u, level), level + 1))
        return self._step(Operation.WEIGH, level - 1, spread, rest)

    def _bound(self, shape: Shape, u: int, level: int) -> Shape:
        return self._passed_on(shape, u, self._step(Operation.BOUND, level), False)

    def _pruned(self, shape: Shape, kept: int | None = None) -> Shape:
        """Without its trees, which are summed out from all their ends towards the middle."""
        while leaves := [u for u in shape if len(shape[u]) == 2 and u != kept]:
            for u in leaves:
                if len(shape[u]) == 2:
                    shape = self._passed_on(shape, u, self._spread(shape[u][u]), True)
        return shape

    def _passed_on(self, shape: Shape, u: int, source: int, is_summed: bool) -> Shape:
        rest = part_of(shape, shape.keys() - {u})
        for v in neighbours(shape, u):
            tables = self._product(shape[u][v]), self._product(shape[v][u])
            message = Message(self.items[source].level, is_summed, source, *tables)
            is_indicator = not is_summed and all(factor < 0 for factor in shape[u][v])
            rest[v][v] = joined(rest[v][v], [self.number(message, is_indicator)])
        return rest

    def _spread(self, factors: Factors) -> int:
        """The messages come in by level, so that an inner loop redoes only its own."""
        spread, applied = self._weights(factors), None
        ceilings = [ceiling.level for ceiling in self._among(factors, Ceiling)]
        messages = Counter(self._among(factors, Message))
        for m in sorted(messages, key=lambda m: m[:3]):
            due = max((level for level in ceilings if level <= m.level), default=None)
            ceiling, applied = None if due == applied else due, due
            step = Step(Operation.NARROW, m.level, spread, m.source, messages[m], ceiling, *m[3:])
            spread = self.number(step)
        if ceilings and applied != max(ceilings):
            return self._step(Operation.BELOW, max(ceilings), spread, ceiling=max(ceilings))
        return spread

    def _is_clique(self, shape: Shape) -> bool:
        return (
            len(shape) > 2
            and is_uniform_clique(shape)
            and max(shape[u := min(shape)][u], default=-1) < 0
        )

    def _among(self, factors: Factors, kind: type) -> list[Any]:
        return [self.items[f] for f in factors if type(self.items.get(f)) is kind]

    def _weights(self, factors: Factors) -> int:
        return self._step(Operation.TABLE, table=self._product(factors))

    def _product(self, factors: Factors) -> int | None:
        """Of those that are tables."""
        tables = [factor for factor in factors if type(self.items.get(factor)) is Table]
        return reduce(lambda a, b: self._table("product", a, b), tables) if tables else None

    def _times(self, numbers: list[int]) -> int:
        def product(a: int, b: int) -> int:
            return self._step(
                Operation.PRODUCT, max(self.items[a].level, self.items[b].level), a, b
            )

        return reduce(product, numbers)

    def _sum(self, spread: int) -> int:
        return self._step(Operation.SUM, self.items[spread].level, spread)

    def _step(self, *fields: Any, **named: Any) -> int:
        return self.number(Step(*fields, **named))

    def _table(self, source: str, *arguments: int) -> int:
        return self.number(Table(source, arguments))


def _appendages(shape: Shape) -> Iterator[tuple[set[int], tuple[int, ...]]]:
    """Each part that one vertex or one link cuts off, and that joint."""
    links = [(u, v) for u, v in combinations(shape, 2) if v in shape[u]]
    for joint in [*((u,) for u in shape), *links]:
        if len(parts := list(components(shape, joint))) > 1:
            yield from ((p, joint) for p in parts if not any(p.isdisjoint(shape[u]) for u in joint))


def _hung_on(piece: Shape, joint: tuple[int, ...]) -> Shape:
    """The joint's vertices become its roots. Their own factors stay with the rest."""
    marks = zip(joint, (FIRST_ROOT, SECOND_ROOT), strict=False)
    return piece | {u: piece[u] | dict.fromkeys(joint, ()) | {u: (mark,)} for u, mark in marks}


def _unlinked_sets(shape: Shape, vertices: list[int]) -> list[list[int]]:
    sets: list[list[int]] = [[]]
    for u in vertices:
        sets += [[*chosen, u] for chosen in sets if shape[u].keys().isdisjoint(chosen)]
    return sets[1:]
