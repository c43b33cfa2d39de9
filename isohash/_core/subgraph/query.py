"""Which host vertices and links may stand for which of the pattern's."""

import cython
from cython import NULL, address, cast, pointer
from cython.cimports.isohash._core.predicates.verdicts import Verdicts
from cython.cimports.isohash._core.runtime.run import Run
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Work
from cython.cimports.isohash._core.subgraph.links import FIRST_BUNDLE, seek
from cython.cimports.isohash._core.subgraph.query import Predicate, Query


def bundle_fits(q: pointer[Query], ours: Index, theirs: Index) -> cython.bint:
    """Whether a host bundle holds the edges of a pattern link, and if induced no others."""
    large = q.host.words + (FIRST_BUNDLE - theirs)
    small: Indices = address(ours)
    count: Index = 1
    if ours < 0:
        small = q.pattern.words + (FIRST_BUNDLE - ours) + 1
        count = small[-1]
    if q.induced and count != large[0]:
        return False
    at: Index = 1
    for i in range(count):
        at = seek(large, at, large[0] + 1, small[i])
        if at > large[0] or large[at] != small[i]:
            return False
        at += 1
    return True


def ask(
    run: pointer[Run], predicate: pointer[Predicate], ours: Index, theirs: Index
) -> cython.bint:
    """NONE for the pattern's value means that there is nothing to ask about."""
    if ours == NONE:
        return True
    place: Work = ours * predicate.host_values + theirs
    if predicate.answers != NULL and predicate.answers[place]:
        return predicate.answers[place] == 2
    first: Index = theirs if predicate.host_first else ours
    second: Index = ours if predicate.host_first else theirs
    work = run.work
    with cython.gil:
        answer: cython.bint = cast(Verdicts, predicate.verdicts).allow(first, second)
    # The clock was polled as for a slow predicate, but turns are shared as for a quick one.
    run.work, run.next_poll = work + 64, run.next_poll - (run.work - work - 64)
    if predicate.answers != NULL:
        predicate.answers[place] = 1 + answer
    return answer
