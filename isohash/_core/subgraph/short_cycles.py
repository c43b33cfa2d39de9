"""Counts the short cycles through each vertex. In a sparse host they rule out most candidates."""

from cython import address, cast, pointer, sizeof
from cython.cimports.isohash._core.graph.links import Links, link_count
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Index, Status, Work
from cython.cimports.isohash._core.subgraph.short_cycles import Shared, ShortCycles


def short_cycles_cost(g: pointer[Links]) -> Work:
    cost: Work = 0
    for v in range(g.n):
        cost += cast(Work, link_count(g, v)) * link_count(g, v)
    return cost


def count_shared_neighbours(
    run: pointer[Run], g: pointer[Links], v: Index, s: pointer[Shared]
) -> Status:
    for i in range(s.met_count):
        s.count[s.met[i]] = 0
    met: Index = 0
    for arc in range(g.first[v], g.first[v + 1]):
        middle = g.head[arc]
        for onward in range(g.first[middle], g.first[middle + 1]):
            far = g.head[onward]
            s.met[met] = far
            met += s.count[far] == 0 and far != v
            s.count[far] += far != v
        spend(run, 1 + link_count(g, middle))
    s.met_count = met


def find_short_cycles(run: pointer[Run], g: pointer[Links]) -> pointer[ShortCycles]:
    cycles = cast(pointer[ShortCycles], zeroed(run, g.n * sizeof(ShortCycles)))
    s = Shared(count=filled(run, g.n, 0), met=indices(run, g.n + 1), met_count=0)
    for v in range(g.n):
        if link_count(g, v) > 1:
            count_shared_neighbours(run, g, v, address(s))
            for arc in range(g.first[v], g.first[v + 1]):
                cycles[v].triangles += s.count[g.head[arc]]
            for i in range(s.met_count):
                shared = s.count[s.met[i]]
                cycles[v].squares += cast(Work, shared) * (shared - 1)
                cycles[v].most_shared = max(cycles[v].most_shared, shared)
    return cycles
