"""Grows each connected subgraph exactly once, from its earliest root (Wernicke's ESU)."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.motifs.census import LARGEST_MOTIF, Census
from cython.cimports.isohash._core.motifs.interning import extended
from cython.cimports.isohash._core.motifs.pairs import count_pairs, credit_pairs
from cython.cimports.isohash._core.runtime.memory import push, reserve
from cython.cimports.isohash._core.runtime.run import spend
from cython.cimports.isohash._core.runtime.types import Hash, Index, Status, Work


@cfunc
@nogil
@cython.inline
def _attach_neighbours(c: pointer[Census], w: Index, depth: Index, end: Index) -> Index:
    """Return the new end of the open vertices."""
    attachment = c.attachment
    untouched: Index = c.vertices.length
    reserve(c.trail, 2 * cast(Work, c.g.first[w + 1] - c.g.first[w]))
    trail = c.trail.items + c.trail.length
    for arc in range(c.g.first[w], c.g.first[w + 1]):
        x = c.g.head[arc]
        old, link = attachment[x], c.link[arc] if c.link != NULL else 1
        if old == c.closed:
            continue
        trail[0], trail[1] = x, old
        trail += 2
        if old < untouched:
            c.open[end] = x
            end += 1
        if c.attachments == NULL:
            attachment[x] = old + link * c.span[depth]
        else:
            attachment[x] = extended(c.attachments, old, cast(Hash, link) * LARGEST_MOTIF + depth)
    c.trail.length = trail - c.trail.items
    spend(c.run, 4 + c.g.first[w + 1] - c.g.first[w])
    return end


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _undo(c: pointer[Census], length: Work) -> cython.void:
    items, at = c.trail.items, c.trail.length
    while at > length:
        at -= 2
        c.attachment[items[at]] = items[at + 1]
    c.trail.length = length


@cfunc
@nogil
def _tally(c: pointer[Census], code: Index, begin: Index, end: Index) -> Status:
    for i in range(begin, end):
        whole: Work = extended(c.codes, code, c.attachment[c.open[i]])
        while c.tallies.length <= 2 * whole + 1:
            push(c.tallies, 0)
        cast(pointer[Work], c.tallies.items)[whole] += 2
    spend(c.run, 4 * (end - begin))


@cfunc
@nogil
def _extend(c: pointer[Census], depth: Index, code: Index, begin: Index, end: Index) -> Status:
    """Choose each open vertex in turn. One that has had its turn stays closed for the others'."""
    if c.attachments != NULL and depth == c.size - 1:
        return _tally(c, code, begin, end)
    if c.attachments == NULL and depth == c.size - 2:
        if c.orbit_of != NULL:
            return credit_pairs(c, code, begin, end)
        return count_pairs(c, code, begin, end)
    before = c.trail.length
    for i in range(begin, end):
        w = c.chosen[depth] = c.open[i]
        own, c.attachment[w] = c.attachment[w], c.closed
        push(c.trail, w)
        push(c.trail, own)
        mark = c.trail.length
        longer = (
            code * c.span[depth] + own if c.attachments == NULL else extended(c.codes, code, own)
        )
        _extend(c, depth + 1, longer, i + 1, _attach_neighbours(c, w, depth, end))
        _undo(c, mark)
    _undo(c, before)
    return 0


def count_from_roots(c: pointer[Census], begin: Index, end: Index) -> Status:
    """The stretches of one census must rise."""
    while c.done < end:
        root = c.open[0] = c.roots[c.done]
        if c.done >= begin:
            _extend(c, 0, 0, 0, 1)
        c.attachment[root] = c.closed
        c.done += 1
