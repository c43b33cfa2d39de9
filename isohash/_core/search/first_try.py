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
from cython.cimports.isohash._core.search.code_classes import new_classes
from cython.cimports.isohash._core.search.greedy import match_codes


@cfunc
@nogil
def _try_rounds(
    checker: pointer[Checker], ours: pointer[Coded], theirs: pointer[Coded]
) -> cython.int:
    """Try after one round and after three. Any more, and refinement would be as cheap."""
    run, mark = checker.run, checker.run.arena
    known: Index = 0
    for rounds in range(1, 4):
        spread_codes(run, ours)
        spread_codes(run, theirs)
        if ours.total != theirs.total:
            return EXHAUSTED
        if rounds == 2:
            continue
        classes = new_classes(run, theirs)
        if classes.count > known and match_codes(checker, ours, classes):
            return FOUND
        known = classes.count
        rewind(run, mark)
        if known == 1:  # no round can split it
            break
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
