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
    link_count,
    link_kind,
    link_words,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.placement import suits
from cython.cimports.isohash._core.subgraph.template import (
    SHARED_ROLE,
    Template,
    edge_fits,
    is_loop_link,
    kind_at,
    link_between,
    loop_link,
    runs_alike,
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
    p: pointer[Placement], is_priced: Indices, link: Index, kind: Index, cost: double
) -> Status:
    """The first one of this kind that has no price yet. A kind below 0 has only a direction."""
    host, words = p.t.q.host, declare(Indices)
    own, first = kind_at(host, link), p.t.costs.their_slots[link]
    for i in range(link_words(host, address(own), address(words))):
        has_label: bint = kind < 0 or words[i] // LABEL_STEP == kind // LABEL_STEP
        if (
            has_label
            and not is_priced[first + i]
            and runs_alike(words[i], kind, is_loop_link(host, link))
        ):
            is_priced[first + i], p.t.costs.of_edges[first + i] = True, cost
            return spend(p.run, 16 + i)
    raise ValueError("the host has both arcs and edges, so give edge_cost as a function")


def table_edge_values(p: pointer[Placement], edges: Any) -> Status:
    """Each is two ends, whether it is directed, its label's number or -1 for any, and its cost."""
    host, count = p.t.q.host, _number_slots(p)
    p.t.costs.of_edges, is_priced = _doubles(p.run, count, 0), filled(p.run, count, False)
    for v, w, directed, label, cost in edges:
        if (link := link_between(host, v, w)) == NONE:
            raise ValueError("the host's edges changed while they were read")
        _price_slot(
            p, is_priced, link, LABEL_STEP * label + (OUTGOING if directed else UNDIRECTED), cost
        )
        if v != w:
            back = link_between(host, w, v)
            _price_slot(
                p,
                is_priced,
                back,
                LABEL_STEP * label + (INCOMING if directed else UNDIRECTED),
                cost,
            )


@cfunc
def _fill_slots(
    p: pointer[Placement], ours: Index, theirs: Index, direction: Index, cost: double
) -> Status:
    """For all edges of our link that have this direction, on all of theirs."""
    g, costs, words = address(p.t.q.pattern), address(p.t.costs), declare(Indices)
    kind = kind_at(g, ours)
    for i in range(link_words(g, address(kind), address(words))):
        if is_loop_link(g, ours) or words[i] & DIRECTION_BITS == direction:
            row = costs.of_edges + (costs.our_slots[ours] + i) * costs.edge_stride
            for slot in range(costs.their_slots[theirs], costs.their_slots[theirs + 1]):
                row[slot] = cost


@cfunc
def _may_hold(t: pointer[Template], ours: Index, direction: Index, theirs: Index) -> bint:
    """Whether one of our link's edges in this direction fits one of theirs."""
    g, a, b = address(t.q.pattern), declare(Indices), declare(Indices)
    our_kind, their_kind = kind_at(g, ours), kind_at(t.q.host, theirs)
    for i in range(link_words(g, address(our_kind), address(a))):
        if is_loop_link(g, ours) or a[i] & DIRECTION_BITS == direction:
            for j in range(link_words(t.q.host, address(their_kind), address(b))):
                if edge_fits(t, a[i], b[j], is_loop_link(t.q.host, theirs)):
                    return True
    return False


@cfunc
def _ask_price(
    p: pointer[Placement], u: Index, x: Index, direction: Index, v: Index, w: Index, cost: Any
) -> Status:
    """For the edges from `u` to `x`, on those from `v` to `w`. Both ends see the same price."""
    g, host = address(p.t.q.pattern), p.t.q.host
    ours, theirs = link_between(g, u, x), link_between(host, v, w)
    if theirs != NONE and _may_hold(p.t, ours, direction, theirs) and suits(p, x, w):
        price: double = cost(u, x, v, w)
        backwards: Index = INCOMING if direction == OUTGOING else UNDIRECTED
        _fill_slots(p, ours, theirs, direction, price)
        _fill_slots(p, link_between(g, x, u), link_between(host, w, v), backwards, price)
        spend(p.run, _WORK_OF_A_CALL)


@cfunc
def _table_edge(p: pointer[Placement], u: Index, x: Index, direction: Index, cost: Any) -> Status:
    """For the edges from `u` to `x` that are undirected, or that are outgoing."""
    t, host = p.t, p.t.q.host
    for v in range(host.n):
        spend(p.run, 1 + link_count(host, v))
        if not suits(p, u, v):
            continue
        if u == x or t.role[u] & t.role[x] & SHARED_ROLE:
            _ask_price(p, u, x, direction, v, v, cost)
        if u != x:
            for arc in range(host.first[v], host.first[v + 1]):
                _ask_price(p, u, x, direction, v, host.head[arc], cost)


def table_edge_function(p: pointer[Placement], cost: Any) -> Status:
    t, g, count, words = p.t, address(p.t.q.pattern), _number_slots(p), declare(Indices)
    t.costs.edge_stride = count
    rows: Work = t.costs.our_slots[loop_link(g, g.n)]
    t.costs.of_edges = _doubles(p.run, rows * count, INFINITY)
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
