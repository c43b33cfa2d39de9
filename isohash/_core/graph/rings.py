"""Tells the links that lie on a cycle from the bridges."""

import cython
from cython import address, cast, cfunc, exceptval, nogil, p_char, pointer
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.graph.links import Links, arc_between, new_links
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.run import (
    Run,
    copied,
    filled,
    indices,
    rewind,
    spend,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status
from cython.cimports.libc.string import memset


def find_rings(run: pointer[Run], g: pointer[Links], count: Index, marks: p_char) -> Status:
    """Of the marked arcs of the first `count` vertices, the bridges lose their marks (Tarjan)."""
    mark = run.arena
    depth, low = filled(run, count, NONE), indices(run, count)
    path, next_arc = indices(run, count), copied(run, g.first, count)
    for root in range(count):
        if depth[root] == NONE:
            depth[root], low[root], path[0] = 0, 0, root
            _search_from_root(g, marks, depth, low, path, next_arc)
    spend(run, count + g.first[count])
    rewind(run, mark)


@cfunc
@nogil
@exceptval(check=False)
def _search_from_root(
    g: pointer[Links], marks: p_char, depth: Indices, low: Indices, path: Indices, next_arc: Indices
) -> cython.void:
    """`low` is the least depth that a vertex's subtree is linked to."""
    top: Index = 0
    while top >= 0:
        v = path[top]
        if next_arc[v] < g.first[v + 1]:
            arc, w = next_arc[v], g.head[next_arc[v]]
            next_arc[v] += 1
            if marks[arc] and depth[w] == NONE:
                top += 1
                depth[w], low[w], path[top] = top, top, w
            elif marks[arc] and depth[w] != top - 1:
                low[v] = min(low[v], depth[w])
            continue
        top -= 1
        if top >= 0:
            parent = path[top]
            low[parent] = min(low[parent], low[v])
            if low[v] > top:
                marks[next_arc[parent] - 1] = marks[arc_between(g, v, parent)] = False


def ring_links(call: Call, graph: Incidence) -> set[tuple[int, int]]:
    """The ends of each link on a cycle, both ways round. Loops and parallel edges make no cycle."""
    run, mark = address(call.run), call.run.arena
    g = new_links(run, address(graph.graph))
    marks = cast(p_char, memset(zeroed(run, g.first[g.n]), True, g.first[g.n]))
    find_rings(run, g, g.n, marks)
    found = set()
    for v in range(g.n):
        for arc in range(g.first[v], g.first[v + 1]):
            if marks[arc]:
                found.add((v, g.head[arc]))
    rewind(run, mark)
    return found
