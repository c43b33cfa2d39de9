"""A graph under an order of its vertices, written as integers."""

import cython
from cython import pointer
from cython.cimports.isohash._core.graph.adjacency import (
    Adjacency,
    arc_count,
    degree,
    kind_of,
    largest_degree,
    prefetch_visits,
)
from cython.cimports.isohash._core.runtime.memory import Vector, reserve
from cython.cimports.isohash._core.runtime.run import Run, hashes, indices, mix, rewind, spend, stir
from cython.cimports.isohash._core.runtime.sorting import (
    WHOLE,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import (
    CACHED_COUNT,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)


def append_certificate(
    run: pointer[Run], graph: pointer[Adjacency], order: Indices, out: pointer[Vector]
) -> Status:
    """Write each vertex's colour, then the count and the sorted (head, kind) of its backward arcs.

    Two graphs have equal certificates exactly when their orders pair up as an isomorphism.
    """
    mark = run.arena
    position, row_size = indices(run, graph.n), largest_degree(graph)
    row, spare = hashes(run, row_size), hashes(run, row_size)
    for i in range(graph.n):
        position[order[i]] = i
    reserve(out, 2 * (cython.cast(Work, graph.n) + arc_count(graph)))
    for i in range(graph.n):
        if graph.n > CACHED_COUNT and i + 12 < graph.n:
            prefetch_visits(graph, order + i, position)
        v = order[i]
        count: Index = 0
        for arc in range(graph.first[v], graph.first[v + 1]):
            row[count] = keyed(position[graph.head[arc]], kind_of(graph, arc))
            count += position[graph.head[arc]] <= i
        sort_items(run, row, count, spare, WHOLE)
        words = out.items + out.length
        words[0], words[1] = graph.colour[v], count
        for j in range(count):
            words[2 * j + 2], words[2 * j + 3] = key_of(row[j]), payload_of(row[j])
        out.length += 2 * count + 2
        spend(run, 2 + degree(graph, v))
    rewind(run, mark)


def certificate_hash(
    run: pointer[Run], graph: pointer[Adjacency], position: Indices, spare: Hashes
) -> Hash:
    """A hash of the arcs under a numbering of the vertices. `spare` has room for every vertex."""
    for v in range(graph.n):
        spare[v] = mix(run, position[v])
    total: Hash = 0
    for v in range(graph.n):
        row: Hash = position[v]
        for arc in range(graph.first[v], graph.first[v + 1]):
            far = spare[graph.head[arc]]
            row += stir(far + graph.kind[arc]) if kind_of(graph, arc) else far
        total += mix(run, row)
        spend(run, 1 + degree(graph, v) // 8)
    return total
