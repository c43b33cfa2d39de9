"""What shared nodes and an induced search ask of the rows of relations. See `graph/rows.py`."""

from cython import address, bint, cast, cfunc, exceptval, nogil, pointer
from cython.cimports.isohash._core.graph.links import Links, arc_between, link_count
from cython.cimports.isohash._core.runtime.run import spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Work
from cython.cimports.isohash._core.subgraph.bundles import bundle_cost, list_link
from cython.cimports.isohash._core.subgraph.conflicts import note_conflicts_up_to
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.template import SHARED_ROLE, edges_between
from cython.cimports.libc.math import INFINITY


def rows_fit(p: pointer[Placement], row: Index, member: Index) -> bint:
    """For a link of the host. The pattern's rows on `row` are copies, so each may use all of it."""
    g, link, u = address(p.t.q.pattern), arc_between(p.t.q.host, row, member), p.owner[row]
    while u != NONE:
        p.edges.length = 0
        for arc in range(g.first[u], g.first[u + 1]):
            if p.image[g.head[arc]] == member:
                list_link(p.t, arc, p.edges)
        spend(p.run, link_count(g, u))
        if p.edges.length and bundle_cost(p.run, p.t, p.edges, link) == INFINITY:
            return False
        u = p.beneath[u]
    return True


@cfunc
@nogil
@exceptval(check=False)
def _is_placed(p: pointer[Placement], g: pointer[Links], v: Index, with_shared: bint) -> bint:
    """For a vertex of the pattern or of the host."""
    u: Index = p.owner[v] if g == p.t.q.host else v
    return u != NONE and p.image[u] != NONE and (with_shared or not p.t.role[u] & SHARED_ROLE)


@cfunc
@nogil
def _places_among_placed(
    p: pointer[Placement], g: pointer[Links], v: Index, with_shared: bint
) -> Work:
    """How often a node is a member of rows whose other members are all placed."""
    places: Work = 0
    for arc in range(g.first[v], g.first[v + 1]):
        row, at = g.head[arc], g.first[g.head[arc]]
        while at < g.first[row + 1] and (
            g.head[at] == v or _is_placed(p, g, g.head[at], with_shared)
        ):
            at += 1
        if at == g.first[row + 1]:
            places += edges_between(g, row, row) * cast(Work, edges_between(g, row, v))
        spend(p.run, 2 + at - g.first[row])
    return places


def adds_no_row(p: pointer[Placement], u: Index, v: Index) -> bint:
    """With `u` on `v`, among the nodes that are not shared."""
    t = p.t
    if u >= t.our_nodes or t.role[u] & SHARED_ROLE:
        return True
    ours = _places_among_placed(p, address(t.q.pattern), u, False)
    if ours == _places_among_placed(p, t.q.host, v, False):
        return True
    note_conflicts_up_to(p.conflicts, p.size - 1)
    return False


def holds_no_other_row(p: pointer[Placement]) -> bint:
    """With all vertices placed."""
    t = p.t
    surplus: Work = 0
    for u in range(t.our_nodes):
        surplus -= t.our_stars[u].ends
        if p.owner[p.image[u]] == u:
            surplus += _places_among_placed(p, t.q.host, p.image[u], True)
    return surplus == 0
