"""The ways into the counts. Each releases the GIL while it works."""

from typing import Any

import cython
from cython import NULL, address, cast, cclass, cfunc, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import DIRECTION_BITS, INCOMING, degree
from cython.cimports.isohash._core.graph.edge_rows import EdgeList
from cython.cimports.isohash._core.graph.incidence import Incidence, from_edge_list
from cython.cimports.isohash._core.graph.links import (
    Links,
    link_kind,
    link_words,
    loop_kind,
    new_links,
)
from cython.cimports.isohash._core.motifs.census import LARGEST_MOTIF, Census, start_census
from cython.cimports.isohash._core.motifs.extension import count_from_roots
from cython.cimports.isohash._core.motifs.interning import last_of, rest_of
from cython.cimports.isohash._core.motifs.pairs import twice_counted
from cython.cimports.isohash._core.runtime.bits import empty_sets
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import from_bytes
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import indices, rewind, spend, vector
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status, Work
from cython.cimports.libc.string import memset

LARGEST: int = LARGEST_MOTIF
_FEW_ARCS = cython.declare(Index, 64)  # too quick to repay releasing the GIL


@cython.final
@cclass
class Counter:
    """One worker's share of a count. Its memory is that of its call."""

    call: Call
    incidence: Incidence
    census: Census

    def __init__(self, call: Call, incidence: Incidence, size: Index) -> None:
        if not 0 < size <= LARGEST_MOTIF:
            raise ValueError(f"size must be from 1 to {LARGEST}, not {size}")
        self.call, self.incidence = call, incidence
        run, graph, g = address(call.run), address(incidence.graph), address(self.census.g)
        if graph.simple:
            g.n, g.first, g.head = graph.n, graph.first, graph.head
            g.kind, g.colour = graph.kind, graph.colour
        else:
            g = new_links(run, graph)
        start_census(address(self.census), run, g, size)

    def count(self, begin: Index, end: Index) -> None:
        """The subgraphs whose earliest root is in this stretch of the roots."""
        c = address(self.census)
        if c.g.first[c.g.n] < _FEW_ARCS and c.size < 6:
            count_from_roots(c, begin, min(end, c.g.n))
        else:
            with cython.nogil:
                count_from_roots(c, begin, min(end, c.g.n))

    def has_plain_codes(self) -> bool:
        """Whether a code means the same as in every other simple graph without labels."""
        c = address(self.census)
        plain: cython.bint = c.g.kind == NULL and c.vertices.length == 1
        return plain and c.attachments == NULL

    def add_to(self, twice: dict, motifs: dict, motif_of: Any) -> None:
        """Add twice each motif's count. `motifs` remembers `motif_of(incidence)` by code."""
        c = address(self.census)
        count: Work = 0
        code: Work
        code_count: Work = c.table_size if c.attachments == NULL else c.tallies.length // 2
        for code in range(code_count):
            if c.attachments != NULL:
                count = cast(pointer[Work], c.tallies.items)[code]
            else:
                count = twice_counted(c, code) if c.table[code] else 0
            if count:
                motif = motifs.get(code)
                if motif is None:
                    motif = motifs[code] = motif_of(self.subgraph(code))
                    spend(c.run, 1000)
                twice[motif] = twice.get(motif, 0) + count

    def subgraph(self, code: Work) -> Incidence:
        """The one that a code stands for, with the graph's label numbers."""
        c = address(self.census)
        classes = cython.declare(Index[16])
        links = cython.declare(Index[256])
        memset(links, 0, sizeof(links))
        if c.attachments == NULL:
            _split_digits(c, code, classes, links)
        else:
            _split_interned(c, cast(Index, code), classes, links)
        return _assembled(c, classes, links)

    def credit_orbits(self, orbit_of: bytes, orbit_count: Index) -> None:
        """Count by vertex and orbit from now on. The graph must be plain, and `size` 3 to 5."""
        c = address(self.census)
        if not self.has_plain_codes() or len(orbit_of) != 4 * c.table_size * c.size or c.size > 5:
            raise ValueError("the orbits do not fit the census")
        c.orbit_of, c.orbit_count = from_bytes(c.run, orbit_of, orbit_count), orbit_count
        c.orbit_counts = cast(pointer[Work], empty_sets(c.run, c.g.n, orbit_count))

    def add_orbits_to(self, twice: bytearray, start: Index, width: Index) -> None:
        """Into rows of `width` 64-bit counts, from the column `start`."""
        c = address(self.census)
        if len(twice) != cast(Work, c.g.n) * width * 8 or not 0 <= start <= width - c.orbit_count:
            raise ValueError("the rows do not fit the census")
        rows = cast(pointer[Work], cast(cython.p_char, twice)) + start
        for v in range(c.g.n):
            for orbit in range(c.orbit_count):
                rows[orbit] += c.orbit_counts[cast(Work, v) * c.orbit_count + orbit]
            rows += width

    def code_count(self) -> int:
        return self.census.table_size


def star_count(incidence: Incidence, rays: Index) -> float | None:
    """The sum of the degrees to this power. None as for `degrees_of`."""
    graph, total = address(incidence.graph), cython.declare(cython.double, 0)
    if graph.kind != NULL or not graph.simple:
        return None
    for v in range(graph.n):
        stars: cython.double = 1
        for _ in range(rays):
            stars *= degree(graph, v)
        total += stars
    return total


def degrees_of(incidence: Incidence) -> list[int] | None:
    """None unless the graph is simple and undirected, and has no edge labels."""
    graph = address(incidence.graph)
    if graph.kind != NULL or not graph.simple:
        return None
    return [degree(graph, v) for v in range(graph.n)]


@cfunc
def _split_digits(c: pointer[Census], code: Work, classes: Indices, links: Indices) -> Status:
    """`links[16 * i + j]` gets the class of the link from an earlier vertex j to the vertex i."""
    last = c.size - 1
    links[LARGEST_MOTIF * last + last - 1] = code % c.link_radix
    code //= c.link_radix
    for i in range(last, -1, -1):
        radix: Work = c.closed + 1 if i == last else c.span[i]
        attachment, code = code % radix, code // radix
        classes[i], attachment = attachment % c.vertices.length, attachment // c.vertices.length
        for j in range(min(i, last - 1)):
            links[LARGEST_MOTIF * i + j] = attachment % c.link_radix
            attachment //= c.link_radix


@cfunc
def _split_interned(c: pointer[Census], code: Index, classes: Indices, links: Indices) -> Status:
    for i in range(c.size - 1, -1, -1):
        attachment = cast(Index, last_of(c.codes, code))
        code = rest_of(c.codes, code)
        while attachment >= c.vertices.length:
            item = last_of(c.attachments, attachment)
            links[LARGEST_MOTIF * i + item % LARGEST_MOTIF] = cast(Index, item // LARGEST_MOTIF)
            attachment = rest_of(c.attachments, attachment)
        classes[i] = attachment


@cfunc
def _add_edges(
    g: pointer[Links],
    u: Index,
    v: Index,
    kind: Index,
    ends: pointer[Vector],
    kinds: pointer[Vector],
) -> Status:
    """Those of a link, whose kind is as `u` sees it."""
    words = cython.declare(Indices)
    for i in range(link_words(g, address(kind), address(words))):
        own = words[i]
        push(ends, v if own & INCOMING else u)
        push(ends, u if own & INCOMING else v)
        push(kinds, own ^ DIRECTION_BITS if own & INCOMING else own)


@cfunc
def _assembled(c: pointer[Census], classes: Indices, links: Indices) -> Incidence:
    run, g = c.run, address(c.g)
    mark = run.arena
    ends, kinds, colours = vector(run), vector(run), indices(run, c.size)
    for i in range(c.size):
        example = c.vertices.items[classes[i]]
        colours[i] = g.colour[example]
        _add_edges(g, i, i, loop_kind(g, example), ends, kinds)
        for j in range(i):
            if links[LARGEST_MOTIF * i + j]:
                arc = c.link_arcs.items[links[LARGEST_MOTIF * i + j]]
                _add_edges(g, j, i, link_kind(g, arc), ends, kinds)
    edges = cython.declare(EdgeList)
    edges.n, edges.m, edges.colours = c.size, cast(Index, kinds.length), colours
    edges.ends, edges.kinds = ends.items, kinds.items
    result = from_edge_list(run, address(edges), False)
    rewind(run, mark)
    return result
