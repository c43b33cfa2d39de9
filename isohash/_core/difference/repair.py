"""Grows an alignment, and lowers its cost by pairing the vertices around its edits anew."""

import cython
from cython import NULL, bint, cast, cfunc, declare, double, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    alignment_size,
    counterpart,
    is_costly,
    settle,
    settle_all,
    vertex_share,
)
from cython.cimports.isohash._core.difference.bounds import counting_bound, star_bound
from cython.cimports.isohash._core.difference.edit_search import search_edits
from cython.cimports.isohash._core.difference.growth import grow, new_growth
from cython.cimports.isohash._core.difference.repair import Repair
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    copied,
    filled,
    random_below,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.links import link_count, sort_kinds
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import INT64_MAX

_CREDIT_PASSES = declare(Work, 250)
_GROWTH_PASSES = declare(Work, 40)  # the least that a growth of all needs
_REPAIR_PASSES = declare(Work, 300)
_SPARE_WORK = declare(Work, 10_000_000)  # beyond the passes, for small graphs
_FAR_WORK = declare(Work, 40_000_000)  # in place of the passes, for graphs that are far apart
_MOST_RESTARTS = declare(Index, 10)
_EXACT_WORK = declare(Work, 60_000)  # for one neighbourhood


def new_repair(a: pointer[Alignment]) -> pointer[Repair]:
    f = cast(pointer[Repair], zeroed(a.run, sizeof(Repair)))
    f.a, f.freed, f.old_mates = a, vector(a.run), vector(a.run)
    f.place, f.changed = filled(a.run, a.g.n, 0), filled(a.run, a.g.n, False)
    f.growth, f.lower_bound = new_growth(a), counting_bound(a)
    return f


@cfunc
@nogil
@exceptval(check=False)
def _is_open(f: pointer[Repair]) -> bint:
    return f.a.cost > f.lower_bound + f.a.prices.tolerance and f.a.run.work < f.until


@cfunc
@nogil
def _free_pair(f: pointer[Repair], v: Index) -> Status:
    if not f.place[v] and not f.a.pinned[v]:
        for side in range(1 if f.a.mate[v] == NONE else 2):
            x = f.a.mate[v] if side else v
            push(f.freed, x)
            push(f.old_mates, f.a.mate[x])
            f.place[x] = cast(Index, f.freed.length)


@cfunc
@nogil
def _has_many_edits(a: pointer[Alignment], v: Index) -> bint:
    lost: Index = 0
    for arc in range(a.g.first[v], a.g.first[v + 1]):
        lost += counterpart(a, v, a.g.head[arc]) == NONE
    spend(a.run, 4 * link_count(a.g, v))
    return 4 * lost > link_count(a.g, v)


@cfunc
@nogil
def _free_around(f: pointer[Repair], radius: Index, most: Work) -> Status:
    """Add the vertices near those freed so far, but none by way of a large hub."""
    a, g = f.a, f.a.g
    done: Work = 0
    for _ in range(radius):
        end = f.freed.length
        while done < end and f.freed.length < most:
            v, done = f.freed.items[done], done + 1
            for arc in range(g.first[v], g.first[v] if is_costly(a, v) else g.first[v + 1]):
                if f.freed.length < most and not is_costly(a, g.head[arc]):
                    _free_pair(f, g.head[arc])
            spend(a.run, 4)


@cfunc
@nogil
@exceptval(check=False)
def _forget_freed(f: pointer[Repair]) -> cython.void:
    for i in range(f.freed.length):
        f.place[f.freed.items[i]] = 0
    f.freed.length = f.old_mates.length = 0


@cfunc
@nogil
@exceptval(check=False)
def _swap_mates(f: pointer[Repair], vertices: Indices, count: Work) -> cython.void:
    for i in range(count):
        old = f.old_mates.items + f.place[vertices[i]] - 1
        f.a.mate[vertices[i]], old[0] = old[0], f.a.mate[vertices[i]]


@cfunc
@nogil
def _join_part(f: pointer[Repair], v: Index, changed: pointer[Vector]) -> Status:
    if (
        v != NONE
        and f.place[v]
        and not f.changed[v]
        and f.a.mate[v] != f.old_mates.items[f.place[v] - 1]
    ):
        f.changed[v] = True
        push(changed, v)


@cfunc
@nogil
def _part_cost(f: pointer[Repair], vertices: Indices, count: Work) -> double:
    total: double = 0
    for i in range(count):
        total += vertex_share(f.a, vertices[i], f.changed)
    return total


@cfunc
@nogil
def _keep_better_parts(f: pointer[Repair]) -> Status:
    """The changes fall into parts that share no vertex and no link, so each is judged alone."""
    a, g, mark, before = f.a, f.a.g, f.a.run.arena, f.a.cost
    changed, kept = vector(a.run), vector(a.run)
    for i in range(f.freed.length):
        begin = done = changed.length
        _join_part(f, f.freed.items[i], changed)
        while done < changed.length:
            v, done = changed.items[done], done + 1
            _join_part(f, a.mate[v], changed)
            _join_part(f, f.old_mates.items[f.place[v] - 1], changed)
            for arc in range(g.first[v], g.first[v + 1]):
                _join_part(f, g.head[arc], changed)
        part, count = changed.items + begin, changed.length - begin
        new_cost = _part_cost(f, part, count)
        _swap_mates(f, part, count)
        if count and new_cost <= _part_cost(f, part, count):
            _swap_mates(f, part, count)
            for j in range(count):
                push(kept, part[j])
    for i in range(changed.length):
        f.changed[changed.items[i]] = False
    settle(a, kept)
    if a.cost > before + a.prices.tolerance:  # the parts took no account of relations
        _swap_mates(f, kept.items, kept.length)
        settle(a, kept)
    rewind(a.run, mark)


@cfunc
@nogil
def _regrow(f: pointer[Repair], credit: Work) -> Status:
    """Of the freed vertices. If the time runs out, they get their old mates back."""
    a, free = f.a, f.growth.r.free
    finished: bint = False
    free.length = 0
    for i in range(f.freed.length):
        a.mate[f.freed.items[i]] = NONE
        push(free, f.freed.items[i])
    try:
        grow(f.growth, credit, _FAR_WORK + _GROWTH_PASSES * alignment_size(a))
        finished = True
    finally:
        _swap_mates(f, f.freed.items, f.freed.length if not finished and a.cost < INFINITY else 0)


@cfunc
@nogil
def _regrow_freed(f: pointer[Repair]) -> bint:
    """Return whether the cost fell."""
    before = f.a.cost
    _regrow(f, min((f.until - f.a.run.work) // 8, 5000 * f.freed.length))
    _keep_better_parts(f)
    _forget_freed(f)
    return f.a.cost < before - f.a.prices.tolerance


@cfunc
@nogil
@exceptval(check=False)
def _is_doubtful(f: pointer[Repair]) -> bint:
    """Whether the cost is so far above the bound that a large part may be misplaced."""
    return f.a.cost > 3 * f.lower_bound + 8 * f.a.prices.edges.relabelling


@cfunc
@nogil
def _regrow_around_all_conflicts(f: pointer[Repair]) -> Status:
    """A large hub stays unless many of its links are edited, and so do all if conflicts abound."""
    a = f.a
    radius: Index = 0
    while _is_open(f) and radius < 64:
        crowded: bint = 4 * a.conflicts.length > a.g.n
        most: Work = a.g.n if _is_doubtful(f) else 1000 + a.g.n // 64
        for i in range(a.conflicts.length):
            v = a.conflicts.items[i]
            if not (crowded or is_costly(a, v)) or _has_many_edits(a, v):
                _free_pair(f, v)
        if crowded and 2 * f.freed.length > a.g.n:
            _forget_freed(f)
            break
        _free_around(f, 0 if crowded else radius, most)
        full: bint = crowded or f.freed.length >= most
        radius = radius // 2 if _regrow_freed(f) else 64 if full else radius + 1 + radius // 2


@cfunc
@nogil
def _free_some_conflicts(f: pointer[Repair], count: Index) -> Status:
    a = f.a
    for _ in range(count):
        v = a.conflicts.items[random_below(a.run, cast(Index, a.conflicts.length))]
        if not is_costly(a, v):
            _free_pair(f, v)


@cfunc
@nogil
def _regrow_around_some_conflicts(f: pointer[Repair], patience: Index) -> Status:
    """Two small components that are paired crosswise can only be put right on their own."""
    failures: Index = 0
    f.growth.varied = True
    while failures < patience and _is_open(f) and f.a.conflicts.length:
        count: Index = 2 + random_below(f.a.run, 5)
        _free_some_conflicts(f, count)
        _free_around(f, 64, 64 * count)
        failures = 0 if _regrow_freed(f) else failures + 1
    f.growth.varied = False


@cfunc
@nogil
def _regrow_all(f: pointer[Repair], credit: Work) -> Status:
    for v in range(f.a.g.n):
        if not f.a.pinned[v]:
            push(f.freed, v)
            push(f.old_mates, f.a.mate[v])
            f.place[v] = cast(Index, f.freed.length)
    _regrow(f, credit)
    if f.a.cost < INFINITY:
        _keep_better_parts(f)
    else:
        settle_all(f.a)
    _forget_freed(f)


def search_neighbourhoods(f: pointer[Repair], patience: Index, size: Index) -> Status:
    """Solve exactly the surroundings of a few conflicts, until that fails so often in a row."""
    a, run = f.a, f.a.run
    failures: Index = 0
    while failures < patience and _is_open(f) and a.conflicts.length:
        before, mark = a.cost, run.arena
        _free_some_conflicts(f, 1 + random_below(run, 1 + random_below(run, size)))
        _free_around(f, size, 2 * size)
        count = cast(Index, f.freed.length)
        vertices = copied(run, f.freed.items, count)
        sort_kinds(run, vertices, count)
        _forget_freed(f)
        search_edits(a, vertices, count, NULL, INFINITY, _EXACT_WORK)
        failures = 0 if a.cost < before - a.prices.tolerance else failures + 1
        rewind(run, mark)


def align(f: pointer[Repair]) -> Status:
    """Where there is an alignment already, it keeps the better parts of both."""
    size = alignment_size(f.a)
    _regrow_all(f, _CREDIT_PASSES * size + min(2000 * size, _SPARE_WORK))
    f.lower_bound = max(f.lower_bound, star_bound(f.a))


def repair(f: pointer[Repair]) -> Status:
    """The work is bounded by a fixed number of passes over the graphs."""
    a, size = f.a, alignment_size(f.a)
    spare: Work = min(2000 * size, _SPARE_WORK)
    passes: Work = min(_REPAIR_PASSES * size, _FAR_WORK if f.growth.far_apart else INT64_MAX)
    f.until = a.run.work + passes + spare
    _regrow_around_all_conflicts(f)
    for _ in range(_MOST_RESTARTS):
        f.until += min(spare, _REPAIR_PASSES * size) * (4 * a.conflicts.length <= a.g.n)
        if not (_is_open(f) and _is_doubtful(f)) or f.until - a.run.work < _GROWTH_PASSES * size:
            break
        before = a.cost
        _regrow_all(f, (f.until - a.run.work) // 2)
        if a.cost < before - a.prices.tolerance:
            f.lower_bound = max(f.lower_bound, star_bound(a))
            _regrow_around_all_conflicts(f)
    patience = cast(Index, min(60, 2 * a.conflicts.length, size // 32))
    f.until = a.run.work + spare // 2
    _regrow_around_some_conflicts(f, patience)
    f.until = a.run.work + spare // 4
    search_neighbourhoods(f, patience, 12)
    f.lower_bound = max(f.lower_bound, star_bound(a))
