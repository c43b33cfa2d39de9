"""The mapping in hand and the best so far, in a search for a common subgraph."""

from cython import NULL, address, bint, cfunc, declare, nogil, pointer
from cython.cimports.isohash._core.difference.alignment import Alignment
from cython.cimports.isohash._core.difference.common import Common
from cython.cimports.isohash._core.difference.prices import link_words
from cython.cimports.isohash._core.difference.relations import UNDECIDED
from cython.cimports.isohash._core.difference.symmetry import Symmetry
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import filled, indices, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status
from cython.cimports.isohash._core.subgraph.links import Links, arc_between, link_kind


def start_common(
    c: pointer[Common], a: pointer[Alignment], symmetry: pointer[Symmetry], connected: bint
) -> Status:
    """The caller sets `best`, `listed`, `wanted` and `until`."""
    c.run, c.a, c.symmetry, c.connected, c.size, c.pin_count = a.run, a, symmetry, connected, 0, 0
    c.mate, c.path, c.orbit = (
        filled(a.run, a.g.n, UNDECIDED),
        indices(a.run, a.g.n),
        indices(a.run, a.g.n),
    )
    for v in range(a.split):
        c.pin_count += a.pinned[v]


def shared_edges(g: pointer[Links], ours: Index, theirs: Index) -> Index:
    """Of two kinds of link."""
    if ours >= NONE and theirs >= NONE:
        return ours == theirs and ours != NONE
    a, b = declare(Indices), declare(Indices)
    i: Index = link_words(g, address(ours), address(a))
    j: Index = link_words(g, address(theirs), address(b))
    count: Index = 0
    while i and j:
        x, y = a[i - 1], b[j - 1]
        count += x == y
        i -= x >= y
        j -= y >= x
    return count


@cfunc
@nogil
def _joins_the_pins(c: pointer[Common]) -> bint:
    """A search grows from all of them at once, so its mapping may still be in pieces."""
    g, queue, reached = c.a.g, c.orbit, c.a.seen
    done: Index = 0
    count: Index = 1
    queue[0], reached[c.path[0]] = c.path[0], True
    while done < count:
        v, done = queue[done], done + 1
        for arc in range(g.first[v], g.first[v + 1]):
            far = g.head[arc]
            other: Index = (
                NONE if reached[far] or c.mate[far] < 0 else arc_between(g, c.mate[v], c.mate[far])
            )
            if other != NONE and shared_edges(g, link_kind(g, arc), link_kind(g, other)):
                queue[count], reached[far], count = far, True, count + 1
    for i in range(count):
        reached[queue[i]] = False
    spend(c.run, 8 * count)
    return count == c.size


def offer_mapping(c: pointer[Common], value: Index) -> Status:
    """The mapping in hand is better than `best`."""
    if c.connected and c.pin_count > 1 and not _joins_the_pins(c):
        return 0
    if c.listed != NULL:
        for v in range(c.a.split):
            push(c.listed, c.mate[v] - c.a.split if c.mate[v] >= 0 else NONE)
        c.until = c.until if c.listed.length < c.wanted else 0
        return spend(c.run, c.a.split)
    c.best = value
    for v in range(c.a.g.n):
        c.a.mate[v] = max(c.mate[v], NONE)
