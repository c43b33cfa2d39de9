"""Stereochemistry and RDF statements with blank predicates or graphs, as the core takes them.

A relation is a kind, four vertices and an owner. See `relations.pxd`.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from isohash.graph.adapters.stereo import Across, Centre

ABSENT = -2  # in place of a vertex
STATEMENT_PARTS = "subject", "predicate", "object", "graph"


class Relation(NamedTuple):
    kind: int
    vertices: tuple[int, ...]
    owner: tuple[int, ...]  # a centre, the ends of a bond, or a whole statement


def of_centre(centre: Centre, colour: int, inverted: bool) -> Iterator[Relation]:
    """Each three places around it in their sense; or in every order that has the opposite one.

    An implicit hydrogen or a lone pair takes a place too. A centre with both has no three places
    that could be told from each other, so it goes by its two neighbours.
    """
    atom, around = centre
    if len(around) == 2:
        yield Relation(4 * colour + 1, (atom, *around[:: -1 if inverted else 1], ABSENT), (atom,))
        return
    places = [*around, ABSENT][:4]
    for chosen in (permutations if inverted else combinations)(range(4), 3):
        order = [*chosen, 6 - sum(chosen)]
        odd = sum(a > b for a, b in combinations(order, 2)) % 2
        triple = [places[i] for i in chosen]
        if not inverted:
            yield Relation(4 * colour, (atom, *triple[:: -1 if odd else 1]), (atom,))
        elif odd:
            yield Relation(4 * colour, (atom, *triple), (atom,))


def of_double_bond(
    across: Across, label: int, neighbours: set[int], inverted: bool
) -> Iterator[Relation]:
    """`neighbours` are those of the bond's first end."""
    kind, (a, b), (x, y) = across
    x, y = (x, y) if x in neighbours else (y, x)
    number = 4 * label + 2 + ((kind == "cis") != inverted)
    for vertices in [(a, x, b, y), (b, y, a, x)][: 1 + inverted]:
        yield Relation(number, vertices, (min(a, b), max(a, b)))


def packed(relations: Sequence[Relation], first_vertex: int, by_owner: bool) -> list[int]:
    owners = {owner: i for i, owner in enumerate(dict.fromkeys(r.owner for r in relations))}
    rows = [
        (kind, *(v if v == ABSENT else first_vertex + v for v in vertices), owners[owner])
        for kind, vertices, owner in relations
    ]
    rows.sort(key=(lambda row: row[-1]) if by_owner else None)
    return [word for row in rows for word in row]


def owners_mapped_onto(
    ours: Sequence[Relation], listed: Sequence[Relation], image: Sequence[int]
) -> set[tuple[int, ...]]:
    """The owners of those of ours that are mapped onto listed ones."""
    known = {(kind, vertices) for kind, vertices, _ in listed}
    return {
        owner
        for kind, vertices, owner in ours
        if (kind, tuple(v if v == ABSENT else image[v] for v in vertices)) in known
    }
