"""Random walks from the root to leaves. Two that meet give an isomorphism or an automorphism.

Among N kinds of leaves, a meeting takes about sqrt(N) walks. Walks never prove a "no".
"""

import cython
from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.checking import Checker, maps_orders, new_checker
from cython.cimports.isohash._core.group.generators import Generators, add_generator
from cython.cimports.isohash._core.refinement.partition import is_discrete, members
from cython.cimports.isohash._core.refinement.trace import STOP
from cython.cimports.isohash._core.runtime.hash_table import insert, look_up, new_hash_table
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    copy_into,
    identity,
    indices,
    random_below,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status, Work
from cython.cimports.isohash._core.search.first_path import FirstPath, cell_on_first_path
from cython.cimports.isohash._core.search.random_walks import RandomWalks, Walker
from cython.cimports.isohash._core.search.target_cell import most_joined_cell
from cython.cimports.isohash._core.search.tree import Cursor, ascend, descend, node_hash
from cython.cimports.libc.string import memcmp

# So many random elements generate most groups; the stabiliser chain finds the rest of the others.
_ENOUGH_MEETINGS = cython.declare(Index, 10)
_LONGEST_LOG = cython.declare(Work, 1 << 24)


def new_random_walks(
    run: pointer[Run], guide: pointer[FirstPath], n: Index
) -> pointer[RandomWalks]:
    walks = cast(pointer[RandomWalks], zeroed(run, sizeof(RandomWalks)))
    walks.guide, walks.leaf, walks.everyone = guide, indices(run, n), identity(run, n)
    return walks


def add_side(
    walks: pointer[RandomWalks], cursor: pointer[Cursor], group: pointer[Generators]
) -> Status:
    run, side = cursor.run, address(walks.sides[walks.side_count])
    side.cursor, side.group = cursor, group
    side.checker = new_checker(run, cursor.graph, cursor.graph)
    side.leaves, side.paths = new_hash_table(run), vector(run)
    walks.side_count += 1
    if walks.side_count == 2:
        walks.checker = new_checker(run, walks.sides[0].cursor.graph, cursor.graph)


@cfunc
@nogil
def _walk(walks: pointer[RandomWalks], cursor: pointer[Cursor]) -> Status:
    p = cursor.p
    ascend(cursor, 0)
    while not is_discrete(p):
        cell = cell_on_first_path(walks.guide, cursor)
        if cell == NONE:
            cell = most_joined_cell(cursor)
        descend(cursor, members(p, cell)[random_below(cursor.run, p.size[cell])], STOP)
    cursor.run.candidates += cursor.depth
    copy_into(walks.leaf, p.vertices, p.n)


@cfunc
@nogil
def _revisit(side: pointer[Walker], leaf_hash: Hash) -> cython.bint:
    """Take the side's cursor to its stored leaf with this hash, if it has one."""
    at = look_up(side.leaves, leaf_hash)
    if at == NONE:
        return False
    ascend(side.cursor, 0)
    for i in range(side.paths.items[at]):
        descend(side.cursor, side.paths.items[at + 1 + i], STOP)
    return True


@cfunc
@nogil
def _are_alike(
    walks: pointer[RandomWalks], checker: pointer[Checker], leaf: Indices, other: Indices
) -> cython.bint:
    alike = maps_orders(checker, leaf, other)
    walks.hashes_arcs = walks.hashes_arcs or not alike
    return alike


@cfunc
@nogil
def _meets_other_side(walks: pointer[RandomWalks], index: Index, leaf_hash: Hash) -> cython.bint:
    other = address(walks.sides[1 - index])
    if walks.side_count == 1 or not _revisit(other, leaf_hash):
        return False
    if index == 0:
        return _are_alike(walks, walks.checker, walks.leaf, other.cursor.p.vertices)
    return _are_alike(walks, walks.checker, other.cursor.p.vertices, walks.leaf)


@cfunc
@nogil
def _meet_own_side(walks: pointer[RandomWalks], side: pointer[Walker], leaf_hash: Hash) -> Status:
    """Learn an automorphism from a leaf seen before, or else store the leaf."""
    cursor, p = side.cursor, side.cursor.p
    if _revisit(side, leaf_hash):
        side.meetings += 1
        moves: cython.bint = memcmp(walks.leaf, p.vertices, p.n * sizeof(Index)) != 0
        wanted: cython.bint = moves and side.meetings <= _ENOUGH_MEETINGS
        if walks.side_count == 1 and not moves:  # the very same leaf: so the group is small
            side.meetings += _ENOUGH_MEETINGS // 2
        if wanted and _are_alike(walks, side.checker, walks.leaf, p.vertices):
            add_generator(side.group, side.checker.image, walks.everyone, p.n)
    elif side.paths.length < _LONGEST_LOG:
        insert(side.leaves, leaf_hash, cast(Index, side.paths.length))
        push(side.paths, cursor.depth)
        for depth in range(cursor.depth):
            push(side.paths, cursor.path[depth])


def have_met_enough(walks: pointer[RandomWalks]) -> cython.bint:
    last = address(walks.sides[walks.side_count - 1])
    return min(walks.sides[0].meetings, last.meetings) >= _ENOUGH_MEETINGS


def walk_randomly(walks: pointer[RandomWalks], allowance: Work) -> cython.bint:
    """Walk on, and return whether an isomorphism was found.

    Walks stop for good once each side has often met itself: the sides would have met by then.
    """
    run = walks.sides[0].cursor.run
    until = run.work + allowance
    while run.work < until and not have_met_enough(walks):
        for index in range(walks.side_count):
            side = address(walks.sides[index])
            _walk(walks, side.cursor)
            leaf_hash = node_hash(side.cursor) if walks.hashes_arcs else side.cursor.p.history
            if _meets_other_side(walks, index, leaf_hash):
                return True
            _meet_own_side(walks, side, leaf_hash)
    return False
