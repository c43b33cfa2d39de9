"""A graph under an order of its vertices, written as integers, and the ordering of such words."""

import cython
from cython import cfunc, nogil, pointer
from cython.cimports.isohash._core.adjacency import (
    Adjacency,
    arc_count,
    degree,
    kind_of,
    largest_degree,
)
from cython.cimports.isohash._core.memory import Vector, reserve
from cython.cimports.isohash._core.run import (
    Run,
    copy_into,
    hashes,
    indices,
    mix,
    rewind,
    spend,
    stir,
)
from cython.cimports.isohash._core.sorting import WHOLE, key_of, keyed, payload_of, sort_items
from cython.cimports.isohash._core.types import Hash, Hashes, Index, Indices, Status, Work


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


def compare_words(a: Indices, a_length: Work, b: Indices, b_length: Work) -> cython.int:
    """Negative, zero or positive; shorter words come first."""
    if a_length != b_length:
        return -1 if a_length < b_length else 1
    for i in range(a_length):
        if a[i] != b[i]:
            return -1 if a[i] < b[i] else 1
    return 0


@cfunc
@nogil
@cython.exceptval(check=False)
def _compare(words: Indices, bounds: pointer[Work], i: Index, j: Index) -> cython.int:
    return compare_words(
        words + bounds[i], bounds[i + 1] - bounds[i], words + bounds[j], bounds[j + 1] - bounds[j]
    )


@cfunc
@nogil
def _merge_sort(
    run: pointer[Run],
    words: Indices,
    bounds: pointer[Work],
    order: Indices,
    count: Index,
    spare: Indices,
) -> Status:
    if count < 2:
        return 0
    half: Index = count // 2
    _merge_sort(run, words, bounds, order, half, spare)
    _merge_sort(run, words, bounds, order + half, count - half, spare)
    if _compare(words, bounds, order[half - 1], order[half]) <= 0:
        return spend(run, bounds[order[half] + 1] - bounds[order[half]])
    copy_into(spare, order, half)
    left: Index = 0
    right = half
    while left < half:
        if right == count or _compare(words, bounds, spare[left], order[right]) <= 0:
            order[left + right - half] = spare[left]
            left += 1
        else:
            order[left + right - half] = order[right]
            right += 1
        spend(run, 4)


def rank_words(
    run: pointer[Run],
    words: Indices,
    bounds: pointer[Work],
    count: Index,
    order: Indices,
    rank: Indices,
) -> Status:
    """Sort the words `words[bounds[i]:bounds[i + 1]]`. Equal words get equal ranks, from 0 up."""
    for i in range(count):
        order[i] = i
    _merge_sort(run, words, bounds, order, count, rank)
    current: Index = 0
    for i in range(count):
        current += i > 0 and _compare(words, bounds, order[i - 1], order[i]) != 0
        rank[order[i]] = current
        spend(run, 4)
