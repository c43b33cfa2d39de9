"""Backtracks over the host's rows in a fixed order, jumping back to the cause of each dead end.

It needs no set-up to speak of, and no memory beyond the two graphs. It can pause and resume.
"""

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import colour_size, link_count, loop_kind
from cython.cimports.isohash._core.runtime.checks import CHECKED
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.naturals import (
    Natural,
    add_natural,
    multiply_natural,
    new_naturals,
    reaches,
    set_natural,
)
from cython.cimports.isohash._core.runtime.run import assign_vector, filled, indices, vector, zeroed
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    NONE,
    PAUSED,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.backtracking import Backtracking
from cython.cimports.isohash._core.subgraph.conflicts import (
    latest_conflict,
    note_conflicts_up_to,
    pass_conflicts,
)
from cython.cimports.isohash._core.subgraph.leaves import count_leaves, new_leaves
from cython.cimports.isohash._core.subgraph.levels import (
    Level,
    check_levels,
    lay_levels,
    next_candidate,
    note_anchor_conflicts,
    open_level,
)
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned, matching_order
from cython.cimports.isohash._core.subgraph.query import Constraints, Query, Worker


@cfunc
@nogil
@cython.exceptval(check=False)
def _takes_any_of_its_colour(q: pointer[Query], level: pointer[Level]) -> cython.bint:
    u = level.vertex
    free: cython.bint = not (q.induced or is_pinned(q, u) or q.nodes.verdicts != NULL)
    free &= level.floor == NONE and level.ceiling == NONE and level.later_twins == 0
    return (
        free and link_count(address(q.pattern), u) == 0 and loop_kind(address(q.pattern), u) == NONE
    )


@cfunc
@nogil
def _ways_for_isolated(s: pointer[Backtracking]) -> pointer[Natural]:
    q, ways = s.levels.q, new_naturals(s.levels.run, 1)
    taken = filled(s.levels.run, q.host.colour_count, 0)
    set_natural(ways, 1)
    for depth in range(q.pattern.n):
        colour = q.pattern.colour[s.levels.at[depth].vertex]
        if depth >= s.end:
            set_natural(s.term, max(0, colour_size(q.host, colour) - taken[colour]))
            multiply_natural(s.levels.run, ways, s.term)
        taken[colour] += 1
    return ways


@cfunc
@nogil
def _backtracking_in(
    worker: pointer[Worker], constraints: Constraints, counting: cython.bint, order: Indices
) -> pointer[Backtracking]:
    q = worker.q
    s = cast(pointer[Backtracking], zeroed(worker.run, sizeof(Backtracking)))
    lay_levels(address(s.levels), worker, constraints, order)
    s.end, s.constraints = q.pattern.n, constraints
    if counting:
        while s.end > 1 and _takes_any_of_its_colour(q, s.levels.at + s.end - 1):
            s.end -= 1
        s.leaves = new_leaves(address(s.levels), s.end)
        s.count, s.term = new_naturals(worker.run, 1), new_naturals(worker.run, 1)
        if s.end < q.pattern.n:
            s.isolated = _ways_for_isolated(s)
    open_level(address(s.levels), s.levels.at, 0)
    return s


def new_backtracking(
    worker: pointer[Worker], constraints: Constraints, counting: cython.bint
) -> pointer[Backtracking]:
    """For a pattern with a vertex."""
    return _backtracking_in(worker, constraints, counting, matching_order(worker, False))


def clone_backtracking(s: pointer[Backtracking], worker: pointer[Worker]) -> pointer[Backtracking]:
    order = indices(worker.run, worker.q.pattern.n)
    for depth in range(worker.q.pattern.n):
        order[depth] = s.levels.at[depth].vertex
    copy = _backtracking_in(worker, s.constraints, s.leaves != NULL, order)
    copy.limit = s.limit
    return copy


@cfunc
@nogil
@cython.inline
def _open_next(s: pointer[Backtracking]) -> Status:
    level = s.levels.at + s.depth
    open_level(address(s.levels), level, s.depth)
    if s.job != NULL and 2 * s.depth < s.job.length:
        level.begin = level.next = s.job.items[2 * s.depth]
        level.end = s.job.items[2 * s.depth + 1]


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _release(s: pointer[Backtracking], level: pointer[Level]) -> cython.void:
    if level.image != NONE:
        s.levels.owner[level.image] = NONE
        level.image = NONE


@cfunc
@nogil
@cython.exceptval(check=False)
def _jump_back(s: pointer[Backtracking], level: pointer[Level]) -> cython.void:
    note_anchor_conflicts(address(s.levels), level)
    target = latest_conflict(address(level.conflicts))
    if target >= 0:
        pass_conflicts(address(level.conflicts), address(s.levels.at[target].conflicts))
    while s.depth > target:
        _release(s, s.levels.at + s.depth)
        s.depth -= 1
    s.levels.run.backtracks += 1


@cfunc
@nogil
@cython.inline
def _count_rest(s: pointer[Backtracking]) -> cython.bint:
    """Add the mappings that extend the images so far, if that needs no search."""
    if s.depth + 1 == s.end:
        set_natural(s.term, 1)
    elif s.depth + 1 < s.leaves.begin or not count_leaves(s.leaves, s.depth + 1, s.term):
        return False
    if s.isolated != NULL:
        multiply_natural(s.levels.run, s.term, s.isolated)
    add_natural(s.count, s.term)
    return True


def restart_backtracking(s: pointer[Backtracking]) -> Status:
    """Unless it counts, the query may have another host, but no larger one."""
    for depth in range(s.depth + 1):
        _release(s, s.levels.at + depth)
    s.depth = 0
    _open_next(s)


def halve_backtracking(s: pointer[Backtracking], job: pointer[Vector]) -> cython.bint:
    """Give up half of what is left at the first level that has any, if one has."""
    for depth in range(min(s.depth + 1, s.end if s.leaves == NULL else s.leaves.begin)):
        level = s.levels.at + depth
        if level.image == NONE:
            break
        if level.next < level.end:
            push(job, level.next + (level.end - level.next) // 2)
            push(job, level.end)
            level.end = job.items[2 * depth]
            return True
        push(job, level.next - 1)
        push(job, level.next)
    return False


def resume_backtracking(s: pointer[Backtracking], job: pointer[Vector]) -> Status:
    if s.job == NULL:
        s.job = vector(s.levels.run)
    assign_vector(s.job, job)
    restart_backtracking(s)


def backtrack(s: pointer[Backtracking], until: Work, image: Indices) -> cython.int:
    """Search on until the run's work passes `until`. FOUND fills `image`, unless counting."""
    levels, run = address(s.levels), s.levels.run
    while s.depth >= 0:
        if run.work > until:
            return PAUSED
        level = levels.at + s.depth
        _release(s, level)
        v = next_candidate(levels, level, s.depth)
        if v == NONE:
            assert latest_conflict(address(level.conflicts)) < s.depth
            _jump_back(s, level)
            continue
        level.image, levels.owner[v] = v, s.depth
        run.candidates += 1
        if CHECKED:
            check_levels(levels, s.depth + 1)
        if not (_count_rest(s) if s.leaves != NULL else s.depth + 1 == s.end):
            s.depth += 1
            _open_next(s)
            continue
        note_conflicts_up_to(address(level.conflicts), s.depth - 1)
        if s.leaves == NULL:
            for depth in range(s.end):
                image[levels.at[depth].vertex] = levels.at[depth].image
            return FOUND
        if reaches(s.count, s.limit):
            return PAUSED
    return EXHAUSTED


def share_searched(s: pointer[Backtracking]) -> cython.double:
    """The part of the search that is behind it, if all candidates of a level cost alike."""
    done: cython.double = 0
    for depth in range(min(s.depth - 1, 8), -1, -1):
        level = s.levels.at + depth
        done = (level.next - 1 - level.begin + done) / (level.end - level.begin)
    return done
