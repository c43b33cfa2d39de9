"""The reference path of a search."""

from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.cursor import Cursor, descend
from cython.cimports.isohash._core.partition import Partition, is_discrete, members
from cython.cimports.isohash._core.route import FIRST_OPEN, MOST_JOINED, Route
from cython.cimports.isohash._core.run import copy_into, hashes, indices, random_below, zeroed
from cython.cimports.isohash._core.targets import best_tried_cell, first_open_cell, most_joined_cell
from cython.cimports.isohash._core.trace import IMPROVE
from cython.cimports.isohash._core.types import NONE, Index, Status, Work
from cython.cimports.libc.math import log2


def new_route(root: pointer[Partition]) -> pointer[Route]:
    run, deepest = root.run, root.n - root.cell_count
    route = cast(pointer[Route], zeroed(run, sizeof(Route)))
    route.record.steps = hashes(run, 2 * deepest)
    route.path = indices(run, deepest)
    route.cell, route.cell_size = indices(run, deepest), indices(run, deepest)
    route.leaf = indices(run, root.n)
    return route


@cfunc
@nogil
def _choose_cell(cursor: pointer[Cursor], rule: Work) -> Index:
    if rule == FIRST_OPEN:
        return first_open_cell(cursor)
    return most_joined_cell(cursor) if rule == MOST_JOINED else best_tried_cell(cursor, rule)


def lay_route(route: pointer[Route], cursor: pointer[Cursor], rule: Work) -> Status:
    """Take the cursor from its root to a leaf, and record the way."""
    p, run = cursor.p, cursor.run
    cursor.trace.record = address(route.record)
    route.record.length = route.cost = 0
    route.bits = 0
    while not is_discrete(p):
        cell = _choose_cell(cursor, rule)
        size = p.size[cell]
        route.cell[cursor.depth], route.cell_size[cursor.depth] = cell, size
        route.bits += log2(size)
        before = run.work
        descend(
            cursor, members(p, cell)[0 if rule == FIRST_OPEN else random_below(run, size)], IMPROVE
        )
        route.cost += run.work - before
    route.depth = cursor.depth
    copy_into(route.path, cursor.path, route.depth)
    copy_into(route.leaf, p.vertices, p.n)


def cell_on_route(route: pointer[Route], cursor: pointer[Cursor]) -> Index:
    """The route's target cell for the cursor's depth, or NONE if this node has no such cell."""
    if cursor.depth >= route.depth:
        return NONE
    cell = route.cell[cursor.depth]
    if cell < cursor.p.cell_count and cursor.p.size[cell] == route.cell_size[cursor.depth]:
        return cell
    return NONE
