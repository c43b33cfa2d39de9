"""Branches where domains are small and dead ends frequent, and propagates each choice."""

import cython
from cython import address, cast, cfunc, double, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.bits import bit_count, lowest_bit
from cython.cimports.isohash._core.runtime.jobs import give_job
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import filled, identity, scramble, spend, zeroed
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
from cython.cimports.isohash._core.subgraph.domain_search import (
    AT_RANDOM,
    CORNERS_FIRST,
    LOWEST_DEGREE,
    MOST_CHOICE_LEFT,
    VIEWS,
    Choice,
    DomainSearch,
)
from cython.cimports.isohash._core.subgraph.domains import (
    all_can_differ,
    assign,
    drop_value,
    keep_value,
    new_domains,
    next_value,
    restore,
)
from cython.cimports.isohash._core.subgraph.model import LINKED, Model, relations_of, row_of
from cython.cimports.libc.math import log2

_MOST_CREDIT = cython.declare(Work, 1000)
_MOST_FORESEEN = cython.declare(Work, 8000)  # domains that `_promise` reads for one choice
_RESTART_FAILURES = cython.declare(Work, 100)
_RESTARTS_A_LUBY_STEP = cython.declare(Work, 5)  # so that each view gets each length
_EXPLORING_RESTART = cython.declare(Work, 3)  # every third takes the views in turn
# Without credit, Hall's test runs once in 16 nodes. A refutation earns it 16 more, and a cut 4.
_HALL_INTERVAL = cython.declare(Work, 16)
_HALL_CUT_CREDIT = cython.declare(Work, 4)


def new_domain_search(
    m: pointer[Model], ordered: cython.bint, restarts: cython.bint
) -> pointer[DomainSearch]:
    run = m.run
    s = cast(pointer[DomainSearch], zeroed(run, sizeof(DomainSearch)))
    s.domains, s.vertices = new_domains(m, ordered), identity(run, m.n)
    s.choices = cast(pointer[Choice], zeroed(run, m.n * sizeof(Choice)))
    s.weights = cast(cython.p_double, zeroed(run, m.n * sizeof(cython.double)))
    s.taken_at, s.hall_credit = filled(run, m.size, 0), _MOST_CREDIT
    s.restarts, s.failures_left = restarts, _RESTART_FAILURES
    return s


@cfunc
@nogil
def _choose_vertex(s: pointer[DomainSearch]) -> cython.bint:
    """Move the next vertex to its place; false at a dead end."""
    d, vertices, g = s.domains, s.vertices, address(s.domains.m.q.pattern)
    best = s.depth
    best_score: cython.double = -1
    for i in range(s.depth, g.n):
        u = vertices[i]
        if d.of[u].size == 0:
            return False
        weight: cython.double = 1 + link_count(g, u) * 1e-6
        if d.of[u].size == 1:
            weight *= 1e30
        elif not s.restarts:  # dead ends count, but unbounded they would drown the degree
            weight = 1 + link_count(g, u) + min(s.weights[u], 2 * link_count(g, u))
        elif s.restart_count & 1:  # every other probe heeds where it met dead ends
            weight = 1 + link_count(g, u) + s.weights[u]
        if weight > best_score * d.of[u].size:
            best, best_score = i, weight / d.of[u].size
    vertices[s.depth], vertices[best] = vertices[best], vertices[s.depth]
    return d.of[vertices[s.depth]].size == 1 or _passes_hall_test(s)


@cfunc
@nogil
def _passes_hall_test(s: pointer[DomainSearch]) -> cython.bint:
    """It doubles a step's cost, so it is mostly skipped while it rules out nothing."""
    s.hall_credit -= 1
    if s.hall_credit < 0 and s.hall_credit % _HALL_INTERVAL:
        return True
    d, before = s.domains, s.domains.trail.length
    passes = all_can_differ(d, s.vertices + s.depth, d.m.n - s.depth)
    if not passes or d.trail.length > before:
        earned = _HALL_CUT_CREDIT if passes else _HALL_INTERVAL
        s.hall_credit = min(max(s.hall_credit, 0) + earned, _MOST_CREDIT)
    return passes


@cfunc
@nogil
def _free_neighbours(s: pointer[DomainSearch], v: Index) -> Index:
    kept = address(s.domains.m.kept)
    count: Index = 0
    for arc in range(kept.first[v], kept.first[v + 1]):
        depth = s.taken_at[kept.head[arc]]
        count += depth >= s.depth or s.choices[depth].value != kept.head[arc]
    s.domains.m.run.work += link_count(kept, v) >> 1
    return count


@cfunc
@nogil
def _promise(s: pointer[DomainSearch], v: Index) -> cython.double:
    """The bits of choice that the image `v` leaves to the open neighbours."""
    d, m = s.domains, s.domains.m
    relations, adjacent = relations_of(m, s.vertices[s.depth]), row_of(m, m.adjacent, v)
    bits: cython.double = 0
    choices: cython.double = 1
    for i in range(s.depth + 1, m.n):
        if relations[s.vertices[i]].flags & LINKED:
            domain = d.of + s.vertices[i]
            size: Index = 0
            for word in range(domain.begin, domain.end):
                size += cast(Index, bit_count(domain.bits[word] & adjacent[word]))
            choices *= size + 0.01
            m.run.work += 1 + domain.end - domain.begin
            if not 1e-100 < choices < 1e100:
                bits, choices = bits + log2(choices), 1
    return bits + log2(choices)


@cfunc
@nogil
@cython.exceptval(-1, check=True)
def _value_score(s: pointer[DomainSearch], v: Index) -> Work:
    """A high degree leaves most open. Probes take turns with other views, and add noise."""
    m, u = s.domains.m, s.vertices[s.depth]
    worth: cython.double = link_count(address(m.kept), v)
    if not s.restarts:
        return cast(Work, worth)
    values: Work = s.domains.of[u].size
    most_foreseen = _MOST_FORESEEN // (1 + link_count(address(m.q.pattern), u))
    if s.view == MOST_CHOICE_LEFT and 4 < values <= most_foreseen and m.has_matrices:
        worth = 2 * _promise(s, v)
    elif s.view == AT_RANDOM:
        worth = 0
    elif s.view == LOWEST_DEGREE:
        worth = -worth
    elif s.view == CORNERS_FIRST:
        worth = -8 * _free_neighbours(s, v)
    m.run.random += 1
    noise = scramble(m.run.random)
    return cast(Work, 1024 * (worth + lowest_bit(noise))) + cast(Work, noise >> 54)


@cfunc
@nogil
def _choose_value(s: pointer[DomainSearch], u: Index) -> Index:
    domain = s.domains.of + u
    best: Index = NONE
    best_appeal: Work = 0
    for word in range(domain.begin, domain.end):
        left = domain.bits[word]
        while left:
            v: Index = 64 * word + lowest_bit(left)
            left &= left - 1
            appeal = _value_score(s, v)
            if best == NONE or appeal > best_appeal:
                best, best_appeal = v, appeal
    spend(s.domains.m.run, 2 * domain.size)
    s.taken_at[best] = s.depth
    return best


@cfunc
@nogil
@cython.exceptval(check=False)
def _luby(i: Work) -> Work:
    """1, 1, 2, 1, 1, 2, 4, ... from i = 1."""
    while i & (i + 1):
        half: Work = 1
        while 2 * half <= i:
            half *= 2
        i -= half - 1
    return (i + 1) >> 1


@cfunc
@nogil
def _take_back(s: pointer[DomainSearch], depth: Index) -> Status:
    """Undo the choice at this depth, and rule it out."""
    s.depth, s.chosen = depth, True
    if depth >= 0:
        restore(s.domains, s.choices[depth].mark)
        drop_value(s.domains, s.vertices[depth], s.choices[depth].value)


@cfunc
@nogil
@cython.exceptval(check=False)
def _choose_view(s: pointer[DomainSearch]) -> cython.void:
    """The one that gets deepest has most restarts. The others keep getting a few."""
    s.reach[s.view] += (s.deepest - s.reach[s.view]) / (4 if s.reach[s.view] else 1)
    s.restart_count, s.deepest, s.view = s.restart_count + 1, 0, 0
    for view in range(VIEWS):
        s.view = view if s.reach[view] > s.reach[s.view] else s.view
    if s.restart_count < VIEWS or s.restart_count % _EXPLORING_RESTART == 0:
        s.view = s.restart_count % VIEWS
    s.failures_left = _RESTART_FAILURES * _luby(1 + s.restart_count // _RESTARTS_A_LUBY_STEP)


@cfunc
@nogil
def _fail(s: pointer[DomainSearch], depth: Index) -> Status:
    _take_back(s, depth)
    s.domains.m.run.backtracks += 1
    s.failures_left -= 1
    if s.restarts and s.failures_left <= 0 and depth > 0:
        restore(s.domains, s.choices[0].mark)
        s.depth, s.chosen = 0, False
        _choose_view(s)


def search_domains(s: pointer[DomainSearch], until: Work, image: Indices) -> cython.int:
    """Search on until the run's work passes `until`. FOUND fills `image`."""
    d, m = s.domains, s.domains.m
    while s.depth >= s.floor:
        if m.run.work > until:
            return PAUSED
        if not (s.chosen or _choose_vertex(s)) or d.of[s.vertices[s.depth]].size == 0:
            _fail(s, s.depth - 1)
            continue
        u, choice = s.vertices[s.depth], s.choices + s.depth
        choice.refuted = choice.refuted + 1 if s.chosen else 0
        choice.value, choice.mark = _choose_value(s, u), d.trail.length
        if not assign(d, u, choice.value, s.vertices + s.depth + 1, m.n - s.depth - 1):
            s.weights[u] += 1
            s.weights[d.wiped_out] += 1
            _fail(s, s.depth)
        elif s.depth + 1 < m.n:
            s.depth, s.chosen = s.depth + 1, False
            s.deepest = max(s.deepest, s.depth)
        else:
            for depth in range(m.n):
                image[s.vertices[depth]] = m.host_of[s.choices[depth].value]
            _take_back(s, s.depth)
            return FOUND
    return EXHAUSTED


def share_refuted(s: pointer[DomainSearch]) -> cython.double:
    """The part of a paused search that is behind it, if all values of a vertex cost alike."""
    done: cython.double = 0
    for depth in range(s.depth - 1, s.floor - 1, -1):
        refuted = s.choices[depth].refuted
        done = (refuted + done) / (refuted + s.domains.of[s.vertices[depth]].size)
    return done


def give_other_values(
    s: pointer[DomainSearch], track: Index, job: pointer[Vector], weight: double
) -> double:
    """Of the first choice that has any, each as a job of pairs. Return the weight that stays."""
    d = s.domains
    for depth in range(s.depth):
        u, chosen = s.vertices[depth], s.choices[depth].value
        push(job, u)
        push(job, chosen)
        if depth >= s.floor and d.of[u].size > 1:
            v = next_value(d.of + u, 0)
            while v != NONE:
                job.items[job.length - 1] = v
                if v != chosen:
                    give_job(d.m.run, track, job, weight / d.of[u].size)
                v = next_value(d.of + u, v + 1)
            s.floor = depth + 1
            return weight / d.of[u].size
    return weight


def resume_domain_search(s: pointer[DomainSearch], job: pointer[Vector]) -> Status:
    """A vertex with one value is chosen first, so these pairs are in every job that it gives."""
    restore(s.domains, 0)
    s.depth, s.floor, s.chosen = 0, 0, False
    for i in range(job.length // 2):
        keep_value(s.domains, job.items[2 * i], job.items[2 * i + 1])
