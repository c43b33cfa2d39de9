"""Each pattern vertex's possible images, narrowed by every choice and restored from a trail."""

import cython
from cython import NULL, address, bint, cast, cfunc, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import arc_between, link_count
from cython.cimports.isohash._core.runtime.bits import bit_count, count_bits, flip_bit
from cython.cimports.isohash._core.runtime.checks import CHECKED, affords_check
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.run import hashes, indices, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.domains import Domain, Domains, holds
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
from cython.cimports.isohash._core.subgraph.single_rows import load_rows, new_single_rows
from cython.cimports.libc.string import memcpy, memset

_FEW_WORDS = cython.declare(Index, 4)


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
    run = m.run
    d = cast(pointer[Domains], zeroed(run, sizeof(Domains)))
    d.m, d.ordered, d.trail = m, ordered, vector(run)
    d.of = cast(pointer[Domain], zeroed(run, m.n * sizeof(Domain)))
    d.mask, d.hall, d.sorting = hashes(run, m.words), hashes(run, m.words), hashes(run, 2 * m.n)
    d.places, d.layers = indices(run, 2 * m.n + 2), m.layers
    if not m.has_matrices:
        d.single = new_single_rows(m)
        d.layers = d.single.layers
    for u in range(m.n):
        domain = d.of + u
        domain.bits, domain.end = hashes(run, m.words), m.words
        memcpy(domain.bits, row_of(m, m.domains, u), m.words * sizeof(Hash))
        domain.size = count_bits(domain.bits, 0, m.words)
        if m.words > _FEW_WORDS:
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
    assert holds(d.of + u, v)
    entry = _trail_room(d, 2)
    entry[0], entry[1] = v, ~u
    flip_bit(d.of[u].bits, v)
    d.of[u].size -= 1


@cfunc
@nogil
@cython.inline
def _narrow(d: pointer[Domains], u: Index, first: Hashes, second: Hashes) -> Status:
    """Keep what both rows hold. In a small model no branch depends on the bits."""
    domain = d.of + u
    bits, begin, end, before = domain.bits, domain.begin, domain.end, domain.size
    length: Index = 2 * (end - begin) + 4
    entry = _trail_room(d, length)
    size: Index = 0
    for i in range(begin, end):
        old = bits[i]
        memcpy(entry, address(old), sizeof(Hash))
        entry += 2
        bits[i] = kept = old & first[i] & second[i]
        size += cast(Index, bit_count(kept))
    entry[0], entry[1], entry[2], entry[3], domain.size = begin, end, before, u, size
    d.trail.length -= length * (size == before)
    if end - begin > _FEW_WORDS and size < before:
        _trim(domain)


def keep_value(d: pointer[Domains], u: Index, v: Index) -> Status:
    """And drop all others."""
    memset(d.mask, 0, d.m.words * sizeof(Hash))
    flip_bit(d.mask, v)
    _narrow(d, u, d.mask, d.mask)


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
        if (
            holds(domain, far)
            and link_fits(m.q, ours, theirs)
            and link_allowed(m.worker, ours, theirs)
        ):
            flip_bit(d.mask, far)
    m.run.work += link_count(address(m.kept), v)


@cfunc
@nogil
def _narrow_by_order(d: pointer[Domains], x: Index, v: Index, higher: cython.bint) -> Status:
    domain, turn = d.of + x, ~cast(Hash, 0) * higher
    below: Hash = (cast(Hash, 1) << (v & 63)) - 1
    for i in range(domain.begin, domain.end):
        d.mask[i] = turn ^ (below if i == v >> 6 else ~cast(Hash, 0) * (i < v >> 6))
    _narrow(d, x, d.mask, d.mask)


@cfunc
@nogil
@cython.inline
def _propagate(
    d: pointer[Domains], v: Index, x: Index, relation: Relation, allowed: Hashes
) -> Status:
    m = d.m
    m.run.work += 3 + d.of[x].end - d.of[x].begin
    row: Index = v if d.single == NULL else 0
    _narrow(d, x, allowed, row_of(m, d.layers[relation.layer], row) if relation.layer else allowed)
    if relation.flags & (HIGHER | LOWER) and d.ordered:
        _narrow_by_order(d, x, v, relation.flags & HIGHER != 0)


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _sort_by_link(d: pointer[Domains], u: Index, others: Indices, count: Index) -> Index:
    """List the places of those linked to `u`, and count them. The rest's start at `count`."""
    relations, places = relations_of(d.m, u), d.places
    linked: Index = 0
    for i in range(count):
        places[linked] = places[count + i - linked] = i
        linked += relations[others[i]].flags & LINKED
    return linked


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _is_wiped_out(d: pointer[Domains], others: Indices, place: Index) -> cython.bint:
    """If so it moves to the front, since it is the likeliest to run out again."""
    x = others[place]
    if d.of[x].size == 0:
        d.wiped_out, others[place], others[0] = x, others[0], x
    return d.of[x].size == 0


@cfunc
@nogil
def _check_domains(d: pointer[Domains]) -> Status:
    m = d.m
    if not affords_check(m.run, 2 * cast(Work, m.n) * m.words):
        return 0
    for u in range(m.n):
        domain = d.of + u
        assert 0 <= domain.begin <= domain.end <= m.words
        assert domain.size == count_bits(domain.bits, domain.begin, domain.end)
        for word in range(domain.begin, domain.end):
            assert not domain.bits[word] & ~row_of(m, m.domains, u)[word]


@cfunc
@nogil
@exceptval(check=False)
def _has_layers(relations: pointer[Relation], others: Indices, count: Index) -> bint:
    for i in range(count):
        if relations[others[i]].layer:
            return True
    return False


def assign(d: pointer[Domains], u: Index, v: Index, others: Indices, count: Index) -> cython.bint:
    """Narrow the domains of `others` to suit `v` as the image of `u`; false if one empties."""
    m, relations, linked = d.m, relations_of(d.m, u), _sort_by_link(d, u, others, count)
    assert holds(d.of + u, v)
    if CHECKED:
        _check_domains(d)
    spend(m.run, 8 + (count >> 1))
    m.run.candidates += 1
    if d.single == NULL:
        adjacent, apart = row_of(m, m.adjacent, v), row_of(m, m.apart, v)
    else:
        load_rows(m, d.single, v, _has_layers(relations, others, count))
        adjacent, apart = d.single.adjacent, d.single.apart
    allowed = adjacent if m.q.plain else d.mask
    for i in range(linked):
        x = others[d.places[i]]
        if not m.q.plain:
            _mask_by_link(d, u, v, x)
        _propagate(d, v, x, relations[x], allowed)
        if _is_wiped_out(d, others, d.places[i]):
            return False
    for i in range(count, 2 * count - linked):
        x = others[d.places[i]]
        relation = relations[x]
        if m.q.induced or relation.flags | relation.layer:
            _propagate(d, v, x, relation, apart)
        elif holds(d.of + x, v):
            drop_value(d, x, v)
        if _is_wiped_out(d, others, d.places[i]):
            return False
    return True


@cfunc
@nogil
def _exclude(d: pointer[Domains], u: Index, values: Hashes) -> Status:
    domain = d.of + u
    for i in range(domain.begin, domain.end):
        d.mask[i] = ~values[i]
    _narrow(d, u, d.mask, d.mask)


@cfunc
@nogil
@cython.exceptval(check=False)
def _most_crowded(d: pointer[Domains], vertices: Indices, count: Index) -> Index:
    """The largest k such that k domains have at most k values each, or 0."""
    tally = d.places
    memset(tally, 0, (count + 2) * sizeof(Index))
    for i in range(count):
        tally[min(d.of[vertices[i]].size, count + 1)] += 1
    small: Index = tally[0]
    most: Index = 0
    for size in range(1, count + 1):
        small += tally[size]
        most = size if small >= size else most
    return most


def all_can_differ(d: pointer[Domains], vertices: Indices, count: Index) -> cython.bint:
    """Hall's condition on the smallest domains. If k of them hold k values, others lose those."""
    m, items, union = d.m, d.sorting, d.hall
    most = _most_crowded(d, vertices, count)
    m.run.work += count
    if most == 0:
        return True
    for i in range(count):
        items[i] = keyed(d.of[vertices[i]].size, vertices[i])
    sort_items(m.run, items, count, items + count, BY_KEY)
    for word in range(m.words):
        union[word] = 0
    held: Index = 0
    for i in range(count):
        domain = d.of + payload_of(items[i])
        for word in range(domain.begin, domain.end):
            if domain.bits[word] & ~union[word]:
                held += cast(Index, bit_count(domain.bits[word] & ~union[word]))
                union[word] |= domain.bits[word]
        m.run.work += 3 + domain.end - domain.begin
        if held <= i or domain.size == 0:
            d.wiped_out = payload_of(items[i])
            return False
        if held > most:
            break
        if held == i + 1:
            for j in range(i + 1, count):
                _exclude(d, payload_of(items[j]), union)
                m.run.work += 3
    return True
