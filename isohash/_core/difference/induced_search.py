"""The largest common induced subgraph, by McSplit (McCreesh, Prosser and Trimble) on bit sets.

No mapping takes more from a cell than its smaller side, which gives the bound.
"""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    exceptval,
    inline,
    nogil,
    p_char,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.common import (
    Common,
    clone_common,
    enter_pair,
    has_more_work,
    is_asked_to_share,
    leave_pair,
    may_be_cheapest,
    offer_mapping,
    open_ring_end,
    pair_place,
    search_together,
    take_pairs,
    word_pairs,
)
from cython.cimports.isohash._core.difference.induced_cells import (
    InducedFrame,
    InducedSearch,
    counts_of,
    drop_unreachable,
    first_cells,
    list_bits,
    new_induced_search,
    split_cells,
)
from cython.cimports.isohash._core.difference.symmetry import list_orbit
from cython.cimports.isohash._core.runtime.bits import (
    bit_count,
    flip_bit,
    has_bit,
    lowest_bit,
)
from cython.cimports.isohash._core.runtime.jobs import give_job
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.run import Run, spend
from cython.cimports.isohash._core.runtime.sorting import (
    key_of,
    keyed,
    payload_of,
)
from cython.cimports.isohash._core.runtime.types import (
    NONE,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.string import memcpy, memset

_BARRED = declare(cython.uint, 1 << 30)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _choose_cell(s: pointer[InducedSearch], cells: Hashes, end: Hashes, bound: Indices) -> Hashes:
    """One with few vertices, or NULL. It also sums the bound, and all without a branch."""
    least: Hash = keyed(_BARRED, 0)
    unfit: Index = _BARRED if s.c.terms.connected and s.c.size else 0
    total, cell, words = s.c.size, cells, s.words
    while cell < end:
        counts = counts_of(cell, words)
        smaller: Index = min(counts.size[0], counts.size[1])
        score: Index = counts.size[0] + counts.size[1] + 2 * smaller
        score |= ((smaller - 1) & _BARRED) | ((counts.adjacent - 1) & unfit)
        least = min(least, keyed(score, cast(Index, cell - cells)))
        total += smaller
        cell += 2 * words + 1
    bound[0] = total
    return cells + payload_of(least) if key_of(least) < _BARRED else NULL


@cfunc
@nogil
@exceptval(check=False)
@inline
def _first_bit(bits: Hashes) -> Index:
    k: Index = 0
    while bits[k] == 0:
        k += 1
    return 64 * k + lowest_bit(bits[k])


@cfunc
@nogil
@exceptval(check=False)
def _lone_vertex(s: pointer[InducedSearch], cell: Hashes, side: Index) -> Index:
    """The bit of one that has no undecided neighbour, or NONE. `reach` holds the undecided."""
    words, undecided = s.words, s.reach + side * s.words
    for k in range(words):
        bits = cell[side * words + k]
        while bits:
            bit: Index = 64 * k + lowest_bit(bits)
            around, linked = s.neighbours + s.vertex[side][bit] * words, cast(Hash, 0)
            for other in range(words):
                linked |= around[other] & undecided[other]
            if not linked:
                return bit
            bits &= bits - 1
    return NONE


@cfunc
@nogil
def _take_lone_pair(s: pointer[InducedSearch], cells: Hashes, end: Hashes) -> bint:
    """Two such vertices of one cell split nothing, so some largest mapping pairs them."""
    words, cell = s.words, cells
    memset(s.reach, 0, 2 * words * sizeof(Hash))
    while cell < end:
        for k in range(2 * words):
            s.reach[k] |= cell[k]
        cell += 2 * words + 1
    cell = cells
    while cell < end:
        ours: Index = (
            _lone_vertex(s, cell, 0)
            if counts_of(cell, words).adjacent or not s.c.terms.connected
            else NONE
        )
        theirs: Index = NONE if ours == NONE else _lone_vertex(s, cell, 1)
        if theirs != NONE:
            _remove(s, cell, 0, ours)
            _remove(s, cell, 1, theirs)
            enter_pair(s.c, s.vertex[0][ours], s.vertex[1][theirs])
            return True
        cell += 2 * words + 1
    return False


@cfunc
@nogil
@exceptval(check=False)
@inline
def _remove(s: pointer[InducedSearch], cell: Hashes, side: Index, bit: Index) -> cython.void:
    flip_bit(cell + side * s.words, bit)
    counts_of(cell, s.words).size[side] -= 1


@cfunc
@nogil
@exceptval(check=False)
@inline
def _promising(
    s: pointer[InducedSearch], cells: Hashes, end: Hashes, side: Index, v: Index, bits: Hash
) -> Hash:
    """The partners that pass the bound if adjacency alone splits the cells. For one word."""
    count: Index = 0
    needed: Index = s.c.best - s.c.size
    while cells < end:
        counts, out = counts_of(cells, 1), s.screened + count
        out.linked = cast(Index, bit_count(cells[side] & s.neighbours[v]))
        out.unlinked = counts.size[side] - out.linked
        out.others, out.other_count = cells[1 - side], counts.size[1 - side]
        count += counts.size[side] != 0
        cells += 3
    left = bits
    while left:
        around = s.neighbours[s.vertex[1 - side][lowest_bit(left)]]
        total: Index = 0
        for i in range(count):
            cell = s.screened + i
            near: Index = cast(Index, bit_count(cell.others & around))
            total += min(cell.linked, near) + min(cell.unlinked, cell.other_count - near)
        bits ^= (left & -left) if total < needed else 0
        left &= left - 1
    return bits


@cfunc
@nogil
@exceptval(check=False)
@inline
def _branching_side(s: pointer[InducedSearch], cell: Hashes) -> Index:
    """The smaller. But a listing would repeat itself for each vertex in an orbit of ours."""
    counts = counts_of(cell, s.words)
    if (
        s.c.listed != NULL
        and list_orbit(s.c.symmetry, s.vertex[0][_first_bit(cell)], s.c.orbit) > 1
    ):
        return 1
    return counts.size[1] < counts.size[0]


@cfunc
@nogil
@inline
def _take_vertex(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> Status:
    """From the frame's cell. It also counts out the partner, whichever that will be."""
    f.side = _branching_side(s, f.cell)
    bit, counts = _first_bit(f.cell + f.side * s.words), counts_of(f.cell, s.words)
    _remove(s, f.cell, f.side, bit)
    spend(s.c.run, (counts.size[1 - f.side] + 1) * (f.end - f.cells))
    counts.size[1 - f.side] -= 1
    f.vertex, f.word, f.untried = s.vertex[f.side][bit], 0, f.cell[(1 - f.side) * s.words]
    if s.words == 1:
        f.untried = _promising(s, f.cells, f.end, f.side, f.vertex, f.untried)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _drop_vertex(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> cython.void:
    """It has had all its partners, so no better mapping holds it or any other of its orbit."""
    c = s.c
    counts_of(f.cell, s.words).size[1 - f.side] += 1
    if c.symmetry != NULL:
        for i in range(1, list_orbit(c.symmetry, f.vertex, c.orbit)):
            if has_bit(f.cell + f.side * s.words, s.bit[c.orbit[i]]):
                _remove(s, f.cell, f.side, s.bit[c.orbit[i]])
    f.vertex = NONE


@cfunc
@nogil
@inline
def _arrive(c: pointer[Common], f: pointer[InducedFrame]) -> Status:
    c.run.candidates += 1
    f.size, f.vertex, f.is_given = c.size, NONE, False
    if c.size > c.best:
        offer_mapping(c, c.size)


@cfunc
@nogil
@exceptval(check=False)
def _follow_open_ring(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> bint:
    """If a ring has been begun, choose a cell that goes on with it. False if there is none."""
    v, g = open_ring_end(s.c), s.c.a.q.g
    if v == NONE:
        return True
    for arc in range(g.first[v], g.first[v + 1]):
        f.cell = f.cells
        while f.cell < f.end and s.c.terms.on_ring[arc]:
            if has_bit(f.cell, s.bit[g.head[arc]]) and counts_of(f.cell, s.words).size[1]:
                return True
            f.cell += 2 * s.words + 1
    return False


@cfunc
@nogil
def _may_cost_less_in_cells(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> bint:
    c, cell, bits = s.c, f.cells, s.c.orbit
    count: Index = 0
    while cell < f.end:
        ours: Index = 0
        for k in range(s.words):
            ours = list_bits(bits, ours, cell[k], k)
        both = ours
        for k in range(s.words):
            both = list_bits(bits, both, cell[s.words + k], k)
        for i in range(ours if both > ours else 0):
            row = c.terms.costs + pair_place(c, s.vertex[0][bits[i]], s.c.a.q.split)
            c.least[count] = INFINITY
            for j in range(ours, both):
                c.least[count] = min(c.least[count], row[s.vertex[1][bits[j]] - c.a.q.split])
            count += c.least[count] < INFINITY
        c.run.work += cast(Work, ours) * (both - ours)
        cell += 2 * s.words + 1
    return c.size < c.terms.least_size and may_be_cheapest(c, count)


@cfunc
@nogil
@inline
def _choose_vertex(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> bint:
    """False if the bound rules out all that is left."""
    c = s.c
    while c.run.work < c.until:
        if s.floods and c.size:
            f.end = drop_unreachable(s, f.cells, f.end)
        f.cell = _choose_cell(s, f.cells, f.end, address(f.bound))
        if f.cell == NULL or f.bound <= c.best:
            break
        if c.terms.on_ring != NULL and not _follow_open_ring(s, f):
            break
        if c.terms.minimises and not _may_cost_less_in_cells(s, f):
            break
        if s.words > 1 and (s.floods or s.takes_leaves):  # both read each free vertex's row
            spend(c.run, (f.bound - c.size) * s.words)
        if not (s.takes_leaves and _take_lone_pair(s, f.cells, f.end)):
            _take_vertex(s, f)
            return True
        _arrive(c, f)
    return False


@cfunc
@nogil
@exceptval(check=False)
@inline
def _next_partner(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> Index:
    """One from each orbit on the cell's other side, and then NONE."""
    c = s.c
    while f.untried == 0:
        f.word += 1
        if f.word == s.words:
            return NONE
        f.untried = f.cell[(1 - f.side) * s.words + f.word]
    w = s.vertex[1 - f.side][64 * f.word + lowest_bit(f.untried)]
    f.untried &= f.untried - 1
    if c.symmetry != NULL:
        for i in range(1, list_orbit(c.symmetry, w, c.orbit)):
            if s.bit[c.orbit[i]] >> 6 == f.word:
                f.untried &= ~(cast(Hash, 1) << (s.bit[c.orbit[i]] & 63))
    return w


@cfunc
@nogil
@inline
def _try_partner(s: pointer[InducedSearch], f: pointer[InducedFrame], partner: Index) -> bint:
    """Enter the pair and lay out the next frame's cells, unless that is of no use."""
    v, w = (partner if f.side else f.vertex), (f.vertex if f.side else partner)
    others, spare = f.cell + (1 - f.side) * s.words, f.bound - s.c.best - 1
    flip_bit(others, s.bit[partner])
    end = split_cells(s, f.cells, f.end, v, w, spare)
    flip_bit(others, s.bit[partner])
    if end == NULL:
        return False
    f[1].cells, f[1].end = f.end, end
    if enter_pair(s.c, v, w):
        return True
    leave_pair(s.c)
    return False


@cfunc
@nogil
@inline
def _enter_child(s: pointer[InducedSearch], f: pointer[InducedFrame]) -> bint:
    c = s.c
    while f.vertex != NONE or _choose_vertex(s, f):
        while f.bound > c.best and c.run.work < c.until:
            partner = _next_partner(s, f)
            if partner == NONE:
                break
            if _try_partner(s, f, partner):
                return True
        _drop_vertex(s, f)
    return False


@cfunc
@nogil
def _give_frame(s: pointer[InducedSearch], current: pointer[InducedFrame]) -> Status:
    """The first that is still ours, as its pairs, itself and its cells."""
    c, f = s.c, s.frames
    while f < current and f.is_given:
        f += 1
    if f < current:
        word_pairs(c, f.size)
        size: Work = (f.end - f.cells) * sizeof(Hash)
        reserve(c.job, (sizeof(InducedFrame) + size) // sizeof(Index))
        room = cast(p_char, c.job.items + c.job.length)
        memcpy(room, f, sizeof(InducedFrame))
        memcpy(room + sizeof(InducedFrame), f.cells, size)
        c.job.length += (sizeof(InducedFrame) + size) // sizeof(Index)
        f.is_given = True
        give_job(c.run, 0, c.job, 0)


@cfunc
@nogil
def _take_frame(s: pointer[InducedSearch]) -> Status:
    words, f = cast(p_char, take_pairs(s.c)), s.frames
    memcpy(f, words, sizeof(InducedFrame))
    f.cell, f.end, f.cells = s.cells + (f.cell - f.cells), s.cells + (f.end - f.cells), s.cells
    memcpy(f.cells, words + sizeof(InducedFrame), (f.end - f.cells) * sizeof(Hash))


@cfunc
@nogil
def _extend_induced(s: pointer[InducedSearch]) -> Status:
    """From the first frame on."""
    c, f = s.c, s.frames
    while True:
        if is_asked_to_share(c):
            _give_frame(s, f)
        if not f.is_given and _enter_child(s, f):
            f += 1
            _arrive(c, f)
        elif f == s.frames:
            return 0
        else:
            f -= 1
            while c.size > f.size:
                leave_pair(c)


@cfunc
@nogil
def _start_from_pins(s: pointer[InducedSearch]) -> Status:
    a, f = s.c.a, s.frames
    f.cells, f.end = s.cells, first_cells(s, s.cells)
    for v in range(a.q.split):
        if a.q.pinned[v]:
            enter_pair(s.c, v, a.mate[v])
            f.cells, f.end = f.end, split_cells(s, f.cells, f.end, v, a.mate[v], a.q.g.n)
    _arrive(s.c, f)


@cfunc
@nogil
def _work_on_induced(state: cython.p_void) -> Status:
    s = cast(pointer[InducedSearch], state)
    if s.is_leader:
        _start_from_pins(s)
        _extend_induced(s)
    while has_more_work(s.c):
        _take_frame(s)
        _extend_induced(s)


@cfunc
@nogil
def _clone_induced_search(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    return new_induced_search(clone_common(cast(pointer[InducedSearch], state).c, run))


def search_induced(c: pointer[Common]) -> Status:
    """The pins must be a common induced subgraph."""
    s = new_induced_search(c)
    s.is_leader = True
    return search_together(c, _work_on_induced, _clone_induced_search, s)
