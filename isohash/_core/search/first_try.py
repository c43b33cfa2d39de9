"""A try at a pair that needs no partition: a few rounds of quick codes, and the greedy match."""

import cython
from cython import address, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import Adjacency, arc_count
from cython.cimports.isohash._core.graph.checking import Checker, new_checker
from cython.cimports.isohash._core.hashing.quick_codes import Coded, spread_codes, start_codes
from cython.cimports.isohash._core.runtime.run import Run, copy_into, rewind
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    NONE,
    PAUSED,
    Index,
    Indices,
)
from cython.cimports.isohash._core.search.greedy import match_codes, new_classes

_MOST_ROUNDS = cython.declare(Index, 8)  # by then, refinement would have been as cheap


@cfunc
@nogil
def _try_rounds(
    checker: pointer[Checker], ours: pointer[Coded], theirs: pointer[Coded]
) -> cython.int:
    """Try whenever the rounds have doubled, for as long as they make new classes."""
    run, mark = checker.run, checker.run.arena
    known: Index = 0
    for rounds in range(1, _MOST_ROUNDS + 1):
        spread_codes(run, ours)
        spread_codes(run, theirs)
        if ours.total != theirs.total:
            return EXHAUSTED
        if rounds & (rounds - 1) == 0:
            classes = new_classes(run, theirs)
            if classes.count <= known:
                break
            known = classes.count
            if match_codes(checker, ours, classes):
                return FOUND
            rewind(run, mark)
    return PAUSED


def try_first(
    run: pointer[Run], a: pointer[Adjacency], b: pointer[Adjacency], image: Indices
) -> cython.int:
    """FOUND fills `image` with a checked mapping; EXHAUSTED means none; PAUSED leaves it open."""
    if a.n != b.n or arc_count(a) != arc_count(b) or a.simple != b.simple:
        return EXHAUSTED
    if a.n == 0 or not run.tuning.bounded_search:
        return PAUSED
    mark = run.arena
    ours = cython.declare(Coded)
    theirs = cython.declare(Coded)
    start_codes(run, a, address(ours))
    start_codes(run, b, address(theirs))
    checker = new_checker(run, a, b)
    outcome = _try_rounds(checker, address(ours), address(theirs))
    if outcome == FOUND:
        copy_into(image, checker.image, a.n)
    run.classes = NONE  # not counted
    rewind(run, mark)
    return outcome
