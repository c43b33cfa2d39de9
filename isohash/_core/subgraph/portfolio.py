"""Searches for a mapping take turns, and the costly ones join as the counted work grows."""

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
from cython.cimports.isohash._core.runtime.jobs import lock_board, unlock_board
from cython.cimports.isohash._core.runtime.run import Run, indices, zeroed
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import (
    applies,
    enter_stage,
    is_due,
    next_turn,
    share_of,
)
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    NONE,
    PAUSED,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.backtracking import (
    new_backtracking,
)
from cython.cimports.isohash._core.subgraph.candidates import filter_candidates
from cython.cimports.isohash._core.subgraph.cheap_ways import first_turn
from cython.cimports.isohash._core.subgraph.costly_ways import (
    NEVER,
    filter_allowance,
    filter_cost,
    layered_model,
    model_cost,
)
from cython.cimports.isohash._core.subgraph.domain_search import (
    new_domain_search,
    search_domains,
)
from cython.cimports.isohash._core.subgraph.layers import add_nearby_layers
from cython.cimports.isohash._core.subgraph.local_search import (
    new_local_search,
    search_locally,
    suits_local_search,
)
from cython.cimports.isohash._core.subgraph.packing import Packing, new_packing, pack
from cython.cimports.isohash._core.subgraph.portfolio import (
    ALL_SEARCHES,
    LOCAL,
    ORDERED,
    PACKER,
    PLAIN,
    PROBING,
    SEARCH_COUNT,
    SYSTEMATIC,
    Outfit,
    Portfolio,
    Progress,
    Shares,
)
from cython.cimports.isohash._core.subgraph.query import Constraints, Worker, unconstrained
from cython.cimports.isohash._core.subgraph.strands import (
    clone_model,
    clone_strands,
    clone_worker,
    follow_strand,
    fresh_strand,
    nap_if_idle,
)
from cython.cimports.libc.math import INFINITY

_SHARES = declare(Shares[6])
# From the start.
_SHARES[PLAIN] = Shares(Stage.BACKTRACKING, usual=1, if_behind=1.0 / 4, with_domains=1.0 / 32)
# Once there are constraints or candidates, in an order that knows them: for a tree in a honeycomb.
_SHARES[ORDERED] = Shares(
    Stage.ORDERED_BACKTRACKING, usual=1, if_behind=1.0 / 4, with_domains=1.0 / 8
)
# With the domains, until it finds a mapping: for a long induced path in a honeycomb.
_SHARES[PROBING] = Shares(Stage.PROBES, usual=0, if_behind=0, with_domains=1)
# With the domains: for eight induced squares in a random graph.
_SHARES[SYSTEMATIC] = Shares(Stage.SYSTEMATIC_SEARCH, usual=0, if_behind=0, with_domains=1)
# From the start, if the pattern is sparse: for 300 induced edges in a tree.
_SHARES[PACKER] = Shares(Stage.PACKING, usual=1.0 / 4, if_behind=1.0 / 4, with_domains=1.0 / 16)
# A round after the domains, if they are small and the edges have no labels: for 20 short
# induced paths in a honeycomb.
_SHARES[LOCAL] = Shares(Stage.LOCAL_SEARCH, usual=0, if_behind=0, with_domains=1.0 / 4)

_LEADERS_SHARE = declare(double, 4)  # of the search that looks set to end first
_SOON = declare(double, 8)  # if it needs less than so many times the work so far
_BACKTRACKING_OPTIMISM = declare(double, 4)  # its first choices are the soonest over
_LEAST_PROGRESS = declare(double, 1e-4)  # less gives no forecast
# A costly stage waits if backtracking needs under 12 times its cost, until 24 times that is spent.
_COSTS_IN_SIGHT = declare(Work, 12)
_MOST_COSTS_WAITED = declare(Work, 24)
_LONGEST_SHARED_TURN = declare(Work, 1 << 20)


def new_portfolio(
    worker: pointer[Worker], constraints: Constraints, listing: bint, packing: pointer[Packing]
) -> pointer[Portfolio]:
    run = worker.run
    p = cast(pointer[Portfolio], zeroed(run, sizeof(Portfolio)))
    p.worker, p.run, p.constraints, p.listing = worker, run, constraints, listing
    p.packing, p.is_running[PACKER], p.only = packing, packing != NULL, ALL_SEARCHES
    # A search for one mapping may be held up by constraints, since they rule out most.
    kept = constraints if listing else unconstrained()
    fresh_strand(address(p.strands), run, PLAIN).rows = new_backtracking(worker, kept, False)
    p.is_running[PLAIN] = True
    p.turn, p.born = first_turn(worker) + 1, run.work
    p.turn_end = run.work + (p.turn if listing else 0)
    return p


@cfunc
@nogil
@exceptval(check=False)
def _work_left(p: pointer[Portfolio], search: Index) -> double:
    """By its pace of late, since the first choices are often soon over."""
    now, before = p.now[search], p.before[search]
    gain = now.share - before.share
    if gain <= _LEAST_PROGRESS:
        return INFINITY
    left: double = (1 - p.strands.at[search].done) / (1 if p.run.board == NULL else p.run.workers)
    return (now.spent - before.spent) * left / gain


@cfunc
@nogil
@exceptval(check=False)
def _note_progress(p: pointer[Portfolio], work: Work) -> cython.void:
    search, now = p.current, address(p.now[p.current])
    now.spent += work
    if search in (PLAIN, ORDERED, SYSTEMATIC):
        now.share = p.strands.at[search].own
    if now.spent > 2 * p.lately[search].spent:
        p.before[search], p.lately[search] = p.lately[search], now[0]


@cfunc
@nogil
@exceptval(check=False)
def _leader(p: pointer[Portfolio]) -> Index:
    """The search that looks set to end first, if that is soon; or NONE."""
    leader: Index = NONE
    least: double = _SOON * (p.run.work - p.born)
    for search in range(SEARCH_COUNT):
        left = _work_left(p, search)
        if search in (PLAIN, ORDERED):
            left *= _BACKTRACKING_OPTIMISM
        if left < least:
            leader, least = search, left
    return leader


@cfunc
@nogil
@exceptval(check=False)
def _agreed_leader(p: pointer[Portfolio]) -> Index:
    """Helpers go by the first worker's: their ends of a tree are often cheap, so they mislead."""
    if p.run.board == NULL:
        return _leader(p)
    lock_board(p.run)
    if not p.is_helper:
        p.finding.leader = _leader(p)
    leader: Index = p.finding.leader
    unlock_board(p.run)
    return leader


@cfunc
@nogil
@exceptval(check=False)
def _is_repaid(p: pointer[Portfolio], cost: Work) -> bint:
    """Once as much work is spent as a stage costs, unless a search will end sooner without it."""
    spent = p.run.work - p.born
    if cost == NEVER or spent < cost:
        return False
    if p.run.workers > 1:  # the crew waits for it
        return True
    left = min(_work_left(p, PLAIN), _work_left(p, ORDERED))
    return left >= _COSTS_IN_SIGHT * cost or spent >= _MOST_COSTS_WAITED * cost


@cfunc
@nogil
def _start_ordered(p: pointer[Portfolio]) -> Status:
    if applies(p.run, Stage.ORDERED_BACKTRACKING):
        strand = fresh_strand(address(p.strands), p.run, ORDERED)
        strand.rows = new_backtracking(p.worker, p.constraints, False)
        p.is_running[ORDERED], p.found[ORDERED] = True, 0
        p.now[ORDERED] = p.lately[ORDERED] = p.before[ORDERED] = Progress(spent=0, share=0)


@cfunc
@nogil
def _start_domain_searches(p: pointer[Portfolio]) -> Status:
    p.model = layered_model(p.worker, p.constraints)
    if p.model.has_matrices and is_due(p.run, Stage.NEARBY_LAYERS, True):
        add_nearby_layers(p.model)
    if applies(p.run, Stage.PROBES):
        p.probes, p.is_running[PROBING] = new_domain_search(p.model, p.listing, True), True
    if applies(p.run, Stage.SYSTEMATIC_SEARCH):
        strand = fresh_strand(address(p.strands), p.run, SYSTEMATIC)
        strand.domains, p.is_running[SYSTEMATIC] = new_domain_search(p.model, True, False), True


@cfunc
@nogil
def _bring_in_more(p: pointer[Portfolio]) -> bint:
    """False if that rules out every mapping."""
    worker, run = p.worker, p.run
    if p.outfit == Outfit.BARE:
        p.outfit = Outfit.WITH_CONSTRAINTS
        if p.constraints.floor != NULL and not p.listing:
            _start_ordered(p)
    elif p.outfit == Outfit.WITH_CONSTRAINTS and _is_repaid(p, filter_cost(worker)):
        p.outfit = Outfit.WITH_CANDIDATES
        enter_stage(run, Stage.CANDIDATES)
        if not filter_candidates(worker, run.work + filter_allowance(worker)):
            return False
        _start_ordered(p)
    elif p.outfit == Outfit.WITH_CANDIDATES and _is_repaid(p, model_cost(worker)):
        p.outfit = Outfit.WITH_DOMAINS
        _start_domain_searches(p)
    elif p.outfit == Outfit.WITH_DOMAINS:
        p.outfit = Outfit.COMPLETE
        if not p.listing and suits_local_search(p.model) and applies(run, Stage.LOCAL_SEARCH):
            p.local, p.is_running[LOCAL] = new_local_search(p.model), True
    return True


@cfunc
@nogil
@exceptval(check=False)
def _share(p: pointer[Portfolio], search: Index) -> double:
    if p.only != ALL_SEARCHES:
        return search == p.only
    if not p.is_running[search]:
        return 0
    leader = _agreed_leader(p)
    if search == leader:
        return _LEADERS_SHARE
    if p.model != NULL and (p.model.has_matrices or search in (PROBING, SYSTEMATIC)):
        return _SHARES[search].with_domains
    if leader != NONE or (search == PLAIN and p.is_running[ORDERED]):
        return _SHARES[search].if_behind
    return _SHARES[search].usual


@cfunc
@nogil
def _pass_the_turn(p: pointer[Portfolio]) -> bint:
    share: double = 0
    while share == 0:
        p.current = (p.current + 1) % SEARCH_COUNT
        if p.current == ORDERED:
            p.turn = next_turn(p.turn) if p.run.board == NULL else min(p.turn, _LONGEST_SHARED_TURN)
            if p.only == ALL_SEARCHES and p.run.board == NULL and not _bring_in_more(p):
                return False
        share = _share(p, p.current)
    p.turn_end = p.run.work + share_of(p.turn, share)
    return True


@cfunc
@nogil
def _search_on(p: pointer[Portfolio], image: Indices) -> cython.int:
    enter_stage(p.run, _SHARES[p.current].stage)
    if p.current == PROBING:
        return search_domains(p.probes, p.turn_end, image)
    if p.current == PACKER:
        return pack(p.packing, p.turn_end, image)
    if p.current == LOCAL:
        return search_locally(p.local, p.turn_end, image)
    return follow_strand(address(p.strands), p.current, p.turn_end, image)


@cfunc
@nogil
def _is_outfitted(p: pointer[Portfolio]) -> bint:
    """Whether nothing more will be brought in."""
    if p.outfit == Outfit.WITH_CONSTRAINTS:
        return filter_cost(p.worker) == NEVER
    if p.outfit == Outfit.WITH_CANDIDATES:
        return model_cost(p.worker) == NEVER
    return p.outfit == Outfit.COMPLETE


def next_image(p: pointer[Portfolio], image: Indices, waits_for_crew: bint) -> cython.int:
    """Fill `image`, unless one search has found all that there are. Several may find the same.

    If it `waits_for_crew`, it pauses once it has all that its helpers will read.
    """
    while True:
        before = p.run.work
        outcome = _search_on(p, image)
        _note_progress(p, p.run.work - before)
        assert outcome != EXHAUSTED or p.current not in (PACKER, LOCAL)
        if outcome == FOUND:
            p.found[p.current] += 1
            if p.current == PROBING:  # its restarts would find the same again
                p.is_running[PROBING], p.turn_end = False, -1
            return FOUND
        if outcome == EXHAUSTED or not _pass_the_turn(p):
            return EXHAUSTED
        if waits_for_crew and _is_outfitted(p):
            return PAUSED
        if p.run.board != NULL and p.run.work == before:
            nap_if_idle(address(p.strands))


def clone_portfolio(p: pointer[Portfolio], run: pointer[Run]) -> pointer[Portfolio]:
    """For a helper. The searches that prove nothing are its own, with other random choices."""
    copy = cast(pointer[Portfolio], zeroed(run, sizeof(Portfolio)))
    copy[0] = p[0]
    copy.worker, copy.run, copy.image = (
        clone_worker(p.worker, run),
        run,
        indices(run, p.worker.q.pattern.n),
    )
    copy.born, copy.turn_end, copy.is_helper = p.born - p.run.work, -1, True
    if p.model != NULL:
        copy.model = clone_model(p.model, copy.worker)
    clone_strands(address(copy.strands), address(p.strands), copy.worker, copy.model)
    if p.is_running[PROBING]:
        copy.probes = new_domain_search(copy.model, False, True)
    if p.is_running[PACKER]:
        copy.packing = new_packing(copy.worker)
    if p.is_running[LOCAL]:
        copy.local = new_local_search(copy.model)
    return copy


def keep_the_best(p: pointer[Portfolio]) -> cython.void:
    """Go on with only the search that has found most, so that no more repeats can come."""
    p.only = PLAIN
    if p.found[ORDERED] > p.found[p.only]:
        p.only = ORDERED
    if p.found[SYSTEMATIC] > p.found[p.only]:
        p.only = SYSTEMATIC
    p.turn_end = -1
