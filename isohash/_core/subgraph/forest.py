"""A lower bound on a mapping's cost: the cheapest way to lay a spanning forest into the host.

Only a vertex and its grandparent must have different images, so it is one pass from the leaves up.
"""

import cython
from cython import (
    address,
    bint,
    cast,
    cfunc,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.graph.links import arc_between, link_count, loop_kind
from cython.cimports.isohash._core.runtime.memory import allocate
from cython.cimports.isohash._core.runtime.run import filled, hashes, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import (
    MAX_COUNT,
    NONE,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.forest import Forest, Ways, branch_cost
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned
from cython.cimports.isohash._core.subgraph.placement import Placement, link_cost, node_cost, suits
from cython.cimports.isohash._core.subgraph.template import SHARED_ROLE, kind_at, loop_link
from cython.cimports.libc.math import INFINITY


@cfunc
@nogil
@exceptval(check=False)
def _next_in_order(f: pointer[Forest], placed: Indices, position: Indices) -> Index:
    """Depth first from a vertex with few links, but close cycles as soon as they can be."""
    q = address(f.p.t.q)
    best: Index = NONE
    most: Work = -1
    for u in range(q.pattern.n):
        if position[u] == NONE:
            score: Work = MAX_COUNT - link_count(address(q.pattern), u)
            if placed[u]:
                score = (cast(Work, placed[u]) << 31) + position[f.parent[u]]
            elif score == MAX_COUNT:
                score = 0
            score += cast(Work, is_pinned(q, u)) << 61
            if score > most:
                best, most = u, score
    return best


@cfunc
@nogil
def _span(f: pointer[Forest]) -> Indices:
    """Return each vertex's position in the order."""
    g, run = address(f.p.t.q.pattern), f.p.run
    placed, position = filled(run, g.n, 0), filled(run, g.n, NONE)
    for at in range(g.n):
        u = f.order[at] = _next_in_order(f, placed, position)
        position[u] = at
        if f.parent[u] != NONE:
            f.next_sibling[u], f.first_child[f.parent[u]] = f.first_child[f.parent[u]], u
        for arc in range(g.first[u], g.first[u + 1]):
            if position[g.head[arc]] == NONE:
                placed[g.head[arc]] += 1
                f.parent[g.head[arc]] = u
        spend(run, g.n)
    return position


def subtree_cost(f: pointer[Forest], u: Index, v: Index, above: Index) -> double:
    """Of the subtrees below `u`, if it is on `v` and its parent on `above`."""
    total: double = 0
    child = f.first_child[u]
    while child != NONE:
        total += branch_cost(f, child, v, above)
        child = f.next_sibling[child]
    return total


@cfunc
@nogil
def _least_link_cost(p: pointer[Placement], ours: Index) -> double:
    host = p.t.q.host
    least: double = INFINITY
    for link in range(loop_link(host, host.n)):
        if kind_at(host, link) != NONE:
            least = min(least, link_cost(p, ours, link))
        spend(p.run, 2)
    return least


@cfunc
@nogil
def _outside_cost(f: pointer[Forest], u: Index, position: Indices) -> double:
    g = address(f.p.t.q.pattern)
    total: double = 0 if loop_kind(g, u) == NONE else _least_link_cost(f.p, loop_link(g, u))
    for arc in range(g.first[u], g.first[u + 1]):
        if position[g.head[arc]] < position[u] and g.head[arc] != f.parent[u]:
            total += _least_link_cost(f.p, arc)
    return total


@cfunc
@nogil
@exceptval(check=False)
def _offer_way(ways: pointer[Ways], image: Index, cost: double) -> cython.void:
    if cost < ways.cheapest:
        ways.cheapest, ways.second, ways.image = cost, ways.cheapest, image
    elif cost < ways.second:
        ways.second = cost


@cfunc
@nogil
def _lay_branch(f: pointer[Forest], u: Index, own: cython.p_double) -> Status:
    """`own` is what the vertex itself costs on each host vertex."""
    p, host = f.p, f.p.t.q.host
    ours = arc_between(address(p.t.q.pattern), f.parent[u], u)
    may_share: bint = p.t.role[u] & p.t.role[f.parent[u]] & SHARED_ROLE
    for v in range(host.n):
        ways = f.ways + cast(Work, u) * host.n + v
        ways.cheapest, ways.second, ways.image = INFINITY, INFINITY, host.n
        if not suits(p, f.parent[u], v):
            continue
        for arc in range(host.first[v], host.first[v + 1]):
            w = host.head[arc]
            if own[w] < INFINITY:
                _offer_way(ways, w, own[w] + link_cost(p, ours, arc) + subtree_cost(f, u, w, v))
        if may_share and loop_kind(host, v) != NONE and own[v] < INFINITY:
            cost = link_cost(p, ours, loop_link(host, v))
            _offer_way(ways, v, own[v] + cost + subtree_cost(f, u, v, v))
        spend(p.run, 4 + 8 * link_count(host, v))


def new_forest(p: pointer[Placement]) -> pointer[Forest]:
    run, n, host = p.run, p.t.q.pattern.n, p.t.q.host
    f = cast(pointer[Forest], zeroed(run, sizeof(Forest)))
    f.p, f.order, f.parent = p, indices(run, n), filled(run, n, NONE)
    f.first_child, f.next_sibling = filled(run, n, NONE), filled(run, n, NONE)
    f.ways = cast(
        pointer[Ways], allocate(address(run.arena), cast(Work, n) * host.n * sizeof(Ways))
    )
    f.outside = cast(cython.p_double, hashes(run, n))
    f.of_root = cast(cython.p_double, hashes(run, n))
    position, own = _span(f), cast(cython.p_double, hashes(run, host.n))
    for at in range(n - 1, -1, -1):
        u = f.order[at]
        f.outside[u], f.of_root[u] = _outside_cost(f, u, position), INFINITY
        for v in range(host.n):
            own[v] = node_cost(p.t, u, v) + f.outside[u] if suits(p, u, v) else INFINITY
            if f.parent[u] == NONE and own[v] < INFINITY:
                f.of_root[u] = min(f.of_root[u], own[v] + subtree_cost(f, u, v, NONE))
            spend(run, 4)
        if f.parent[u] != NONE:
            _lay_branch(f, u, own)
    return f
