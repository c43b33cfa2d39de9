"""A hunt that may cost a few paths. It settles nearly every everyday pair."""

import cython
from cython import NULL, cfunc, nogil, pointer
from cython.cimports.isohash._core.checking import Checker, maps_orders, new_checker
from cython.cimports.isohash._core.cursor import Cursor, ascend, new_cursor
from cython.cimports.isohash._core.dive import Side
from cython.cimports.isohash._core.generators import new_generators
from cython.cimports.isohash._core.hunt import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    hunt,
    new_hunt,
    open_on_route,
)
from cython.cimports.isohash._core.partition import copy_partition, is_discrete
from cython.cimports.isohash._core.route import FIRST_OPEN, lay_route, new_route
from cython.cimports.isohash._core.run import copy_into, rewind
from cython.cimports.isohash._core.types import Indices


def roots_agree(source: Side, target: Side) -> cython.bint:
    a, b = source.root, target.root
    return a.history == b.history and a.cell_count == b.cell_count


def fresh_cursor(side: Side) -> pointer[Cursor]:
    """A cursor on a copy of the root."""
    return new_cursor(copy_partition(side.root), side.graph, NULL)


@cfunc
@nogil
def _brief_hunt(source: Side, target: Side, checker: pointer[Checker]) -> cython.int:
    run = checker.run
    route, guide = new_route(source.root), new_cursor(source.root, source.graph, NULL)
    lay_route(route, guide, FIRST_OPEN)
    h = new_hunt(new_cursor(target.root, target.graph, NULL), route, new_generators(run))
    h.checker = checker
    outcome = hunt(h, run.work + 3 * route.cost + 2000) if open_on_route(h) else EXHAUSTED
    if outcome == PAUSED:
        ascend(guide, 0)
        ascend(h.cursor, 0)
    return outcome


def dive(source: Side, target: Side, image: Indices) -> cython.int:
    """Try a pair whose roots agree. FOUND fills `image`; PAUSED leaves the roots as they were."""
    run = source.root.run
    mark = run.arena
    checker = new_checker(run, source.graph, target.graph)
    outcome: cython.int = PAUSED
    if is_discrete(source.root):
        found = maps_orders(checker, source.root.vertices, target.root.vertices)
        outcome = FOUND if found else EXHAUSTED
    elif run.tuning.dive:
        outcome = _brief_hunt(source, target, checker)
    if outcome == FOUND:
        copy_into(image, checker.image, source.graph.n)
    rewind(run, mark)
    return outcome
