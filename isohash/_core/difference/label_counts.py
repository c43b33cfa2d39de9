"""Bounds a common subgraph by counts of labels and degrees alone."""

from cython import address, bint, cast, cfunc, declare, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import Adjacency, arc_count, degree, kind_of
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.run import Run, hashes, rewind, scramble
from cython.cimports.isohash._core.runtime.sorting import (
    WHOLE,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Work

_MOST_ARCS = declare(Index, 0x7FFFFFFF)


@cfunc
@nogil
def _sorted_keys(run: pointer[Run], g: pointer[Adjacency], of_arcs: bint) -> Hashes:
    """Each arc's kind with its ends' colours, or each vertex's colour with its falling degree."""
    count: Index = arc_count(g) if of_arcs else g.n
    keys = hashes(run, 2 * cast(Work, count))
    for v in range(g.n):
        if not of_arcs:
            keys[v] = keyed(g.colour[v], _MOST_ARCS - degree(g, v))
            continue
        for arc in range(g.first[v], g.first[v + 1]):
            ends = scramble(keyed(g.colour[v], g.colour[g.head[arc]]))
            keys[arc] = scramble(ends + kind_of(g, arc)) << 1 | cast(Hash, g.head[arc] == v)
    sort_items(run, keys, count, keys + count, WHOLE)
    return keys


@cfunc
@nogil
def _edges_by_labels(run: pointer[Run], a: pointer[Adjacency], b: pointer[Adjacency]) -> Work:
    """Keys that collide only raise it. A loop is one arc, and has an odd key."""
    ours, theirs = _sorted_keys(run, a, True), _sorted_keys(run, b, True)
    i: Index = 0
    j: Index = 0
    ends: Work = 0
    while i < arc_count(a) and j < arc_count(b):
        ends += 1 + (ours[i] & 1) if ours[i] == theirs[j] else 0
        i, j = i + (ours[i] <= theirs[j]), j + (theirs[j] <= ours[i])
    return ends // 2


@cfunc
@nogil
def _by_degrees(
    run: pointer[Run], a: pointer[Adjacency], b: pointer[Adjacency], of_nodes: bint
) -> Work:
    """Within a colour, the highest degrees pair up. Return the pairs, or their arcs."""
    ours, theirs = _sorted_keys(run, a, False), _sorted_keys(run, b, False)
    i: Index = 0
    j: Index = 0
    total: Work = 0
    while i < a.n and j < b.n:
        own, other = key_of(ours[i]), key_of(theirs[j])
        if own == other:
            total += 1 if of_nodes else _MOST_ARCS - payload_of(max(ours[i], theirs[j]))
        i, j = i + (own <= other), j + (other <= own)
    return total


def most_in_common(call: Call, ours: Incidence, theirs: Incidence, of_nodes: bint) -> int:
    """For two graphs whose labels have one numbering."""
    run, a, b, mark = address(call.run), address(ours.graph), address(theirs.graph), call.run.arena
    most = _by_degrees(run, a, b, of_nodes)
    if not of_nodes:
        most = min(most // 2 if a.simple or b.simple else most, _edges_by_labels(run, a, b))
    rewind(run, mark)
    return most
