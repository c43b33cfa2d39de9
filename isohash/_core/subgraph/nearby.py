"""A lower bound on a count, from one mapping that is not induced.

Unlinked pattern vertices get further images that no other vertex has, so their choices multiply.
"""

from cython import address, bint, cfunc, exceptval, nogil, pointer
from cython.cimports.isohash._core.graph.links import arc_between, colour_size, link_count
from cython.cimports.isohash._core.runtime.run import filled, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Work
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned, matching_order
from cython.cimports.isohash._core.subgraph.query import Query, Worker, link_fits, vertex_fits


@cfunc
@nogil
@exceptval(check=False)
def _may_move_to(worker: pointer[Worker], image: Indices, u: Index, v: Index) -> bint:
    q, g = worker.q, address(worker.q.pattern)
    if not vertex_fits(worker, u, v):
        return False
    for ours in range(g.first[u], g.first[u + 1]):
        theirs = arc_between(q.host, v, image[g.head[ours]])
        if theirs == NONE or not link_fits(q, ours, theirs):
            return False
    return True


@cfunc
@nogil
def _claim_image(
    worker: pointer[Worker], image: Indices, u: Index, tried: Indices, is_taken: Indices
) -> bint:
    """The next in the shortest row of a neighbour's image. `tried` counts those behind it."""
    g, host = address(worker.q.pattern), worker.q.host
    row, length = host.by_colour + host.colour_start[g.colour[u]], colour_size(host, g.colour[u])
    for arc in range(g.first[u], g.first[u + 1]):
        if link_count(host, image[g.head[arc]]) < length:
            row, length = (
                host.head + host.first[image[g.head[arc]]],
                link_count(host, image[g.head[arc]]),
            )
    while tried[0] < length:
        v = row[tried[0]]
        tried[0] += 1
        spend(worker.run, 2 + link_count(g, u))
        if not is_taken[v] and _may_move_to(worker, image, u, v):
            is_taken[v] = True
            return True
    return False


@cfunc
@nogil
@exceptval(check=False)
def _is_held_still(q: pointer[Query], choices: Indices, u: Index) -> bint:
    for arc in range(q.pattern.first[u], q.pattern.first[u + 1]):
        if choices[q.pattern.head[arc]] > 1:
            return True
    return is_pinned(q, u)


def count_nearby(worker: pointer[Worker], image: Indices, enough: Work) -> Work:
    """It stops at `enough`, which is below 2 ** 62. Each vertex claims one image a round."""
    q, run, n = worker.q, worker.run, worker.q.pattern.n
    order, is_taken = matching_order(worker, False), filled(run, q.host.n, False)
    choices, tried = filled(run, n, 1), filled(run, n, 0)
    for u in range(n):
        is_taken[image[u]] = True
    count: Work = 1
    before: Work = 0
    while before < count < enough:
        before = count
        for at in range(n - 1, -1, -1):
            u = order[at]
            may_move: bint = count < enough and not _is_held_still(q, choices, u)
            if may_move and _claim_image(worker, image, u, tried + u, is_taken):
                count = count // choices[u] * (choices[u] + 1)
                choices[u] += 1
        spend(run, n + q.pattern.first[n])
    return count
