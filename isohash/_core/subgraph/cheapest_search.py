"""Branch and bound for a template's cheapest mapping, along the spanning forest that bounds it."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    exceptval,
    nogil,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.crew import SHARED_ALLOWANCE, work_together
from cython.cimports.isohash._core.runtime.jobs import (
    dismiss,
    give_job,
    is_asked,
    lock_board,
    post_bound,
    unlock_board,
    wait_for_job,
)
from cython.cimports.isohash._core.runtime.memory import allocate, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    copy_into,
    hashes,
    indices,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import BY_KEY, keyed, payload_of, sort_items
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import applies, enter_stage, is_due, is_forced
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status, Work
from cython.cimports.isohash._core.subgraph.cheapest_search import (
    CheapestSearch,
    Incumbent,
    Offer,
    Offers,
)
from cython.cimports.isohash._core.subgraph.forest import (
    Forest,
    branch_cost,
    forest_with_tolls,
    lay_forest,
    new_forest,
    subtree_cost,
    toll,
)
from cython.cimports.isohash._core.subgraph.placement import (
    holds_as_a_whole,
    lift_vertex,
    place_vertex,
    placing_cost,
    start_placement,
)
from cython.cimports.isohash._core.subgraph.query import Constraints, unconstrained
from cython.cimports.isohash._core.subgraph.template import Template
from cython.cimports.isohash._core.subgraph.template_search import Choices, choices_for, next_choice
from cython.cimports.isohash._core.subgraph.tethers import Ball, fill_ball, may_be_within, new_ball
from cython.cimports.isohash._core.subgraph.tolls import raise_tolls, sum_of_tolls
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.string import memcpy

_PLAIN_PASSES = declare(Work, 30)  # the search's work before the first tolls, in forests laid
_FIRST_TOLL_PASSES = declare(Index, 30)
_MOST_TOLL_PASSES = declare(Index, 2000)
_FIRST_HOPE = declare(double, 1.0 / 64)  # of the way from the bound to the best cost
_UNLIMITED = declare(Work, 1 << 62)
_BALL_LINKS = declare(Index, 2000)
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
    cost = s.p.run.bound
    s.ceiling = min(s.hope, cost if cost == INFINITY else cost - _ROUNDING * fabs(cost))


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
@exceptval(check=False)
def _own_share(f: pointer[Forest], u: Index) -> double:
    """What the bound holds for the subtree of the next vertex."""
    parent, image = f.parent[u], f.p.image
    if parent == NONE:
        return f.of_root[u]
    return branch_cost(
        f, u, image[parent], NONE if f.parent[parent] == NONE else image[f.parent[parent]]
    )


@cfunc
@nogil
@exceptval(check=False)
def _bound_offer(
    s: pointer[CheapestSearch], offer: pointer[Offer], u: Index, others: cython.p_double
) -> cython.void:
    parent = s.forests[0].parent[u]
    above: Index = NONE if parent == NONE else s.p.image[parent]
    offer.bound = -INFINITY
    for i in range(s.forest_count):
        f = s.forests[i]
        offer.pending[i] = (
            others[i] + toll(f, u, offer.image) + subtree_cost(f, u, offer.image, above)
        )
        offer.bound = max(offer.bound, offer.spent + offer.pending[i])


@cfunc
@nogil
def _list_offers(s: pointer[CheapestSearch], taken: pointer[Offer]) -> Status:
    """For the next vertex in the order."""
    p, others = address(s.p), declare(double[2])
    u, level = s.forests[0].order[p.size], s.levels + p.size
    choices = choices_for(p, u, s.forests[0].parent[u])
    if p.size < s.job.length:
        choices = Choices(vertices=s.job.items, next=p.size, end=p.size + 1, extra=NONE)
    ball: pointer[Ball] = NULL if s.root[u] == u else s.balls[s.root[u]]
    for i in range(s.forest_count):
        others[i] = taken.pending[i] - _own_share(s.forests[i], u)
    _make_room(p.run, level, choices.end - choices.next + 1)
    spend(p.run, 12 * (1 + choices.end - choices.next))
    level.count = level.next = 0
    while (v := next_choice(address(choices))) != NONE:
        if ball != NULL and not may_be_within(ball, v, s.tether[u]):
            continue
        offer = level.offers + level.count
        offer.image, offer.spent = v, taken.spent + placing_cost(p, u, v)
        if offer.spent < INFINITY:
            _bound_offer(s, offer, u, others)
            level.ranked[level.count] = keyed(_rank(offer.bound), level.count)
            level.count += offer.bound < s.ceiling
    if level.count > 1:
        sort_items(p.run, level.ranked, level.count, level.ranked + level.count, BY_KEY)


@cfunc
@nogil
@exceptval(check=False)
def _next_offer(s: pointer[CheapestSearch], level: pointer[Offers]) -> pointer[Offer]:
    while level.next < level.count:
        offer = level.offers + payload_of(level.ranked[level.next])
        level.next += 1
        if offer.bound < s.ceiling:
            return offer
    return NULL


@cfunc
@nogil
def _take_offer(s: pointer[CheapestSearch], offer: pointer[Offer]) -> Status:
    p, n = address(s.p), s.p.t.q.pattern.n
    u = s.forests[0].order[p.size]
    place_vertex(p, u, offer.image)
    p.run.candidates += 1
    if s.balls[u] != NULL:
        fill_ball(p.run, s.balls[u], p.t.q.host, offer.image, _BALL_LINKS)
    if p.size < n:
        return _list_offers(s, offer)
    if offer.spent < p.run.bound and holds_as_a_whole(p):
        lock_board(p.run)
        if post_bound(p.run, offer.spent):
            copy_into(s.best.image, p.image, n)
            s.best.cost = offer.spent
        unlock_board(p.run)
        _lower_ceiling(s)
    lift_vertex(p, u)


@cfunc
@nogil
def _give_offers(s: pointer[CheapestSearch]) -> Status:
    """Those that are left at the first level that has any, each as a job."""
    p, mark = address(s.p), s.p.run.arena
    job = vector(p.run)
    for depth in range(p.size):
        level = s.levels + depth
        push(job, NONE)
        if level.next < level.count:
            while (offer := _next_offer(s, level)) != NULL:
                job.items[depth] = offer.image
                give_job(p.run, 0, job, 0)
            break
        job.items[depth] = p.image[s.forests[0].order[depth]]
    rewind(p.run, mark)


@cfunc
@nogil
def _search_offers(s: pointer[CheapestSearch]) -> Status:
    """Those of the job in hand, while the turn lasts."""
    p, run = address(s.p), s.p.run
    _list_offers(s, s.start)
    while run.work < s.until:
        if run.board != NULL:
            _lower_ceiling(s)
            if is_asked(run, 0):
                _give_offers(s)
        if (offer := _next_offer(s, s.levels + p.size)) != NULL:
            _take_offer(s, offer)
        elif p.size:
            lift_vertex(p, s.forests[0].order[p.size - 1])
        else:
            break


@cfunc
@nogil
def _work_on_offers(state: cython.p_void) -> Status:
    s = cast(pointer[CheapestSearch], state)
    run = s.p.run
    s.until = run.work + s.turn
    while s.has_job or wait_for_job(run, s.job):
        s.has_job = False
        _search_offers(s)
        if run.work >= s.until:
            dismiss(run)
            break


@cfunc
@nogil
def _clone_cheapest(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    leader = cast(pointer[CheapestSearch], state)
    s, t = cast(pointer[CheapestSearch], zeroed(run, sizeof(CheapestSearch))), leader.p.t
    s[0] = leader[0]
    start_placement(address(s.p), run, t, leader.p.constraints)
    for i in range(s.forest_count):
        s.forests[i] = cast(pointer[Forest], zeroed(run, sizeof(Forest)))
        s.forests[i][0] = leader.forests[i][0]
        s.forests[i].p = address(s.p)
    s.levels = cast(pointer[Offers], zeroed(run, t.q.pattern.n * sizeof(Offers)))
    s.job, s.has_job = vector(run), False
    _tie_to_roots(s)
    return s


@cfunc
@nogil
def _search_from(s: pointer[CheapestSearch], start: pointer[Offer], turn: Work) -> bint:
    """Return whether it ended within the turn. Either way, no vertex is left placed."""
    p = address(s.p)
    if start.bound >= s.ceiling:
        return True
    s.start, s.turn, s.has_job, s.job.length = start, turn, True, 0
    has_ended = work_together(p.run, turn >= SHARED_ALLOWANCE, _work_on_offers, _clone_cheapest, s)
    while p.size:
        lift_vertex(p, s.forests[0].order[p.size - 1])
    return has_ended and p.run.work < s.until


@cfunc
@nogil
def _tie_to_roots(s: pointer[CheapestSearch]) -> Status:
    run, f, g = s.p.run, s.forests[0], address(s.p.t.q.pattern)
    s.root, s.tether, part = indices(run, g.n), indices(run, g.n), new_ball(run, g.n)
    s.balls = cast(pointer[pointer[Ball]], zeroed(run, g.n * sizeof(pointer[Ball])))
    for at in range(g.n):
        u = f.order[at]
        s.root[u] = u if f.parent[u] == NONE else s.root[f.parent[u]]
    for u in range(g.n):
        if s.root[u] == u:
            fill_ball(run, part, g, u, g.first[g.n])
            ends: Index = 0
            for i in range(part.count):
                ends += link_count(g, part.members[i])
                if s.root[part.members[i]] == u:
                    s.tether[part.members[i]] = part.distance[part.members[i]]
            if ends >= 2 * part.count:
                s.balls[u] = new_ball(run, s.p.t.q.host.n)


@cfunc
@nogil
def _add_tolls(s: pointer[CheapestSearch], start: pointer[Offer], passes: Index) -> Status:
    if s.forest_count == 1:
        s.forests[1], s.forest_count = forest_with_tolls(s.forests[0]), 2
    f = s.forests[1]
    raise_tolls(f, min(s.best.cost, 2 * s.hope - start.bound), passes)
    total = sum_of_tolls(f)
    start.pending[1] = lay_forest(f) - total * (1 + _ROUNDING)
    start.bound = max(start.pending[0], start.pending[1])


@cfunc
@nogil
def _search_in_turns(s: pointer[CheapestSearch], start: pointer[Offer], turn: Work) -> Status:
    """A low ceiling keeps the search out of dear dead ends, and it rises when nothing is below it.

    A turn that runs out is followed by better tolls, and by one four times as long.
    """
    run, proven = s.p.run, start.bound
    step: double = _FIRST_HOPE * (s.best.cost - proven)
    passes: Index = _FIRST_TOLL_PASSES
    while True:
        s.hope = proven + step if proven + step > proven else INFINITY
        _lower_ceiling(s)
        is_last: bint = passes > _MOST_TOLL_PASSES or not applies(run, Stage.TOLLS)
        if _search_from(s, start, _UNLIMITED if is_last else turn):
            if s.best.cost <= s.hope:
                return 0
            proven, step = s.hope, 2 * step
            continue
        if s.best.cost < INFINITY and is_due(run, Stage.TOLLS, True):
            _add_tolls(s, start, passes)
            enter_stage(run, Stage.CHEAPEST_SEARCH)
        proven, turn, passes = max(proven, start.bound), 4 * turn, 2 * passes


def search_cheapest(
    run: pointer[Run], t: pointer[Template], constraints: Constraints, best: pointer[Incumbent]
) -> Status:
    """For a pattern with a vertex. The constraints' symmetries must keep the costs."""
    s, start = cast(pointer[CheapestSearch], zeroed(run, sizeof(CheapestSearch))), declare(Offer)
    start_placement(address(s.p), run, t, constraints)
    s.forests[0], s.forest_count, s.best, run.bound = new_forest(address(s.p)), 1, best, best.cost
    s.job = vector(run)
    s.levels = cast(pointer[Offers], zeroed(run, t.q.pattern.n * sizeof(Offers)))
    _tie_to_roots(s)
    before = run.work
    start.spent, start.pending[0] = 0, lay_forest(s.forests[0])
    start.bound = start.pending[0]
    turn: Work = 0 if is_forced(run, Stage.TOLLS) else _PLAIN_PASSES * (run.work - before)
    # The first turn takes whatever is cheap, so that an early time-out has a good mapping.
    s.hope = INFINITY
    _lower_ceiling(s)
    s.p.constraints = unconstrained()
    if not _search_from(s, address(start), turn // 4):
        s.p.constraints = constraints
        _search_in_turns(s, address(start), turn)
