"""A query in bit sets, for hosts that have few enough candidates."""

from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.bits import (
    count_bits,
    empty_sets,
    flip_bit,
    has_bit,
    words_for,
)
from cython.cimports.isohash._core.runtime.run import filled, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage, is_due
from cython.cimports.isohash._core.runtime.types import (
    NONE,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.model import (
    HIGHER,
    LINKED,
    LOWER,
    MOST_IN_MATRICES,
    Model,
    Relation,
    relations_of,
    row_of,
)
from cython.cimports.isohash._core.subgraph.query import Constraints, Worker, candidates_of


@cfunc
@nogil
def _union(worker: pointer[Worker]) -> Hashes:
    q = worker.q
    kept = empty_sets(worker.run, 1, worker.words)
    for u in range(q.pattern.n):
        for word in range(worker.words):
            kept[word] |= candidates_of(worker, u)[word]
        spend(worker.run, worker.words >> 2)
    return kept


def count_kept(worker: pointer[Worker]) -> Index:
    return count_bits(_union(worker), 0, worker.words)


@cfunc
@nogil
def _keep_vertices(m: pointer[Model]) -> Indices:
    """Return each host vertex's number in the model, or NONE."""
    host = m.q.host
    kept, local = _union(m.worker), filled(m.run, host.n, NONE)
    m.host_of = indices(m.run, count_bits(kept, 0, m.worker.words))
    for place in range(host.n):
        v = host.by_colour[place]
        if has_bit(kept, v):
            local[v], m.host_of[m.size] = m.size, v
            m.size += 1
    m.words = words_for(m.size)
    m.has_matrices = not is_due(m.run, Stage.SINGLE_ROWS, m.size > MOST_IN_MATRICES)
    enter_stage(m.run, Stage.DOMAINS)
    return local


@cfunc
@nogil
def _keep_arcs(m: pointer[Model], local: Indices) -> Status:
    run, host, kept = m.run, m.q.host, address(m.kept)
    arcs: Index = 0
    for v in range(m.size):
        arcs += link_count(host, m.host_of[v])
    kept.n, kept.first, kept.head = m.size, filled(run, m.size + 1, 0), indices(run, arcs)
    m.host_arc = indices(run, arcs)
    arcs = 0
    for v in range(m.size):
        for arc in range(host.first[m.host_of[v]], host.first[m.host_of[v] + 1]):
            if local[host.head[arc]] != NONE:
                kept.head[arcs], m.host_arc[arcs] = local[host.head[arc]], arc
                arcs += 1
        kept.first[v + 1] = arcs
        spend(run, link_count(host, m.host_of[v]))


@cfunc
@nogil
def _fill_matrices(m: pointer[Model]) -> Status:
    m.adjacent, m.apart = empty_sets(m.run, m.size, m.words), empty_sets(m.run, m.size, m.words)
    for v in range(m.size):
        row, adjacent = row_of(m, m.apart, v), row_of(m, m.adjacent, v)
        for arc in range(m.kept.first[v], m.kept.first[v + 1]):
            flip_bit(adjacent, m.kept.head[arc])
        for word in range(m.words):
            row[word] = ~adjacent[word] if m.q.induced else ~cast(Hash, 0)
        flip_bit(row, v)


@cfunc
@nogil
def _relate(m: pointer[Model], constraints: Constraints) -> Status:
    g = address(m.q.pattern)
    m.relations = cast(pointer[Relation], zeroed(m.run, cast(Work, m.n) * m.n * sizeof(Relation)))
    for u in range(m.n):
        for arc in range(g.first[u], g.first[u + 1]):
            relations_of(m, u)[g.head[arc]].flags |= LINKED
        lower = constraints.floor[u] if constraints.floor != NULL else NONE
        while lower != NONE:
            relations_of(m, lower)[u].flags |= HIGHER
            relations_of(m, u)[lower].flags |= LOWER
            lower = constraints.floor[lower]
        spend(m.run, m.n)


def new_model(worker: pointer[Worker], constraints: Constraints) -> pointer[Model]:
    q = worker.q
    m = cast(pointer[Model], zeroed(worker.run, sizeof(Model)))
    m.worker, m.run, m.q, m.n = worker, worker.run, q, q.pattern.n
    _keep_arcs(m, _keep_vertices(m))
    assert m.size > 0
    if m.has_matrices:
        _fill_matrices(m)
    _relate(m, constraints)
    m.domains = empty_sets(worker.run, m.n, m.words)
    for u in range(m.n):
        for v in range(m.size):
            if has_bit(candidates_of(worker, u), m.host_of[v]):
                flip_bit(row_of(m, m.domains, u), v)
        spend(worker.run, m.size)
    return m
