"""Counts cliques on small bit sets, by branching on a pivot and adding binomials.

A pivot is linked to all that is chosen after it, so a clique may hold it or not (Jain and
Seshadhri).
"""

import cython
from cython import NULL, address, bint, cast, cfunc, exceptval, inline, nogil, pointer, sizeof
from cython.cimports.isohash._core.homomorphisms.cliques import LARGEST_CLIQUE, Cliques
from cython.cimports.isohash._core.homomorphisms.ranking import Ranked
from cython.cimports.isohash._core.homomorphisms.residues import Residues, plus
from cython.cimports.isohash._core.runtime.bits import count_bits, flip_bit, lowest_bit, words_for
from cython.cimports.isohash._core.runtime.memory import prefetch
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import keyed, payload_of
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Indices, Status, Work
from cython.cimports.isohash._core.runtime.wide import (
    SPARE_PLACES,
    Marks,
    clear_marks,
    count_common,
    mark_words,
    select_marked,
    set_marks,
)
from cython.cimports.libc.string import memset


@cfunc
@nogil
def _table_binomials(c: pointer[Cliques]) -> Status:
    width: Work = c.size + 1
    residues = Residues(modulus=c.residues.modulus, wrapped=False)
    c.binomials = cast(Hashes, zeroed(c.run, (c.g.degeneracy + 1) * width * sizeof(Hash)))
    c.exact_below, c.binomials[0] = filled(c.run, width, c.g.degeneracy + 1), 1
    for n in range(1, c.g.degeneracy + 1):
        row = c.binomials + n * width
        row[0] = 1
        for k in range(1, width):
            residues.wrapped = c.exact_below[k - 1] < n
            row[k] = plus(address(residues), row[k - width - 1], row[k - width])
            if residues.wrapped:
                c.exact_below[k] = min(c.exact_below[k], n)


def new_cliques(
    run: pointer[Run], g: pointer[Ranked], residues: pointer[Residues], size: Index, wide: bint
) -> pointer[Cliques]:
    assert 2 <= size <= LARGEST_CLIQUE
    c, words = cast(pointer[Cliques], zeroed(run, sizeof(Cliques))), words_for(g.degeneracy)
    c.run, c.g, c.residues, c.size, c.wide = run, g, residues, size, wide
    c.members, c.places = indices(run, g.degeneracy), indices(run, g.degeneracy + SPARE_PLACES)
    c.marks, c.bit = cast(Marks, filled(run, mark_words(g.n), 0)), indices(run, g.n)
    c.rows, c.sets = hashes(run, cast(Work, g.degeneracy) * words), hashes(run, size * words)
    _table_binomials(c)
    return c


@cfunc
@nogil
@inline
@exceptval(check=False)
def _binomial(c: pointer[Cliques], n: Index, k: Index) -> Hash:
    if n >= c.exact_below[k]:
        c.residues.wrapped = True
    return c.binomials[cast(Work, n) * (c.size + 1) + k]


@cfunc
@nogil
@inline
@exceptval(check=False)
def _link_ends(c: pointer[Cliques], among: Hashes, words: Index, pivot: Indices) -> Work:
    """Twice the links in the set. `pivot` gets the member with the most."""
    ends: Work = 0
    most: Hash = 0
    for word in range(words):
        left = among[word]
        while left:
            v: Index = 64 * word + lowest_bit(left)
            links = count_common(c.wide, among, c.rows + cast(Work, v) * words, words)
            ends, most, left = ends + links, max(most, keyed(links, v)), left & (left - 1)
    pivot[0] = payload_of(most)
    return ends


@cfunc
@nogil
@inline
@exceptval(check=False)
def _choose_pivot(c: pointer[Cliques], among: Hashes, pivot: Indices) -> Work:
    """As `_link_ends`, whose loops the compiler drops for a fixed number of words."""
    if c.words == 1:
        return _link_ends(c, among, 1, pivot)
    if c.words == 2:
        return _link_ends(c, among, 2, pivot)
    return _link_ends(c, among, c.words, pivot)


@cfunc
@nogil
@inline
@exceptval(-1, check=True)
def _count_strangers(
    c: pointer[Cliques], among: Hashes, pivot: Index, wanted: Index, pivots: Index
) -> Hash:
    """The cliques with a member that is not linked to the pivot. These leave the set."""
    words, inner, total = c.words, among + c.words, cast(Hash, 0)
    for word in range(words):
        strangers = among[word] & ~c.rows[cast(Work, pivot) * words + word]
        while strangers:
            v: Index = 64 * word + lowest_bit(strangers)
            strangers &= strangers - 1
            flip_bit(among, v)
            for i in range(words):
                inner[i] = among[i] & c.rows[cast(Work, v) * words + i]
            total = plus(c.residues, total, _count_cliques(c, inner, wanted - 1, pivots))
    return total


@cfunc
@nogil
@exceptval(-1, check=True)
def _count_cliques(c: pointer[Cliques], among: Hashes, wanted: Index, pivots: Index) -> Hash:
    """The ways to choose two or more from the pivots so far and a clique in the set."""
    total: Hash = 0
    pivot: Index = 0
    while True:
        count: Work = count_bits(among, 0, c.words)
        if count + pivots < wanted:
            return total
        ends = _choose_pivot(c, among, address(pivot))
        spend(c.run, 4 + count * c.words)
        if ends == count * (count - 1):
            return plus(c.residues, total, _binomial(c, cast(Index, count) + pivots, wanted))
        if wanted == 2:
            return plus(c.residues, total, _binomial(c, pivots, 2) + pivots * count + ends // 2)
        flip_bit(among, pivot)
        total = plus(c.residues, total, _count_strangers(c, among, pivot, wanted, pivots))
        pivots += 1


@cfunc
@nogil
@inline
@exceptval(check=False)
def _higher_among(c: pointer[Cliques], v: Index, marks: Marks) -> Index:
    g = c.g
    c.run.work += 4 + ((g.first[v + 1] - g.higher[v]) >> 1)
    return select_marked(
        c.wide, g.head + g.higher[v], g.first[v + 1] - g.higher[v], marks, c.places
    )


@cfunc
@nogil
@exceptval(check=False)
def _fill_rows(c: pointer[Cliques], count: Index) -> cython.void:
    """And the first set, with all members."""
    words = c.words = words_for(count)
    memset(c.rows, 0, cast(Work, count) * words * sizeof(Hash))
    memset(c.sets, 0, words * sizeof(Hash))
    for i in range(count):
        c.bit[c.members[i]] = i
        flip_bit(c.sets, i)
    for i in range(count - 1):
        row = c.g.head + c.g.higher[c.members[i]]
        for hit in range(_higher_among(c, c.members[i], c.marks)):
            j = c.bit[row[c.places[hit]]]
            flip_bit(c.rows + cast(Work, i) * words, j)
            flip_bit(c.rows + cast(Work, j) * words, i)


@cfunc
@nogil
@exceptval(check=False)
def _gather_members(c: pointer[Cliques], v: Index, allowed: Marks) -> Index:
    g, row = c.g, c.g.head + c.g.higher[v]
    count: Index = g.first[v + 1] - g.higher[v] if allowed == NULL else _higher_among(c, v, allowed)
    for i in range(count):
        c.members[i] = row[i if allowed == NULL else c.places[i]]
        prefetch(g.head + g.higher[c.members[i]])
    return count


def cliques_above(c: pointer[Cliques], v: Index, allowed: Marks) -> Hash:
    """`allowed` is NULL for all vertices."""
    count, total = _gather_members(c, v, allowed), cast(Hash, 0)
    if count < c.size:
        return 0
    set_marks(c.marks, c.members, count)
    if c.size == 2:
        for i in range(count - 1):
            total += _higher_among(c, c.members[i], c.marks)
    else:
        _fill_rows(c, count)
        total = _count_cliques(c, c.sets, c.size, 0)
    clear_marks(c.marks, c.members, count)
    spend(c.run, count)
    return total
