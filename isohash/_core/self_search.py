"""Searches one graph for its automorphism group, its canonical order, or both."""

import cython
from cython import NULL, address, cfunc, nogil, pointer
from cython.cimports.isohash._core.adjacency import Adjacency
from cython.cimports.isohash._core.ascent import climb, new_ascent, new_census_ascent
from cython.cimports.isohash._core.best_leaf import new_best_leaf, seek_best_leaf
from cython.cimports.isohash._core.dive import Side, fresh_cursor
from cython.cimports.isohash._core.factors import Blocks, note_searched
from cython.cimports.isohash._core.generators import new_generators
from cython.cimports.isohash._core.partition import Partition, is_discrete
from cython.cimports.isohash._core.route import MOST_JOINED, lay_route, new_route
from cython.cimports.isohash._core.run import copy_into
from cython.cimports.isohash._core.seeds import deepen
from cython.cimports.isohash._core.self_search import SelfSearch
from cython.cimports.isohash._core.types import Indices, Status
from cython.cimports.isohash._core.walks import add_side, new_walks, wander


@cfunc
@nogil
def _advance_group(s: pointer[SelfSearch]) -> cython.bint:
    """Give the ascent and its helpers a turn, and return whether the group is complete."""
    if s.ascent.level < 0:
        return True
    if s.walks == NULL:
        s.walks = new_walks(s.run, s.route, s.side.graph.n)
        add_side(s.walks, fresh_cursor(s.side), s.group)
        s.census = new_census_ascent(fresh_cursor(s.side), s.route, s.group)
        s.ascent.hunt.census = s.census.hunt.census
    wander(s.walks, s.allowance // 2)
    if climb(s.census, s.allowance // 4):
        s.ascent = s.census
    s.allowance += s.allowance // 4
    return climb(s.ascent, s.allowance // 2)


@cfunc
@nogil
def _canonical_leaf(s: pointer[SelfSearch]) -> Indices:
    # Where every target cell on one path is an orbit, all leaves are alike.
    if s.ascent.level < 0 and s.ascent.homogeneous:
        return s.route.leaf
    search = new_best_leaf(fresh_cursor(s.side), s.group)
    while not seek_best_leaf(search, s.allowance):
        _advance_group(s)
    return search.best.leaf


def search_self(
    root: pointer[Partition],
    graph: pointer[Adjacency],
    blocks: pointer[Blocks],
    canonical: cython.bint,
    order: Indices,
) -> Status:
    """Fill `order`, canonically if asked, and note the group if `blocks` takes one."""
    s = cython.declare(SelfSearch)
    deepen(root, graph)
    copy_into(order, root.vertices, graph.n)
    if is_discrete(root):
        return 0
    s.run, s.side, s.walks = root.run, Side(graph=graph, root=root), NULL
    s.group, s.route = new_generators(s.run), new_route(root)
    cursor = fresh_cursor(s.side)
    lay_route(s.route, cursor, MOST_JOINED)
    s.ascent = new_ascent(cursor, s.route, s.group)
    s.allowance = 4 * s.route.cost + s.run.tuning.first_slice
    climb(s.ascent, 4 * s.route.cost + 8 * graph.n if canonical else s.allowance)
    if canonical:
        copy_into(order, _canonical_leaf(address(s)), graph.n)
    if blocks.factors != NULL:
        while not _advance_group(address(s)):
            pass
        note_searched(blocks, s.ascent)
