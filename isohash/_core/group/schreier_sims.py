"""From generators of a group to generators of (nearly always all of) a vertex's stabiliser.

Whatever comes out is a true automorphism that fixes the vertex, so a miss costs only pruning.
"""

import cython
from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.group.generators import (
    Generators,
    add_generator,
    generator_count,
    move_count,
    moves_of,
)
from cython.cimports.isohash._core.group.schreier_sims import SchreierSims
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    filled,
    identity,
    indices,
    random_below,
    scramble,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import keyed, payload_of
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status

_LONGEST_RETURN = cython.declare(Index, 48)
_FRUITLESS_TRIES = cython.declare(Index, 5)


def new_schreier_sims(
    run: pointer[Run], n: Index, pool: pointer[Generators]
) -> pointer[SchreierSims]:
    s = cast(pointer[SchreierSims], zeroed(run, sizeof(SchreierSims)))
    s.run, s.pool = run, pool
    s.orbit, s.previous = indices(run, n), indices(run, n)
    s.via, s.last_link = filled(run, n, NONE), filled(run, n, NONE)
    s.inverse, s.in_support = identity(run, n), filled(run, n, False)
    s.support, s.spare = indices(run, n), indices(run, n)
    s.links, s.fingerprints = vector(run), vector(run)
    return s


@cfunc
@nogil
def _link_moves(
    s: pointer[SchreierSims], generator: Index, position: Indices, cell_start: Index
) -> cython.bint:
    """Index the generator's moves inside the point's cell. Return whether it moves the point."""
    moves, cell_end = moves_of(s.pool, generator), position[s.point]
    before = s.last_link[s.point]
    for i in range(move_count(s.pool, generator)):
        v = moves[i].vertex
        if cell_start <= position[v] <= cell_end:
            push(s.links, s.last_link[v])
            push(s.links, moves[i].image)
            push(s.links, generator)
            s.last_link[v] = cast(Index, s.links.length - 3)
    spend(s.run, 1 + move_count(s.pool, generator) // 2)
    return s.last_link[s.point] != before


@cfunc
@nogil
def _grow_tree(s: pointer[SchreierSims]) -> Status:
    s.orbit[0], s.orbit_size = s.point, 1
    s.via[s.point] = 0
    done: Index = 0
    while done < s.orbit_size:
        v = s.orbit[done]
        done += 1
        at = s.last_link[v]
        while at != NONE:
            link = s.links.items + at
            at = link[0]
            if s.via[link[1]] == NONE:
                s.via[link[1]], s.previous[link[1]] = link[2], v
                s.orbit[s.orbit_size] = link[1]
                s.orbit_size += 1


@cfunc
@nogil
def _clear_tree(s: pointer[SchreierSims]) -> Status:
    for i in range(s.orbit_size):
        s.via[s.orbit[i]] = NONE
    for at in range(1, s.links.length, 3):  # the images are the moved vertices over again
        s.last_link[s.links.items[at]] = NONE
    s.links.length = s.fingerprints.length = 0


@cfunc
@nogil
def _multiply(s: pointer[SchreierSims], generator: Index, backwards: cython.bint) -> Status:
    """Follow the product by a generator or by its inverse."""
    moves, count = moves_of(s.pool, generator), move_count(s.pool, generator)
    for i in range(count):
        s.spare[i] = s.inverse[moves[i].image if backwards else moves[i].vertex]
    for i in range(count):
        v = moves[i].vertex if backwards else moves[i].image
        s.inverse[v] = s.spare[i]
        if s.spare[i] == s.point:
            s.image = v
        if not s.in_support[v]:
            s.in_support[v] = True
            s.support[s.support_size] = v
            s.support_size += 1
    spend(s.run, 1 + count // 2)


@cfunc
@nogil
def _is_new(s: pointer[SchreierSims]) -> cython.bint:
    """Whether the product seems to be neither the identity nor one kept before."""
    total: Hash = 0
    for i in range(s.support_size):
        if s.inverse[s.support[i]] != s.support[i]:
            total += scramble(keyed(s.support[i], s.inverse[s.support[i]]))
    for i in range(max(0, s.fingerprints.length - 32), s.fingerprints.length):
        if s.fingerprints.items[i] == payload_of(total):
            return False
    push(s.fingerprints, payload_of(total))
    return total != 0


@cfunc
@nogil
def _keep_product(s: pointer[SchreierSims], lists: pointer[Vector]) -> cython.bint:
    """Lead the point home through the tree, list the product if it is new, and start afresh."""
    for _ in range(_LONGEST_RETURN):
        if s.image != s.point:
            _multiply(s, s.via[s.image], True)
    kept: cython.bint = s.image == s.point and _is_new(s)
    if kept:
        push(lists, generator_count(s.pool))
        add_generator(s.pool, s.inverse, s.support, s.support_size)
    for i in range(s.support_size):
        s.inverse[s.support[i]] = s.support[i]
        s.in_support[s.support[i]] = False
    s.support_size, s.image = 0, s.point
    return kept


@cfunc
@nogil
def _add_random_products(
    s: pointer[SchreierSims], lists: pointer[Vector], begin: Index, end: Index, wanted: Index
) -> Status:
    fruitless: Index = 0
    while lists.length - end < wanted and fruitless < _FRUITLESS_TRIES:
        for _ in range(min(end - begin, 6) + 1 + random_below(s.run, 4)):
            _multiply(s, lists.items[begin + random_below(s.run, end - begin)], False)
        fruitless = 0 if _keep_product(s, lists) else fruitless + 1


def fix_point(
    s: pointer[SchreierSims],
    lists: pointer[Vector],
    begin: Index,
    point: Index,
    position: Indices,
    cell_start: Index,
    wanted: Index,
) -> Status:
    """Append to `lists` generators that fix `point`, made from those listed from `begin` on.

    The point's orbit lies between `cell_start` and its own position. Random products fill the new
    list up to `wanted`.
    """
    end = cast(Index, lists.length)
    s.point = s.image = point
    for i in range(begin, end):
        if not _link_moves(s, lists.items[i], position, cell_start):
            push(lists, lists.items[i])
    _grow_tree(s)
    at = s.last_link[point]
    while at != NONE:
        _multiply(s, s.links.items[at + 2], False)
        _keep_product(s, lists)
        at = s.links.items[at]
    if s.orbit_size > 1:
        _add_random_products(s, lists, begin, end, wanted)
    _clear_tree(s)
