"""The backtracking search for a leaf that corresponds to the route's. It can pause and resume."""

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.branches import new_branches, next_child, open_node
from cython.cimports.isohash._core.checking import maps_orders
from cython.cimports.isohash._core.cursor import Cursor, ascend, descend, node_hash
from cython.cimports.isohash._core.generators import Generators
from cython.cimports.isohash._core.hunt import EXHAUSTED, FOUND, PAUSED, Hunt
from cython.cimports.isohash._core.partition import is_discrete, members
from cython.cimports.isohash._core.route import Route, cell_on_route
from cython.cimports.isohash._core.run import zeroed
from cython.cimports.isohash._core.sparse import guess_automorphism
from cython.cimports.isohash._core.table import insert, look_up
from cython.cimports.isohash._core.trace import FOLLOW, SAME, STOP
from cython.cimports.isohash._core.types import NONE, Index, Work

_LOOKUP_PRICE = cython.declare(Index, 16)
_MOST_CREDIT = cython.declare(Index, 4096)


def new_hunt(
    cursor: pointer[Cursor], route: pointer[Route], group: pointer[Generators]
) -> pointer[Hunt]:
    """The caller sets `checker` or `guess`."""
    h = cast(pointer[Hunt], zeroed(cursor.run, sizeof(Hunt)))
    h.cursor, h.route, h.group, h.credit = cursor, route, group, _MOST_CREDIT // 4
    h.branches = new_branches(cursor, group)
    cursor.trace.record = address(route.record)
    return h


def open_on_route(h: pointer[Hunt]) -> cython.bint:
    """Branch at the cursor's node as the route does, if that can be done."""
    p, cell = h.cursor.p, cell_on_route(h.route, h.cursor)
    if cell == NONE:
        return False
    # Repeating the route's own choice keeps an automorphism sparse.
    first = h.route.path[h.cursor.depth]
    open_node(h.branches, h.floor, cell, first if p.cell_of[first] == cell else members(p, cell)[0])
    return True


@cfunc
@nogil
def _has_arrived(h: pointer[Hunt]) -> cython.bint:
    """Whether the cursor's node, whose trace is the route's, yields a checked mapping."""
    cursor = h.cursor
    if h.guess == NULL:
        return is_discrete(cursor.p) and maps_orders(h.checker, h.route.leaf, cursor.p.vertices)
    steps = cursor.depth - h.floor
    if is_discrete(cursor.p) or steps & (steps - 1) == 0:
        return guess_automorphism(h.guess, cursor, h.route, h.floor, h.group)
    return False


@cfunc
@nogil
def _uses_census(h: pointer[Hunt]) -> cython.bint:
    """Whether a dead end at the next child would be looked up or entered."""
    if h.census == NULL or h.takes_census:
        return h.takes_census
    h.credit = min(h.credit + 1, _MOST_CREDIT)
    return h.cursor.depth >= h.census.level and h.credit >= _LOOKUP_PRICE


@cfunc
@nogil
def _retreat_depth(h: pointer[Hunt]) -> Index:
    """Where to go on after the fully refined dead end at the cursor, plus one."""
    parent, dead_end = h.cursor.depth - 1, node_hash(h.cursor)
    if h.takes_census:
        insert(h.census.deepest, dead_end, h.floor)
        return parent + 1
    viable = max(look_up(h.census.deepest, dead_end), h.census.level - 1)
    h.credit += 8 * _LOOKUP_PRICE if viable < parent else -_LOOKUP_PRICE
    return min(viable, parent) + 1


def share_done(h: pointer[Hunt]) -> cython.double:
    """The part of a paused hunt that is behind it, if all siblings cost alike."""
    done: cython.double = 0
    for depth in range(h.cursor.depth - 1, h.floor - 1, -1):
        frame = h.branches.frames + depth
        children = frame.end - frame.begin if frame.first == NONE else h.route.cell_size[depth]
        done = (frame.next - frame.begin - 1 + done) / children
    return done


def hunt(h: pointer[Hunt], until: Work) -> cython.int:
    """Search on, until the run's work passes `until`. The floor's node must have been opened."""
    cursor, run = h.cursor, h.cursor.run
    while run.work <= until:
        retreat = cursor.depth - 1
        v = next_child(h.branches)
        if v != NONE:
            run.candidates += 1
            in_full = _uses_census(h)
            if descend(cursor, v, FOLLOW if in_full else STOP) == SAME:
                if _has_arrived(h):
                    return FOUND
                if open_on_route(h):
                    continue
            run.backtracks += 1
            retreat = _retreat_depth(h) - 1 if in_full else cursor.depth - 1
        if retreat < h.floor:
            return EXHAUSTED
        ascend(cursor, retreat)
    return PAUSED
