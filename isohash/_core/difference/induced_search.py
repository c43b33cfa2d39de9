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
from cython.cimports.isohash._core.difference.induced_search import (
    CellCounts,
    InducedFrame,
    InducedSearch,
)
from cython.cimports.isohash._core.difference.symmetry import list_orbit
from cython.cimports.isohash._core.graph.links import link_count, link_kind, loop_kind
from cython.cimports.isohash._core.runtime.bits import (
    bit_count,
    empty_sets,
    flip_bit,
    has_bit,
    lowest_bit,
    words_for,
)
from cython.cimports.isohash._core.runtime.jobs import give_job
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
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
def _counts(cell: Hashes, words: Index) -> pointer[CellCounts]:
    return cast(pointer[CellCounts], cell + 2 * words)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _write_cell(out: Hashes, cell: Hashes, mask: Hashes, words: Index, adjacent: bint) -> Index:
    """The part of a cell within a pair of sets. Return its smaller side."""
    ours: Index = 0
    theirs: Index = 0
    for k in range(words):
        out[k], out[words + k] = cell[k] & mask[k], cell[words + k] & mask[words + k]
        ours += cast(Index, bit_count(out[k]))
        theirs += cast(Index, bit_count(out[words + k]))
    counts = _counts(out, words)
    counts.size[0], counts.size[1], counts.adjacent = ours, theirs, adjacent
    return min(ours, theirs)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _fill_masks(s: pointer[InducedSearch], v: Index, w: Index, words: Index) -> Index:
    """First those linked to neither, then a pair for each kind of link that both have."""
    masks = s.masks
    i: Index = s.first[v]
    j: Index = s.first[w]
    for k in range(words):
        masks[k], masks[words + k] = ~s.neighbours[v * words + k], ~s.neighbours[w * words + k]
    count: Index = 1
    while i < s.first[v + 1] and j < s.first[w + 1]:
        ours, theirs = cast(cython.uint, s.group_kind[i]), cast(cython.uint, s.group_kind[j])
        for k in range(words):
            masks[2 * count * words + k] = s.group[cast(Work, i) * words + k]
            masks[(2 * count + 1) * words + k] = s.group[cast(Work, j) * words + k]
        count += ours == theirs
        i += ours <= theirs
        j += theirs <= ours
    return count


@cfunc
@nogil
@exceptval(check=False)
@inline
def _split_cells(
    s: pointer[InducedSearch],
    cells: Hashes,
    end: Hashes,
    v: Index,
    w: Index,
    spare: Index,
    words: Index,
) -> Hashes:
    """Write the cells that pairing `v` and `w` leaves, from `end` on, and return where they end.

    Return NULL once the bound has fallen by more than `spare`.
    """
    mask_count = _fill_masks(s, v, w, words)
    out: Hashes = end
    while cells < end:
        counts = _counts(cells, words)
        spare -= min(counts.size[0], counts.size[1])
        for m in range(mask_count):
            smaller = _write_cell(out, cells, s.masks + 2 * m * words, words, counts.adjacent | m)
            spare += smaller
            out += 2 * words + 1 if smaller else 0
        if spare < 0:
            return NULL
        cells += 2 * words + 1
    return out


@cfunc
@nogil
@exceptval(check=False)
def _flood(s: pointer[InducedSearch], cells: Hashes, end: Hashes, side: Index) -> cython.void:
    """Set `reach` to the side's undecided vertices that have a path to the mapping."""
    words = s.words
    reach, unreached = s.reach + side * words, s.reach + 2 * words
    for k in range(words):
        reach[k] = unreached[k] = 0
    while cells < end:
        for k in range(words):
            (reach if _counts(cells, words).adjacent else unreached)[k] |= cells[side * words + k]
        cells += 2 * words + 1
    queue = s.c.orbit
    count: Index = 0
    for k in range(words):
        count = _list_bits(queue, count, reach[k], k)
    while count:
        count -= 1
        around = s.neighbours + s.vertex[side][queue[count]] * words
        for k in range(words):
            found = around[k] & unreached[k]
            reach[k], unreached[k] = reach[k] | found, unreached[k] ^ found
            count = _list_bits(queue, count, found, k)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _list_bits(out: Indices, count: Index, bits: Hash, word: Index) -> Index:
    while bits:
        out[count], count = 64 * word + lowest_bit(bits), count + 1
        bits &= bits - 1
    return count


@cfunc
@nogil
@exceptval(check=False)
def _drop_unreachable(s: pointer[InducedSearch], cells: Hashes, end: Hashes) -> Hashes:
    words, out = s.words, cells
    _flood(s, cells, end, 0)
    _flood(s, cells, end, 1)
    while cells < end:
        smaller = _write_cell(out, cells, s.reach, words, _counts(cells, words).adjacent)
        out += 2 * words + 1 if smaller else 0
        cells += 2 * words + 1
    return out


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
        counts = _counts(cell, words)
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
            if _counts(cell, words).adjacent or not s.c.terms.connected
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
    _counts(cell, s.words).size[side] -= 1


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
        counts, out = _counts(cells, 1), s.screened + count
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
    counts = _counts(cell, s.words)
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
    bit, counts = _first_bit(f.cell + f.side * s.words), _counts(f.cell, s.words)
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
    _counts(f.cell, s.words).size[1 - f.side] += 1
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
            if has_bit(f.cell, s.bit[g.head[arc]]) and _counts(f.cell, s.words).size[1]:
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
            ours = _list_bits(bits, ours, cell[k], k)
        both = ours
        for k in range(s.words):
            both = _list_bits(bits, both, cell[s.words + k], k)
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
            f.end = _drop_unreachable(s, f.cells, f.end)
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
    if s.words == 1:  # so that the compiler drops the loops over words
        end = _split_cells(s, f.cells, f.end, v, w, spare, 1)
    else:
        end = _split_cells(s, f.cells, f.end, v, w, spare, s.words)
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
def _number_bits(s: pointer[InducedSearch]) -> Status:
    """First come the vertices whose links split the others most evenly."""
    a, run = s.c.a, s.c.run
    s.bit, order = indices(run, a.q.g.n), hashes(run, 2 * a.q.g.n)
    for side in range(2):
        begin, count = side * a.q.split, a.q.g.n - a.q.split if side else a.q.split
        for i in range(count):
            gap: Index = count - 2 * link_count(a.q.g, begin + i)
            order[i] = keyed(max(gap, -gap), begin + i)
        sort_items(run, order, count, order + count, BY_KEY)
        s.vertex[side] = indices(run, count)
        for i in range(count):
            s.vertex[side][i], s.bit[payload_of(order[i])] = payload_of(order[i]), i


@cfunc
@nogil
@exceptval(check=False)
def _link_class(c: pointer[Common], arc: Index) -> cython.uint:
    on_ring: bint = c.terms.on_ring != NULL and c.terms.on_ring[arc]
    return 2 * cast(cython.uint, link_kind(c.a.q.g, arc)) + on_ring


@cfunc
@nogil
def _group_links(s: pointer[InducedSearch]) -> Status:
    g, run, words = s.c.a.q.g, s.c.run, s.words
    most: Work = 2 * g.n if g.kind == NULL else g.first[g.n]
    s.neighbours, s.group = empty_sets(run, g.n, words), empty_sets(run, most, words)
    s.first, s.group_kind = filled(run, g.n + 1, 0), indices(run, most)
    row = hashes(run, 2 * g.largest_degree)
    count: Index = 0
    for v in range(g.n):
        for i in range(link_count(g, v)):
            row[i] = keyed(_link_class(s.c, g.first[v] + i), g.head[g.first[v] + i])
        sort_items(run, row, link_count(g, v), row + g.largest_degree, BY_KEY)
        for i in range(link_count(g, v)):
            count += i == 0 or key_of(row[i]) != key_of(row[i - 1])
            s.group_kind[count - 1] = key_of(row[i])
            flip_bit(s.group + cast(Work, count - 1) * words, s.bit[payload_of(row[i])])
            flip_bit(s.neighbours + v * words, s.bit[payload_of(row[i])])
        s.first[v + 1] = count


@cfunc
@nogil
def _first_cells(s: pointer[InducedSearch], cells: Hashes) -> Hashes:
    """By colour and loop, without the pins. Return where they end."""
    a, g, words, end = s.c.a, s.c.a.q.g, s.words, cells
    leaders = indices(a.run, g.n)
    for v in range(g.n):
        at: Index = 0
        count: Index = cast(Index, (end - cells) // (2 * words + 1))
        while at < count and (
            g.colour[leaders[at]] != g.colour[v] or loop_kind(g, leaders[at]) != loop_kind(g, v)
        ):
            at += 1
        spend(a.run, at)
        if not a.q.pinned[v] and (v < a.q.split or at < count):
            if at == count:
                memset(end, 0, (2 * words + 1) * sizeof(Hash))
                leaders[at], end = v, end + 2 * words + 1
            cell = cells + at * (2 * words + 1)
            flip_bit(cell + (words if v >= a.q.split else 0), s.bit[v])
            _counts(cell, words).size[v >= a.q.split] += 1
    return end


@cfunc
@nogil
def _new_induced_search(c: pointer[Common]) -> pointer[InducedSearch]:
    a, run, most = c.a, c.run, max(c.a.q.split, c.a.q.g.n - c.a.q.split)
    s = cast(pointer[InducedSearch], zeroed(run, sizeof(InducedSearch)))
    s.c, s.words = c, max(1, words_for(most))
    sparse: bint = a.q.g.first[a.q.g.n] < 4 * a.q.g.n
    s.floods = sparse and c.terms.connected
    s.takes_leaves = sparse and a.q.relations.our_count == 0 and c.listed == NULL
    s.takes_leaves &= c.judge == NULL and c.terms.on_ring == NULL and c.terms.costs == NULL
    s.frames = cast(pointer[InducedFrame], zeroed(run, (a.q.split + 1) * sizeof(InducedFrame)))
    _number_bits(s)
    _group_links(s)
    s.masks, s.reach = (
        hashes(run, 2 * s.words * (a.q.g.largest_degree + 2)),
        hashes(run, 3 * s.words),
    )
    s.cells = hashes(
        run, (cast(Work, a.q.split + 3) * (a.q.split + 3) // 2 + a.q.split) * (2 * s.words + 1)
    )
    return s


@cfunc
@nogil
def _start_from_pins(s: pointer[InducedSearch]) -> Status:
    a, f = s.c.a, s.frames
    f.cells, f.end = s.cells, _first_cells(s, s.cells)
    for v in range(a.q.split):
        if a.q.pinned[v]:
            enter_pair(s.c, v, a.mate[v])
            f.cells, f.end = f.end, _split_cells(s, f.cells, f.end, v, a.mate[v], a.q.g.n, s.words)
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
    return _new_induced_search(clone_common(cast(pointer[InducedSearch], state).c, run))


def search_induced(c: pointer[Common]) -> Status:
    """The pins must be a common induced subgraph."""
    s = _new_induced_search(c)
    s.is_leader = True
    return search_together(c, _work_on_induced, _clone_induced_search, s)
