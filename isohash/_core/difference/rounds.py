"""A round frees some vertices, has them paired anew, and keeps the parts that are no dearer."""

import cython
from cython import (
    NULL,
    bint,
    cast,
    cfunc,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    counterpart,
    is_costly,
    settle,
    settle_all,
    vertex_share,
)
from cython.cimports.isohash._core.difference.bounds import counting_bound
from cython.cimports.isohash._core.difference.growth import new_growth
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.rounds import Pairing, Repair
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    copy_into,
    filled,
    random_below,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY


def new_repair(a: pointer[Alignment]) -> pointer[Repair]:
    f = cast(pointer[Repair], zeroed(a.run, sizeof(Repair)))
    f.a, f.freed = a, vector(a.run)
    f.old_mates, f.new_mates = vector(a.run), vector(a.run)
    f.place, f.changed = filled(a.run, a.q.g.n, 0), filled(a.run, a.q.g.n, False)
    f.effort = 1
    f.growth, f.lower_bound = new_growth(a), counting_bound(a)
    return f


def is_open(f: pointer[Repair]) -> bint:
    return f.a.cost > f.lower_bound + f.a.q.prices.tolerance and f.a.run.work < f.until


def free_vertex(f: pointer[Repair], v: Index) -> Status:
    push(f.freed, v)
    push(f.old_mates, f.a.mate[v])
    f.place[v] = cast(Index, f.freed.length)


def free_pair(f: pointer[Repair], v: Index) -> Status:
    if not f.place[v] and not f.a.q.pinned[v]:
        free_vertex(f, v)
        if f.a.mate[v] != DELETED:
            free_vertex(f, f.a.mate[v])


def has_many_edits(a: pointer[Alignment], v: Index) -> bint:
    lost: Index = 0
    for arc in range(a.q.g.first[v], a.q.g.first[v + 1]):
        lost += counterpart(a, v, a.q.g.head[arc]) == NONE
    spend(a.run, 4 * link_count(a.q.g, v))
    return 4 * lost > link_count(a.q.g, v)


def free_around(f: pointer[Repair], radius: Index, most: Work) -> Status:
    """Add the vertices near those freed so far, but none by way of a large hub."""
    a, g = f.a, f.a.q.g
    done: Work = 0
    for _ in range(radius):
        end = f.freed.length
        while done < end and f.freed.length < most:
            v, done = f.freed.items[done], done + 1
            spend(a.run, 4)
            if is_costly(a, v):
                continue
            for arc in range(g.first[v], g.first[v + 1]):
                if f.freed.length < most and not is_costly(a, g.head[arc]):
                    free_pair(f, g.head[arc])


def free_some_conflicts(f: pointer[Repair], count: Index) -> Status:
    a = f.a
    for _ in range(count):
        v = a.conflicts.items[random_below(a.run, cast(Index, a.conflicts.length))]
        if not is_costly(a, v):
            free_pair(f, v)


def forget_freed(f: pointer[Repair]) -> cython.void:
    for i in range(f.freed.length):
        f.place[f.freed.items[i]] = 0
    f.freed.length = f.old_mates.length = f.new_mates.length = 0


@cfunc
@nogil
@exceptval(check=False)
def _give_mates(
    f: pointer[Repair], vertices: Indices, count: Work, mates: pointer[Vector]
) -> cython.void:
    for i in range(count):
        f.a.mate[vertices[i]] = mates.items[f.place[vertices[i]] - 1]


def restore_mates(f: pointer[Repair]) -> cython.void:
    _give_mates(f, f.freed.items, f.freed.length, f.old_mates)


@cfunc
@nogil
def _join_part(f: pointer[Repair], v: Index, changed: pointer[Vector]) -> Status:
    if v == DELETED or not f.place[v] or f.changed[v]:
        return 0
    if f.new_mates.items[f.place[v] - 1] != f.old_mates.items[f.place[v] - 1]:
        f.changed[v] = True
        push(changed, v)


@cfunc
@nogil
def _gather_part(f: pointer[Repair], start: Index, changed: pointer[Vector]) -> Status:
    """Append the changed vertices that mates and links tie to this one."""
    g, done = f.a.q.g, changed.length
    _join_part(f, start, changed)
    while done < changed.length:
        v, done = changed.items[done], done + 1
        _join_part(f, f.new_mates.items[f.place[v] - 1], changed)
        _join_part(f, f.old_mates.items[f.place[v] - 1], changed)
        for arc in range(g.first[v], g.first[v + 1]):
            _join_part(f, g.head[arc], changed)


@cfunc
@nogil
def _part_cost(f: pointer[Repair], vertices: Indices, count: Work) -> double:
    total: double = 0
    for i in range(count):
        total += vertex_share(f.a, vertices[i], f.changed)
    return total


@cfunc
@nogil
def _keep_better_parts(f: pointer[Repair], kept: pointer[Vector]) -> double:
    """The changes fall into parts that share no vertex and no link, so each is judged alone.

    List the vertices that keep their new mates, and return what that saves.
    """
    changed = vector(f.a.run)
    saved: double = 0
    for i in range(f.freed.length):
        push(f.new_mates, f.a.mate[f.freed.items[i]])
    for i in range(f.freed.length):
        begin = changed.length
        _gather_part(f, f.freed.items[i], changed)
        part, count = changed.items + begin, changed.length - begin
        new_cost = _part_cost(f, part, count)
        _give_mates(f, part, count, f.old_mates)
        old_cost = _part_cost(f, part, count)
        if count and new_cost <= old_cost:
            _give_mates(f, part, count, f.new_mates)
            saved += old_cost - new_cost
            for j in range(count):
                push(kept, part[j])
    for i in range(changed.length):
        f.changed[changed.items[i]] = False
    return saved


@cfunc
@nogil
def _keep_what_is_better(f: pointer[Repair]) -> Status:
    a, mark, before = f.a, f.a.run.arena, f.a.cost
    kept = vector(a.run)
    saved = _keep_better_parts(f, kept)
    if f.unsettled != NULL:
        a.cost -= saved
        for i in range(kept.length):
            push(f.unsettled, kept.items[i])
    else:
        settle(a, kept)
    if a.cost > before + a.q.prices.tolerance:  # the parts took no account of relations
        _give_mates(f, kept.items, kept.length, f.old_mates)
        settle(a, kept)
    rewind(a.run, mark)


@cfunc
@nogil
@exceptval(check=False)
def _abandon_round(f: pointer[Repair], cost: double) -> cython.void:
    """Go back to the alignment of this cost. If there was none, keep what has grown."""
    a = f.a
    for i in range(f.freed.length):
        v = f.freed.items[i]
        if cost < INFINITY or a.mate[v] == FREE:
            a.mate[v] = f.old_mates.items[i]
    a.cost = cost


def pair_anew(f: pointer[Repair], pairing: Pairing, allowance: Work) -> bint:
    """End the round, and return whether the cost fell."""
    a, before = f.a, f.a.cost
    finished: bint = False
    try:
        pairing(f, allowance)
        if before < INFINITY:
            _keep_what_is_better(f)
        else:
            settle_all(a)
        finished = True
    finally:
        if not finished:
            _abandon_round(f, before)
        forget_freed(f)
    return a.cost < before - a.q.prices.tolerance


def free_all(f: pointer[Repair]) -> Status:
    for v in range(f.a.q.g.n):
        if not f.a.q.pinned[v]:
            free_vertex(f, v)


@cfunc
@nogil
def _take_offered(f: pointer[Repair], allowance: Work) -> Status:
    copy_into(f.a.mate, f.offered, f.a.q.g.n)


def offer_mates(f: pointer[Repair], mates: Indices) -> Status:
    """They keep the pins. Where both cost the same, these are taken."""
    f.offered = mates
    free_all(f)
    pair_anew(f, _take_offered, 0)
