"""Chooses windows of doubtful vertices for the soft assignment, while that pays."""

from cython import NULL, bint, cast, cfunc, declare, double, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    is_costly,
    settle,
    vertex_share,
)
from cython.cimports.isohash._core.difference.core_start import start_from_core
from cython.cimports.isohash._core.difference.edit_state import new_edit_state
from cython.cimports.isohash._core.difference.floats import about_one
from cython.cimports.isohash._core.difference.relations import DELETED
from cython.cimports.isohash._core.difference.rounds import (
    Repair,
    free_around,
    free_pair,
    free_some_conflicts,
    has_many_edits,
    is_open,
    pair_anew,
)
from cython.cimports.isohash._core.difference.soft_assignment import assign_softly, least_soft_work
from cython.cimports.isohash._core.graph.links import link_count, sort_kinds
from cython.cimports.isohash._core.runtime.run import (
    copied,
    hashes,
    random_below,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due, is_forced
from cython.cimports.isohash._core.runtime.types import Index, Status, Work

_MOST_WORK = declare(Work, 600_000_000)  # about two seconds
# Times the fourth power of the gap, so that a few edits above the bound take next to no time.
_WORK_BY_GAP = declare(double, 300)
_LEAST_WINDOW = declare(Index, 48)  # vertices of both graphs
_SIZES = declare(Index, 12)  # of window, each twice the one before
# These two are times the square of the vertices.
_WORK_A_WINDOW = declare(Work, 40)  # about the least that one takes
_PATIENCE = declare(Work, 500)  # the work without a gain
_FAR_FACTOR = declare(double, 1.25)  # times the bound
_SAMPLE = declare(Index, 8)  # times the window


@cfunc
@nogil
def _assign_freed(f: pointer[Repair], allowance: Work) -> Status:
    run, mark, count = f.a.run, f.a.run.arena, cast(Index, f.freed.length)
    vertices = copied(run, f.freed.items, count)
    sort_kinds(run, vertices, count)
    if least_soft_work(f.a, vertices, count) <= 2 * allowance:
        assign_softly(new_edit_state(f.a, vertices, count), allowance)
    rewind(run, mark)


@cfunc
@nogil
def _loss_a_link(a: pointer[Alignment], v: Index) -> double:
    loss = vertex_share(a, v, NULL)
    if a.mate[v] != DELETED:
        loss += vertex_share(a, a.mate[v], NULL)
    return loss / (2 + link_count(a.q.g, v)) / a.q.prices.unit


@cfunc
@nogil
def _free_worst(f: pointer[Repair], size: Index) -> Status:
    """Those of a sample that keep the least of their links, as two swapped clusters do."""
    a, mark, conflicts = f.a, f.a.run.arena, cast(Index, f.a.conflicts.length)
    drawn: Index = min(conflicts, _SAMPLE * size)
    count: Index = 0
    items = hashes(a.run, 2 * drawn)
    for i in range(drawn):
        v = a.conflicts.items[i if drawn == conflicts else random_below(a.run, conflicts)]
        if not is_costly(a, v):
            items[count] = keyed(cast(Index, 1e6 / (1 + _loss_a_link(a, v) * about_one(a.run))), v)
            count += 1
    sort_items(a.run, items, count, items + count, BY_KEY)
    for i in range(count):
        if f.freed.length < size:
            free_pair(f, payload_of(items[i]))
    rewind(a.run, mark)


@cfunc
@nogil
def _free_window(f: pointer[Repair], size: Index) -> Status:
    """A large hub stays unless it may be misplaced, since its links would be much of the work."""
    a = f.a
    if size >= a.q.g.n:
        for v in range(a.q.g.n):
            if not is_costly(a, v) or has_many_edits(a, v):
                free_pair(f, v)
    elif random_below(a.run, 3) == 0:
        _free_worst(f, size)
    else:
        free_some_conflicts(f, 1 + random_below(a.run, 1 + size // 10))
        free_around(f, size, size)


@cfunc
@nogil
@exceptval(check=False)
def _deserved_work(f: pointer[Repair]) -> Work:
    gap: double = max(f.least_gap, (f.a.cost - f.lower_bound) / f.a.q.prices.unit)
    return cast(Work, f.effort * min(_MOST_WORK, _WORK_BY_GAP * gap * gap * gap * gap))


@cfunc
@nogil
def _anneal_window(f: pointer[Repair], size: Index) -> bint:
    """Return whether the cost fell. What is left to gain then deserves less work."""
    run, before = f.a.run, f.a.run.work
    _free_window(f, size)
    spend(run, size)
    if f.freed.length == 0 or not pair_anew(f, _assign_freed, (f.until - run.work) // 2):
        return False
    f.until = min(f.until, run.work + max(_deserved_work(f), (f.until - before) // 8))
    return True


@cfunc
@nogil
@exceptval(check=False)
def _least_work(f: pointer[Repair], size: Work) -> Work:
    size = min(size, f.a.q.g.n)
    return _WORK_A_WINDOW * size * size


@cfunc
@nogil
@exceptval(check=False)
def _can_afford(f: pointer[Repair], size: Work) -> bint:
    return is_open(f) and _least_work(f, size) <= f.until - f.a.run.work


@cfunc
@nogil
@exceptval(check=False)
def _next_level(f: pointer[Repair], debt: pointer[Work]) -> Index:
    """The size whose turn it is. A large one waits until the others have had as much work."""
    best: Index = 0
    least: Work = debt[0] + _least_work(f, _LEAST_WINDOW)
    for level in range(1, _SIZES):
        size: Index = _LEAST_WINDOW << level
        due: Work = debt[level] + _least_work(f, size)
        if size < 2 * f.a.q.g.n and _can_afford(f, size) and due < least:
            best, least = level, due
    return best


@cfunc
@nogil
def _anneal_windows(f: pointer[Repair], patience: Work) -> Status:
    """The sizes share the work evenly, but a window that lowers the cost is charged a quarter."""
    run, debt = f.a.run, cast(pointer[Work], zeroed(f.a.run, _SIZES * sizeof(Work)))
    improved_at: Work = run.work
    while _can_afford(f, _LEAST_WINDOW) and run.work - improved_at < patience:
        level, before = _next_level(f, debt), run.work
        if _anneal_window(f, _LEAST_WINDOW << level):
            debt[level] += (run.work - before) // 4
            improved_at = run.work
        else:
            debt[level] += max(run.work - before, _least_work(f, _LEAST_WINDOW << level))


def anneal(f: pointer[Repair]) -> Status:
    """The work has a fixed limit, whatever the size of the graphs."""
    a, run, n = f.a, f.a.run, f.a.q.g.n
    budget = _deserved_work(f)
    if is_forced(run, Stage.ANNEALING):
        budget = max(budget, 4 * _least_work(f, _LEAST_WINDOW))
    f.until = run.work + budget
    if not is_open(f):
        return 0
    is_far: bint = a.cost > _FAR_FACTOR * f.lower_bound and budget >= _MOST_WORK
    start_from_core(f, budget // 4 if is_far and not _can_afford(f, n) else 0)
    if not (is_open(f) and is_due(run, Stage.ANNEALING, _can_afford(f, _LEAST_WINDOW))):
        return 0
    changed = vector(run)
    f.unsettled = changed if a.q.relations.our_count == 0 else NULL
    try:
        for _ in range(2):
            if not (_can_afford(f, n) and _anneal_window(f, n)):
                break
        _anneal_windows(f, cast(Work, min(budget, f.effort * _PATIENCE * n * n)))
    finally:
        f.unsettled = NULL
    settle(a, changed)
