"""Sets up a template: which of the host's labels each of the pattern's stands for."""

from typing import Any

import cython
from cython import NULL, address, bint, cast, cfunc, declare, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP
from cython.cimports.isohash._core.graph.links import (
    Links,
    arc_between,
    link_count,
    link_kind,
    link_words,
    loop_kind,
)
from cython.cimports.isohash._core.graph.numbering import Numbering
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, scramble, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.index import SubgraphIndex, is_wild
from cython.cimports.isohash._core.subgraph.setup import number_host_labels
from cython.cimports.isohash._core.subgraph.template import (
    Star,
    Template,
    Wanted,
    copies_of,
    kind_at,
    loop_link,
)

from isohash._core.graph.wildcards import covers

_WORK_OF_A_LABEL = declare(Work, 200)


@cfunc
def _want(run: pointer[Run], wanted: pointer[Wanted], key: Any, theirs: Numbering) -> bint:
    """Return whether any of their labels may fit."""
    if wanted.row != NULL or wanted.label >= 0:
        return True
    if not is_wild(key):
        wanted.label = theirs.find(key)
        return wanted.label != NONE
    wanted.row = cast(cython.p_char, zeroed(run, len(theirs.keys) + 1))
    for label, other in enumerate(theirs.keys):
        wanted.row[cast(Index, label)] = covers(key, other)
        spend(run, _WORK_OF_A_LABEL)
    return True


@cfunc
def _new_wanted(run: pointer[Run], count: Index) -> pointer[Wanted]:
    wanted = cast(pointer[Wanted], zeroed(run, count * sizeof(Wanted)))
    for i in range(count):
        wanted[i].label = NONE
    return wanted


@cfunc
def _tally_edge(star: pointer[Star], label: Index, colour: Index) -> cython.void:
    """Without its direction, which a loop does not keep."""
    place: Hash = scramble(keyed(label, colour)) >> 59
    tallies, shift = star.tallies + (place & 1), 4 * (place >> 1)
    tallies[0] |= ((tallies[0] >> shift << 1 | 1) & 15) << shift


@cfunc
def _tally_link(
    t: pointer[Template], g: pointer[Links], kind: Index, far: Index, star: pointer[Star]
) -> cython.void:
    """In the host's label numbers. The pattern's wildcards are left out of the tallies."""
    words = declare(Indices)
    for i in range(link_words(g, address(kind), address(words))):
        label, colour = cast(Index, words[i] // LABEL_STEP), g.colour[far]
        if g != t.q.host:
            label, colour = t.labels[label].label, t.colours[colour].label
        star.ends += 1
        if label != NONE and colour != NONE:
            _tally_edge(star, label, colour)


@cfunc
def _fill_star(
    t: pointer[Template], g: pointer[Links], v: Index, star: pointer[Star]
) -> cython.void:
    nodes: Index = t.their_nodes if g == t.q.host else t.our_nodes
    star.colour = g.colour[v]
    for _ in range(2):
        _tally_link(t, g, loop_kind(g, v), v, star)
    for arc in range(g.first[v], g.first[v + 1]):
        for _ in range(copies_of(g, g.head[arc], nodes)):
            _tally_link(t, g, link_kind(g, arc), g.head[arc], star)


@cfunc
def _add_stars(t: pointer[Template], run: pointer[Run], host: SubgraphIndex) -> Status:
    g = address(t.q.pattern)
    t.our_stars = cast(pointer[Star], zeroed(run, g.n * sizeof(Star)))
    for u in range(g.n):
        _fill_star(t, g, u, t.our_stars + u)
    if host.stars is None:
        stars = bytearray(t.q.host.n * sizeof(Star))
        for v in range(t.q.host.n):
            _fill_star(t, t.q.host, v, cast(pointer[Star], cast(cython.p_char, stars)) + v)
            spend(run, 4 + 4 * link_count(t.q.host, v))
        if host.stars is None:  # another thread may be reading its own by now
            host.stars = stars
    t.their_stars = cast(pointer[Star], cast(cython.p_char, host.stars))


def set_up_template(
    t: pointer[Template], run: pointer[Run], pattern: SubgraphIndex, host: SubgraphIndex
) -> bint:
    """Its counts of nodes and `has_rows` are set. Return whether the host has the labels."""
    g, words = address(pattern.links), declare(Indices)
    t.q.pattern, t.q.host = pattern.links, address(host.links)
    t.role, t.opposite = filled(run, g.n, 0), indices(run, g.first[g.n])
    t.colours, t.labels = _new_wanted(run, g.colour_count), _new_wanted(run, len(pattern.edge_keys))
    number_host_labels(host)
    possible: bint = t.has_rows or g.edge_count <= host.links.edge_count  # rows may become one
    for u in range(g.n):
        for arc in range(g.first[u], g.first[u + 1]):
            t.opposite[arc] = arc_between(g, g.head[arc], u)
        colour = g.colour[u]
        possible &= _want(run, t.colours + colour, pattern.node_keys[colour], host.node_numbering)
        possible &= t.colours[colour].label < host.links.colour_count
    for link in range(loop_link(g, g.n)):
        kind = kind_at(g, link)
        for i in range(link_words(g, address(kind), address(words))):
            label: Index = words[i] // LABEL_STEP
            possible &= _want(run, t.labels + label, pattern.edge_keys[label], host.edge_numbering)
    _add_stars(t, run, host)
    return possible
