"""The cells of a search for a common induced subgraph: how they start, split and shrink."""

import cython
from cython import (
    NULL,
    bint,
    cast,
    cfunc,
    exceptval,
    inline,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.common import (
    Common,
)
from cython.cimports.isohash._core.difference.induced_cells import (
    CellCounts,
    InducedFrame,
    InducedSearch,
)
from cython.cimports.isohash._core.graph.links import link_count, link_kind, loop_kind
from cython.cimports.isohash._core.runtime.bits import (
    bit_count,
    empty_sets,
    flip_bit,
    lowest_bit,
    words_for,
)
from cython.cimports.isohash._core.runtime.run import filled, hashes, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import (
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.libc.string import memset


def counts_of(cell: Hashes, words: Index) -> pointer[CellCounts]:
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
    counts = counts_of(out, words)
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
def _split_in_words(
    s: pointer[InducedSearch],
    cells: Hashes,
    end: Hashes,
    v: Index,
    w: Index,
    spare: Index,
    words: Index,
) -> Hashes:
    mask_count = _fill_masks(s, v, w, words)
    out: Hashes = end
    while cells < end:
        counts = counts_of(cells, words)
        spare -= min(counts.size[0], counts.size[1])
        for m in range(mask_count):
            smaller = _write_cell(out, cells, s.masks + 2 * m * words, words, counts.adjacent | m)
            spare += smaller
            out += 2 * words + 1 if smaller else 0
        if spare < 0:
            return NULL
        cells += 2 * words + 1
    return out


def split_cells(
    s: pointer[InducedSearch], cells: Hashes, end: Hashes, v: Index, w: Index, spare: Index
) -> Hashes:
    """Write the cells that pairing `v` and `w` leaves, from `end` on, and return where they end.

    Return NULL once the bound has fallen by more than `spare`.
    """
    if s.words == 1:  # so that the compiler drops the loops over words
        return _split_in_words(s, cells, end, v, w, spare, 1)
    return _split_in_words(s, cells, end, v, w, spare, s.words)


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
            (reach if counts_of(cells, words).adjacent else unreached)[k] |= cells[side * words + k]
        cells += 2 * words + 1
    queue = s.c.orbit
    count: Index = 0
    for k in range(words):
        count = list_bits(queue, count, reach[k], k)
    while count:
        count -= 1
        around = s.neighbours + s.vertex[side][queue[count]] * words
        for k in range(words):
            found = around[k] & unreached[k]
            reach[k], unreached[k] = reach[k] | found, unreached[k] ^ found
            count = list_bits(queue, count, found, k)


def list_bits(out: Indices, count: Index, bits: Hash, word: Index) -> Index:
    while bits:
        out[count], count = 64 * word + lowest_bit(bits), count + 1
        bits &= bits - 1
    return count


def drop_unreachable(s: pointer[InducedSearch], cells: Hashes, end: Hashes) -> Hashes:
    words, out = s.words, cells
    _flood(s, cells, end, 0)
    _flood(s, cells, end, 1)
    while cells < end:
        smaller = _write_cell(out, cells, s.reach, words, counts_of(cells, words).adjacent)
        out += 2 * words + 1 if smaller else 0
        cells += 2 * words + 1
    return out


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


def first_cells(s: pointer[InducedSearch], cells: Hashes) -> Hashes:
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
            counts_of(cell, words).size[v >= a.q.split] += 1
    return end


def new_induced_search(c: pointer[Common]) -> pointer[InducedSearch]:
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
