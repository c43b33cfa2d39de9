"""Counts by backtracking, and starts again with candidates and then domains as the work grows.

With domains, three searches take turns, and the count is that of the first to end.
"""

import cython
from cython import NULL, address, bint, cast, cfunc, declare, double, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.crew import wants_crew, work_together
from cython.cimports.isohash._core.runtime.jobs import dismiss, lock_board, nap, unlock_board
from cython.cimports.isohash._core.runtime.naturals import (
    Natural,
    add_natural,
    is_zero,
    new_naturals,
    reaches,
    set_natural,
)
from cython.cimports.isohash._core.runtime.run import Run, copy_into, indices, zeroed
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import (
    applies,
    enter_stage,
    is_due,
    next_turn,
    share_of,
)
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    NONE,
    Hash,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.backtracking import new_backtracking
from cython.cimports.isohash._core.subgraph.candidates import (
    degrees_fit,
    filter_candidates,
    has_room_for_odd_cycles,
)
from cython.cimports.isohash._core.subgraph.cheap_ways import first_turn
from cython.cimports.isohash._core.subgraph.costly_ways import (
    NEVER,
    filter_cost,
    layered_model,
    model_cost,
)
from cython.cimports.isohash._core.subgraph.counting import (
    BY_LISTING,
    BY_PARTS,
    BY_ROWS,
    COUNTER_COUNT,
    Counting,
    Tally,
)
from cython.cimports.isohash._core.subgraph.domain_count import new_domain_count
from cython.cimports.isohash._core.subgraph.domain_search import new_domain_search
from cython.cimports.isohash._core.subgraph.query import Constraints, Worker
from cython.cimports.isohash._core.subgraph.strands import (
    clone_model,
    clone_strands,
    clone_worker,
    follow_strand,
    fresh_strand,
)
from cython.cimports.isohash._core.subgraph.template_search import TemplateSearch
from cython.cimports.libc.stdint import INT64_MAX

_IN_SIGHT = declare(double, 0.1)  # a search that has done this share ends within a few turns
_UNDER_WAY = declare(double, 0.01)  # enough without matrices, where a step with domains is slow
_TURNS_IF_IN_SIGHT = declare(Work, 10)
# The turns of the two rivals, as shares of that of the count by parts.
_BACKTRACKING_SHARE = declare(double, 1.0 / 4)
_BACKTRACKING_SHARE_IN_SIGHT = declare(double, 4)
_WORK_PER_LISTED = declare(Work, 20_000)  # taken off the lister's turn for each mapping
_LONGEST_TURN = declare(Work, 1 << 21)  # so that the tally and the progress stay fresh


@cfunc
@nogil
def _new_counting(worker: pointer[Worker], tally: pointer[Tally]) -> pointer[Counting]:
    run = worker.run
    c = cast(pointer[Counting], zeroed(run, sizeof(Counting)))
    c.worker, c.tally, c.turn = worker, tally, first_turn(worker) + 1
    c.listed, c.image = new_naturals(run, 1), indices(run, worker.q.pattern.n)
    return c


@cfunc
@nogil
def _new_tally(run: pointer[Run], limit: Hash) -> pointer[Tally]:
    tally = cast(pointer[Tally], zeroed(run, sizeof(Tally)))
    tally.totals, tally.winner, tally.limit = new_naturals(run, COUNTER_COUNT), NONE, limit
    return tally


@cfunc
@nogil
def _clone_counting(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    leader = cast(pointer[Counting], state)
    c = _new_counting(clone_worker(leader.worker, run), leader.tally)
    if leader.model != NULL:
        c.model = clone_model(leader.model, c.worker)
    clone_strands(address(c.strands), address(leader.strands), c.worker, c.model)
    return c


@cfunc
@nogil
def _hand_in(c: pointer[Counting], track: Index, has_ended: bint) -> bint:
    """Move one search's count to the tally. Return whether some search has won."""
    run, tally, strand = c.worker.run, c.tally, address(c.strands.at[track])
    own = c.listed
    if track != BY_LISTING:
        own = strand.rows.count if track == BY_ROWS else strand.parts.count
    lock_board(run)
    try:
        if track == BY_LISTING and tally.image != NULL and not is_zero(own):
            copy_into(tally.image, c.image, c.worker.q.pattern.n)
        add_natural(tally.totals + track, own)
        set_natural(own, 0)
        if tally.winner == NONE and (has_ended or reaches(tally.totals + track, tally.limit)):
            tally.winner = track
        return tally.winner != NONE
    finally:
        unlock_board(run)


@cfunc
@nogil
def _count_for(c: pointer[Counting], track: Index, turn: Work) -> bint:
    """Return whether some search has won."""
    run, strands = c.worker.run, address(c.strands)
    until: Work = run.work + turn
    while (outcome := follow_strand(strands, track, until, c.image)) == FOUND:
        c.listed.small += 1
        if reaches(c.listed, c.tally.limit):
            break
        if c.model != NULL:  # it is quickest where mappings are few and hard to find
            until -= _WORK_PER_LISTED
    return _hand_in(c, track, outcome == EXHAUSTED)


@cfunc
@nogil
def _count_a_round(c: pointer[Counting]) -> bint:
    run, at = c.worker.run, c.strands.at
    if c.model == NULL:
        return _count_for(c, BY_ROWS if at[BY_ROWS].rows != NULL else BY_LISTING, c.turn)
    enter_stage(run, Stage.COUNTED_PARTS)
    if _count_for(c, BY_PARTS, c.turn):
        return True
    if not is_due(run, Stage.RIVAL_COUNTS, True):
        return False
    share: double = _BACKTRACKING_SHARE
    if at[BY_ROWS].done > max(_IN_SIGHT if c.model.has_matrices else _UNDER_WAY, at[BY_PARTS].done):
        share = _BACKTRACKING_SHARE_IN_SIGHT * (1 if c.model.has_matrices else 4)
    return _count_for(c, BY_ROWS, share_of(c.turn, share)) or _count_for(c, BY_LISTING, c.turn)


@cfunc
@nogil
def _count_to_the_end(state: cython.p_void) -> Status:
    """What a worker counts in its last turn may belong to the winner, so all is handed in."""
    c = cast(pointer[Counting], state)
    run = c.worker.run
    try:
        before = run.work
        while not _count_a_round(c):
            if run.work == before:
                nap(run)
            c.turn, before = min(next_turn(c.turn), _LONGEST_TURN), run.work
        dismiss(run)
    finally:
        if c.strands.at[BY_PARTS].parts != NULL:
            _hand_in(c, BY_PARTS, False)
        if c.strands.at[BY_ROWS].rows != NULL:
            _hand_in(c, BY_ROWS, False)
        _hand_in(c, BY_LISTING, False)


@cfunc
@nogil
def _winning_count(c: pointer[Counting]) -> pointer[Natural]:
    if c.tally.winner == NONE and not _count_a_round(c):  # most end before a thread could start
        work_together(c.worker.run, True, _count_to_the_end, _clone_counting, c)
    return c.tally.totals + c.tally.winner


@cfunc
@nogil
def _backtracks_to_the_end(c: pointer[Counting], constraints: Constraints, cost: Work) -> bint:
    """Count anew for as long as the next stage would take; for good if it cannot be taken."""
    run, strand = c.worker.run, fresh_strand(address(c.strands), c.worker.run, BY_ROWS)
    set_natural(c.tally.totals + BY_ROWS, 0)
    strand.rows = new_backtracking(c.worker, constraints, True)
    strand.rows.limit = c.tally.limit
    enter_stage(run, Stage.BACKTRACKING)
    if cost == NEVER:
        return True
    for turns_left in range(_TURNS_IF_IN_SIGHT, -1, -1):
        before = strand.done
        if _count_for(c, BY_ROWS, cost):
            return True
        is_in_sight: bint = 1 - strand.done < turns_left * (strand.done - before)
        if cost == 0 or not is_in_sight or wants_crew(run):
            break
    return False


def count_images(
    worker: pointer[Worker], constraints: Constraints, limit: Hash
) -> pointer[Natural]:
    """The number of mappings that keep the constraints; or any that is at least the limit."""
    run = worker.run
    if is_due(run, Stage.DEGREE_COUNTS, True) and not degrees_fit(worker):
        return new_naturals(run, 1)
    if is_due(run, Stage.ODD_CYCLES, True) and not has_room_for_odd_cycles(worker):
        return new_naturals(run, 1)
    c = _new_counting(worker, _new_tally(run, limit))
    if not worker.is_filtered:
        if _backtracks_to_the_end(c, constraints, filter_cost(worker)):
            return _winning_count(c)
        enter_stage(run, Stage.CANDIDATES)
        if not filter_candidates(worker, INT64_MAX):
            return new_naturals(run, 1)
    cost: Work = model_cost(worker) if applies(run, Stage.COUNTED_PARTS) else NEVER
    if not _backtracks_to_the_end(c, constraints, cost):
        c.model = layered_model(worker, constraints)  # distances would tie the parts together
        strands = address(c.strands)
        fresh_strand(strands, run, BY_PARTS).parts = new_domain_count(c.model, limit)
        fresh_strand(strands, run, BY_LISTING).domains = new_domain_search(c.model, True, False)
    return _winning_count(c)


def count_placements(s: pointer[TemplateSearch], limit: Hash, image: Indices) -> pointer[Natural]:
    """As `count_images`, for a search at its start. `image` may be NULL, or it gets a mapping."""
    c = _new_counting(address(s.p.worker), _new_tally(s.p.run, limit))
    c.tally.image = image
    fresh_strand(address(c.strands), s.p.run, BY_LISTING).template = s
    return _winning_count(c)
