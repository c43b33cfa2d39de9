"""Whether a template's vertex may go on a host vertex, beside those placed, and at what cost."""

from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.graph.links import (
    link_count,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.bundles import bundle_cost, list_link
from cython.cimports.isohash._core.subgraph.conflicts import (
    Conflicts,
    note_conflict,
    note_conflicts_up_to,
)
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.placement import lift_vertex, node_cost, place_vertex
from cython.cimports.isohash._core.subgraph.query import (
    Constraints,
    ask_edge_match,
    link_allowed,
    start_worker,
    vertex_allowed,
)
from cython.cimports.isohash._core.subgraph.row_checks import (
    adds_no_row,
    holds_no_other_row,
    rows_fit,
)
from cython.cimports.isohash._core.subgraph.template import (
    CLOSED_ROLE,
    SHARED_ROLE,
    Template,
    edge_fits,
    edges_between,
    is_loop_link,
    kind_at,
    link_between,
    loop_link,
    star_fits,
)
from cython.cimports.libc.math import INFINITY


def start_placement(
    p: pointer[Placement], run: pointer[Run], t: pointer[Template], constraints: Constraints
) -> Status:
    n = t.q.pattern.n
    p.run, p.t, p.constraints, p.size, p.edges = run, t, constraints, 0, vector(run)
    p.image, p.depth_of, p.beneath = filled(run, n, NONE), indices(run, n), indices(run, n)
    p.owner = filled(run, t.q.host.n, NONE)
    p.conflicts = cast(pointer[Conflicts], zeroed(run, sizeof(Conflicts)))
    p.first_above, p.next_above = filled(run, n, NONE), indices(run, n)
    for u in range(n):
        if constraints.floor != NULL and (floor := constraints.floor[u]) != NONE:
            p.next_above[u], p.first_above[floor] = p.first_above[floor], u
    start_worker(address(p.worker), run, address(t.q))


def suits(p: pointer[Placement], u: Index, v: Index) -> bint:
    """By what the two are, whatever else is placed."""
    t, q = p.t, address(p.t.q)
    if not star_fits(t, u, v) or (u < t.our_nodes) != (v < t.their_nodes):
        return False
    if is_pinned(q, u) and q.pinned[u] != v:
        return False
    if loop_kind(address(q.pattern), u) != NONE and loop_kind(q.host, v) == NONE:
        return False
    return vertex_allowed(address(p.worker), u, v)


@cfunc
@nogil
def _is_link_allowed(p: pointer[Placement], ours: Index, theirs: Index) -> bint:
    """For an arc of the pattern. If its ends are on one vertex, `edge_match` judges that loop."""
    q, worker = address(p.t.q), address(p.worker)
    if q.edges.verdicts == NULL or not is_loop_link(q.host, theirs):
        return link_allowed(worker, ours, theirs)
    loop = q.theirs.loop[theirs - q.host.first[q.host.n]]
    return ask_edge_match(worker, q.ours.forward[ours], loop) and ask_edge_match(
        worker, q.ours.backward[ours], loop
    )


def link_cost(p: pointer[Placement], ours: Index, theirs: Index) -> double:
    """Of one link of the pattern, if it had the host's to itself."""
    t = p.t
    a, b = kind_at(address(t.q.pattern), ours), kind_at(t.q.host, theirs)
    cost: double = 0
    if a < 0 or b < 0:
        p.edges.length = 0
        list_link(t, ours, p.edges)
        cost = bundle_cost(p.run, t, p.edges, theirs)
    elif not edge_fits(t, a, b, is_loop_link(t.q.host, theirs)):
        return INFINITY
    elif t.costs.of_edges != NULL:
        row = t.costs.of_edges + t.costs.our_slots[ours] * t.costs.edge_stride
        cost = row[t.costs.their_slots[theirs]]
    if t.q.edges.verdicts == NULL or cost == INFINITY or is_loop_link(address(t.q.pattern), ours):
        return cost
    return cost if _is_link_allowed(p, ours, theirs) else INFINITY


@cfunc
@nogil
def _joint_cost(p: pointer[Placement], v: Index, w: Index, link: Index) -> double:
    """Of all the edges between the vertices on `v` and those on `w`."""
    if p.t.has_rows and v != w:
        return 0 if rows_fit(p, max(v, w), min(v, w)) else INFINITY
    g, u = address(p.t.q.pattern), p.owner[v]
    p.edges.length = 0
    while u != NONE:
        if v == w:
            list_link(p.t, loop_link(g, u), p.edges)
        for arc in range(g.first[u], g.first[u + 1]):
            if p.image[g.head[arc]] == w and (v != w or u < g.head[arc]):
                list_link(p.t, arc, p.edges)
        spend(p.run, link_count(g, u))
        u = p.beneath[u]
    return bundle_cost(p.run, p.t, p.edges, link)


@cfunc
@nogil
def _added_cost(
    p: pointer[Placement], u: Index, v: Index, near: Index, far: Index, link: Index
) -> double:
    """What `u` on `v` adds to a host link that other edges of the pattern may use too."""
    before: double = 0 if p.t.costs.of_edges == NULL else _joint_cost(p, near, far, link)
    place_vertex(p, u, v)
    try:
        cost = _joint_cost(p, near, far, link)
    finally:
        lift_vertex(p, u)
    if cost == INFINITY:
        note_conflicts_up_to(p.conflicts, p.size - 1)
    return cost - before


@cfunc
@nogil
@exceptval(check=False)
def _is_first_arc_to(p: pointer[Placement], u: Index, arc: Index) -> bint:
    """Among those from `u` to the vertices on one image."""
    g = address(p.t.q.pattern)
    for other in range(g.first[u], arc):
        if p.image[g.head[other]] == p.image[g.head[arc]]:
            return False
    return True


@cfunc
@nogil
def _links_cost(p: pointer[Placement], u: Index, v: Index) -> double:
    g, host = address(p.t.q.pattern), p.t.q.host
    has_loops: bint = loop_kind(g, u) != NONE
    total: double = 0
    for arc in range(g.first[u], g.first[u + 1]):
        w = p.image[g.head[arc]]
        if w == NONE:
            continue
        near, far, ours = v, w, arc
        if link_count(host, v) > link_count(host, w):  # a hub's row is never searched
            near, far, ours = w, v, p.t.opposite[arc]
        link = link_between(host, near, far)
        cost: double = INFINITY if link == NONE else link_cost(p, ours, link)
        if cost == INFINITY:
            return INFINITY
        if w == v:
            has_loops = True
        elif p.owner[v] == NONE and p.beneath[p.owner[w]] == NONE:
            total += cost
        elif _is_first_arc_to(p, u, arc):
            total += _added_cost(p, u, v, near, far, link)
    return total + _added_cost(p, u, v, v, v, loop_link(host, v)) if has_loops else total


@cfunc
@nogil
@exceptval(check=False)
def _keeps_order(p: pointer[Placement], u: Index, v: Index) -> bint:
    """Shared twins may be level."""
    if p.constraints.floor == NULL:
        return True
    other = p.constraints.floor[u]
    if other == NONE or p.image[other] <= v:
        other = p.first_above[u]
        while other != NONE and (p.image[other] == NONE or p.image[other] >= v):
            other = p.next_above[other]
    if other != NONE:
        note_conflict(p.conflicts, p.depth_of[other])
    return other == NONE


@cfunc
@nogil
@exceptval(check=False)
def _stays_induced(p: pointer[Placement], u: Index, v: Index) -> bint:
    """Among the vertices that are not shared. `holds_as_a_whole` sees to the others."""
    t = p.t
    if t.role[u] & SHARED_ROLE:
        return True
    for x in range(t.q.pattern.n):
        w: Index = v if x == u else p.image[x]
        if w == NONE or t.role[x] & SHARED_ROLE:
            continue
        if edges_between(t.q.host, v, w) != edges_between(address(t.q.pattern), u, x):
            if x != u:
                note_conflict(p.conflicts, p.depth_of[x])
            return False
    p.run.work += t.q.pattern.n
    return True


def placing_cost(p: pointer[Placement], u: Index, v: Index) -> double:
    """INFINITY if it may not go there. The caller notes its placed neighbours as conflicts."""
    t, rival = p.t, p.owner[v]
    if not suits(p, u, v):
        return INFINITY
    if rival != NONE and not t.role[u] & t.role[rival] & SHARED_ROLE:
        note_conflict(p.conflicts, p.depth_of[rival])
        return INFINITY
    if not _keeps_order(p, u, v) or (t.q.induced and not _stays_induced(p, u, v)):
        return INFINITY
    if t.q.induced and t.has_rows and not adds_no_row(p, u, v):
        return INFINITY
    return node_cost(t, u, v) + _links_cost(p, u, v)


@cfunc
@nogil
@exceptval(check=False)
def _is_used_up(p: pointer[Placement], v: Index) -> bint:
    t, u = p.t, p.owner[v]
    ends: Index = 0
    while u != NONE:
        ends, u = ends + t.our_stars[u].ends, p.beneath[u]
    return t.their_stars[v].ends == ends


@cfunc
@nogil
def _edges_among_images(p: pointer[Placement]) -> Work:
    edges: Work = 0
    for u in range(p.t.q.pattern.n):
        for x in range(u + 1):
            if p.owner[p.image[u]] == u and p.owner[p.image[x]] == x:
                edges += edges_between(p.t.q.host, p.image[u], p.image[x])
        spend(p.run, 1 + u)
    return edges


def holds_as_a_whole(p: pointer[Placement]) -> bint:
    """With all vertices placed: what shared ones leave open until then."""
    t = p.t
    if not t.has_shared:
        return True
    for u in range(t.q.pattern.n):
        if t.role[u] == CLOSED_ROLE | SHARED_ROLE and not _is_used_up(p, p.image[u]):
            return False
    if t.q.induced and t.has_rows:
        return holds_no_other_row(p)
    return not t.q.induced or _edges_among_images(p) == t.q.pattern.edge_count


def checked_cost(p: pointer[Placement], image: Indices) -> double:
    """Of a whole mapping, or INFINITY. `p` is empty before and after, and has no constraints."""
    total: double = 0
    while p.size < p.t.q.pattern.n and total < INFINITY:
        total += placing_cost(p, p.size, image[p.size])
        place_vertex(p, p.size, image[p.size])
    if total < INFINITY and not holds_as_a_whole(p):
        total = INFINITY
    while p.size:
        lift_vertex(p, p.size - 1)
    return total
