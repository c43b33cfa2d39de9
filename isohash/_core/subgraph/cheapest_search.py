"""Branch and bound for a template's cheapest mapping, along the spanning forest that bounds it."""

import cython
from cython import (
    NULL,
    address,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.runtime.memory import allocate
from cython.cimports.isohash._core.runtime.run import Run, copy_into, hashes, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status
from cython.cimports.isohash._core.subgraph.cheapest_search import (
    CheapestSearch,
    Incumbent,
    Offer,
    Offers,
)
from cython.cimports.isohash._core.subgraph.forest import branch_cost, new_forest, subtree_cost
from cython.cimports.isohash._core.subgraph.placement import (
    holds_as_a_whole,
    lift_vertex,
    place_vertex,
    placing_cost,
    start_placement,
)
from cython.cimports.isohash._core.subgraph.query import Constraints
from cython.cimports.isohash._core.subgraph.template import Template
from cython.cimports.isohash._core.subgraph.template_search import choices_for, next_choice
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.string import memcpy

_ROUNDING = declare(double, 1e-13)  # of the cost; sums in another order differ by less


@cfunc
@nogil
@exceptval(check=False)
def _rank(bound: double) -> cython.uint:
    """A number that rises with it."""
    short, bits = cast(cython.float, bound), declare(cython.uint)
    memcpy(address(bits), address(short), 4)
    return ~bits if bits >> 31 else bits | cast(cython.uint, 1) << 31


@cfunc
@nogil
@exceptval(check=False)
def _lower_ceiling(s: pointer[CheapestSearch]) -> cython.void:
    cost = s.best.cost
    s.ceiling = cost if cost == INFINITY else cost - _ROUNDING * fabs(cost)


@cfunc
@nogil
def _make_room(run: pointer[Run], level: pointer[Offers], count: Index) -> Status:
    if count > level.capacity:
        level.capacity = 2 * count
        level.offers = cast(
            pointer[Offer], allocate(address(run.arena), level.capacity * sizeof(Offer))
        )
        level.ranked = hashes(run, 2 * level.capacity)


@cfunc
@nogil
def _list_offers(s: pointer[CheapestSearch], spent: double, pending: double) -> Status:
    """For the next vertex in the order."""
    p, f = address(s.p), s.forest
    u, level = f.order[p.size], s.levels + p.size
    parent, choices = f.parent[u], choices_for(p, u, f.parent[u])
    above: Index = NONE if parent == NONE else p.image[parent]
    if parent == NONE:
        pending -= f.of_root[u]
    else:
        pending -= branch_cost(
            f, u, above, NONE if f.parent[parent] == NONE else p.image[f.parent[parent]]
        )
    _make_room(p.run, level, choices.end - choices.next + 1)
    spend(p.run, 8 * (1 + choices.end - choices.next))
    level.count = level.next = 0
    while (v := next_choice(address(choices))) != NONE:
        offer = level.offers + level.count
        offer.image, offer.spent = v, spent + placing_cost(p, u, v)
        if offer.spent < INFINITY:
            offer.pending = pending + subtree_cost(f, u, v, above)
            level.ranked[level.count] = keyed(_rank(offer.spent + offer.pending), level.count)
            level.count += offer.spent + offer.pending < s.ceiling
    if level.count > 1:
        sort_items(p.run, level.ranked, level.count, level.ranked + level.count, BY_KEY)


@cfunc
@nogil
@exceptval(check=False)
def _next_offer(s: pointer[CheapestSearch], level: pointer[Offers]) -> pointer[Offer]:
    while level.next < level.count:
        offer = level.offers + payload_of(level.ranked[level.next])
        level.next += 1
        if offer.spent + offer.pending < s.ceiling:
            return offer
    return NULL


@cfunc
@nogil
def _branch_on_offers(s: pointer[CheapestSearch], bound: double) -> Status:
    p, order, n = address(s.p), s.forest.order, s.p.t.q.pattern.n
    _list_offers(s, 0, bound)
    while True:
        offer = _next_offer(s, s.levels + p.size)
        if offer == NULL:
            if p.size == 0:
                return 0
            lift_vertex(p, order[p.size - 1])
            continue
        place_vertex(p, order[p.size], offer.image)
        p.run.candidates += 1
        if p.size < n:
            _list_offers(s, offer.spent, offer.pending)
            continue
        if offer.spent < s.best.cost and holds_as_a_whole(p):
            copy_into(s.best.image, p.image, n)
            s.best.cost = offer.spent
            _lower_ceiling(s)
        lift_vertex(p, order[n - 1])


def search_cheapest(
    run: pointer[Run], t: pointer[Template], constraints: Constraints, best: pointer[Incumbent]
) -> Status:
    """For a pattern with a vertex. The constraints' symmetries must keep the costs."""
    n = t.q.pattern.n
    s = cast(pointer[CheapestSearch], zeroed(run, sizeof(CheapestSearch)))
    start_placement(address(s.p), run, t, constraints)
    s.forest, s.best = new_forest(address(s.p)), best
    s.levels = cast(pointer[Offers], zeroed(run, n * sizeof(Offers)))
    _lower_ceiling(s)
    bound: double = 0
    for u in range(n):
        bound += s.forest.of_root[u] if s.forest.parent[u] == NONE else 0
    if bound < s.ceiling:
        _branch_on_offers(s, bound)
