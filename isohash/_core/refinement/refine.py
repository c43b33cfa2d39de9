"""Partition refinement: spread splits until each cell sees every other cell evenly.

Arcs are counted exactly, but their kinds are told apart by hashed weights. A collision leaves the
partition coarser than it could be and still invariant, so nothing may assume that kinds are even.
"""

import cython
from cython import NULL, address, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import Adjacency, degree
from cython.cimports.isohash._core.refinement.partition import (
    Partition,
    clear_queue,
    dequeue,
    is_discrete,
    members,
    split_cell,
)
from cython.cimports.isohash._core.refinement.trace import (
    ENDS_LEAF,
    ENDS_NODE,
    GOES_ON,
    Trace,
    note_step,
)
from cython.cimports.isohash._core.runtime.memory import prefetch
from cython.cimports.isohash._core.runtime.run import mix, spend, stir
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import (
    CACHED_COUNT,
    Hash,
    Index,
    Indices,
    Status,
    Work,
)


@cfunc
@nogil
def _prefetch_rows(
    p: pointer[Partition], graph: pointer[Adjacency], vertices: Indices, count: Index
) -> Status:
    """Lets the cache misses of the next few vertices overlap."""
    for i in range(count):
        prefetch(graph.first + vertices[i])
    for i in range(count):
        prefetch(graph.head + graph.first[vertices[i]])
    for i in range(count):
        for arc in range(graph.first[vertices[i]], graph.first[vertices[i] + 1]):
            prefetch(p.space.tally + graph.head[arc])
            prefetch(p.cell_of + graph.head[arc])
            prefetch(p.position + graph.head[arc])


@cfunc
@nogil
def _tally_sparse(p: pointer[Partition], graph: pointer[Adjacency], splitter: Index) -> Index:
    """Add up the splitter's arcs at their heads, and return how many heads there are.

    A tally counts arcs in its low half, so it is never 0, and sums their weights in its high half.
    """
    tally, touched, head, kind = p.space.tally, p.space.touched, graph.head, graph.kind
    vertices = members(p, splitter)
    count: Index = 0
    for i in range(p.size[splitter]):
        if p.n > CACHED_COUNT and i % 16 == 0:
            _prefetch_rows(p, graph, vertices + i, min(16, p.size[splitter] - i))
        begin, end = graph.first[vertices[i]], graph.first[vertices[i] + 1]
        for arc in range(begin, end):
            far = head[arc]
            touched[count] = far
            count += tally[far] == 0
            tally[far] += 1
            if kind != NULL and kind[arc]:
                tally[far] += keyed(key_of(mix(p.run, kind[arc])), 0)
        spend(p.run, 2 + end - begin)
    return count


@cfunc
@nogil
def _tally_dense(p: pointer[Partition], graph: pointer[Adjacency], splitter: Index) -> Index:
    """The same for plain arcs that outnumber the vertices, where one scan finds the heads."""
    tally, touched, head = p.space.tally, p.space.touched, graph.head
    vertices = members(p, splitter)
    for i in range(p.size[splitter]):
        begin, end = graph.first[vertices[i]], graph.first[vertices[i] + 1]
        for arc in range(begin, end):
            tally[head[arc]] += 1
        spend(p.run, 2 + (end - begin) // 4)
    count: Index = 0
    for v in range(p.n):
        touched[count] = v
        count += tally[v] != 0
    return count


@cfunc
@nogil
def _count_bits(p: pointer[Partition], touched_count: Index) -> cython.int:
    """The low bits that a 32-bit key needs for the count. The weights get the rest."""
    counts: Hash = 0
    for i in range(touched_count):
        counts |= p.space.tally[p.space.touched[i]]
    bits: cython.int = 0
    while payload_of(counts) >> bits:
        bits += 1
    return bits


@cfunc
@nogil
def _gather_hits(p: pointer[Partition], touched_count: Index, count_bits: cython.int) -> Index:
    """Move the tallies into `items` cell by cell, and return how many cells were hit."""
    space = p.space
    tally, touched, hits, items = space.tally, space.touched, space.hits, space.items
    cell_of, start, size = p.cell_of, p.start, p.size
    cell_count: Index = 0
    lone_hits: Hash = 0
    for i in range(touched_count):
        v = touched[i]
        cell, key = cell_of[v], (key_of(tally[v]) << count_bits) | payload_of(tally[v])
        tally[v] = 0
        if size[cell] == 1:
            lone_hits += stir(keyed(key, cell))
            continue
        space.hit_cells[cell_count] = keyed(cell, 0)
        cell_count += hits[cell] == 0
        items[start[cell] + hits[cell]] = keyed(key, v)
        hits[cell] += 1
    p.history = mix(p.run, p.history + lone_hits)
    spend(p.run, touched_count)
    return cell_count


@cfunc
@nogil
def _apply_splitter(p: pointer[Partition], graph: pointer[Adjacency], splitter: Index) -> Status:
    space = p.space
    arcs: Work = cython.cast(Work, p.size[splitter]) * degree(graph, members(p, splitter)[0])
    if graph.kind == NULL and arcs >= p.n:
        touched_count = _tally_dense(p, graph, splitter)
    else:
        touched_count = _tally_sparse(p, graph, splitter)
    count_bits = _count_bits(p, touched_count) if graph.kind != NULL else 0
    cell_count = _gather_hits(p, touched_count, count_bits)
    if cell_count > 1:
        sort_items(p.run, space.hit_cells, cell_count, space.spare, BY_KEY)
    for i in range(cell_count):
        cell: Index = key_of(space.hit_cells[i])
        count = space.hits[cell]
        space.hits[cell] = 0
        split_cell(p, cell, count)


def refine(p: pointer[Partition], graph: pointer[Adjacency], trace: pointer[Trace]) -> Status:
    """Refine by the queued cells, until the partition is stable or the trace gives up."""
    going: cython.bint = True
    while going and p.space.queued and not is_discrete(p):
        _apply_splitter(p, graph, dequeue(p.space))
        going = note_step(trace, p.history, GOES_ON)
    clear_queue(p.space)
    if going:
        note_step(trace, p.history, ENDS_LEAF if is_discrete(p) else ENDS_NODE)


def refine_untraced(p: pointer[Partition], graph: pointer[Adjacency]) -> Status:
    trace = cython.declare(Trace, Trace(record=NULL, at=0, mode=0, verdict=0))
    return refine(p, graph, address(trace))
