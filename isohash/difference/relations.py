"""Stereochemistry, rows, and RDF statements with blank predicates or graphs, in one form.

See `relations.pxd`.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, groupby, permutations, zip_longest
from typing import Any, NamedTuple

from isohash._core.runtime.call import Call
from isohash.graph.adapters.stereo import Across, Centre
from isohash.graph.rows import Row


class Relation(NamedTuple):
    kind: int
    members: tuple[tuple[int, int], ...]  # a role and a vertex each, sorted and all different
    owner: Any  # a centre or the ends of a bond, as a tuple; or a row, or a statement's vertices

    def vertices(self) -> list[int]:
        return [v for _, v in self.members]

    def moved(self, image: Sequence[int]) -> tuple[int, tuple[tuple[int, int], ...]]:
        return self.kind, tuple(sorted((role, image[v]) for role, v in self.members))


def in_order(kind: int, vertices: Sequence[int | None], owner: Any) -> Relation:
    """Each place is a role. None leaves it empty."""
    return Relation(kind, tuple((i, v) for i, v in enumerate(vertices) if v is not None), owner)


def of_centre(centre: Centre, colour: int, inverted: bool) -> Iterator[Relation]:
    """Each three places around it in their sense; or in every order that has the opposite one.

    An implicit hydrogen or a lone pair takes a place too. A centre with both has no three places
    that could be told from each other, so it goes by its two neighbours.
    """
    atom, around = centre
    if len(around) == 2:
        yield in_order(4 * colour + 1, (atom, *around[:: -1 if inverted else 1]), (atom,))
        return
    places = [*around, None][:4]
    for chosen in (permutations if inverted else combinations)(range(4), 3):
        order = [*chosen, 6 - sum(chosen)]
        odd = sum(a > b for a, b in combinations(order, 2)) % 2
        triple = [places[i] for i in chosen]
        if not inverted:
            yield in_order(4 * colour, (atom, *triple[:: -1 if odd else 1]), (atom,))
        elif odd:
            yield in_order(4 * colour, (atom, *triple), (atom,))


def of_double_bond(
    across: Across, label: int, neighbours: set[int], inverted: bool
) -> Iterator[Relation]:
    """`neighbours` are those of the bond's first end."""
    kind, (a, b), (x, y) = across
    x, y = (x, y) if x in neighbours else (y, x)
    number = 4 * label + 2 + ((kind == "cis") != inverted)
    for vertices in [(a, x, b, y), (b, y, a, x)][: 1 + inverted]:
        yield in_order(number, vertices, (min(a, b), max(a, b)))


def of_rows(rows: Counter[Row], kinds: dict[Hashable, int]) -> Iterator[Relation]:
    """Each further copy of a row has a further kind, and of a member a further role."""
    for row, copies in rows.items():
        members: list[tuple[int, int]] = []
        for place in row.places:
            first = len(members)
            members += [(first + i, v) for _, same in groupby(place) for i, v in enumerate(same)]
        for copy in range(copies):
            kind = kinds.setdefault((row.name, row.shape, copy), len(kinds))
            yield Relation(kind, tuple(sorted(members)), row)


def packed(
    call: Call, relations: Sequence[Relation], first_vertex: int, by_owner: bool = False
) -> list[int]:
    """Unless `by_owner`, each is charged by itself."""
    owners: dict[Any, list[Relation]] = {}
    for i, relation in enumerate(call.paced(relations)):
        owners.setdefault(relation.owner if by_owner else i, []).append(relation)
    words: list[int] = []
    for number, owned in enumerate(call.paced(owners.values())):
        for kind, members, _ in owned:
            words += kind, number, len(members)
            words += [word for role, v in members for word in (role, first_vertex + v)]
    return words


def least_lost(ours: Iterable[Relation], theirs: Iterable[Relation]) -> int:
    """Of ours, under any mapping. A vertex keeps no more of them in a role than its mate has."""
    own, other = _sorted_degrees(ours), _sorted_degrees(theirs)
    surplus = Counter[tuple[int, int]]()
    for (kind, size, role), degrees in own.items():
        pairs = zip_longest(degrees, other.get((kind, size, role), ()), fillvalue=0)
        surplus[kind, size] += sum(a - b for a, b in pairs if a > b)
    return sum(-(-count // size) for (_, size), count in surplus.items())


def _sorted_degrees(relations: Iterable[Relation]) -> dict[tuple[int, int, int], list[int]]:
    """By kind, size and role; the highest first."""
    places = Counter((x.kind, len(x.members), *member) for x in relations for member in x.members)
    degrees: dict[tuple[int, int, int], list[int]] = {}
    for (kind, size, role, _), degree in places.most_common():
        degrees.setdefault((kind, size, role), []).append(degree)
    return degrees


def mapped_onto(
    ours: Iterable[Relation], listed: Sequence[Relation], image: Sequence[int]
) -> list[Relation]:
    """Those of ours that are mapped onto listed ones."""
    known = {relation[:2] for relation in listed}
    return [relation for relation in ours if relation.moved(image) in known]
