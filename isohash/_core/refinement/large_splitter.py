"""Refines a plain graph by a cell whose arcs outnumber the vertices, in sweeps over all of them."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import Adjacency, arc_count, degree
from cython.cimports.isohash._core.refinement.partition import Partition, members
from cython.cimports.isohash._core.refinement.splitting import cut_tail, enqueue_fragments
from cython.cimports.isohash._core.runtime.run import Run, mix, spend, stir, zeroed
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import Hash, Index, Indices, Status
from cython.cimports.libc.string import memset

_LARGEST_MATRIX = cython.declare(Index, 4096)


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _row_length(n: Index) -> Index:
    return (n + 63) & ~63


def with_matrix(run: pointer[Run], graph: pointer[Adjacency]) -> pointer[Adjacency]:
    """The graph, with an adjacency matrix if adding up its rows beats following the arcs."""
    n, length = graph.n, _row_length(graph.n)
    plain: cython.bint = graph.simple and graph.kind == NULL
    if not (plain and 64 <= n <= _LARGEST_MATRIX and arc_count(graph) >= n * n // 20):
        return graph
    result = cast(pointer[Adjacency], zeroed(run, sizeof(Adjacency)))
    result[0] = graph[0]
    result.matrix = cast(cython.p_uchar, zeroed(run, n * length))
    for v in range(n):
        row, head = result.matrix + v * length, graph.head
        for arc in range(graph.first[v], graph.first[v + 1]):
            row[head[arc]] = 1
        spend(run, 1 + degree(graph, v) // 2)
    return result


@cfunc
@nogil
def _add_rows(graph: pointer[Adjacency], vertices: Indices, size: Index, count: Indices) -> Status:
    """Add at most 255 rows, 64 columns at a time, which compilers keep in vector registers."""
    sums = cython.declare(cython.uchar[64])
    length = _row_length(graph.n)
    for begin in range(0, length, 64):
        memset(sums, 0, 64)
        for i in range(size):
            row = graph.matrix + vertices[i] * length + begin
            for j in range(64):
                sums[j] += row[j]
        for j in range(min(64, graph.n - begin)):
            count[begin + j] += sums[j]


@cfunc
@nogil
def _count_arcs(p: pointer[Partition], graph: pointer[Adjacency], splitter: Index) -> Indices:
    count, head, vertices, size = (
        p.space.touched,
        graph.head,
        members(p, splitter),
        p.size[splitter],
    )
    memset(count, 0, p.n * sizeof(Index))
    if graph.matrix != NULL:
        for i in range(0, size, 255):
            _add_rows(graph, vertices + i, min(255, size - i), count)
        spend(p.run, size * p.n // 128)
        return count
    for i in range(size):
        begin, end = graph.first[vertices[i]], graph.first[vertices[i] + 1]
        for arc in range(begin, end):
            count[head[arc]] += 1
        spend(p.run, 1 + (end - begin) // 4)
    return count


@cfunc
@nogil
def _deal(p: pointer[Partition], cell: Index, count: Indices, least: Index, most: Index) -> Status:
    """Split a cell as `split_cell` does, by a counting sort."""
    place, vertices, size = p.space.hits, members(p, cell), p.size[cell]
    unsorted, owner = cast(Indices, p.space.spare), cast(Indices, p.space.items)
    for i in range(size):
        unsorted[i] = vertices[i]
        place[count[vertices[i]]] += 1
    first_new, history = p.cell_count, p.history + cell
    for key in range(most, least - 1, -1):
        if place[key]:
            history = mix(p.run, history + keyed(key, place[key])) if key else history
            owner[key] = cut_tail(p, cell, place[key]) if key > least else cell
            place[key] = p.start[owner[key]]
    for i in range(size):
        v = unsorted[i]
        key = count[v]
        p.vertices[place[key]], p.position[v], p.cell_of[v] = v, place[key], owner[key]
        place[key] += 1
    memset(place + least, 0, (most - least + 1) * sizeof(Index))
    p.history = history
    enqueue_fragments(p, cell, first_new)
    spend(p.run, size + most - least)


def apply_large_splitter(
    p: pointer[Partition], graph: pointer[Adjacency], splitter: Index
) -> Status:
    count, open_cells = _count_arcs(p, graph, splitter), p.space.hit_cells
    open_count: Index = 0
    lone_hits: Hash = 0
    for cell in range(p.cell_count):
        key = count[members(p, cell)[0]]
        open_cells[open_count] = cell
        open_count += p.size[cell] > 1
        lone_hits += stir(keyed(key, cell)) if p.size[cell] == 1 and key else 0
    p.history = mix(p.run, p.history + lone_hits)
    for i in range(open_count):
        cell = open_cells[i]
        vertices = members(p, cell)
        least = most = count[vertices[0]]
        for j in range(1, p.size[cell]):
            least, most = min(least, count[vertices[j]]), max(most, count[vertices[j]])
        if least < most:
            _deal(p, cell, count, least, most)
        elif most:
            p.history = mix(p.run, p.history + cell + keyed(most, p.size[cell]))
    spend(p.run, p.n // 2)
