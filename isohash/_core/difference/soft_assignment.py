"""Pairs vertices by similar surroundings, where equal ones are rare: graduated assignment.

Each vertex starts with an equal share of every possible mate. Neighbours' shares vote, and the
shares harden step by step as the temperature falls (Gold and Rangarajan). A linear assignment then
rounds them.
"""

import cython
from cython import (
    address,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    nogil,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import Alignment
from cython.cimports.isohash._core.difference.edit_state import EditState, gain_place
from cython.cimports.isohash._core.difference.floats import (
    BLOCK,
    about_one,
    add_row,
    floats,
    rough_exp2,
    rough_log2,
    row_maximum,
    row_product,
)
from cython.cimports.isohash._core.difference.prices import MOST_UNITS, WORK_A_QUOTE, in_units
from cython.cimports.isohash._core.difference.relations import DELETED
from cython.cimports.isohash._core.difference.soft_assignment import SideSize, SoftAssignment
from cython.cimports.isohash._core.difference.support import add_support, new_support, support_work
from cython.cimports.isohash._core.graph.links import link_count, link_kind, seek
from cython.cimports.isohash._core.runtime.assignment import new_assignment, solve_assignment
from cython.cimports.isohash._core.runtime.hash_table import insert, new_hash_table
from cython.cimports.isohash._core.runtime.run import random_below, rewind, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY, pow
from cython.cimports.libc.string import memset

# Hardness is the inverse of the temperature, in bits for a unit of gain. A vertex with many links
# hears many votes, so the first values are divided by the links.
_FIRST_HARDNESS = declare(double, 8)
_LAST_HARDNESS = declare(double, 16)
_FIRST_BOLDNESS = declare(double, 24)  # above the next
_LEAST_FIRST_BOLDNESS = declare(double, 4)
_LAST_BOLDNESS = declare(double, 1)
# Noise lets symmetric vertices take sides. It comes late, for repeated parts would take sides too.
_NOISE = declare(double, 0.1)  # units
_QUIET_SHARE = declare(double, 0.75)  # of the steps
_BALANCINGS = declare(Index, 5)  # in a step; the prices carry over
_FIRST_BALANCINGS = declare(Index, 20)  # until the prices have caught up with the degrees
_FIRST_STEPS = declare(Index, 4)
_LEAST_STEPS = declare(Index, 16)
_MOST_STEPS = declare(Index, 48)
_VERTICES_A_STEP = declare(Index, 16)
_WORK_A_BLOCK = declare(Work, 24)  # of pairs in one step, beside the support's


@cfunc
@nogil
def _new_soft_assignment(e: pointer[EditState]) -> pointer[SoftAssignment]:
    run = e.a.run
    s = cast(pointer[SoftAssignment], zeroed(run, sizeof(SoftAssignment)))
    s.e, s.size, s.unit = e, max(e.split, e.n - e.split), e.a.q.prices.unit
    s.width = (s.size + BLOCK - 1) // BLOCK * BLOCK
    s.support = new_support(e, s.width, s.unit)
    places: Work = cast(Work, s.size) * s.width
    s.own_gain, s.share, s.weight = floats(run, places), floats(run, places), floats(run, places)
    s.price, s.demand = floats(run, s.width), floats(run, s.width)
    s.row_scale, s.column_scale = floats(run, s.width), floats(run, s.width)
    for v in range(e.split):
        for j in range(e.n - e.split):
            gain = in_units(e.gain[gain_place(e, v, e.split + j)], s.unit)
            s.own_gain[cast(Work, v) * s.width + j] = gain
            s.share[cast(Work, v) * s.width + j] = 1.0 / s.size
        spend(run, s.size)
    return s


@cfunc
@nogil
@exceptval(check=False)
def _weigh_row(s: pointer[SoftAssignment], v: Index, hardness: cython.float) -> cython.void:
    """A pair that would lose stands for two vertices without mates, which gain nothing."""
    row, own = s.weight + cast(Work, v) * s.width, s.own_gain + cast(Work, v) * s.width
    price, zero = s.price, cast(cython.float, 0)
    for j in range(s.width):
        gain: cython.float = row[j] + own[j]
        row[j] = (gain if gain > zero else zero) - price[j]
    for j in range(s.size, s.width):
        row[j] = row[0]
    most = row_maximum(row, s.width)
    for j in range(s.width):
        row[j] = rough_exp2(hardness * (row[j] - most))


@cfunc
@nogil
def _balance(s: pointer[SoftAssignment], hardness: double, rounds: Index) -> Status:
    """Scale rows and columns in turn (Sinkhorn), and raise the prices of those in demand."""
    for j in range(s.size):
        s.column_scale[j] = 1
    for _ in range(rounds):
        memset(s.demand, 0, s.width * sizeof(cython.float))
        for v in range(s.size):
            row = s.weight + cast(Work, v) * s.width
            s.row_scale[v] = 1 / row_product(row, s.column_scale, s.width)
            add_row(s.demand, row, s.row_scale[v], s.width)
        for j in range(s.size):
            s.column_scale[j] = 1 / s.demand[j]
        spend(s.e.a.run, _WORK_A_BLOCK * s.size * s.width // BLOCK // _BALANCINGS)
    for j in range(s.size):
        s.price[j] -= rough_log2(s.column_scale[j]) / hardness


@cfunc
@nogil
@exceptval(check=False)
def _move_shares(s: pointer[SoftAssignment], v: Index) -> cython.void:
    """Half of the way, since all move at once and would otherwise swing."""
    start: Work = cast(Work, v) * s.width
    share, weight, own = s.share + start, s.weight + start, s.own_gain + start
    half, scale, columns = cast(cython.float, 0.5), s.row_scale[v], s.column_scale
    barred, zero = cast(cython.float, -MOST_UNITS), cast(cython.float, 0)
    for j in range(s.width):
        moved: cython.float = half * (share[j] + scale * columns[j] * weight[j])
        share[j] = moved if own[j] > barred else zero


@cfunc
@nogil
def _gather_support(s: pointer[SoftAssignment], boldness: double) -> Status:
    memset(s.weight, 0, cast(Work, s.size) * s.width * sizeof(cython.float))
    add_support(s.support, s.share, cast(cython.float, boldness), s.weight)


@cfunc
@nogil
def _add_noise(s: pointer[SoftAssignment]) -> Status:
    run = s.e.a.run
    for v in range(s.e.split):
        for j in range(s.e.n - s.e.split):
            s.own_gain[cast(Work, v) * s.width + j] += _NOISE * random_below(run, 1024) / 1024
        spend(run, s.size)


@cfunc
@nogil
@exceptval(check=False)
def _links_of_a_neighbour(e: pointer[EditState]) -> double:
    """The mean degree at the end of a link, which hubs raise. It is 2 at least."""
    squares: double = 0
    for v in range(e.n):
        links: double = e.first[v + 1] - e.first[v]
        squares += links * links
    return max(2, squares / max(1, e.first[e.n]))


@cfunc
@nogil
def _cool(s: pointer[SoftAssignment], steps: Index) -> Status:
    """Each try has a schedule of its own, so that another may end elsewhere."""
    run, links = s.e.a.run, _links_of_a_neighbour(s.e)
    first_hardness: double = _FIRST_HARDNESS / links * about_one(run)
    first_boldness: double = (_LEAST_FIRST_BOLDNESS + _FIRST_BOLDNESS / links) * about_one(run)
    for step in range(steps):
        progress: double = step / (steps - 1.0)
        hardness = first_hardness * pow(_LAST_HARDNESS / first_hardness, progress)
        if step == cast(Index, _QUIET_SHARE * steps):
            _add_noise(s)
        _gather_support(s, first_boldness + progress * (_LAST_BOLDNESS - first_boldness))
        for v in range(s.size):
            _weigh_row(s, v, cast(cython.float, hardness))
        _balance(s, hardness, _FIRST_BALANCINGS if step < _FIRST_STEPS else _BALANCINGS)
        for v in range(s.e.split):
            _move_shares(s, v)


@cfunc
@nogil
def _round_shares(s: pointer[SoftAssignment]) -> Status:
    """By the exact gains, so that the least differences of graded costs count."""
    e, run, n = s.e, s.e.a.run, s.size
    _gather_support(s, _LAST_BOLDNESS)
    problem = new_assignment(run, n)
    problem.costs = cast(p_double, zeroed(run, cast(Work, n) * n * sizeof(double)))
    for v in range(e.split):
        for j in range(e.n - e.split):
            gain = e.gain[gain_place(e, v, e.split + j)]
            gain += s.unit * s.weight[cast(Work, v) * s.width + j]
            problem.costs[cast(Work, v) * n + j] = -max(0, gain)
    for j in range(n):
        problem.column_price[j] = -s.unit * s.price[j]
    solve_assignment(problem, INFINITY)
    for v in range(e.n):
        e.a.mate[e.vertex[v]] = DELETED
    for v in range(e.split):
        if problem.costs[cast(Work, v) * n + problem.column_of[v]] < 0:
            ours, theirs = e.vertex[v], e.vertex[e.split + problem.column_of[v]]
            e.a.mate[ours], e.a.mate[theirs] = theirs, ours


@cfunc
@nogil
def _measure_side(
    a: pointer[Alignment], vertices: Indices, count: Index, size: pointer[SideSize]
) -> Status:
    """Of some vertices of one graph, which `seen` marks."""
    g, mark = a.q.g, a.run.arena
    colours, kinds = new_hash_table(a.run, 32), new_hash_table(a.run, 32)
    arcs: double = 0
    for i in range(count):
        insert(colours, g.colour[vertices[i]], 0)
        for arc in range(g.first[vertices[i]], g.first[vertices[i] + 1]):
            if a.seen[g.head[arc]]:
                insert(kinds, link_kind(g, arc), 0)
                arcs += 1
        spend(a.run, 1 + link_count(g, vertices[i]))
    size.arcs, size.colours, size.kinds = arcs, colours.count, kinds.count
    rewind(a.run, mark)


def least_soft_work(a: pointer[Alignment], vertices: Indices, count: Index) -> Work:
    """About the steps that these vertices take at least. They are sorted."""
    split = seek(vertices, 0, count, a.q.split)
    size: double = max(split, count - split)
    for i in range(count):
        a.seen[vertices[i]] = True
    ours, theirs = declare(SideSize), declare(SideSize)
    _measure_side(a, vertices, split, address(ours))
    _measure_side(a, vertices + split, count - split, address(theirs))
    for i in range(count):
        a.seen[vertices[i]] = False
    ports: double = min(ours.arcs, split * ours.kinds)
    step: double = ports * (theirs.arcs + 8 * size) + (ours.arcs + _WORK_A_BLOCK * size) * size
    prices: double = 4 * ours.kinds * theirs.kinds
    if a.q.prices.caller != cython.NULL:
        prices = WORK_A_QUOTE * (ours.kinds * theirs.kinds + ours.colours * theirs.colours)
    return cast(Work, min(1e18, _LEAST_STEPS * step / BLOCK + prices))


def assign_softly(e: pointer[EditState], allowance: Work) -> Status:
    """Give the state's vertices new mates in the alignment, whatever those cost."""
    s = _new_soft_assignment(e)
    step_work: Work = 1 + support_work(s.support) + _WORK_A_BLOCK * s.size * s.width // BLOCK
    steps: Work = min(_MOST_STEPS, _LEAST_STEPS + e.n // _VERTICES_A_STEP, allowance // step_work)
    _cool(s, cast(Index, max(_LEAST_STEPS, steps)))
    _round_shares(s)
