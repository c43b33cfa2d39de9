"""Drives the exhaustive searches that can pause, and shares their trees among the workers."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.runtime.board import MOST_TRACKS
from cython.cimports.isohash._core.runtime.jobs import (
    give_job,
    is_asked,
    lock_board,
    nap,
    take_job,
    unlock_board,
)
from cython.cimports.isohash._core.runtime.run import Run, vector, zeroed
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    PAUSED,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.backtracking import (
    backtrack,
    clone_backtracking,
    halve_backtracking,
    resume_backtracking,
    share_searched,
)
from cython.cimports.isohash._core.subgraph.domain_count import (
    count_parts,
    halve_count,
    new_domain_count,
    resume_count,
    share_counted,
)
from cython.cimports.isohash._core.subgraph.domain_search import (
    give_other_values,
    new_domain_search,
    resume_domain_search,
    search_domains,
    share_refuted,
)
from cython.cimports.isohash._core.subgraph.model import Model
from cython.cimports.isohash._core.subgraph.query import Worker
from cython.cimports.isohash._core.subgraph.strands import Strand, Strands
from cython.cimports.isohash._core.subgraph.template_search import (
    halve_template_search,
    new_template_search,
    place_template,
    resume_template_search,
    share_placed,
)
from cython.cimports.libc.string import memset


def fresh_strand(s: pointer[Strands], run: pointer[Run], track: Index) -> pointer[Strand]:
    """The caller gives it a search that is at its start."""
    if s.run == NULL:
        s.run, s.job = run, vector(run)
    strand = address(s.at[track])
    memset(strand, 0, sizeof(Strand))
    strand.has_job, strand.weight, strand.ahead = True, 1, 1
    return strand


def clone_worker(worker: pointer[Worker], run: pointer[Run]) -> pointer[Worker]:
    """Without predicates, a search only reads the candidates."""
    copy = cast(pointer[Worker], zeroed(run, sizeof(Worker)))
    copy[0] = worker[0]
    copy.run = run
    return copy


def clone_model(m: pointer[Model], worker: pointer[Worker]) -> pointer[Model]:
    copy = cast(pointer[Model], zeroed(worker.run, sizeof(Model)))
    copy[0] = m[0]
    copy.worker, copy.run = worker, worker.run
    return copy


def clone_strands(
    copy: pointer[Strands], s: pointer[Strands], worker: pointer[Worker], model: pointer[Model]
) -> Status:
    """For a helper, with its own worker and model."""
    run = worker.run
    memset(copy, 0, sizeof(Strands))
    copy.run, copy.job = run, vector(run)
    for track in range(MOST_TRACKS):
        ours, theirs = address(copy.at[track]), address(s.at[track])
        run.board.tracks[track].done = ours.done = theirs.done
        if theirs.rows != NULL:
            ours.rows = clone_backtracking(theirs.rows, worker)
        elif theirs.domains != NULL:
            ours.domains = new_domain_search(model, True, False)
        elif theirs.parts != NULL:
            ours.parts = new_domain_count(model, theirs.parts.limit)
        elif theirs.template != NULL:
            p = address(theirs.template.p)
            ours.template = new_template_search(run, p.t, p.constraints)


@cfunc
@nogil
@inline
def _search_job(strand: pointer[Strand], until: Work, image: Indices) -> cython.int:
    if strand.rows != NULL:
        return backtrack(strand.rows, until, image)
    if strand.domains != NULL:
        return search_domains(strand.domains, until, image)
    if strand.parts != NULL:
        return count_parts(strand.parts, until)
    return place_template(strand.template, until, image)


@cfunc
@nogil
@exceptval(check=False)
def _share_ahead(strand: pointer[Strand]) -> double:
    if strand.rows != NULL:
        return 1 - share_searched(strand.rows)
    if strand.domains != NULL:
        return 1 - share_refuted(strand.domains)
    if strand.parts != NULL:
        return 1 - share_counted(strand.parts)
    return 1 - share_placed(strand.template)


@cfunc
@nogil
def _split_job(s: pointer[Strands], track: Index) -> Status:
    strand, is_halved = address(s.at[track]), declare(bint, False)
    s.job.length = 0
    if strand.rows != NULL:
        is_halved = halve_backtracking(strand.rows, s.job)
    elif strand.domains != NULL:
        strand.weight = give_other_values(strand.domains, track, s.job, strand.weight)
    elif strand.parts != NULL:
        is_halved = halve_count(strand.parts, s.job)
    else:
        is_halved = halve_template_search(strand.template, s.job)
    if is_halved:
        strand.weight /= 2
        give_job(s.run, track, s.job, strand.weight)
    strand.ahead = _share_ahead(strand)


@cfunc
@nogil
def _start_job(s: pointer[Strands], strand: pointer[Strand]) -> Status:
    strand.has_job, strand.ahead = True, 1
    if strand.rows != NULL:
        return resume_backtracking(strand.rows, s.job)
    if strand.domains != NULL:
        return resume_domain_search(strand.domains, s.job)
    if strand.parts != NULL:
        return resume_count(strand.parts, s.job)
    return resume_template_search(strand.template, s.job)


@cfunc
@nogil
@exceptval(check=False)
def _note_advance(s: pointer[Strands], track: Index) -> cython.void:
    run, strand = s.run, address(s.at[track])
    ahead: double = _share_ahead(strand) if strand.has_job else 0
    if run.board == NULL:
        strand.weight, strand.done, strand.own = ahead, 1 - ahead, 1 - ahead
    else:
        gain: double = strand.weight * (1 - ahead / strand.ahead) if strand.ahead > 0 else 0
        strand.weight -= gain
        strand.own += gain
        lock_board(run)
        strand.done = run.board.tracks[track].done = run.board.tracks[track].done + gain
        unlock_board(run)
    strand.ahead = ahead
    run.share = max(run.share, strand.done)


@cfunc
@nogil
def _split_wanted(s: pointer[Strands]) -> Status:
    for track in range(MOST_TRACKS):
        if is_asked(s.run, track) and s.at[track].has_job:
            _split_job(s, track)


def follow_strand(s: pointer[Strands], track: Index, until: Work, image: Indices) -> cython.int:
    """FOUND fills `image`. EXHAUSTED is for the whole tree; PAUSED comes early without a job."""
    run, strand = s.run, address(s.at[track])
    while run.work <= until:
        if run.wanted:
            _split_wanted(s)
        if not strand.has_job:
            outcome = take_job(run, track, s.job, address(strand.weight))
            if outcome != FOUND:
                return outcome
            _start_job(s, strand)
        pause: Work = min(until, max(run.work, run.next_poll))
        outcome = _search_job(strand, pause, image)
        if outcome == FOUND:
            if strand.template == NULL or run.work > pause:  # a template is counted one by one
                _note_advance(s, track)
            return FOUND
        strand.has_job = outcome == PAUSED
        _note_advance(s, track)
        if outcome == PAUSED and run.work <= pause:  # at a count's limit
            break
        if outcome == EXHAUSTED and run.board == NULL:
            return EXHAUSTED
    return PAUSED


def nap_if_idle(s: pointer[Strands]) -> Status:
    for track in range(MOST_TRACKS):
        if s.at[track].has_job:
            return 0
    return nap(s.run)
