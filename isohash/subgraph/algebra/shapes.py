"""Small graphs whose vertices and links carry factors, each known by its number in a plan."""

from collections.abc import Collection, Iterable, Iterator

from isohash._core.collection.forms.jobs import Job, canonical_form
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.runtime.call import Call

Factors = tuple[int, ...]  # sorted; a negative one is 0 or 1 everywhere, and is listed once
# At [u][u] the vertex's factors, and at [u][v] those of the link from u to v.
Shape = dict[int, dict[int, Factors]]
Frozen = tuple[tuple[tuple[int, Factors], ...], ...]

# These mark the vertices by which a count is broken down.
FIRST_ROOT, SECOND_ROOT = -1, -2


def joined(*lists: Iterable[int]) -> Factors:
    factors = [factor for factors in lists for factor in factors]
    return (*sorted({f for f in factors if f < 0}), *sorted(f for f in factors if f >= 0))


def plain_shape(size: int, links: Iterable[tuple[int, int]]) -> Shape:
    shape: Shape = {u: {u: ()} for u in range(size)}
    for u, v in links:
        shape[u][v] = shape[v][u] = ()
    return shape


def neighbours(shape: Shape, u: int) -> list[int]:
    return [v for v in shape[u] if v != u]


def part_of(shape: Shape, kept: Collection[int]) -> Shape:
    return {u: {v: f for v, f in row.items() if v in kept} for u, row in shape.items() if u in kept}


def with_factor(shape: Shape, vertices: Collection[int], factor: int) -> Shape:
    return {
        u: row | {u: joined(row[u], [factor])} if u in vertices else row for u, row in shape.items()
    }


def components(shape: Shape, without: Collection[int] = ()) -> Iterator[set[int]]:
    left = shape.keys() - without
    while left:
        left.remove(start := min(left))
        part = [start]
        for u in part:
            part += left.intersection(shape[u])
            left.difference_update(shape[u])
        yield set(part)


def merged(shape: Shape, blocks: Iterable[Collection[int]]) -> Shape:
    """Each block becomes its least vertex. No block may hold a link."""
    into = {u: min(block) for block in blocks for u in block}
    result: Shape = {}
    for u, row in shape.items():
        own = result.setdefault(into.get(u, u), {})
        for v, factors in row.items():
            v = into.get(v, v)
            own[v] = joined(own[v], factors) if v in own else factors
    return result


def is_uniform_clique(shape: Shape) -> bool:
    """Whether all are linked and alike, and only the vertices have factors."""
    own = {row[u] for u, row in shape.items()}
    links = [factors for u, row in shape.items() for v, factors in row.items() if v != u]
    return len(own) == 1 and links == [()] * (len(shape) * (len(shape) - 1))


def incidence_of(shape: Shape) -> Incidence:
    """Its vertices come in the shape's order."""
    place = {u: i for i, u in enumerate(shape)}
    kinds = sorted({factors for row in shape.values() for factors in row.values()})
    arcs = [(u, v) for u, row in shape.items() for v in row if u != v]
    colours = [kinds.index(row[u]) for u, row in shape.items()]
    labels = [kinds.index(shape[u][v]) for u, v in arcs]
    return from_lists(colours, [(place[u], place[v]) for u, v in arcs], labels, True)


def frozen(shape: Shape) -> Frozen:
    """The same for all isomorphic shapes."""
    vertices = list(shape)
    order = [vertices[i] for i in canonical_form(Call(), Job(incidence_of(shape), b"")).order()]
    return tuple(
        tuple((i, shape[u][v]) for i, v in enumerate(order) if v in shape[u]) for u in order
    )


def thawed(rows: Frozen) -> Shape:
    return {u: dict(row) for u, row in enumerate(rows)}


def marked(shape: Shape, mark: int) -> int | None:
    return next((u for u, row in shape.items() if mark in row[u]), None)
