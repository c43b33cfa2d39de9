"""Checks a mapping edge by edge. Only this module says "yes", and it uses no hashes."""

import cython
from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import Adjacency, degree, kind_of, largest_degree
from cython.cimports.isohash._core.graph.checking import Checker
from cython.cimports.isohash._core.runtime.memory import prefetch
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, identity, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import WHOLE, keyed, sort_items
from cython.cimports.isohash._core.runtime.types import (
    CACHED_COUNT,
    NONE,
    Hash,
    Index,
    Indices,
    Status,
)
from cython.cimports.libc.string import memcmp


def new_checker(
    run: pointer[Run], source: pointer[Adjacency], target: pointer[Adjacency]
) -> pointer[Checker]:
    """A checker for two graphs with equally many vertices."""
    checker = cast(pointer[Checker], zeroed(run, sizeof(Checker)))
    checker.run, checker.source, checker.target = run, source, target
    checker.image = identity(run, source.n)
    if source.simple and target.simple:
        checker.arc_to = filled(run, target.n, NONE)
    else:
        checker.row_size = largest_degree(source)
        checker.rows = hashes(run, 3 * cast(cython.size_t, checker.row_size))
    return checker


@cfunc
@nogil
def _same_set(checker: pointer[Checker], v: Index, w: Index) -> cython.bint:
    source, target, arc_to = checker.source, checker.target, checker.arc_to
    begin, end = target.first[w], target.first[w + 1]
    for arc in range(begin, end):
        arc_to[target.head[arc]] = arc
    for arc in range(source.first[v], source.first[v + 1]):
        partner = arc_to[checker.image[source.head[arc]]]
        if not begin <= partner < end or kind_of(source, arc) != kind_of(target, partner):
            return False
    return True


@cfunc
@nogil
def _same_multiset(checker: pointer[Checker], v: Index, w: Index) -> cython.bint:
    source, target, count = checker.source, checker.target, degree(checker.source, v)
    mapped = checker.rows
    wanted = mapped + checker.row_size
    for i in range(count):
        arc, partner = source.first[v] + i, target.first[w] + i
        mapped[i] = keyed(checker.image[source.head[arc]], kind_of(source, arc))
        wanted[i] = keyed(target.head[partner], kind_of(target, partner))
    sort_items(checker.run, mapped, count, wanted + checker.row_size, WHOLE)
    sort_items(checker.run, wanted, count, wanted + checker.row_size, WHOLE)
    return memcmp(mapped, wanted, count * sizeof(Hash)) == 0


def maps_vertex(checker: pointer[Checker], v: Index) -> cython.bint:
    """Whether `image` takes the colour and the arcs of `v` to those of its image."""
    source, target, w = checker.source, checker.target, checker.image[v]
    spend(checker.run, 2 + degree(source, v))
    if source.colour[v] != target.colour[w] or degree(source, v) != degree(target, w):
        return False
    return _same_set(checker, v, w) if checker.arc_to else _same_multiset(checker, v, w)


@cfunc
@nogil
def _prefetch_ahead(checker: pointer[Checker], v: Index) -> Status:
    source, target, image = checker.source, checker.target, checker.image
    prefetch(target.first + image[v + 12])
    prefetch(target.colour + image[v + 12])
    prefetch(target.head + target.first[image[v + 8]])
    for arc in range(source.first[v + 4], source.first[v + 5]):
        prefetch(image + source.head[arc])
    w = image[v + 4]
    for arc in range(target.first[w], target.first[w + 1] if checker.arc_to else 0):
        prefetch(checker.arc_to + target.head[arc])


def maps_all(checker: pointer[Checker]) -> cython.bint:
    for v in range(checker.source.n):
        if checker.source.n > CACHED_COUNT and v + 12 < checker.source.n:
            _prefetch_ahead(checker, v)
        if not maps_vertex(checker, v):
            return False
    return True


def maps_orders(
    checker: pointer[Checker], source_order: Indices, target_order: Indices
) -> cython.bint:
    """Set `image` to pair two orders of the vertices place by place, and check it."""
    for i in range(checker.source.n):
        checker.image[source_order[i]] = target_order[i]
    return maps_all(checker)
