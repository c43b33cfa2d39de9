"""Finds the whole automorphism group, level by level from the route's leaf up to the root.

At each level, every vertex of the target cell is shown to be in the orbit of the route's vertex,
or shown not to be. So the orbit sizes are exact, wherever the automorphisms came from.
"""

import cython
from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.ascent import Ascent
from cython.cimports.isohash._core.branches import limit_children
from cython.cimports.isohash._core.cursor import Cursor, ascend, descend, node_hash
from cython.cimports.isohash._core.generators import (
    Generators,
    copy_generator,
    generator_count,
    move_count,
    moves_of,
    new_generators,
    orbit_root,
)
from cython.cimports.isohash._core.hunt import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Census,
    hunt,
    new_hunt,
    open_on_route,
)
from cython.cimports.isohash._core.memory import push
from cython.cimports.isohash._core.orbits import merge_orbits, new_orbits
from cython.cimports.isohash._core.partition import members
from cython.cimports.isohash._core.route import Route
from cython.cimports.isohash._core.run import filled, indices, random_below, spend, vector, zeroed
from cython.cimports.isohash._core.sparse import new_guess
from cython.cimports.isohash._core.stabilisers import (
    Listing,
    forget_below,
    set_floor,
    stabiliser_at,
)
from cython.cimports.isohash._core.table import insert, new_table
from cython.cimports.isohash._core.trace import STOP
from cython.cimports.isohash._core.types import NONE, Index, Status, Work


def new_ascent(
    cursor: pointer[Cursor], route: pointer[Route], group: pointer[Generators]
) -> pointer[Ascent]:
    """The cursor must stand on the route."""
    run, n = cursor.run, cursor.graph.n
    a = cast(pointer[Ascent], zeroed(run, sizeof(Ascent)))
    a.hunt = new_hunt(cursor, route, group)
    a.hunt.guess = new_guess(cursor)
    a.level, a.candidate, a.homogeneous = route.depth - 1, NONE, True
    a.candidates, a.waiting, a.strong_levels = vector(run), vector(run), vector(run)
    a.orbits, a.strong = new_orbits(run, n), new_generators(run)
    a.level_of, a.orbit_size = filled(run, n, route.depth), indices(run, route.depth)
    for depth in range(route.depth):
        a.level_of[route.path[depth]] = depth
    while cursor.depth < route.depth:
        descend(cursor, route.path[cursor.depth], STOP)
    return a


def new_census_ascent(
    cursor: pointer[Cursor], route: pointer[Route], group: pointer[Generators]
) -> pointer[Ascent]:
    """An ascent that enters every dead end it meets in `hunt.census`."""
    a = new_ascent(cursor, route, group)
    census = cast(pointer[Census], zeroed(cursor.run, sizeof(Census)))
    census.deepest, census.level = new_table(cursor.run), route.depth
    insert(census.deepest, node_hash(cursor), route.depth)
    a.hunt.census, a.hunt.takes_census = census, True
    return a


@cfunc
@nogil
def _adopt(a: pointer[Ascent], group: pointer[Generators], generator: Index) -> cython.bint:
    """Use a generator if it fixes the route above the current level, and say whether it does."""
    moves, level = moves_of(group, generator), a.hunt.route.depth
    for i in range(move_count(group, generator)):
        level = min(level, a.level_of[moves[i].vertex])
    spend(group.run, move_count(group, generator) // 4)
    if level >= a.level and merge_orbits(a.orbits, group, generator):
        copy_generator(a.strong, group, generator)
        push(a.strong_levels, level)
    return level >= a.level


@cfunc
@nogil
def _absorb(a: pointer[Ascent], new_level: cython.bint) -> Status:
    """Take in the automorphisms found since the last call, here or by other searches."""
    group, stabilisers = a.hunt.group, a.hunt.branches.stabilisers
    listing = cython.declare(Listing)
    waited = a.waiting.length
    kept = 0 if new_level else waited
    for generator in range(a.seen, generator_count(group)):
        push(a.waiting, generator)
    a.seen = generator_count(group)
    for i in range(kept, a.waiting.length):
        if not _adopt(a, group, a.waiting.items[i]):
            a.waiting.items[kept] = a.waiting.items[i]
            kept += 1
    a.waiting.length = kept
    set_floor(stabilisers, 0 if kept else a.level)
    if kept and (new_level or kept > waited):
        stabiliser_at(stabilisers, a.level, address(listing))
        for i in range(listing.count):
            _adopt(a, stabilisers.pool, listing.generators[i])


@cfunc
@nogil
def _route_orbit(a: pointer[Ascent]) -> Index:
    return orbit_root(a.orbits.parent, a.hunt.route.path[a.level])


@cfunc
@nogil
def _is_undecided(a: pointer[Ascent], v: Index) -> cython.bint:
    root = orbit_root(a.orbits.parent, v)
    return root != _route_orbit(a) and a.orbits.failed_at[root] != a.level


@cfunc
@nogil
def _next_candidate(a: pointer[Ascent]) -> Index:
    """An undecided vertex of the level's cell, or NONE. Drawing spares most levels a listing."""
    p, cell = a.hunt.cursor.p, a.hunt.route.cell[a.level]
    if a.orbits.size[_route_orbit(a)] == p.size[cell]:
        return NONE
    if not a.listed:
        for _ in range(8):
            v = members(p, cell)[random_below(p.run, p.size[cell])]
            if _is_undecided(a, v):
                return v
        a.listed, a.candidates.length = True, 0
        for i in range(p.size[cell]):
            push(a.candidates, members(p, cell)[i])
        spend(p.run, p.size[cell])
    while a.candidates.length:
        a.candidates.length -= 1
        if _is_undecided(a, a.candidates.items[a.candidates.length]):
            return a.candidates.items[a.candidates.length]
    return NONE


@cfunc
@nogil
def _finish_level(a: pointer[Ascent]) -> Status:
    h = a.hunt
    a.orbit_size[a.level] = a.orbits.size[_route_orbit(a)]
    a.homogeneous = a.homogeneous and a.orbit_size[a.level] == h.route.cell_size[a.level]
    if h.takes_census:
        h.census.level = a.level
    a.level -= 1
    a.listed = False
    if a.level >= 0:
        _absorb(a, True)


@cfunc
@nogil
def _start_hunt(a: pointer[Ascent]) -> Status:
    """Go back to the level's node and hunt below the next candidate, or finish the level."""
    h = a.hunt
    ascend(h.cursor, a.level)
    forget_below(h.branches.stabilisers, a.level)
    a.candidate = _next_candidate(a)
    if a.candidate == NONE:
        return _finish_level(a)
    h.floor = a.level
    open_on_route(h)
    limit_children(h.branches, address(a.candidate), 1)


def climb(a: pointer[Ascent], allowance: Work) -> cython.bint:
    """Work on, and return whether the group is complete. Hunts that succeed are not charged."""
    run = a.hunt.cursor.run
    if a.level >= 0:
        _absorb(a, False)
    while a.level >= 0:
        if a.candidate == NONE or not _is_undecided(a, a.candidate):
            _start_hunt(a)
            continue
        before = run.work
        outcome = hunt(a.hunt, before + allowance)
        if outcome == PAUSED:
            return False
        if outcome == EXHAUSTED:
            a.orbits.failed_at[orbit_root(a.orbits.parent, a.candidate)] = a.level
            allowance -= run.work - before
        elif outcome == FOUND:
            _absorb(a, False)
        a.candidate = NONE
    return True
