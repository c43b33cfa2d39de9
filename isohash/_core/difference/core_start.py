"""A start for large networks with many edits: their best-linked vertices are assigned softly."""

from cython import bint, cast, cfunc, declare, double, exceptval, nogil, pointer
from cython.cimports.isohash._core.difference.alignment import Alignment, alignment_size, is_hub
from cython.cimports.isohash._core.difference.edit_state import (
    EditState,
    gain_place,
    new_edit_state,
)
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.repair import challenge, grow_the_rest
from cython.cimports.isohash._core.difference.rounds import Repair
from cython.cimports.isohash._core.difference.soft_assignment import assign_softly, least_soft_work
from cython.cimports.isohash._core.graph.links import link_count, sort_kinds
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import hashes, rewind, spend, vector
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due
from cython.cimports.isohash._core.runtime.types import Index, Status, Work
from cython.cimports.libc.math import sqrt

_WORK_A_PAIR = declare(double, 800)  # of a dense core
_LEAST_CORE_LINKS = declare(Index, 4)  # a vertex; a circuit's busiest nets have none
_GAIN_AN_OUTER_LINK = declare(double, 0.5)
_CORE_GROWTH_PASSES = declare(Work, 40)


@cfunc
@nogil
def _list_core(f: pointer[Repair], size: Index) -> pointer[Vector]:
    """So many of each graph, in rising order."""
    a, count = f.a, cast(Index, f.freed.length)
    core, items = vector(a.run), hashes(a.run, 2 * f.freed.length)
    for i in range(count):
        v = f.freed.items[i]
        items[i] = keyed(a.q.g.largest_degree - link_count(a.q.g, v), v)
    sort_items(a.run, items, count, items + count, BY_KEY)
    ours: Index = 0
    for i in range(count):
        is_ours: bint = payload_of(items[i]) < a.q.split
        if (ours if is_ours else core.length - ours) < size:
            push(core, payload_of(items[i]))
            ours += is_ours
    sort_kinds(a.run, core.items, cast(Index, core.length))
    return core


@cfunc
@nogil
@exceptval(check=False)
def _outer_links(e: pointer[EditState], v: Index) -> Index:
    return link_count(e.a.q.g, e.vertex[v]) - (e.first[v + 1] - e.first[v])


@cfunc
@nogil
def _assign_core(f: pointer[Repair], allowance: Work) -> Status:
    """A `Pairing` for a first round."""
    a, mark = f.a, f.a.run.arena
    core = _list_core(f, 2 + cast(Index, sqrt(allowance / _WORK_A_PAIR)))
    while least_soft_work(a, core.items, cast(Index, core.length)) > allowance and core.length > 4:
        core = _list_core(f, cast(Index, core.length // 3))
    e = new_edit_state(a, core.items, cast(Index, core.length))
    gain: double = _GAIN_AN_OUTER_LINK * a.q.prices.unit
    for v in range(e.split):
        for w in range(e.split, e.n):
            e.gain[gain_place(e, v, w)] += gain * min(_outer_links(e, v), _outer_links(e, w))
    assign_softly(e, allowance)
    rewind(a.run, mark)
    for i in range(f.freed.length):
        if a.mate[f.freed.items[i]] == DELETED:
            a.mate[f.freed.items[i]] = FREE
    grow_the_rest(f, _CORE_GROWTH_PASSES * alignment_size(a))


@cfunc
@nogil
def _has_dense_core(a: pointer[Alignment]) -> bint:
    g = a.q.g
    hubs: Work = 0
    links: Work = 0
    for v in range(g.n):
        if is_hub(a, v):
            hubs += 1
            for arc in range(g.first[v], g.first[v + 1]):
                links += is_hub(a, g.head[arc])
    spend(a.run, alignment_size(a))
    return links > _LEAST_CORE_LINKS * hubs


def start_from_core(f: pointer[Repair], allowance: Work) -> Status:
    if is_due(f.a.run, Stage.CORE_START, allowance > 0 and _has_dense_core(f.a)):
        challenge(f, _assign_core, allowance)
