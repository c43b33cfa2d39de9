"""Pairs neighbours of equal class breadth-first, never looking back, and checks the result.

Where the ties are hydrogens, side chains or mirror images, any choice is right, and this spares
a refinement for each.
"""

import cython
from cython import address, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import degree, kind_of, largest_degree
from cython.cimports.isohash._core.graph.checking import Checker, maps_all
from cython.cimports.isohash._core.refinement.partition import Partition, members
from cython.cimports.isohash._core.runtime.run import filled, indices, rewind, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status
from cython.cimports.isohash._core.search.greedy import Greedy


@cfunc
@nogil
@cython.inline
def _pair(g: pointer[Greedy], v: Index, w: Index) -> Status:
    g.checker.image[v], g.taken[w] = w, True
    g.queue[g.queued] = v
    g.queued += 1


@cfunc
@nogil
def _take_offer(g: pointer[Greedy], w: Index, cell: Index, kind: Index) -> Index:
    """A free neighbour of `w` in the cell, along an arc of this kind; or NONE."""
    target, link = g.checker.target, g.offered + cell
    for _ in range(16):
        arc = link[0]
        if arc == NONE:
            break
        if g.taken[target.head[arc]] or kind_of(target, arc) == kind:
            link[0] = g.next_offer[arc - target.first[w]]
            if not g.taken[target.head[arc]]:
                return target.head[arc]
        else:
            link = g.next_offer + arc - target.first[w]
    return NONE


@cfunc
@nogil
def _pair_neighbours(g: pointer[Greedy], v: Index) -> cython.bint:
    source, target, image = g.checker.source, g.checker.target, g.checker.image
    w = image[v]
    for arc in range(target.first[w], target.first[w + 1]):
        if not g.taken[target.head[arc]]:
            cell = g.theirs.cell_of[target.head[arc]]
            g.next_offer[arc - target.first[w]], g.offered[cell] = g.offered[cell], arc
    for arc in range(source.first[v], source.first[v + 1]):
        far = source.head[arc]
        if image[far] == NONE:
            partner = _take_offer(g, w, g.ours.cell_of[far], kind_of(source, arc))
            if partner == NONE:
                return False
            _pair(g, far, partner)
    for arc in range(target.first[w], target.first[w + 1]):
        g.offered[g.theirs.cell_of[target.head[arc]]] = NONE
    spend(g.checker.run, 2 + 2 * degree(source, v))
    return True


@cfunc
@nogil
def _pair_all(g: pointer[Greedy]) -> cython.bint:
    ours, theirs, image = g.ours, g.theirs, g.checker.image
    for cell in range(ours.cell_count):
        if ours.size[cell] != theirs.size[cell]:
            return False
        if ours.size[cell] == 1:
            _pair(g, members(ours, cell)[0], members(theirs, cell)[0])
    done: Index = 0
    for cell in range(ours.cell_count):
        free = members(theirs, cell)
        for i in range(ours.size[cell]):
            while done < g.queued < ours.n:
                done += 1
                if not _pair_neighbours(g, g.queue[done - 1]):
                    return False
            if image[members(ours, cell)[i]] == NONE:
                while g.taken[free[0]]:
                    free += 1
                _pair(g, members(ours, cell)[i], free[0])
    return True


def match_greedily(
    checker: pointer[Checker], ours: pointer[Partition], theirs: pointer[Partition]
) -> cython.bint:
    """Whether that gives an isomorphism, for roots with equally many cells."""
    run, n = checker.run, ours.n
    mark = run.arena
    g = cython.declare(Greedy)
    g.checker, g.ours, g.theirs, g.queued = checker, ours, theirs, 0
    g.taken, g.queue = filled(run, n, False), indices(run, n)
    g.offered = filled(run, ours.cell_count, NONE)
    g.next_offer = indices(run, largest_degree(checker.target))
    run.candidates += 1
    for v in range(n):
        checker.image[v] = NONE
    found: cython.bint = _pair_all(address(g)) and maps_all(checker)
    rewind(run, mark)
    return found
