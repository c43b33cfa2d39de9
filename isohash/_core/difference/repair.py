"""Grows an alignment, and lowers its cost by pairing the vertices around its edits anew."""

from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    nogil,
    pointer,
)
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    alignment_size,
    check_alignment,
    is_costly,
    start_alignment,
)
from cython.cimports.isohash._core.difference.bounds import star_bound
from cython.cimports.isohash._core.difference.edit_search import search_edits
from cython.cimports.isohash._core.difference.growth import grow
from cython.cimports.isohash._core.difference.guessing import pair_by_refinement
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.rounds import (
    Pairing,
    Repair,
    forget_freed,
    free_all,
    free_around,
    free_pair,
    free_some_conflicts,
    has_many_edits,
    is_open,
    new_repair,
    offer_mates,
    pair_anew,
    restore_mates,
)
from cython.cimports.isohash._core.graph.links import link_count, sort_kinds
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    copied,
    random_below,
    rewind,
)
from cython.cimports.isohash._core.runtime.stages import (
    Stage,
)
from cython.cimports.isohash._core.runtime.staging import is_due, is_forced
from cython.cimports.isohash._core.runtime.types import Index, Status, Work
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import INT64_MAX

_CREDIT_PASSES = declare(Work, 250)
_GROWTH_PASSES = declare(Work, 40)  # the least that a growth of all needs
_REPAIR_PASSES = declare(Work, 300)
_SPARE_WORK = declare(Work, 10_000_000)  # beyond the passes, for small graphs
_FAR_WORK = declare(Work, 40_000_000)  # in place of the passes, for graphs that are far apart
_WIDEST_RADIUS = declare(Index, 64)
_MOST_RESTARTS = declare(Index, 10)
_MOST_REFINEMENTS = declare(Index, 6)
# For choosing a refinement's first guess: about a hundred tries, and a third of a second.
_CHOICE_PASSES = declare(Work, 2000)
_CHOICE_WORK = declare(Work, 100_000_000)
_LINKS_AN_EDIT = declare(double, 500)  # with fewer, the suspects would meet
_RIVAL_PASSES = declare(Work, 80)  # to repair a second alignment, or a hint
_EXACT_WORK = declare(Work, 60_000)  # for one neighbourhood
_MOST_SPARE_PASSES = declare(Work, 2000)  # so that tiny graphs are not given all the spare work
_CREDIT_PER_FREED = declare(Work, 5000)
_ROUNDS_A_BUDGET = declare(Work, 8)  # so that one round of repair leaves work for others
# One round frees at most a thousand vertices and a 64th of all, unless a large part is in doubt.
_LEAST_FREED = declare(Work, 1000)
_FREED_SHARE = declare(Work, 64)
# A cost above three times the bound, and eight edits, is taken for a misplaced part.
_DOUBTFUL_FACTOR = declare(double, 3)
_DOUBTFUL_EDITS = declare(double, 8)
_MOST_CONFLICTS_A_ROUND = declare(Index, 6)  # in `_regrow_around_some_conflicts`
_FREED_PER_CONFLICT = declare(Index, 64)  # a small molecule on each side
_MOST_PATIENCE = declare(Work, 60)  # vain rounds in a row
_SIZE_PER_PATIENCE = declare(Work, 32)  # a tiny graph is soon left to the exact search
_NEIGHBOURHOOD = declare(Index, 12)  # vertices a side, which `_EXACT_WORK` mostly solves


def grow_the_rest(f: pointer[Repair], credit: Work) -> Status:
    a, free = f.a, f.growth.r.free
    free.length = 0
    for i in range(f.freed.length):
        if a.mate[f.freed.items[i]] == FREE:
            push(free, f.freed.items[i])
    grow(f.growth, credit, _FAR_WORK + _GROWTH_PASSES * alignment_size(a))


@cfunc
@nogil
def _grow_freed(f: pointer[Repair], credit: Work) -> Status:
    for i in range(f.freed.length):
        f.a.mate[f.freed.items[i]] = FREE
    grow_the_rest(f, credit)


@cfunc
@nogil
def _refine_freed(f: pointer[Repair], allowance: Work) -> Status:
    """For a first round. Where the edits prove too many, it leaves all vertices out."""
    for i in range(f.freed.length):
        f.a.mate[f.freed.items[i]] = FREE
    paired: Work = pair_by_refinement(f.a, allowance)
    if 3 * paired >= 2 * f.freed.length or is_forced(f.a.run, Stage.LENIENT_REFINEMENT):
        grow_the_rest(f, _GROWTH_PASSES * alignment_size(f.a))
    else:
        restore_mates(f)


@cfunc
@nogil
def _regrow_freed(f: pointer[Repair]) -> bint:
    share = (f.until - f.a.run.work) // _ROUNDS_A_BUDGET
    return pair_anew(f, _grow_freed, min(share, _CREDIT_PER_FREED * f.freed.length))


@cfunc
@nogil
@exceptval(check=False)
def _has_few_conflicts(a: pointer[Alignment]) -> bint:
    return 4 * a.conflicts.length <= a.q.g.n


@cfunc
@nogil
@exceptval(check=False)
def _is_doubtful(f: pointer[Repair]) -> bint:
    """Whether the cost is so far above the bound that a large part may be misplaced."""
    slack = _DOUBTFUL_EDITS * f.a.q.prices.edges.relabelling
    return f.a.cost > _DOUBTFUL_FACTOR * f.lower_bound + slack


@cfunc
@nogil
def _regrow_around_all_conflicts(f: pointer[Repair]) -> Status:
    """A large hub stays unless many of its links are edited, and so do all if conflicts abound."""
    a = f.a
    radius: Index = 0
    while is_open(f) and radius < _WIDEST_RADIUS:
        crowded: bint = not _has_few_conflicts(a)
        most: Work = a.q.g.n if _is_doubtful(f) else _LEAST_FREED + a.q.g.n // _FREED_SHARE
        for i in range(a.conflicts.length):
            v = a.conflicts.items[i]
            if not (crowded or is_costly(a, v)) or has_many_edits(a, v):
                free_pair(f, v)
        if not is_due(
            f.a.run, Stage.REGROW_ALL_CONFLICTS, not crowded or 2 * f.freed.length <= a.q.g.n
        ):
            forget_freed(f)
            break
        free_around(f, 0 if crowded else radius, most)
        full: bint = crowded or f.freed.length >= most
        if _regrow_freed(f):
            radius //= 2
        elif full:
            break
        else:
            radius += 1 + radius // 2


@cfunc
@nogil
@exceptval(check=False)
def _extent(f: pointer[Repair], stage: Stage, count: Work) -> Work:
    """How many vertices to free. A forced stage leaves half in place, as in a large graph."""
    return min(count, f.a.q.g.n // 2) if is_forced(f.a.run, stage) else count


@cfunc
@nogil
def _regrow_around_some_conflicts(f: pointer[Repair], patience: Index) -> Status:
    """Two small components that are paired crosswise can only be put right on their own."""
    failures: Index = 0
    f.growth.varied = True
    while failures < patience and is_open(f) and f.a.conflicts.length:
        count: Index = 2 + random_below(f.a.run, _MOST_CONFLICTS_A_ROUND - 1)
        free_some_conflicts(f, count)
        most = _extent(f, Stage.REGROW_SOME_CONFLICTS, _FREED_PER_CONFLICT * count)
        free_around(f, _WIDEST_RADIUS, most)
        failures = 0 if _regrow_freed(f) else failures + 1
    f.growth.varied = False


@cfunc
@nogil
def _regrow_all(f: pointer[Repair], credit: Work) -> bint:
    free_all(f)
    return pair_anew(f, _grow_freed, credit)


def search_neighbourhoods(f: pointer[Repair], patience: Index, size: Index) -> Status:
    """Solve exactly the surroundings of a few conflicts, until that fails so often in a row."""
    a, run = f.a, f.a.run
    failures: Index = 0
    while failures < patience and is_open(f) and a.conflicts.length:
        before, mark = a.cost, run.arena
        free_some_conflicts(f, 1 + random_below(run, 1 + random_below(run, size)))
        free_around(f, size, _extent(f, Stage.NEIGHBOURHOODS, 2 * size))
        count = cast(Index, f.freed.length)
        vertices = copied(run, f.freed.items, count)
        sort_kinds(run, vertices, count)
        forget_freed(f)
        search_edits(a, vertices, count, NULL, INFINITY, _EXACT_WORK, False)
        failures = 0 if a.cost < before - a.q.prices.tolerance else failures + 1
        rewind(run, mark)


@cfunc
@nogil
@exceptval(check=False)
def _spare_work(a: pointer[Alignment]) -> Work:
    return min(_MOST_SPARE_PASSES * alignment_size(a), _SPARE_WORK)


def align(f: pointer[Repair]) -> Status:
    """Where there is an alignment already, it keeps the better parts of both."""
    credit: Work = _CREDIT_PASSES * alignment_size(f.a) + _spare_work(f.a)
    if f.a.cost < INFINITY:
        challenge(f, _grow_freed, credit)
    else:
        _regrow_all(f, credit)
    f.lower_bound = max(f.lower_bound, star_bound(f.a))


def complete(f: pointer[Repair]) -> Status:
    """Grow an alignment that came from outside into what it left out, and mend its conflicts."""
    a, size = f.a, alignment_size(f.a)
    f.until = a.run.work + _RIVAL_PASSES * size + _spare_work(a)
    for i in range(a.conflicts.length):
        if a.mate[a.conflicts.items[i]] == DELETED:
            free_pair(f, a.conflicts.items[i])
    if f.freed.length:
        pair_anew(f, _grow_freed, _GROWTH_PASSES * size)
    _regrow_around_all_conflicts(f)
    f.lower_bound = max(f.lower_bound, star_bound(a))


@cfunc
@nogil
def _restart(f: pointer[Repair], spare: Work) -> Status:
    """Grow all anew, for as long as a large part may be misplaced."""
    a, size = f.a, alignment_size(f.a)
    for _ in range(_MOST_RESTARTS):
        if _has_few_conflicts(a):
            f.until += min(spare, _REPAIR_PASSES * size)
        affordable: bint = is_open(f) and f.until - a.run.work >= _GROWTH_PASSES * size
        if not (affordable and is_due(f.a.run, Stage.REGROW_EVERYTHING, _is_doubtful(f))):
            break
        if _regrow_all(f, (f.until - a.run.work) // 2):
            f.lower_bound = max(f.lower_bound, star_bound(a))
            _regrow_around_all_conflicts(f)


def challenge(f: pointer[Repair], pairing: Pairing, allowance: Work) -> bint:
    """Start a second alignment, repair it, and keep the better parts of the two.

    Return whether the second had few conflicts.
    """
    a, mark, rival = f.a, f.a.run.arena, declare(Alignment)
    start_alignment(address(rival), a.run, a.q)
    for v in range(a.q.g.n):
        if a.q.pinned[v]:
            rival.mate[v] = a.mate[v]
    rounds = new_repair(address(rival))
    rounds.lower_bound = f.lower_bound
    free_all(rounds)
    pair_anew(rounds, pairing, allowance)
    rounds.until = a.run.work + _RIVAL_PASSES * alignment_size(a) + _spare_work(a) // 4
    _regrow_around_all_conflicts(rounds)
    offer_mates(f, rival.mate)
    is_near = _has_few_conflicts(address(rival))
    f.growth.far_apart |= rounds.growth.far_apart and not _has_few_conflicts(a)
    rewind(a.run, mark)
    return is_near


@cfunc
@nogil
@exceptval(check=False)
def _may_hold_wrong_guess(f: pointer[Repair]) -> bint:
    """An edit mostly changes degrees, and the bound sees half of it. A wrong guess swaps links."""
    a, g = f.a, f.a.q.g
    changed: Work = 0
    for i in range(a.conflicts.length):
        v = a.conflicts.items[i]
        kept: Index = 0 if a.mate[v] == DELETED else link_count(g, a.mate[v])
        changed += max(0, link_count(g, v) - kept)
    return a.cost > max(2 * f.lower_bound, changed * a.q.prices.unit)


@cfunc
@nogil
def _refine_anew(f: pointer[Repair]) -> Status:
    """A try that had no chance, or that leaves few edits, counts for three."""
    a = f.a
    has_hubs: bint = a.q.g.largest_degree > a.q.hub_degree
    may_be_near: bint = _LINKS_AN_EDIT * f.lower_bound < a.q.prices.unit * alignment_size(a)
    failures: Index = 0
    while failures < _MOST_REFINEMENTS and a.cost > f.lower_bound + a.q.prices.tolerance:
        may_pay: bint = has_hubs and may_be_near and _may_hold_wrong_guess(f)
        if not is_due(a.run, Stage.LENIENT_REFINEMENT, may_pay):
            break
        before = a.run.work
        allowance: Work = min(_CHOICE_PASSES * alignment_size(a), _CHOICE_WORK)
        is_near = challenge(f, _refine_freed, allowance if failures and _is_doubtful(f) else 0)
        f.lower_bound = max(f.lower_bound, star_bound(a))
        failures += 1 if is_near and _is_doubtful(f) else 3
        f.until += a.run.work - before


def repair(f: pointer[Repair]) -> Status:
    """The work is bounded by a fixed number of passes over the graphs."""
    a, size = f.a, alignment_size(f.a)
    spare = cast(Work, f.effort * _spare_work(f.a))
    passes: Work = min(_REPAIR_PASSES * size, _FAR_WORK if f.growth.far_apart else INT64_MAX)
    f.until = a.run.work + cast(Work, f.effort * passes) + spare
    _regrow_around_all_conflicts(f)
    _refine_anew(f)
    _restart(f, spare)
    patience = cast(Index, min(_MOST_PATIENCE, 2 * a.conflicts.length, size // _SIZE_PER_PATIENCE))
    f.until = a.run.work + spare // 2
    if is_open(f) and is_due(f.a.run, Stage.REGROW_SOME_CONFLICTS, patience > 0):
        _regrow_around_some_conflicts(f, max(patience, 1))
    f.until = a.run.work + spare // 4
    if is_open(f) and is_due(f.a.run, Stage.NEIGHBOURHOODS, patience > 0):
        search_neighbourhoods(f, max(patience, 1), _NEIGHBOURHOOD)
    f.lower_bound = max(f.lower_bound, star_bound(a))
    check_alignment(a)
