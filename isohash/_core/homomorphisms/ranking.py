"""Renumbers a host by taking away a vertex of least degree again and again (Matula and Beck)."""

from cython import NULL, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.links import Links, link_count
from cython.cimports.isohash._core.homomorphisms.ranking import Ranked
from cython.cimports.isohash._core.runtime.run import Run, copied, filled, indices, rewind, spend
from cython.cimports.isohash._core.runtime.types import Indices, Status


@cfunc
@nogil
def _sort_by_degree(
    run: pointer[Run], host: pointer[Links], order: Indices, rank: Indices
) -> Indices:
    """Return where each degree starts."""
    start = filled(run, host.largest_degree + 3, 0)
    for v in range(host.n):
        start[link_count(host, v) + 2] += 1
    for links in range(host.largest_degree):
        start[links + 2] += start[links + 1]
    for v in range(host.n):
        rank[v] = start[link_count(host, v) + 1]
        order[rank[v]] = v
        start[link_count(host, v) + 1] += 1
    return start


@cfunc
@nogil
def _peel(run: pointer[Run], host: pointer[Links], order: Indices, rank: Indices) -> Status:
    """The vertices that are left stay sorted by their degrees (Batagelj and Zaversnik)."""
    start, left = _sort_by_degree(run, host, order, rank), indices(run, host.n)
    for v in range(host.n):
        left[v] = link_count(host, v)
    for at in range(host.n):
        v = order[at]
        for arc in range(host.first[v], host.first[v + 1]):
            w = host.head[arc]
            if left[w] > left[v]:
                front = start[left[w]]
                other = order[front]
                order[rank[w]], rank[other] = other, rank[w]
                order[front], rank[w] = w, front
                start[left[w]] += 1
                left[w] -= 1
        spend(run, 1 + link_count(host, v))


def rank_host(run: pointer[Run], host: pointer[Links], g: pointer[Ranked]) -> Status:
    """The host's rows need not rise."""
    n, arcs = host.n, host.first[host.n]
    g.n, g.largest_degree, g.degeneracy = n, host.largest_degree, 0
    g.first, g.higher, g.vertex = filled(run, n + 1, 0), indices(run, n), indices(run, n)
    g.head, g.kind_back = indices(run, arcs), NULL
    if host.kind != NULL:
        g.kind_back = indices(run, arcs)
    mark = run.arena
    rank = indices(run, n)
    _peel(run, host, g.vertex, rank)
    for v in range(n):
        g.first[v + 1] = g.first[v] + link_count(host, g.vertex[v])
    free_arc = copied(run, g.first, n)
    for v in range(n):
        g.higher[v] = free_arc[v]
        g.degeneracy = max(g.degeneracy, g.first[v + 1] - g.higher[v])
        for arc in range(host.first[g.vertex[v]], host.first[g.vertex[v] + 1]):
            far = rank[host.head[arc]]
            g.head[free_arc[far]] = v
            if host.kind != NULL:
                g.kind_back[free_arc[far]] = host.kind[arc]
            free_arc[far] += 1
        spend(run, 1 + g.first[v + 1] - g.first[v])
    rewind(run, mark)
