"""Bounds the cost of a partial mapping, and lists the choices for its next vertex.

The bound is an assignment that counts links to decided vertices exactly, and the others by halves
(Chang et al.'s BMao). Its duals rule out pairs for the whole subtree, and start the children's.
"""

from cython import (
    NULL,
    cast,
    cfunc,
    double,
    exceptval,
    nogil,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.edit_bound import EditFrame, EditSearch
from cython.cimports.isohash._core.difference.edit_state import (
    EditState,
    gain_place,
    set_gain,
)
from cython.cimports.isohash._core.difference.relations import (
    DELETED,
    FREE,
)
from cython.cimports.isohash._core.runtime.assignment import solve_assignment
from cython.cimports.isohash._core.runtime.run import (
    hashes,
    indices,
    spend,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memset


def list_undecided(s: pointer[EditSearch], counts: Indices) -> Index:
    e = s.e
    counts[0] = counts[1] = 0
    for v in range(e.split):
        s.rows[counts[0]] = v
        counts[0] += e.mate[v] == FREE
    for w in range(e.split, e.n):
        s.columns[counts[1]] = w
        counts[1] += e.mate[w] == FREE
    size = max(counts[0], counts[1])
    for i in range(counts[0], size):
        s.rows[i] = NONE
    for j in range(counts[1], size):
        s.columns[j] = NONE
    return size


def fill_losses(
    s: pointer[EditSearch], size: Index, row_count: Index, column_count: Index
) -> Status:
    """`loss` gets minus the most that each pair can gain. The assignment may leave it apart."""
    e = s.e
    apart: double = s.e.a.q.prices.forbidden if s.must_pair else 0
    for lane in range(e.lane_count):
        if e.weight[lane]:
            for j in range(column_count):
                s.column_lanes[lane * size + j] = (
                    e.weight[lane] * e.lanes[lane * e.n + s.columns[j]]
                )
    memset(s.loss, 0, cast(Work, size) * size * sizeof(double))
    for i in range(row_count):
        loss, gain = s.loss + cast(Work, i) * size, e.gain + gain_place(e, s.rows[i], e.split)
        for j in range(column_count):
            loss[j] = -gain[s.columns[j] - e.split]
        for lane in range(e.lane_count):
            ours, theirs = (
                e.weight[lane] * e.lanes[lane * e.n + s.rows[i]],
                s.column_lanes + lane * size,
            )
            if ours:
                for j in range(column_count):
                    loss[j] -= theirs[j] if theirs[j] < ours else ours
    costs, loss = s.problem.costs, s.loss
    for place in range(cast(Work, size) * size):
        costs[place] = loss[place] if loss[place] < apart else apart
    spend(s.run, e.n + cast(Work, size) * size // 2)


def assignment_bound(
    s: pointer[EditSearch], parent: pointer[EditFrame], size: Index, spent: double
) -> double:
    e, problem, place = s.e, s.problem, s.orbit
    problem.n = size
    for j in range(size):
        problem.column_price[j] = parent.price[e.n if s.columns[j] == NONE else s.columns[j]]
        place[e.n if s.columns[j] == NONE else s.columns[j]] = j
    for i in range(size):
        w: Index = NONE if s.rows[i] == NONE else parent.partner[s.rows[i]]
        problem.column_of[i] = place[w] if w != NONE and e.mate[w] == FREE else NONE
    return spent + solve_assignment(problem, s.ceiling - spent)


def keep_duals(s: pointer[EditSearch], frame: pointer[EditFrame], size: Index) -> Status:
    e, problem = s.e, s.problem
    if frame.price == NULL:
        frame.price = cast(p_double, hashes(s.run, e.n + 1))
        frame.bounds = cast(p_double, hashes(s.run, e.n + 1))
        frame.partner, frame.choices = indices(s.run, e.n), indices(s.run, e.n + 1)
    frame.price[e.n] = 0
    for i in range(size):
        frame.price[e.n if s.columns[i] == NONE else s.columns[i]] = problem.column_price[i]
        if s.rows[i] != NONE:
            frame.partner[s.rows[i]] = s.columns[problem.column_of[i]]


def rule_out_pairs(
    s: pointer[EditSearch], size: Index, row_count: Index, column_count: Index, slack: double
) -> Status:
    """Turn `loss` into reduced costs. Pairs that would use up the slack are out for good."""
    e, problem, spread = s.e, s.problem, s.spread
    memset(spread, 0, 2 * size * sizeof(double))
    scale: double = 1 / (slack + max(e.a.q.prices.step, e.a.q.prices.tolerance))
    for i in range(row_count):
        loss = s.loss + cast(Work, i) * size
        for j in range(column_count):
            if loss[j] == INFINITY:
                continue
            loss[j] -= problem.row_price[i] + problem.column_price[j]
            if loss[j] > slack:
                set_gain(e, gain_place(e, s.rows[i], s.columns[j]), -INFINITY)
            else:
                left: double = 1 - loss[j] * scale
                spread[i] += left * left
                spread[size + j] += left * left


@cfunc
@nogil
@exceptval(check=False)
def _unpaired_loss(s: pointer[EditSearch], size: Index, line: Index) -> double:
    """What it adds to the bound to leave a row, or a column after those, without a partner."""
    problem = s.problem
    least: double = INFINITY
    others = s.columns if line < size else s.rows
    prices = problem.column_price if line < size else problem.row_price
    own = problem.row_price[line] if line < size else problem.column_price[line - size]
    for k in range(size - 1, -1, -1):
        if s.must_pair and others[k] != NONE:
            break
        least = min(least, -own - prices[k])
    return least


@cfunc
@nogil
@exceptval(check=False)
def _undecided_edges(e: pointer[EditState], v: Index) -> double:
    return e.lanes[v] + e.lanes[e.n + v] + e.lanes[2 * e.n + v]


def choose_line(s: pointer[EditSearch], size: Index, slack: double) -> Index:
    """Few promising choices, and many edges whose cost the choice makes exact."""
    best: Index = 0
    least: double = INFINITY
    scale: double = 1 / (slack + max(s.e.a.q.prices.step, s.e.a.q.prices.tolerance))
    for line in range(2 * size):
        v = s.rows[line] if line < size else s.columns[line - size]
        if v != NONE:
            loss = _unpaired_loss(s, size, line)
            left: double = 1 - loss * scale if loss <= slack else 0
            edges: double = _undecided_edges(s.e, v) + 0.25
            score: double = (s.spread[line] + left * left - 0.9) / (edges * edges)
            if score < least:
                best, least = line, score
    return best


def list_choices(
    s: pointer[EditSearch], frame: pointer[EditFrame], size: Index, line: Index, bound: double
) -> Index:
    """In the order of their bounds, with the assignment's own first among equals."""
    others = s.columns if line < size else s.rows
    count: Index = 0
    own = s.problem.column_of[line] if line < size else s.problem.row_of[line - size]
    for step in range(size + 1):
        k: Index = (own + step) % size
        if step < size and others[k] == NONE:
            continue
        place: Work = (
            cast(Work, line) * size + k if line < size else cast(Work, k) * size + line - size
        )
        child: double = bound + (s.loss[place] if step < size else _unpaired_loss(s, size, line))
        if child <= s.ceiling:
            at, count = count, count + 1
            while at and frame.bounds[at - 1] > child:
                frame.bounds[at], frame.choices[at] = frame.bounds[at - 1], frame.choices[at - 1]
                at -= 1
            frame.bounds[at], frame.choices[at] = child, others[k] if step < size else DELETED
    return count
