"""Fills a template's costs. A function takes vertex numbers, and is asked only about what fits."""

from typing import Any

import cython
from cython import address, bint, cast, cfunc, declare, double, pointer
from cython.cimports.isohash._core.graph.adjacency import (
    DIRECTION_BITS,
    INCOMING,
    LABEL_STEP,
    OUTGOING,
    UNDIRECTED,
)
from cython.cimports.isohash._core.graph.links import (
    Links,
    arc_between,
    link_count,
    link_kind,
    link_words,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.placement import Placement, suits
from cython.cimports.isohash._core.subgraph.template import (
    SHARED_ROLE,
    Template,
    edge_fits,
    kind_at,
    loop_link,
)
from cython.cimports.libc.math import INFINITY

_WORK_OF_A_CALL = declare(Work, 4096)  # so that the clock is read often, for a cost may be slow


@cfunc
def _doubles(run: pointer[Run], count: Work, value: double) -> cython.p_double:
    table = cast(cython.p_double, hashes(run, count))
    for i in range(count):
        table[i] = value
    spend(run, count // 4)
    return table


def table_node_values(p: pointer[Placement], values: list) -> Status:
    table = p.t.costs.of_nodes = _doubles(p.run, p.t.q.host.n, 0)
    for v in range(len(values)):
        table[v] = values[v]


def table_node_function(p: pointer[Placement], cost: Any) -> Status:
    t, n = p.t, p.t.q.host.n
    table = _doubles(p.run, cast(Work, t.our_nodes) * n, 0)
    for u in range(t.our_nodes):
        for v in range(n):
            if suits(p, u, v):
                table[cast(Work, u) * n + v] = cost(u, v)
                spend(p.run, _WORK_OF_A_CALL)
        spend(p.run, n)
    t.costs.of_nodes, t.costs.node_stride = table, n


@cfunc
def _slots(run: pointer[Run], g: pointer[Links]) -> Indices:
    first, words = filled(run, loop_link(g, g.n) + 1, 0), declare(Indices)
    for link in range(loop_link(g, g.n)):
        kind = kind_at(g, link)
        first[link + 1] = first[link] + link_words(g, address(kind), address(words))
    return first


@cfunc
def _number_slots(p: pointer[Placement]) -> Index:
    """Return how many the host has."""
    costs, host = address(p.t.costs), p.t.q.host
    costs.our_slots, costs.their_slots = _slots(p.run, address(p.t.q.pattern)), _slots(p.run, host)
    return costs.their_slots[loop_link(host, host.n)]


@cfunc
def _price_slot(
    p: pointer[Placement], filled_in: Indices, link: Index, kind: Index, cost: double
) -> Status:
    """The first free one of this kind. A kind below 0 has only a direction."""
    host, words = p.t.q.host, declare(Indices)
    own, first = kind_at(host, link), p.t.costs.their_slots[link]
    count = link_words(host, address(own), address(words))
    is_loop: bint = link >= host.first[host.n]
    for i in range(count):
        same_way: bint = (
            (words[i] & DIRECTION_BITS != 0) == (kind & DIRECTION_BITS != 0)
            if is_loop
            else (words[i] ^ kind) & DIRECTION_BITS == 0
        )
        if not filled_in[first + i] and same_way and (kind < 0 or words[i] >> 2 == kind >> 2):
            filled_in[first + i], p.t.costs.of_edges[first + i] = True, cost
            return spend(p.run, 16 + i)
    raise ValueError("the host's edges changed while they were read")


def table_edge_values(p: pointer[Placement], edges: Any) -> Status:
    """Each is two ends, whether it is directed, its label's number or -1 for any, and its cost."""
    host, count = p.t.q.host, _number_slots(p)
    p.t.costs.of_edges, filled_in = _doubles(p.run, count, 0), filled(p.run, count, False)
    v: Index
    w: Index
    directed: bint
    label: Index
    for v, w, directed, label, cost in edges:
        link: Index = loop_link(host, v) if v == w else arc_between(host, v, w)
        if link == NONE:
            raise ValueError("the host's edges changed while they were read")
        _price_slot(p, filled_in, link, LABEL_STEP * label + directed * OUTGOING, cost)
        if v != w:
            back = arc_between(host, w, v)
            _price_slot(p, filled_in, back, LABEL_STEP * label + directed * INCOMING, cost)


@cfunc
def _fill_slots(
    p: pointer[Placement], ours: Index, theirs: Index, direction: Index, cost: double
) -> Status:
    """For all edges of our link that have this direction, on all of theirs."""
    g, costs, words = address(p.t.q.pattern), address(p.t.costs), declare(Indices)
    kind = kind_at(g, ours)
    for i in range(link_words(g, address(kind), address(words))):
        if ours >= g.first[g.n] or words[i] & DIRECTION_BITS == direction:
            row = costs.of_edges + (costs.our_slots[ours] + i) * costs.edge_stride
            for slot in range(costs.their_slots[theirs], costs.their_slots[theirs + 1]):
                row[slot] = cost


@cfunc
def _may_hold(t: pointer[Template], ours: Index, direction: Index, theirs: Index) -> bint:
    """Whether one of our link's edges in this direction fits one of theirs."""
    a, b, mine, other = (
        declare(Indices),
        declare(Indices),
        kind_at(address(t.q.pattern), ours),
        kind_at(t.q.host, theirs),
    )
    is_own_loop: bint = ours >= t.q.pattern.first[t.q.pattern.n]
    for i in range(link_words(address(t.q.pattern), address(mine), address(a))):
        if is_own_loop or a[i] & DIRECTION_BITS == direction:
            for j in range(link_words(t.q.host, address(other), address(b))):
                if edge_fits(t, a[i], b[j], theirs >= t.q.host.first[t.q.host.n]):
                    return True
    return False


@cfunc
def _table_edge(p: pointer[Placement], u: Index, x: Index, direction: Index, cost: Any) -> Status:
    """For the edges from `u` to `x` that are undirected, or that are outgoing."""
    t, g, host = p.t, address(p.t.q.pattern), p.t.q.host
    ours: Index = loop_link(g, u) if u == x else arc_between(g, u, x)
    may_share: bint = u == x or t.role[u] & t.role[x] & SHARED_ROLE
    for v in range(host.n):
        if not suits(p, u, v):
            continue
        for arc in range(
            host.first[v + 1] if u == x else host.first[v], host.first[v + 1] + may_share
        ):
            w: Index = host.head[arc] if arc < host.first[v + 1] else v
            theirs: Index = arc if w != v else loop_link(host, v)
            if _may_hold(t, ours, direction, theirs) and suits(p, x, w):
                price: double = cost(u, x, v, w)
                _fill_slots(p, ours, theirs, direction, price)
                if u != x:
                    back: Index = arc_between(host, w, v) if w != v else theirs
                    _fill_slots(p, arc_between(g, x, u), back, INCOMING * direction, price)
                spend(p.run, _WORK_OF_A_CALL)
        spend(p.run, 1 + link_count(host, v))


def table_edge_function(p: pointer[Placement], cost: Any) -> Status:
    t, g, count, words = p.t, address(p.t.q.pattern), _number_slots(p), declare(Indices)
    t.costs.edge_stride = count
    t.costs.of_edges = _doubles(
        p.run, t.costs.our_slots[loop_link(g, g.n)] * cast(Work, count), INFINITY
    )
    for u in range(g.n):
        if loop_kind(g, u) != NONE:
            _table_edge(p, u, u, UNDIRECTED, cost)
        for arc in range(g.first[u], g.first[u + 1]):
            kind, directions = link_kind(g, arc), 0
            for i in range(link_words(g, address(kind), address(words))):
                directions |= 1 << (words[i] & DIRECTION_BITS)
            if directions & 1 << UNDIRECTED and u < g.head[arc]:
                _table_edge(p, u, g.head[arc], UNDIRECTED, cost)
            if directions & 1 << OUTGOING:
                _table_edge(p, u, g.head[arc], OUTGOING, cost)
