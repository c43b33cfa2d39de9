"""Implied constraints: under a mapping, common neighbours never shrink and distances never grow."""

import cython
from cython import address, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.links import Links, link_count
from cython.cimports.isohash._core.runtime.bits import count_bits, empty_sets, flip_bit
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend
from cython.cimports.isohash._core.runtime.types import NONE, Hashes, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.layers import MOST_SHARED
from cython.cimports.isohash._core.subgraph.model import (
    MOST_NEARBY_LAYERS,
    MOST_SHARING_LAYERS,
    Model,
    relations_of,
    row_of,
)
from cython.cimports.isohash._core.subgraph.short_cycles import (
    Shared,
    count_shared_neighbours,
    short_cycles_cost,
)

_MOST_PATHS = cython.declare(Work, 1 << 28)
_MOST_WORDS = cython.declare(Work, 1 << 22)  # in all layers of one kind
# A layer with more pairs than this share of the last one's, or of all, rules out too little.
_DENSEST_SHARING = cython.declare(cython.double, 0.75)
_DENSEST_NEARBY = cython.declare(cython.double, 0.7)


@cfunc
@nogil
def _tally_shared(run: pointer[Run], g: pointer[Links], s: pointer[Shared]) -> Indices:
    """Per count: the ordered pairs that share so many neighbours."""
    pairs = filled(run, MOST_SHARED + 1, 0)
    for v in range(g.n):
        count_shared_neighbours(run, g, v, s)
        for i in range(s.met_count):
            pairs[min(s.count[s.met[i]], MOST_SHARED)] += 1
    return pairs


@cfunc
@nogil
def _choose_thresholds(m: pointer[Model], s: pointer[Shared]) -> Indices:
    """Per count: the last layer that it reaches. A layer must be well sparser than the last."""
    run = m.run
    ours, theirs = (
        _tally_shared(run, address(m.q.pattern), s),
        _tally_shared(run, address(m.kept), s),
    )
    for count in range(MOST_SHARED - 1, 0, -1):
        theirs[count] += theirs[count + 1]
    reach = filled(run, MOST_SHARED + 1, 0)
    last: cython.double = cast(cython.double, m.size) * m.size
    words: Work = cast(Work, m.size if m.has_matrices else 1) * m.words
    room: Work = min(MOST_SHARING_LAYERS, _MOST_WORDS // words)
    for count in range(1, MOST_SHARED + 1):
        if ours[count] and theirs[count] < _DENSEST_SHARING * last and m.layer_count < room:
            m.layer_count += 1
            last = theirs[count]
        reach[count] = m.layer_count
    return reach


@cfunc
@nogil
def _fill_sharing_layers(m: pointer[Model], s: pointer[Shared]) -> Status:
    for layer in range(m.layer_count):
        m.layers[1 + layer] = empty_sets(m.run, m.size, m.words)
    for v in range(m.size):
        count_shared_neighbours(m.run, address(m.kept), v, s)
        flip_shared(m, s, m.layers, v)


def flip_shared(
    m: pointer[Model], s: pointer[Shared], layers: pointer[Hashes], row: Index
) -> cython.void:
    """In this row of each layer, the vertices that share enough neighbours for it."""
    for i in range(s.met_count):
        for layer in range(m.reach[min(s.count[s.met[i]], MOST_SHARED)]):
            flip_bit(row_of(m, layers[1 + layer], row), s.met[i])


def add_sharing_layers(m: pointer[Model]) -> Status:
    run = m.run
    if short_cycles_cost(address(m.kept)) > _MOST_PATHS:
        return 0
    most: Index = max(m.n, m.size)
    s = Shared(count=filled(run, most, 0), met=indices(run, most + 1), met_count=0)
    reach = m.reach = _choose_thresholds(m, address(s))
    if m.has_matrices:
        _fill_sharing_layers(m, address(s))
    for u in range(m.n):
        count_shared_neighbours(run, address(m.q.pattern), u, address(s))
        for i in range(s.met_count):
            relations_of(m, u)[s.met[i]].layer = reach[min(s.count[s.met[i]], MOST_SHARED)]


@cfunc
@nogil
def _one_step_further(m: pointer[Model], rows: Hashes) -> Hashes:
    kept, further = address(m.kept), empty_sets(m.run, m.size, m.words)
    for v in range(m.size):
        out = row_of(m, further, v)
        for word in range(m.words):
            out[word] = row_of(m, rows, v)[word]
        for arc in range(kept.first[v], kept.first[v + 1]):
            source = row_of(m, rows, kept.head[arc])
            for word in range(m.words):
                out[word] |= source[word]
        spend(m.run, (1 + link_count(kept, v)) * m.words >> 2)
    return further


@cfunc
@nogil
def _note_distances(m: pointer[Model], u: Index, distance: Indices, queue: Indices) -> Index:
    """Layers are for distances up to 3, 4 and so on. Return the most that `u` could use."""
    g = address(m.q.pattern)
    for x in range(m.n):
        distance[x] = NONE
    distance[u], queue[0] = 0, u
    count: Index = 1
    done: Index = 0
    while done < count and distance[queue[done]] < MOST_NEARBY_LAYERS + 2:
        x = queue[done]
        done += 1
        for arc in range(g.first[x], g.first[x + 1]):
            if distance[g.head[arc]] == NONE:
                distance[g.head[arc]], queue[count] = distance[x] + 1, g.head[arc]
                if distance[x] > 1:
                    relations_of(m, u)[g.head[arc]].layer = m.layer_count + distance[x] - 1
                count += 1
        spend(m.run, 1 + link_count(g, x))
    return max(0, distance[queue[count - 1]] - 2)


def add_nearby_layers(m: pointer[Model]) -> Status:
    run = m.run
    distance, queue = indices(run, m.n), indices(run, m.n)
    wanted: Work = 0
    for u in range(m.n):
        wanted = max(wanted, _note_distances(m, u, distance, queue))
    cells: Work = cast(Work, m.size) * m.words
    rows = m.adjacent
    if wanted:
        for steps in range(2, 3 + min(wanted, _MOST_WORDS // cells - 1)):
            rows = _one_step_further(m, rows)
            if count_bits(rows, 0, cast(Index, cells)) > _DENSEST_NEARBY * m.size * m.size:
                break
            if steps > 2:
                m.layer_count += 1
                m.layers[m.layer_count] = rows
    for pair in range(m.n * m.n):
        if m.relations[pair].layer > m.layer_count:
            m.relations[pair].layer = 0
