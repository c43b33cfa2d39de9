"""An invariant for strongly regular graphs, where the coder and refinement are blind.

For each path of two edges from a vertex, it counts the neighbours that all three vertices share.
"""

import cython
from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import Adjacency, arc_count, degree
from cython.cimports.isohash._core.hashing.triples import LEAST_DEGREE, MOST_DEGREE, Subset, Triples
from cython.cimports.isohash._core.refinement.partition import Partition, members, split_by_hash
from cython.cimports.isohash._core.refinement.refine import refine_untraced
from cython.cimports.isohash._core.runtime.bits import bit_count
from cython.cimports.isohash._core.runtime.run import (
    Run,
    hashes,
    mix,
    random_below,
    rewind,
    spend,
    stir,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Indices, Status, Work


@cfunc
@nogil
def _mark_shared(t: pointer[Triples], root: Index) -> Status:
    graph = t.graph
    for place in range(degree(graph, root)):
        middle = graph.head[graph.first[root] + place]
        bit: Hash = cast(Hash, 1) << (place & 63)
        for arc in range(graph.first[middle], graph.first[middle + 1]):
            if place < 64:
                t.shared[graph.head[arc]].low |= bit
            else:
                t.shared[graph.head[arc]].high |= bit
        spend(t.run, 2 * degree(graph, middle))


@cfunc
@nogil
def _count_through(t: pointer[Triples], middle: Index) -> Status:
    graph, own = t.graph, t.shared[middle]
    for arc in range(graph.first[middle], graph.first[middle + 1] if own.low | own.high else 0):
        far = graph.head[arc]
        count = bit_count(own.low & t.shared[far].low)
        if own.high:
            count += bit_count(own.high & t.shared[far].high)
        t.total[far] += stir(count)


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _take_total(t: pointer[Triples], far: Index) -> Hash:
    """What a vertex adds to the code. It is 0 a second time, and for one that was not reached."""
    total = t.total[far]
    t.shared[far], t.total[far] = Subset(low=0, high=0), 0
    return stir(total)


@cfunc
@nogil
@cython.exceptval(1, check=True)
def _code(t: pointer[Triples], root: Index) -> Hash:
    graph = t.graph
    _mark_shared(t, root)
    for arc in range(graph.first[root], graph.first[root + 1]):
        _count_through(t, graph.head[arc])
    code: Hash = 0
    if graph.n < degree(graph, root) * degree(graph, root):
        for far in range(graph.n):
            code += _take_total(t, far)
        return mix(t.run, code)
    for arc in range(graph.first[root], graph.first[root + 1]):
        middle = graph.head[arc]
        for onward in range(graph.first[middle], graph.first[middle + 1]):
            code += _take_total(t, graph.head[onward])
    return mix(t.run, code)


@cfunc
@nogil
@cython.exceptval(check=False)
def _is_wanted(p: pointer[Partition], graph: pointer[Adjacency], v: Index) -> cython.bint:
    return p.size[p.cell_of[v]] > 1 and LEAST_DEGREE <= degree(graph, v) <= MOST_DEGREE


@cfunc
@nogil
def _path_count(p: pointer[Partition], graph: pointer[Adjacency]) -> Work:
    """The paths that the invariant would follow, or 0 if they are too many."""
    paths: Work = 0
    for v in range(graph.n):
        for arc in range(graph.first[v], graph.first[v + 1] if _is_wanted(p, graph, v) else 0):
            paths += degree(graph, graph.head[arc])
        spend(p.run, 1 + degree(graph, v))
    return paths if paths <= 2 * p.run.tuning.coder_budget * cast(Work, arc_count(graph)) else 0


@cfunc
@nogil
def _new_triples(run: pointer[Run], graph: pointer[Adjacency]) -> pointer[Triples]:
    t = cast(pointer[Triples], zeroed(run, sizeof(Triples)))
    t.run, t.graph = run, graph
    t.shared = cast(pointer[Subset], zeroed(run, graph.n * sizeof(Subset)))
    t.total = cast(Hashes, zeroed(run, graph.n * sizeof(Hash)))
    return t


def triples_delay(p: pointer[Partition], graph: pointer[Adjacency]) -> Work:
    """The work worth doing before `split_by_triples`: less where a sample's codes differ."""
    run, cost = p.run, _path_count(p, graph)
    cell = p.cell_of[random_below(run, p.n)]
    if cost == 0 or not _is_wanted(p, graph, members(p, cell)[0]):
        return cost
    mark = run.arena
    t, codes = _new_triples(run, graph), hashes(run, 4)
    ties: Index = 0
    for i in range(4):
        codes[i] = _code(t, members(p, cell)[random_below(run, p.size[cell])])
        for j in range(i):
            ties += codes[i] == codes[j]
    rewind(run, mark)
    return 4 * cost if ties == 6 else cost // 2 if ties else 0


def split_by_triples(p: pointer[Partition], graph: pointer[Adjacency], leader: Indices) -> Status:
    """Split the tied cells and refine, unless that would cost too much."""
    run, n = p.run, graph.n
    if _path_count(p, graph) == 0:
        return 0
    mark = run.arena
    t = _new_triples(run, graph)
    codes = cast(Hashes, zeroed(run, n * sizeof(Hash)))
    for v in range(n):
        if leader[v] == v and _is_wanted(p, graph, v):
            codes[v] = _code(t, v)
    for v in range(n):
        codes[v] = codes[leader[v]]
    for cell in range(p.cell_count):
        split_by_hash(p, cell, codes)
    refine_untraced(p, graph)
    rewind(run, mark)
