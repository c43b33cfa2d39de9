"""Gives some of a pattern's edges each an edge of its own in one host link, at the least cost."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.graph.links import link_words
from cython.cimports.isohash._core.runtime.assignment import new_assignment, solve_assignment
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import Run, rewind, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.bundles import Bundle
from cython.cimports.isohash._core.subgraph.template import (
    Template,
    edge_fits,
    is_loop_link,
    kind_at,
)
from cython.cimports.libc.math import INFINITY


def list_link(t: pointer[Template], link: Index, edges: pointer[Vector]) -> Status:
    """Append the kind and the slot of each edge in a link of the pattern."""
    g, words = address(t.q.pattern), declare(Indices)
    kind = kind_at(g, link)
    for i in range(link_words(g, address(kind), address(words))):
        push(edges, words[i])
        push(edges, 0 if t.costs.of_edges == NULL else t.costs.our_slots[link] + i)


@cfunc
@nogil
@exceptval(check=False)
def _edge_cost(t: pointer[Template], edge: Indices, bundle: pointer[Bundle], j: Index) -> double:
    if not edge_fits(t, edge[0], bundle.kinds[j], bundle.is_loop):
        return INFINITY
    if t.costs.of_edges == NULL:
        return 0
    return t.costs.of_edges[edge[1] * t.costs.edge_stride + t.costs.their_slots[bundle.link] + j]


@cfunc
@nogil
@exceptval(check=False)
def _take_cheapest(
    t: pointer[Template], edge: Indices, bundle: pointer[Bundle], taken: cython.p_char
) -> double:
    least: double = INFINITY
    best: Index = NONE
    for j in range(bundle.count):
        if not taken[j] and _edge_cost(t, edge, bundle, j) < least:
            least, best = _edge_cost(t, edge, bundle, j), j
    if best != NONE:
        taken[best] = True
    return least


@cfunc
@nogil
def _assigned_cost(
    run: pointer[Run], t: pointer[Template], edges: pointer[Vector], bundle: pointer[Bundle]
) -> double:
    """Among each edge's cheapest few, as many as there are edges, lies a best assignment."""
    rows, columns = cast(Index, edges.length // 2), vector(run)
    taken = cast(cython.p_char, zeroed(run, bundle.count))
    is_small: bint = bundle.count <= cast(Work, rows) * rows
    if not is_small:
        for i in range(rows):
            for _ in range(rows):
                _take_cheapest(t, edges.items + 2 * i, bundle, taken)
                spend(run, bundle.count)
    for j in range(bundle.count):
        if taken[j] or is_small:
            push(columns, j)
    n = cast(Index, columns.length)
    if n < rows:
        return INFINITY
    problem = new_assignment(run, n)
    problem.costs = cast(cython.p_double, zeroed(run, cast(Work, n) * n * sizeof(double)))
    for i in range(rows):
        for j in range(n):
            cost = _edge_cost(t, edges.items + 2 * i, bundle, columns.items[j])
            problem.costs[cast(Work, i) * n + j] = cost
    return solve_assignment(problem, INFINITY)


@cfunc
@nogil
@exceptval(check=False)
def _fit_at_first_sight(
    t: pointer[Template], edges: pointer[Vector], bundle: pointer[Bundle]
) -> bint:
    """Whether each edge can take the first that fits and is free, among the first 64."""
    taken: Hash = 0
    count: Index = min(bundle.count, 64)
    for i in range(edges.length // 2):
        j: Index = 0
        while j < count and (
            taken >> j & 1 or not edge_fits(t, edges.items[2 * i], bundle.kinds[j], bundle.is_loop)
        ):
            j += 1
        if j == count:
            return False
        taken |= cast(Hash, 1) << j
    return True


def bundle_cost(
    run: pointer[Run], t: pointer[Template], edges: pointer[Vector], link: Index
) -> double:
    """INFINITY if they do not fit."""
    host, bundle, rows = t.q.host, declare(Bundle), cast(Index, edges.length // 2)
    kind = kind_at(host, link)
    bundle.link, bundle.is_loop = link, is_loop_link(host, link)
    bundle.count = link_words(host, address(kind), address(bundle.kinds))
    if rows == 0 or rows > bundle.count:
        return INFINITY if rows else 0
    if t.costs.of_edges == NULL and _fit_at_first_sight(t, edges, address(bundle)):
        return 0
    mark = run.arena
    taken = cast(cython.p_char, zeroed(run, bundle.count))
    total: double = 0
    for i in range(rows):
        total += _take_cheapest(t, edges.items + 2 * i, address(bundle), taken)
        spend(run, bundle.count)
    if rows > 1 and (total == INFINITY or t.costs.of_edges != NULL):
        total = _assigned_cost(run, t, edges, address(bundle))
    rewind(run, mark)
    return total
