"""What each pair of vertices may gain by its links, where the neighbours are paired only in part.

A link that is surely kept counts with its whole gain. One that is kept with the chance q counts
with log(1 + cq) / log(1 + c) of it, as in belief propagation, so that a faint agreement of many
neighbours outweighs a strong one of a few. `boldness` is log2(1 + c).
"""

import cython
from cython import cast, cfunc, declare, double, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.edit_state import EditState
from cython.cimports.isohash._core.difference.floats import (
    BLOCK,
    Floats,
    add_row,
    floats,
    rough_exp2,
    rough_log2,
)
from cython.cimports.isohash._core.difference.prices import in_units, link_gain
from cython.cimports.isohash._core.difference.support import Support
from cython.cimports.isohash._core.graph.links import seek
from cython.cimports.isohash._core.runtime.hash_table import (
    HashTable,
    insert,
    look_up,
    new_hash_table,
)
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import hashes, indices, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work


@cfunc
@nogil
def _number_kind(numbers: pointer[HashTable], kinds: pointer[Vector], kind: Index) -> Index:
    if look_up(numbers, kind) == NONE:
        insert(numbers, kind, cast(Index, kinds.length))
        push(kinds, kind)
    return look_up(numbers, kind)


@cfunc
@nogil
def _list_ports(s: pointer[Support], kinds: pointer[Vector]) -> Status:
    e, run, arcs = s.e, s.e.a.run, s.e.first[s.e.split]
    s.port_vertex, s.port_kind = indices(run, arcs), indices(run, arcs)
    s.port_start, s.listeners = indices(run, arcs + 1), indices(run, arcs)
    numbers, row = new_hash_table(run, 32), hashes(run, 2 * e.split)
    for v in range(e.split):
        begin, count = e.first[v], e.first[v + 1] - e.first[v]
        for i in range(count):
            row[i] = keyed(_number_kind(numbers, kinds, e.kind[begin + i]), e.head[begin + i])
        sort_items(run, row, count, row + count, BY_KEY)
        for i in range(count):
            s.listeners[begin + i] = payload_of(row[i])
            if i == 0 or key_of(row[i]) != key_of(row[i - 1]):
                s.port_vertex[s.port_count], s.port_kind[s.port_count] = v, key_of(row[i])
                s.port_start[s.port_count] = begin + i
                s.port_count += 1
    s.port_start[s.port_count] = arcs


@cfunc
@nogil
def _list_their_kinds(s: pointer[Support], kinds: pointer[Vector]) -> Status:
    e, run = s.e, s.e.a.run
    numbers, s.their_kind = new_hash_table(run, 32), indices(run, e.first[e.n])
    for w in range(e.split, e.n):
        for arc in range(e.first[w], e.first[w + 1]):
            back = seek(e.head, e.first[e.head[arc]], e.first[e.head[arc] + 1], w)
            s.their_kind[arc] = _number_kind(numbers, kinds, e.kind[back])


@cfunc
@nogil
def _table_gains(s: pointer[Support], ours: Indices, theirs: Indices, unit: double) -> Status:
    a = s.e.a
    s.best_gain = floats(a.run, s.our_kind_count)
    s.link_gain = floats(a.run, cast(Work, s.our_kind_count) * s.their_kind_count)
    for i in range(s.our_kind_count):
        gains = s.link_gain + cast(Work, i) * s.their_kind_count
        for j in range(s.their_kind_count):
            gains[j] = max(0, in_units(link_gain(a.quotes, ours[i], theirs[j]), unit))
            s.best_gain[i] = max(s.best_gain[i], gains[j])
        if s.best_gain[i] > 0:
            for j in range(s.their_kind_count):
                gains[j] /= s.best_gain[i]
        spend(a.run, 4 * s.their_kind_count)


def new_support(e: pointer[EditState], width: Index, unit: double) -> pointer[Support]:
    run = e.a.run
    s = cast(pointer[Support], zeroed(run, sizeof(Support)))
    s.e, s.width = e, width
    ours, theirs = vector(run), vector(run)
    _list_ports(s, ours)
    _list_their_kinds(s, theirs)
    s.our_kind_count, s.their_kind_count = cast(Index, ours.length), cast(Index, theirs.length)
    _table_gains(s, ours.items, theirs.items, unit)
    s.odds = floats(run, BLOCK * s.their_kind_count)
    s.shares, s.heard = floats(run, BLOCK * width), floats(run, BLOCK * width)
    return s


def support_work(s: pointer[Support]) -> Work:
    """The steps of one `add_support`."""
    first, split = s.e.first, s.e.split
    of_a_port: Work = first[s.e.n] - first[split] + 8 * s.width + 4 * s.their_kind_count
    return (s.port_count * of_a_port + cast(Work, first[split]) * s.width) // BLOCK


@cfunc
@nogil
@exceptval(check=False)
def _load_port(
    s: pointer[Support], port: Index, share: Floats, boldness: cython.float
) -> cython.void:
    gains = s.link_gain + cast(Work, s.port_kind[port]) * s.their_kind_count
    odds, shares = s.odds + port % BLOCK, s.shares + port % BLOCK
    if port < BLOCK or s.port_kind[port] != s.port_kind[port - BLOCK]:
        for kind in range(s.their_kind_count):
            odds[BLOCK * kind] = rough_exp2(boldness * gains[kind]) - 1
    row = share + cast(Work, s.port_vertex[port]) * s.width
    for j in range(s.width):
        shares[BLOCK * j] = row[j]


@cfunc
@nogil
@exceptval(check=False)
def _hear_block(s: pointer[Support]) -> cython.void:
    """For each vertex of theirs, the odds that it has the link of each port in the block."""
    e, sums = s.e, declare(cython.float[16])
    for w in range(e.split, e.n):
        for k in range(BLOCK):
            sums[k] = 1
        for arc in range(e.first[w], e.first[w + 1]):
            odds = s.odds + BLOCK * s.their_kind[arc]
            shares = s.shares + BLOCK * (e.head[arc] - e.split)
            for k in range(BLOCK):
                sums[k] += odds[k] * shares[k]
        for k in range(BLOCK):
            s.heard[k * s.width + w - e.split] = sums[k]


@cfunc
@nogil
@exceptval(check=False)
def _tell_listeners(
    s: pointer[Support], port: Index, boldness: cython.float, total: Floats
) -> cython.void:
    heard = s.heard + port % BLOCK * s.width
    factor: cython.float = s.best_gain[s.port_kind[port]] / boldness
    for j in range(s.e.n - s.e.split):
        heard[j] = rough_log2(heard[j])
    for i in range(s.port_start[port], s.port_start[port + 1]):
        add_row(total + cast(Work, s.listeners[i]) * s.width, heard, factor, s.width)


def add_support(
    s: pointer[Support], share: Floats, boldness: cython.float, total: Floats
) -> Status:
    """`share` and `total` have a row for each vertex of ours."""
    blocks: Index = (s.port_count + BLOCK - 1) // BLOCK
    for block in range(blocks):
        end: Index = min(s.port_count, BLOCK * (block + 1))
        for port in range(BLOCK * block, end):
            _load_port(s, port, share, boldness)
        _hear_block(s)
        for port in range(BLOCK * block, end):
            _tell_listeners(s, port, boldness, total)
        spend(s.e.a.run, 1 + support_work(s) // blocks)
