"""The order of a pattern's vertices: from the rarest, closing cycles early, leaves last."""

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.links import colour_size, link_count
from cython.cimports.isohash._core.runtime.bits import empty_sets
from cython.cimports.isohash._core.runtime.run import filled, hashes, indices, rewind, spend
from cython.cimports.isohash._core.runtime.sorting import payload_of
from cython.cimports.isohash._core.runtime.types import (
    MAX_COUNT,
    Hash,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.matching_order import Ordering, is_pinned
from cython.cimports.isohash._core.subgraph.query import Query, Worker

# The top bits of a vertex's priority.
_ISOLATED = cython.declare(Hash, 0)
_LEAF = cython.declare(Hash, 1)
_START = cython.declare(Hash, 2)
_BY_HUB = cython.declare(Hash, 3)
_CONNECTED = cython.declare(Hash, 4)
_PINNED = cython.declare(Hash, 5)


@cfunc
@nogil
@cython.exceptval(check=False)
def _rarity(worker: pointer[Worker], u: Index, share: Index) -> Hash:
    """From 0 to 63: it falls by two as the candidates, over `share`, double."""
    q = worker.q
    size = worker.sizes[u] if worker.sizes != NULL else colour_size(q.host, q.pattern.colour[u])
    square: Hash = cast(Hash, size) * size // (cast(Hash, share) * share)
    rarity: Hash = 63
    while square > 1 and rarity:
        square >>= 1
        rarity -= 1
    return rarity


@cfunc
@nogil
@cython.exceptval(check=False)
def _may_be_hub(q: pointer[Query], u: Index) -> cython.bint:
    return q.hub_colours >> (q.pattern.colour[u] & 63) & 1


@cfunc
@nogil
@cython.exceptval(check=False)
def _priority(o: pointer[Ordering], u: Index) -> Hash:
    q = o.q
    links = link_count(address(q.pattern), u)
    if is_pinned(q, u) or links == 0:
        return (_PINNED if is_pinned(q, u) else _ISOLATED) << 29 | 1
    if o.from_ends and (o.placed[u] == 0 or links == 1):
        return _CONNECTED << 29 | (1 << 29) - 1 if o.placed[u] else _START << 29 | MAX_COUNT - links
    if o.placed[u] == 0:
        return (
            _START << 29
            | _rarity(o.worker, u, min(links, 30) * min(links, 30)) << 16
            | min(links, 0xFFFF)
        )
    if links == 1:
        return _LEAF << 29 | 1
    if o.narrow[u] == 0 and not _may_be_hub(q, u):  # its candidates may be a hub's whole row
        return _BY_HUB << 29 | min(o.placed[u], 31) << 10 | min(o.distance[u], 1023)
    ties: Hash = min(o.placed[u], 31) << 9 | min(o.waiting[u], 15) << 5 | min(links, 31)
    return (
        _CONNECTED << 29
        | ties << 15
        | (_rarity(o.worker, u, 1) >> 1) << 10
        | (1023 - min(o.distance[u], 1023))
    )


@cfunc
@nogil
def _push_candidate(o: pointer[Ordering], u: Index) -> Status:
    """Among equal priorities the lowest vertex wins, as twins' constraints would have it."""
    item: Hash = _priority(o, u) << 32 | cast(Hash, MAX_COUNT - u)
    if item == o.priority[u]:
        return 0
    o.priority[u] = item
    at = o.heap_size
    o.heap_size += 1
    while at and o.heap[(at - 1) >> 1] < item:
        o.heap[at] = o.heap[(at - 1) >> 1]
        at = (at - 1) >> 1
    o.heap[at] = item


@cfunc
@nogil
@cython.exceptval(check=False)
def _pop(o: pointer[Ordering]) -> Hash:
    heap = o.heap
    o.heap_size -= 1
    top, item = heap[0], heap[o.heap_size]
    at: Work = 0
    while 2 * at + 1 < o.heap_size:
        child: Work = 2 * at + 1
        child += child + 1 < o.heap_size and heap[child + 1] > heap[child]
        if heap[child] <= item:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = item
    return top


@cfunc
@nogil
def _place(o: pointer[Ordering], u: Index) -> Status:
    g = address(o.q.pattern)
    o.priority[u] = 0
    for arc in range(g.first[u], g.first[u + 1]):
        x = g.head[arc]
        if o.priority[x] == 0:
            continue
        o.waiting[x] -= o.placed[u] > 0
        o.placed[x] += 1
        o.narrow[x] += not _may_be_hub(o.q, u)
        if o.placed[x] == 1:
            o.distance[x] = o.distance[u] + 1
            for onward in range(g.first[x], g.first[x + 1]):
                o.waiting[g.head[onward]] += 1
                if o.priority[g.head[onward]] and o.placed[g.head[onward]]:
                    _push_candidate(o, g.head[onward])
        _push_candidate(o, x)
    spend(o.worker.run, 8 * (1 + link_count(g, u)))


def matching_order(worker: pointer[Worker], from_ends: cython.bint) -> Indices:
    q = worker.q
    run, n = worker.run, q.pattern.n
    order = indices(run, n)
    mark = run.arena
    o = cython.declare(Ordering)
    o.heap, o.heap_size = hashes(run, n + 2 * cast(Work, q.pattern.first[n])), 0
    o.worker, o.q, o.from_ends = worker, q, from_ends
    o.priority = empty_sets(run, n, 1)
    o.placed, o.waiting, o.distance = filled(run, n, 0), filled(run, n, 0), filled(run, n, 0)
    o.narrow = filled(run, n, 0)
    for u in range(n):
        _push_candidate(address(o), u)
    count: Index = 0
    while count < n:
        item = _pop(address(o))
        vertex: Index = MAX_COUNT - payload_of(item)
        if item == o.priority[vertex]:
            order[count] = vertex
            count += 1
            _place(address(o), vertex)
    rewind(run, mark)
    return order
