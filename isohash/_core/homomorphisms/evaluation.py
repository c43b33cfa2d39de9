"""Works out a plan's formula for one root after another. A step is redone only when it must be."""

import cython
from cython import NULL, address, bint, cast, cfunc, exceptval, inline, nogil, pointer
from cython.cimports.isohash._core.homomorphisms.cliques import cliques_above, new_cliques
from cython.cimports.isohash._core.homomorphisms.evaluation import Evaluation, Formula, Operation
from cython.cimports.isohash._core.homomorphisms.residues import Residues, plus, times
from cython.cimports.isohash._core.homomorphisms.spreads import (
    Spread,
    empty_spread,
    marks_of,
    narrow,
    put_member,
    start_spread,
    value_at,
)
from cython.cimports.isohash._core.runtime.run import filled, spend
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Hashes, Index, Status
from cython.cimports.isohash._core.runtime.wide import Marks, mark_words


def start_formula(e: pointer[Evaluation], f: pointer[Formula]) -> Status:
    """After the formulas that it reads."""
    s, x = address(e.spreader), address(f.spread)
    if f.operation == Operation.TABLE and x.values != NULL:
        x.marks = cast(Marks, filled(s.run, mark_words(s.g.n), 0))
    elif f.operation == Operation.BOUND:
        start_spread(s, x, 1, False)
    elif f.operation in (Operation.NARROW, Operation.BELOW, Operation.WEIGH):
        is_plain: bint = f.operation == Operation.BELOW or (
            f.second.operation == Operation.BOUND and f.link.along == NULL
        )
        start_spread(s, x, s.g.n, not is_plain or f.first.spread.values != NULL)
    elif f.operation == Operation.CLIQUES:
        f.cliques = new_cliques(s.run, s.g, address(s.residues), cast(Index, f.number), s.wide)


@cfunc
@nogil
@inline
@exceptval(check=False)
def _bind(e: pointer[Evaluation], level: Index, v: Index) -> cython.void:
    e.clock += 1
    e.bound[level], e.stamps[level] = v, e.clock


@cfunc
@nogil
@inline
def _updated(e: pointer[Evaluation], f: pointer[Formula]) -> pointer[Formula]:
    if f.stamp != e.stamps[f.level] and f.operation != Operation.TABLE:
        f.stamp = e.stamps[f.level]
        if f.operation < Operation.SUM:
            _work_out_spread(e, f)
        else:
            f.value = _worked_out_number(e, f)
    return f


@cfunc
@nogil
def _work_out_spread(e: pointer[Evaluation], f: pointer[Formula]) -> Status:
    s, x = address(e.spreader), address(f.spread)
    empty_spread(x)
    if f.operation == Operation.BOUND:
        put_member(x, e.bound[f.level], 1)
        return 0
    base = address(_updated(e, f.first).spread)
    f.link.below = s.g.n if f.ceiling == NONE else e.bound[f.ceiling]
    if f.operation == Operation.NARROW:
        if base.members == NULL or base.count:
            narrow(s, x, base, address(_updated(e, f.second).spread), address(f.link))
        return 0
    assert base.members != NULL
    for i in range(base.count):
        v = base.members[i]
        ways: Hash = v < f.link.below
        if f.operation == Operation.WEIGH:
            _bind(e, f.level + 1, v)
            ways = _updated(e, f.second).value
        put_member(x, v, times(address(s.residues), ways, value_at(base.values, v)))
    return spend(s.run, 4 + 2 * base.count)


@cfunc
@nogil
@inline
@exceptval(check=False)
def _sum_of(r: pointer[Residues], x: pointer[Spread]) -> Hash:
    if x.values == NULL:
        return x.count
    total: Hash = 0
    for i in range(x.count):
        total = plus(r, total, x.values[x.members[i]])
    return total


@cfunc
@nogil
@exceptval(-1, check=True)
def _worked_out_number(e: pointer[Evaluation], f: pointer[Formula]) -> Hash:
    r, first = address(e.spreader.residues), _updated(e, f.first)
    if f.operation == Operation.SUM:
        return _sum_of(r, address(first.spread))
    if f.operation == Operation.AT_ROOT:
        return value_at(first.spread.values, e.bound[0])
    if f.operation == Operation.CLIQUES:
        allowed = marks_of(address(e.spreader), address(first.spread))
        return cliques_above(f.cliques, e.bound[f.level], allowed)
    if f.operation == Operation.PRODUCT:
        return times(r, first.value, _updated(e, f.second).value) if first.value else 0
    total = times(r, first.value, f.number)
    return total if f.second == NULL else plus(r, total, _updated(e, f.second).value)


def evaluate_roots(
    e: pointer[Evaluation], f: pointer[Formula], begin: Index, end: Index, table: Hashes
) -> Status:
    """A number goes to the root's place in the table, and a spread to those of the root's arcs."""
    g = e.spreader.g
    for root in range(begin, end):
        _bind(e, 0, root)
        _updated(e, f)
        spend(e.spreader.run, 8)
        if f.operation >= Operation.SUM:
            table[root] = f.value
            continue
        for arc in range(g.first[root], g.first[root + 1]):
            table[arc] = f.spread.values[g.head[arc]]
