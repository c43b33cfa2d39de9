"""A mapping under construction, and what its edits cost."""

from cython import NULL, address, bint, cast, cfunc, declare, double, nogil, p_char, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    EditQuery,
    alignment_size,
    may_pair,
)
from cython.cimports.isohash._core.difference.prices import (
    LeastPrices,
    Quotes,
    link_price,
    node_price,
)
from cython.cimports.isohash._core.difference.relations import (
    DELETED,
    is_broken,
    member_of,
    our_relation,
    relations_cost,
)
from cython.cimports.isohash._core.graph.adjacency import (
    Adjacency,
    arc_count,
    kind_of,
    new_adjacency,
)
from cython.cimports.isohash._core.graph.links import (
    FIRST_BUNDLE,
    Links,
    arc_between,
    link_count,
    link_kind,
    loop_kind,
)
from cython.cimports.isohash._core.runtime.checks import affords_check
from cython.cimports.isohash._core.runtime.hash_table import (
    HashTable,
    insert,
    look_up,
    new_hash_table,
)
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    copy_into,
    filled,
    identity,
    rewind,
    scramble,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due, is_forced
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Indices, Status
from cython.cimports.isohash._core.runtime.words import compare_words
from cython.cimports.libc.math import INFINITY, fabs

_LEAST_HUB_DEGREE = declare(Index, 12)  # above any atom's or gate's
_HUB_FACTOR = declare(Index, 4)  # times the mean degree, which few vertices of a random graph reach
_LEAST_COSTLY_DEGREE = declare(Index, 128)


def side_by_side(
    run: pointer[Run], a: pointer[Adjacency], b: pointer[Adjacency]
) -> pointer[Adjacency]:
    arcs = arc_count(a)
    both = new_adjacency(run, a.n + b.n, arcs + arc_count(b), a.kind != NULL or b.kind != NULL)
    both.simple = a.simple and b.simple
    for side in range(2):
        graph = b if side else a
        for v in range(graph.n):
            both.colour[side * a.n + v] = graph.colour[v]
            both.first[side * a.n + v + 1] = side * arcs + graph.first[v + 1]
        for arc in range(arc_count(graph)):
            both.head[side * arcs + arc] = side * a.n + graph.head[arc]
        if both.kind != NULL:
            for arc in range(arc_count(graph)):
                both.kind[side * arcs + arc] = kind_of(graph, arc)
        spend(run, graph.n + arc_count(graph))
    return both


@cfunc
@nogil
def _intern_bundles(
    g: pointer[Links], known: pointer[HashTable], kinds: Indices, count: Index
) -> Status:
    for i in range(count):
        if kinds[i] < NONE:
            words = g.words + (FIRST_BUNDLE - kinds[i])
            key: Hash = 0
            for j in range(words[0] + 1):
                key = scramble(key + words[j])
            while True:
                insert(known, key, FIRST_BUNDLE - kinds[i])
                first = g.words + look_up(known, key)
                if compare_words(first, first[0] + 1, words, words[0] + 1) == 0:
                    break
                key += 1
            kinds[i] = FIRST_BUNDLE - cast(Index, first - g.words)


@cfunc
@nogil
def _set_hub_degrees(run: pointer[Run], q: pointer[EditQuery]) -> Status:
    mean_degree = q.g.first[q.g.n] // max(q.g.n, 1)
    if not is_due(run, Stage.HUBS, True):
        q.hub_degree = q.costly_degree = q.g.n
    elif is_forced(run, Stage.HUBS):
        q.hub_degree, q.costly_degree = 1, 2
    else:
        q.hub_degree = max(_LEAST_HUB_DEGREE, _HUB_FACTOR * mean_degree + 2)
        q.costly_degree = max(q.hub_degree, _LEAST_COSTLY_DEGREE)


def new_edit_query(run: pointer[Run], g: pointer[Links], split: Index) -> pointer[EditQuery]:
    """With no pins, and every edit at the price 1."""
    q = cast(pointer[EditQuery], zeroed(run, sizeof(EditQuery)))
    q.g, q.split, q.pinned = g, split, filled(run, g.n, False)
    p = address(q.prices)
    p.g, p.forbidden, p.step, p.tolerance, p.must_pair = g, 1e12, 1, 1e-6, True
    p.unit = 1
    p.nodes = p.edges = LeastPrices(deletion=1, insertion=1, relabelling=1)
    if g.loops != NULL:
        mark = run.arena
        known = new_hash_table(run, 32)
        _intern_bundles(g, known, g.kind, g.first[g.n])
        _intern_bundles(g, known, g.loops, g.n)
        rewind(run, mark)
    _set_hub_degrees(run, q)
    return q


def start_alignment(a: pointer[Alignment], run: pointer[Run], q: pointer[EditQuery]) -> Status:
    """With no vertex paired."""
    a.run, a.q, a.conflicts, a.cost = run, q, vector(run), INFINITY
    a.mate, a.seen = filled(run, q.g.n, DELETED), filled(run, q.g.n, False)
    a.quotes = cast(pointer[Quotes], zeroed(run, sizeof(Quotes)))
    a.quotes.run, a.quotes.prices = run, address(q.prices)


def clone_alignment(a: pointer[Alignment], run: pointer[Run]) -> pointer[Alignment]:
    """For a helper in an exact search, which needs no list of conflicts."""
    copy = cast(pointer[Alignment], zeroed(run, sizeof(Alignment)))
    start_alignment(copy, run, a.q)
    copy_into(copy.mate, a.mate, a.q.g.n)
    copy.cost, copy.wants_connected = a.cost, a.wants_connected
    return copy


def counterpart(a: pointer[Alignment], v: Index, far: Index) -> Index:
    """The kind of the link between the mates of two vertices, or NONE."""
    if a.mate[v] < 0 or a.mate[far] < 0:
        return NONE
    arc = arc_between(a.q.g, a.mate[v], a.mate[far])
    return NONE if arc == NONE else link_kind(a.q.g, arc)


def pair_price(a: pointer[Alignment], ours: Index, theirs: Index) -> double:
    """Of two vertices and their loops. Either may be NONE."""
    g, quotes = a.q.g, a.quotes
    price = node_price(
        quotes,
        NONE if ours == NONE else g.colour[ours],
        NONE if theirs == NONE else g.colour[theirs],
    )
    our_loop: Index = NONE if ours == NONE else loop_kind(g, ours)
    return price + link_price(quotes, our_loop, NONE if theirs == NONE else loop_kind(g, theirs))


def vertex_share(a: pointer[Alignment], v: Index, changed: Indices) -> double:
    """Its share of the cost, such that all shares add up to the cost of the nodes and links.

    With `changed`, it also takes the shares of its links' other ends that are not marked there.
    """
    g, quotes = a.q.g, a.quotes
    ours: bint = v < a.q.split
    total = pair_price(a, v, a.mate[v]) if ours else pair_price(a, a.mate[v], v)
    total *= 1 if a.mate[v] == DELETED else 0.5
    for arc in range(g.first[v], g.first[v + 1]):
        kind, other = link_kind(g, arc), counterpart(a, v, g.head[arc])
        if kind != other:
            price = link_price(quotes, kind, other) if ours else link_price(quotes, other, kind)
            ends: Index = 1 + (changed != NULL and not changed[g.head[arc]])
            total += price * ends * (0.5 if other == NONE else 0.25)
    spend(a.run, 2 + 4 * link_count(g, v))
    return total


@cfunc
@nogil
def _note_share(a: pointer[Alignment], v: Index, visited: pointer[Vector]) -> Status:
    if v >= 0 and not a.seen[v]:
        a.seen[v] = True
        push(visited, v)


def settle(a: pointer[Alignment], changed: pointer[Vector]) -> Status:
    """Bring `conflicts` and `cost` up to date, once these vertices have other mates."""
    g, r, mark = a.q.g, address(a.q.relations), a.run.arena
    visited = vector(a.run)
    for i in range(a.conflicts.length):
        _note_share(a, a.conflicts.items[i], visited)
    for i in range(changed.length):
        _note_share(a, changed.items[i], visited)
    if visited.length < g.n:
        for i in range(changed.length):
            for arc in range(g.first[changed.items[i]], g.first[changed.items[i] + 1]):
                _note_share(a, g.head[arc], visited)
    a.conflicts.length, cost = 0, relations_cost(a.run, r, a.mate)
    for i in range(visited.length):
        v = visited.items[i]
        share = vertex_share(a, v, NULL)
        cost, a.seen[v] = cost + share, False
        if share > 0 or a.mate[v] == DELETED:
            push(a.conflicts, v)
    for i in range(r.our_count):
        if is_broken(a.run, r, our_relation(r, i), a.mate):
            push(a.conflicts, member_of(our_relation(r, i), 0))
    a.cost = cost
    spend(a.run, 8 * r.our_count)
    rewind(a.run, mark)
    check_alignment(a)


def settle_all(a: pointer[Alignment]) -> Status:
    mark = a.run.arena
    everyone = Vector(items=identity(a.run, a.q.g.n), length=a.q.g.n, capacity=0, previous=NULL)
    settle(a, address(everyone))
    rewind(a.run, mark)


@cfunc
@nogil
def _check_mate(a: pointer[Alignment], v: Index) -> Status:
    w = a.mate[v]
    assert not a.seen[v]
    if w == DELETED:
        assert not a.q.pinned[v]
    else:
        assert 0 <= w < a.q.g.n and a.mate[w] == v and (v < a.q.split) != (w < a.q.split)
        assert v > w or a.q.pinned[v] or may_pair(a, v, w)


def check_alignment(a: pointer[Alignment]) -> Status:
    """That it is settled."""
    if not affords_check(a.run, 4 * alignment_size(a)):
        return 0
    work, mark = a.run.work, a.run.arena
    is_conflict = cast(p_char, zeroed(a.run, a.q.g.n))
    for i in range(a.conflicts.length):
        is_conflict[a.conflicts.items[i]] = True
    for v in range(a.q.g.n):
        _check_mate(a, v)
    cost = relations_cost(a.run, address(a.q.relations), a.mate)
    for v in range(a.q.g.n):
        share = vertex_share(a, v, NULL)
        assert is_conflict[v] or (share == 0 and a.mate[v] != DELETED)
        cost += share
    assert fabs(cost - a.cost) <= 1e-9 * cost
    a.run.work = work
    rewind(a.run, mark)
