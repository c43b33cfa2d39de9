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
from cython.cimports.isohash._core.subgraph.forest import Forest, Ways, branch_cost, toll
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.placement import link_cost, node_cost, suits
from cython.cimports.isohash._core.subgraph.template import SHARED_ROLE, kind_at, loop_link
from cython.cimports.libc.math import INFINITY


@cfunc
@nogil
@exceptval(check=False)
def _score_of_neighbour(f: pointer[Forest], u: Index, placed: Indices, position: Indices) -> Work:
    """By the cycles that it closes, those that it nearly closes, its depth, and being a leaf."""
    g = address(f.p.t.q.pattern)
    nearly: Work = 0
    for arc in range(g.first[u], g.first[u + 1]):
        nearly += position[g.head[arc]] == NONE and placed[g.head[arc]] > 0
    cycles: Work = min(placed[u], 1023) << 10 | min(nearly, 1023)
    return cycles << 32 | cast(Work, position[f.parent[u]]) << 1 | (link_count(g, u) == 1)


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
                score = _score_of_neighbour(f, u, placed, position)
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
        spend(run, g.n + g.first[g.n])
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
        ways.second, ways.second_image = ways.cheapest, ways.image
        ways.cheapest, ways.image = cost, image
    elif cost < ways.second:
        ways.second, ways.second_image = cost, image


@cfunc
@nogil
def _lay_branch(f: pointer[Forest], u: Index) -> Status:
    """`f.own` is what the vertex itself costs on each host vertex."""
    p, host, own = f.p, f.p.t.q.host, f.own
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


def lay_forest(f: pointer[Forest]) -> double:
    """Return the least cost of all its trees."""
    p, own = f.p, f.own
    total: double = 0
    for at in range(p.t.q.pattern.n - 1, -1, -1):
        u = f.order[at]
        f.of_root[u] = INFINITY
        for v in range(p.t.q.host.n):
            own[v] = INFINITY
            if suits(p, u, v):
                own[v] = node_cost(p.t, u, v) + toll(f, u, v) + f.outside[u]
            if f.parent[u] == NONE and own[v] < INFINITY:
                cost = own[v] + subtree_cost(f, u, v, NONE)
                if cost < f.of_root[u]:
                    f.of_root[u], f.root_image[u] = cost, v
            spend(p.run, 4)
        if f.parent[u] == NONE:
            total += f.of_root[u]
        else:
            _lay_branch(f, u)
    return total


@cfunc
@nogil
def _allocate_tables(f: pointer[Forest]) -> Status:
    run, n, size = f.p.run, f.p.t.q.pattern.n, f.p.t.q.host.n
    f.ways = cast(pointer[Ways], allocate(address(run.arena), cast(Work, n) * size * sizeof(Ways)))
    f.of_root, f.root_image = cast(cython.p_double, hashes(run, n)), indices(run, n)


def new_forest(p: pointer[Placement]) -> pointer[Forest]:
    """It is yet to be laid."""
    run, n = p.run, p.t.q.pattern.n
    f = cast(pointer[Forest], zeroed(run, sizeof(Forest)))
    f.p, f.order, f.parent = p, indices(run, n), filled(run, n, NONE)
    f.first_child, f.next_sibling = filled(run, n, NONE), filled(run, n, NONE)
    f.outside = cast(cython.p_double, hashes(run, n))
    f.own = cast(cython.p_double, hashes(run, p.t.q.host.n))
    position = _span(f)
    for u in range(n):
        f.outside[u] = _outside_cost(f, u, position)
    _allocate_tables(f)
    return f


def forest_with_tolls(plain: pointer[Forest]) -> pointer[Forest]:
    """The same trees, with all tolls at 0."""
    run = plain.p.run
    f = cast(pointer[Forest], zeroed(run, sizeof(Forest)))
    f[0] = plain[0]
    f.tolls = cast(cython.p_double, zeroed(run, plain.p.t.q.host.n * sizeof(double)))
    _allocate_tables(f)
    return f
