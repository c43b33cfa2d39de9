"""Passes the ways of one pattern vertex along a link to the next, reading as few rows as it can."""

import cython
from cython import NULL, address, bint, cast, cfunc, declare, exceptval, inline, nogil, pointer
from cython.cimports.isohash._core.graph.links import seek
from cython.cimports.isohash._core.homomorphisms.ranking import Ranked
from cython.cimports.isohash._core.homomorphisms.residues import Residues, plus, times
from cython.cimports.isohash._core.homomorphisms.spreads import (
    Passage,
    Spread,
    Spreader,
    put_member,
    value_at,
)
from cython.cimports.isohash._core.runtime.bits import empty_sets
from cython.cimports.isohash._core.runtime.memory import prefetch
from cython.cimports.isohash._core.runtime.run import filled, indices, spend
from cython.cimports.isohash._core.runtime.types import (
    UNCACHED_COUNT,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.runtime.wide import (
    Marks,
    clear_marks,
    mark_words,
    select_marked,
    set_marks,
)

_COST_OF_A_ROW = declare(Work, 12)  # beside its arcs


def start_spread(s: pointer[Spreader], x: pointer[Spread], most: Index, has_values: bint) -> Status:
    x.members, x.marks = indices(s.run, most + 1), cast(Marks, filled(s.run, mark_words(s.g.n), 0))
    if has_values:
        x.values = empty_sets(s.run, s.g.n, 1)


def empty_spread(x: pointer[Spread]) -> cython.void:
    if x.is_marked:
        clear_marks(x.marks, x.members, x.count)
    if x.values != NULL:
        for i in range(x.count):
            x.values[x.members[i]] = 0
    x.count, x.is_marked, x.rows = 0, False, -1


def marks_of(s: pointer[Spreader], x: pointer[Spread]) -> Marks:
    if x.is_marked or x.marks == NULL:
        return x.marks
    x.is_marked = True
    if x.members != NULL:
        set_marks(x.marks, x.members, x.count)
        return x.marks
    for v in range(s.g.n):
        set_marks(x.marks, address(v), x.values[v] != 0)
    return x.marks


@cfunc
@nogil
@exceptval(check=False)
def _measure_rows(g: pointer[Ranked], x: pointer[Spread]) -> cython.void:
    if x.rows < 0:
        x.rows = x.higher_rows = _COST_OF_A_ROW * x.count
        for i in range(x.count):
            v = x.members[i]
            x.rows += g.first[v + 1] - g.first[v]
            x.higher_rows += g.first[v + 1] - g.higher[v]


@cfunc
@nogil
@inline
@exceptval(check=False)
def _add_ways(r: pointer[Residues], x: pointer[Spread], v: Index, ways: Hash) -> cython.void:
    """A spread without values gets each member once at most."""
    if x.values == NULL:
        put_member(x, v, ways)
    else:
        old = x.values[v]
        x.members[x.count], x.values[v] = v, plus(r, old, ways)
        x.count += (old == 0) & (ways != 0)


@cfunc
@nogil
@inline
@exceptval(check=False)
def _prefetch_row(g: pointer[Ranked], x: pointer[Spread], i: Index, starts: Indices) -> cython.void:
    if g.n > UNCACHED_COUNT and i + 8 < x.count:
        prefetch(starts + x.members[i + 8])
        prefetch(g.head + starts[x.members[i + 3]])


@cfunc
@nogil
@inline
@exceptval(check=False)
def _row_end(g: pointer[Ranked], v: Index, below: Index) -> Index:
    end = g.first[v + 1]
    return (
        end if below == g.n else seek(g.head, g.first[v] if below <= v else g.higher[v], end, below)
    )


@cfunc
@nogil
def _push_to_all(
    s: pointer[Spreader], x: pointer[Spread], source: pointer[Spread], link: pointer[Passage]
) -> Status:
    g, head, along = s.g, s.g.head, link.along
    r, sums = s.residues, x[0]  # copies, which the compiler can keep in registers
    for i in range(source.count):
        v = source.members[i]
        _prefetch_row(g, source, i, g.first)
        ways, begin, end = value_at(source.values, v), g.first[v], _row_end(g, v, link.below)
        for arc in range(begin, end):
            passed = ways if along == NULL else times(address(r), ways, along[arc])
            _add_ways(address(r), address(sums), head[arc], passed)
        spend(s.run, 4 + end - begin)
    s.residues, x.count = r, sums.count


@cfunc
@nogil
@inline
@exceptval(check=False)
def _gathered(
    s: pointer[Spreader], source: pointer[Spread], against: Hashes, begin: Index, hits: Index
) -> Hash:
    """From the source's members that `places` lists in a row."""
    if source.values == NULL and against == NULL:
        return hits
    r, total = address(s.residues), cast(Hash, 0)
    for hit in range(hits):
        arc: Index = begin + s.places[hit]
        ways = value_at(source.values, s.g.head[arc])
        total = plus(r, total, ways if against == NULL else times(r, ways, against[arc]))
    return total


@cfunc
@nogil
def _push(
    s: pointer[Spreader],
    x: pointer[Spread],
    base: pointer[Spread],
    source: pointer[Spread],
    link: pointer[Passage],
    starts: Indices,
) -> Status:
    """Along the source's rows, from `starts` on. A spread with itself needs only the higher."""
    g, marks, r = s.g, marks_of(s, base), address(s.residues)
    both_ways: bint = starts == g.higher and _is_mutual(base, source, link, g.n)
    for i in range(source.count):
        v = source.members[i]
        _prefetch_row(g, source, i, starts)
        ways, begin = value_at(source.values, v), starts[v]
        length: Index = max(0, _row_end(g, v, link.below) - begin)
        hits = select_marked(s.wide, g.head + begin, length, marks, s.places)
        for hit in range(hits):
            arc: Index = begin + s.places[hit]
            passed = ways if link.along == NULL else times(r, ways, link.along[arc])
            _add_ways(r, x, g.head[arc], passed)
        if both_ways:
            _add_ways(r, x, v, _gathered(s, source, link.against, begin, hits))
        spend(s.run, 4 + hits + (length >> 1))


@cfunc
@nogil
def _pull(
    s: pointer[Spreader],
    x: pointer[Spread],
    base: pointer[Spread],
    source: pointer[Spread],
    link: pointer[Passage],
    starts: Indices,
) -> Status:
    """Along the base's rows, from `starts` on."""
    g, marks = s.g, marks_of(s, source)
    for i in range(base.count):
        v = base.members[i]
        if v < link.below:
            length: Index = g.first[v + 1] - starts[v]
            hits = select_marked(s.wide, g.head + starts[v], length, marks, s.places)
            if hits:
                _add_ways(
                    address(s.residues), x, v, _gathered(s, source, link.against, starts[v], hits)
                )
            spend(s.run, 4 + hits + (length >> 1))


@cfunc
@nogil
@inline
@exceptval(check=False)
def _is_mutual(
    base: pointer[Spread], source: pointer[Spread], link: pointer[Passage], n: Index
) -> bint:
    return base == source and link.below == n


@cfunc
@nogil
def _pass_between(
    s: pointer[Spreader],
    x: pointer[Spread],
    base: pointer[Spread],
    source: pointer[Spread],
    link: pointer[Passage],
) -> Status:
    """Each link is in the higher part of the row of its lower end, so hubs' rows can be spared."""
    g = s.g
    if _is_mutual(base, source, link, g.n):
        return _push(s, x, base, source, link, g.higher)
    _measure_rows(g, base)
    _measure_rows(g, source)
    if base.higher_rows + source.higher_rows < min(base.rows, source.rows):
        _push(s, x, base, source, link, g.higher)
        return _pull(s, x, base, source, link, g.higher)
    if source.rows <= base.rows:
        return _push(s, x, base, source, link, g.first)
    return _pull(s, x, base, source, link, g.first)


def narrow(
    s: pointer[Spreader],
    x: pointer[Spread],
    base: pointer[Spread],
    source: pointer[Spread],
    link: pointer[Passage],
) -> Status:
    """`x` gets the base's values, times the sums of the source's over the linked vertices."""
    assert source.members != NULL
    if base.members == NULL:
        _push_to_all(s, x, source, link)
    else:
        _pass_between(s, x, base, source, link)
    if base.values == NULL and link.power == 1:
        return 0
    count, x.count = x.count, 0
    for i in range(count):
        v = x.members[i]
        value, passed = value_at(base.values, v), value_at(x.values, v)
        for _ in range(link.power):
            value = times(address(s.residues), value, passed)
        put_member(x, v, value)
    spend(s.run, count)
