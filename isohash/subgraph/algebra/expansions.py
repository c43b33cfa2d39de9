"""Turns a count of one-to-one maps into counts of homomorphisms, by inclusion and exclusion."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import combinations
from math import factorial, prod

from isohash.subgraph.algebra.shapes import Frozen, Shape, frozen, merged, thawed

Terms = dict[Frozen, int]  # shapes, and how many times each counts


def partitions(shape: Shape, colours: frozenset[int]) -> Iterator[list[list[int]]]:
    """Into blocks that hold no link, nor two of the factors `colours`. Each is soon changed."""
    colour = {u: colours.intersection(row[u]) for u, row in shape.items()}
    blocks: list[list[int]] = []

    def deal(left: list[int]) -> Iterator[list[list[int]]]:
        if not left:
            yield blocks
            return
        u, *rest = left
        for block in blocks[:]:
            if colour[block[0]] == colour[u] and shape[u].keys().isdisjoint(block):
                block.append(u)
                yield from deal(rest)
                block.pop()
        blocks.append([u])
        yield from deal(rest)
        blocks.pop()

    return deal(list(shape))


@lru_cache(1024)
def one_to_one(rows: Frozen, colours: frozenset[int]) -> Terms:
    """A block of k vertices on one image weighs (-1)^(k-1) (k-1)!."""
    shape, terms = thawed(rows), Counter[Frozen]()
    for blocks in partitions(shape, colours):
        sign = (-1) ** (len(shape) - len(blocks))
        weight = sign * prod(factorial(len(block) - 1) for block in blocks)
        terms[rows if len(blocks) == len(rows) else frozen(merged(shape, blocks))] += weight
    return terms


@lru_cache(1024)
def _with_one_more_link(rows: Frozen) -> Terms:
    shape = thawed(rows)
    gaps = [(u, v) for u, v in combinations(shape, 2) if v not in shape[u]]
    return Counter(frozen(shape | {u: shape[u] | {v: ()}, v: shape[v] | {u: ()}}) for u, v in gaps)


def _expanded(terms: Terms, expand: Callable[[Frozen], Terms]) -> Terms:
    result = Counter[Frozen]()
    for rows, weight in terms.items():
        for other, times in expand(rows).items():
            result[other] += weight * times
    return {rows: weight for rows, weight in result.items() if weight}


def induced(rows: Frozen, colours: frozenset[int] = frozenset()) -> Terms:
    """Each set of further links, of any kind, counts with the sign of its size."""
    supergraphs, layer, added = {}, {rows: 1}, 0
    while layer:
        supergraphs.update(layer)
        added += 1
        layer = {r: -w // added for r, w in _expanded(layer, _with_one_more_link).items()}
    return _expanded(supergraphs, lambda other: one_to_one(other, colours))
