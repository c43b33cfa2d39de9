"""Each pattern vertex's possible images, narrowed by every choice and restored from a trail."""

import cython
from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.bits import bit_count, count_bits, flip_bit
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.run import hashes, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.domains import Domain, Domains, holds
from cython.cimports.isohash._core.subgraph.links import arc_between, link_count
from cython.cimports.isohash._core.subgraph.model import (
    HIGHER,
    LINKED,
    LOWER,
    Model,
    Relation,
    relations_of,
    row_of,
)
from cython.cimports.isohash._core.subgraph.query import link_allowed, link_fits
from cython.cimports.libc.string import memcpy


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _trim(domain: pointer[Domain]) -> cython.void:
    while domain.begin < domain.end and domain.bits[domain.begin] == 0:
        domain.begin += 1
    while domain.begin < domain.end and domain.bits[domain.end - 1] == 0:
        domain.end -= 1


def new_domains(m: pointer[Model], ordered: cython.bint) -> pointer[Domains]:
    run = m.q.run
    d = cast(pointer[Domains], zeroed(run, sizeof(Domains)))
    d.m, d.ordered, d.trail = m, ordered, vector(run)
    d.of = cast(pointer[Domain], zeroed(run, m.n * sizeof(Domain)))
    d.mask, d.hall, d.sorting = hashes(run, m.words), hashes(run, m.words), hashes(run, 2 * m.n)
    for u in range(m.n):
        domain = d.of + u
        domain.bits, domain.end = hashes(run, m.words), m.words
        memcpy(domain.bits, row_of(m, m.domains, u), m.words * sizeof(Hash))
        domain.size = count_bits(domain.bits, 0, m.words)
        _trim(domain)
    return d


@cfunc
@nogil
@cython.inline
def _trail_room(d: pointer[Domains], count: Index) -> Indices:
    trail = d.trail
    if trail.length + count > trail.capacity:
        reserve(trail, count)
    trail.length += count
    return trail.items + trail.length - count


def drop_value(d: pointer[Domains], u: Index, v: Index) -> Status:
    entry = _trail_room(d, 2)
    entry[0], entry[1] = v, ~u
    flip_bit(d.of[u].bits, v)
    d.of[u].size -= 1


@cfunc
@nogil
@cython.inline
def _narrow(d: pointer[Domains], u: Index, mask: Hashes) -> Status:
    """Make `mask`, a subset of the domain within its words, the domain."""
    domain = d.of + u
    bits, begin, end = domain.bits, domain.begin, domain.end
    changed: Hash = 0
    for i in range(begin, end):
        changed |= bits[i] ^ mask[i]
    if not changed:
        return 0
    entry = _trail_room(d, 2 * (end - begin) + 4)
    size: Index = 0
    for i in range(begin, end):
        memcpy(entry, bits + i, sizeof(Hash))
        entry += 2
        bits[i] = mask[i]
        size += cast(Index, bit_count(mask[i]))
    entry[0], entry[1], entry[2], entry[3] = begin, end, domain.size, u
    domain.size = size
    _trim(domain)


def restore(d: pointer[Domains], mark: Work) -> cython.void:
    """Undo all since the trail had this length."""
    at, items = d.trail.length, d.trail.items
    while at > mark:
        if items[at - 1] < 0:
            domain = d.of + ~items[at - 1]
            flip_bit(domain.bits, items[at - 2])
            domain.size += 1
            at -= 2
            continue
        domain = d.of + items[at - 1]
        domain.begin, domain.end, domain.size = items[at - 4], items[at - 3], items[at - 2]
        at -= 4 + 2 * (domain.end - domain.begin)
        for i in range(domain.end - domain.begin):
            memcpy(domain.bits + domain.begin + i, items + at + 2 * i, sizeof(Hash))
    d.trail.length = mark


@cfunc
@nogil
def _mask_by_link(d: pointer[Domains], u: Index, v: Index, x: Index) -> Status:
    """Keep the neighbours of `v` along links that fit the pattern's from `u` to `x`."""
    m, domain = d.m, d.of + x
    ours = arc_between(address(m.q.pattern), u, x)
    for i in range(domain.begin, domain.end):
        d.mask[i] = 0
    for arc in range(m.kept.first[v], m.kept.first[v + 1]):
        far, theirs = m.kept.head[arc], m.host_arc[arc]
        if holds(domain, far) and link_fits(m.q, ours, theirs) and link_allowed(m.q, ours, theirs):
            flip_bit(d.mask, far)
    m.q.run.work += link_count(address(m.kept), v)


@cfunc
@nogil
@cython.exceptval(check=False)
def _mask_by_order(
    mask: Hashes, domain: pointer[Domain], v: Index, higher: cython.bint
) -> cython.void:
    below: Hash = (cast(Hash, 1) << (v & 63)) - 1
    for i in range(domain.begin, domain.end):
        if i == v >> 6:
            mask[i] &= ~below if higher else below
        elif (i > v >> 6) != higher:
            mask[i] = 0


@cfunc
@nogil
@cython.inline
def _propagate(d: pointer[Domains], u: Index, v: Index, x: Index, relation: Relation) -> Status:
    m, mask, domain = d.m, d.mask, d.of + x
    bits, begin, end = domain.bits, domain.begin, domain.end
    linked: cython.bint = relation.flags & LINKED
    if linked and not m.q.plain:
        _mask_by_link(d, u, v, x)
        bits = mask
    first = row_of(m, m.adjacent, v) if linked or m.q.induced else bits
    turn: Hash = ~cast(Hash, 0) if m.q.induced and not linked else 0
    second = bits
    if relation.sharing:
        second = row_of(m, m.sharing.rows[relation.sharing - 1], v)
    elif relation.nearby:
        second = row_of(m, m.nearby.rows[relation.nearby - 1], v)
    for i in range(begin, end):
        mask[i] = bits[i] & (first[i] ^ turn) & second[i]
    if begin <= v >> 6 < end:
        mask[v >> 6] &= ~(cast(Hash, 1) << (v & 63))
    if relation.flags & (HIGHER | LOWER) and d.ordered:
        _mask_by_order(mask, domain, v, relation.flags & HIGHER != 0)
    m.q.run.work += 3 + end - begin
    _narrow(d, x, mask)


def assign(d: pointer[Domains], u: Index, v: Index, others: Indices, count: Index) -> cython.bint:
    """Narrow the domains of `others` to suit `v` as the image of `u`; false if one empties."""
    relations, induced = relations_of(d.m, u), d.m.q.induced
    spend(d.m.q.run, 8 + (count >> 1))
    d.m.q.run.candidates += 1
    # Linked vertices are the likeliest to run out, and most of all those that did so lately.
    for linked in range(LINKED, -1, -1):
        for i in range(count):
            x = others[i]
            relation = relations[x]
            if relation.flags & LINKED != linked:
                continue
            if induced or relation.flags | relation.sharing | relation.nearby:
                _propagate(d, u, v, x, relation)
            elif holds(d.of + x, v):
                drop_value(d, x, v)
            if d.of[x].size == 0:
                d.wiped_out, others[i], others[0] = x, others[0], x
                return False
    return True


@cfunc
@nogil
def _exclude(d: pointer[Domains], u: Index, values: Hashes) -> Status:
    domain = d.of + u
    for i in range(domain.begin, domain.end):
        d.mask[i] = domain.bits[i] & ~values[i]
    _narrow(d, u, d.mask)


def all_can_differ(d: pointer[Domains], vertices: Indices, count: Index) -> cython.bint:
    """Hall's condition on the smallest domains. If k of them hold k values, others lose those."""
    m, items, union = d.m, d.sorting, d.hall
    for i in range(count):
        items[i] = keyed(d.of[vertices[i]].size, vertices[i])
    sort_items(m.q.run, items, count, items + count, BY_KEY)
    for word in range(m.words):
        union[word] = 0
    held: Index = 0
    for i in range(count):
        domain = d.of + payload_of(items[i])
        for word in range(domain.begin, domain.end):
            if domain.bits[word] & ~union[word]:
                held += cast(Index, bit_count(domain.bits[word] & ~union[word]))
                union[word] |= domain.bits[word]
        m.q.run.work += 3 + domain.end - domain.begin
        if held <= i or domain.size == 0:
            d.wiped_out = payload_of(items[i])
            return False
        if held > count:
            break
        for j in range(i + 1, count if held == i + 1 else 0):
            _exclude(d, payload_of(items[j]), union)
            m.q.run.work += 3
    return True
