"""The search for hard pairs: an exhaustive depth-first search, and side searches in turn.

These find automorphisms to prune with, record failures, walk at random and plan better first paths.
Turns are measured in work and the randomness is seeded, so a result is repeatable.
"""

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.checking import maps_orders, new_checker
from cython.cimports.isohash._core.group.generators import Generators, new_generators
from cython.cimports.isohash._core.group.orbits import orbit_leaders
from cython.cimports.isohash._core.hashing.deepening import deepen, deepening_delay
from cython.cimports.isohash._core.refinement.large_splitter import with_matrix
from cython.cimports.isohash._core.refinement.partition import (
    Partition,
    copy_partition,
    is_discrete,
)
from cython.cimports.isohash._core.runtime.run import zeroed
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.search.bounded_search import Side, fresh_cursor, roots_agree
from cython.cimports.isohash._core.search.depth_first import (
    new_depth_first,
    open_on_first_path,
    search_depth_first,
    share_done,
)
from cython.cimports.isohash._core.search.first_path import (
    MOST_JOINED,
    lay_first_path,
    new_first_path,
    plan_first_path,
)
from cython.cimports.isohash._core.search.group_search import new_group_search
from cython.cimports.isohash._core.search.isomorphism_search import IsomorphismSearch
from cython.cimports.isohash._core.search.random_walks import (
    add_side,
    new_random_walks,
    walk_randomly,
)
from cython.cimports.isohash._core.search.stabiliser_chain import extend_chain, new_recording_chain
from cython.cimports.libc.stdint import INT64_MAX

# Further down, backtracking is hopeless without automorphisms to prune by.
_SHALLOW = cython.declare(Index, 16)


@cfunc
@nogil
def _resume_depth_first(s: pointer[IsomorphismSearch], allowance: Work) -> cython.int:
    if s.depth_first == NULL:
        s.depth_first = new_depth_first(fresh_cursor(s.target), s.first_path, s.target_group)
        s.depth_first.checker, s.depth_first_work = (
            new_checker(s.run, s.source.graph, s.target.graph),
            0,
        )
        if not open_on_first_path(s.depth_first):
            return EXHAUSTED
    s.finder = s.depth_first.checker
    s.depth_first.failures = s.recorder.depth_first.failures if s.recorder != NULL else NULL
    s.depth_first_work += allowance
    return search_depth_first(s.depth_first, s.run.work + allowance)


@cfunc
@nogil
def _start_afresh(s: pointer[IsomorphismSearch]) -> Status:
    """Take up a new source, with the plain rule's first path. The automorphisms found are kept."""
    s.planner, s.first_path = fresh_cursor(s.source), new_first_path(s.source.root)
    lay_first_path(s.first_path, s.planner, MOST_JOINED)
    s.depth_first, s.recorder, s.symmetry = NULL, NULL, NULL
    s.allowance = max(s.allowance, 4 * s.first_path.cost + s.run.tuning.first_slice // 4)


@cfunc
@nogil
def _plan(s: pointer[IsomorphismSearch], allowance: Work) -> Status:
    first_path = plan_first_path(s.first_path, s.planner, allowance)
    if first_path != s.first_path:
        s.first_path, s.depth_first, s.recorder = first_path, NULL, NULL


@cfunc
@nogil
def _start_side_searches(s: pointer[IsomorphismSearch]) -> Status:
    if s.recorder == NULL:
        s.recorder = new_recording_chain(fresh_cursor(s.source), s.first_path, s.source_group)
        s.walks = new_random_walks(s.run, s.first_path, s.source.graph.n)
        add_side(s.walks, fresh_cursor(s.source), s.source_group)
        add_side(s.walks, fresh_cursor(s.target), s.target_group)


@cfunc
@nogil
def _seek_symmetry(s: pointer[IsomorphismSearch], allowance: Work) -> Status:
    if s.symmetry == NULL:
        s.symmetry = new_group_search(s.target, s.target_group, MOST_JOINED).chain
    extend_chain(s.symmetry, allowance)


@cfunc
@nogil
def _swap_if_lopsided(s: pointer[IsomorphismSearch]) -> Status:
    """The search is shorter in the graph with more symmetry, where walks meet more often."""
    if not s.swapped and s.walks.sides[0].meetings >= 4 * s.walks.sides[1].meetings + 12:
        s.source, s.target, s.swapped = s.target, s.source, True
        s.source_group, s.target_group = s.target_group, s.source_group
        _start_afresh(s)


@cfunc
@nogil
@cython.exceptval(check=False)
def _is_in_sight(s: pointer[IsomorphismSearch], work: Work) -> cython.bint:
    """Whether the whole depth-first search looks set to take less than `work`."""
    return s.depth_first != NULL and s.depth_first_work < work * share_done(s.depth_first)


@cfunc
@nogil
def _take_turn(s: pointer[IsomorphismSearch], allowance: Work) -> cython.int:
    """Most of the turn goes to the depth-first search if its end is in sight, else to walks."""
    in_sight = _is_in_sight(s, 64 * allowance)
    _plan(s, allowance // 4 if s.recorder != NULL else allowance)
    _start_side_searches(s)
    _seek_symmetry(s, allowance // 8)
    extend_chain(s.recorder, allowance // 2)
    if walk_randomly(s.walks, allowance // 2 if in_sight else 3 * allowance):
        s.finder = s.walks.checker
        return FOUND
    _swap_if_lopsided(s)
    return _resume_depth_first(s, 3 * allowance if in_sight else allowance // 2)


@cfunc
@nogil
@cython.exceptval(check=False)
def _is_deep_without_symmetry(s: pointer[IsomorphismSearch]) -> cython.bint:
    return s.symmetry == NULL and s.depth_first.cursor.depth > _SHALLOW


@cfunc
@nogil
def _search_alone(s: pointer[IsomorphismSearch], patience: Work) -> cython.int:
    """Search without the side searches, while all of it looks set to take less than `patience`."""
    run, brief = s.run, s.first_path.cost + s.run.tuning.first_slice // 64
    if s.first_path.depth <= _SHALLOW:  # where the side searches are cheap
        patience = min(patience, 3 * s.allowance)
    was_deep: cython.bint = False
    outcome = _resume_depth_first(s, 2 * brief)
    while outcome == PAUSED:
        deep, before = _is_deep_without_symmetry(s), run.work
        if deep and was_deep:
            _seek_symmetry(s, brief)
        elif not (deep or _is_in_sight(s, patience)) or s.depth_first_work > patience + 8 * brief:
            break
        was_deep = deep
        outcome = _resume_depth_first(s, brief + 2 * (run.work - before))
    return outcome


@cfunc
@nogil
def _search_in_turns(s: pointer[IsomorphismSearch], until: Work) -> cython.int:
    outcome: cython.int = PAUSED
    while outcome == PAUSED and s.run.work < until:
        outcome = _take_turn(s, s.allowance)
        s.allowance += s.allowance // 4
    return outcome


@cfunc
@nogil
def _deepened(side: pointer[Side], group: pointer[Generators]) -> pointer[Partition]:
    root = copy_partition(side.root)
    deepen(root, side.graph, orbit_leaders(group, root.n))
    return root


@cfunc
@nogil
def _deepen_both(s: pointer[IsomorphismSearch]) -> cython.int:
    """Start again from the deepened roots, if they have more cells."""
    source = Side(graph=s.source.graph, root=_deepened(address(s.source), s.source_group))
    target = Side(graph=s.target.graph, root=_deepened(address(s.target), s.target_group))
    if not roots_agree(source, target):
        return EXHAUSTED
    if is_discrete(source.root):
        s.finder = new_checker(s.run, source.graph, target.graph)
        found = maps_orders(s.finder, source.root.vertices, target.root.vertices)
        return FOUND if found else EXHAUSTED
    if s.first_path == NULL or source.root.cell_count > s.source.root.cell_count:
        s.source, s.target = source, target
        _start_afresh(s)
    return _search_alone(s, 32 * s.allowance)


@cfunc
@nogil
def _search(s: pointer[IsomorphismSearch]) -> cython.int:
    delay = deepening_delay(s.source.root, s.source.graph)
    until = s.run.work + delay
    outcome: cython.int = PAUSED
    if delay:
        _start_afresh(s)
    # On a short path, the bounded search has already had about as long.
    if delay and (s.first_path.depth > 2 or delay > 4 * s.first_path.cost):
        outcome = _search_alone(s, min(64 * delay, 16 * s.allowance))
        outcome = _search_in_turns(s, until) if outcome == PAUSED else outcome
    if outcome == PAUSED:
        outcome = _deepen_both(s)
    return _search_in_turns(s, INT64_MAX) if outcome == PAUSED else outcome


def search_isomorphism(source: Side, target: Side, image: Indices) -> cython.bint:
    """Decide a pair whose roots agree but are not discrete. An isomorphism fills `image`."""
    run = source.root.run
    s = cast(pointer[IsomorphismSearch], zeroed(run, sizeof(IsomorphismSearch)))
    source.graph, target.graph = with_matrix(run, source.graph), with_matrix(run, target.graph)
    s.run, s.source, s.target = run, source, target
    s.source_group, s.target_group = new_generators(run), new_generators(run)
    outcome = _search(s)
    for v in range(source.graph.n if outcome == FOUND else 0):
        w = s.finder.image[v]
        image[w if s.swapped else v] = v if s.swapped else w
    return outcome == FOUND
