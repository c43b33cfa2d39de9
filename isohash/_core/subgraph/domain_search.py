"""Branches on the smallest domain, and propagates each choice. It can pause and resume."""

import cython
from cython import address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.bits import lowest_bit
from cython.cimports.isohash._core.runtime.run import identity, scramble, spend, zeroed
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    MAX_COUNT,
    NONE,
    PAUSED,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.domain_search import Choice, DomainSearch
from cython.cimports.isohash._core.subgraph.domains import (
    all_can_differ,
    assign,
    drop_value,
    new_domains,
    restore,
)
from cython.cimports.isohash._core.subgraph.links import link_count
from cython.cimports.isohash._core.subgraph.model import Model

_RESTART_FAILURES = cython.declare(Work, 100)


def new_domain_search(
    m: pointer[Model], ordered: cython.bint, restarts: cython.bint
) -> pointer[DomainSearch]:
    run = m.q.run
    s = cast(pointer[DomainSearch], zeroed(run, sizeof(DomainSearch)))
    s.domains, s.vertices = new_domains(m, ordered), identity(run, m.n)
    s.choices = cast(pointer[Choice], zeroed(run, m.n * sizeof(Choice)))
    s.weights = cast(cython.p_double, zeroed(run, m.n * sizeof(cython.double)))
    s.restarts, s.failures_left = restarts, _RESTART_FAILURES
    return s


@cfunc
@nogil
def _choose_vertex(s: pointer[DomainSearch]) -> cython.bint:
    """Move the next vertex to its place; false at a dead end."""
    d, vertices, g = s.domains, s.vertices, address(s.domains.m.q.pattern)
    best = s.depth
    best_score: Work = -1
    for i in range(s.depth, g.n):
        score: Work = (cast(Work, MAX_COUNT - d.of[vertices[i]].size) << 31) + link_count(
            g, vertices[i]
        )
        if score > best_score:
            best, best_score = i, score
    vertices[s.depth], vertices[best] = vertices[best], vertices[s.depth]
    return d.of[vertices[s.depth]].size == 1 or all_can_differ(d, vertices + s.depth, g.n - s.depth)


@cfunc
@nogil
def _choose_value(s: pointer[DomainSearch], u: Index) -> Index:
    """The highest degree leaves most open. A probe doubles the odds with each degree instead."""
    m, domain = s.domains.m, s.domains.of + u
    run = m.q.run
    lean: Index = 1 if not s.restarts or s.restart_count % 4 < 2 else 2 - s.restart_count % 4
    best: Index = NONE
    best_score: Work = 0
    for word in range(domain.begin, domain.end):
        left = domain.bits[word]
        while left:
            v: Index = 64 * word + lowest_bit(left)
            left &= left - 1
            score: Work = lean * link_count(address(m.kept), v) * 1024
            if s.restarts:
                run.random += 1
                noise = scramble(run.random)
                score += 1024 * lowest_bit(noise) + (noise >> 54)
            if best == NONE or score > best_score:
                best, best_score = v, score
    spend(run, 2 * domain.size)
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
def _fail(s: pointer[DomainSearch], depth: Index) -> Status:
    _take_back(s, depth)
    s.domains.m.q.run.backtracks += 1
    s.failures_left -= 1
    if s.restarts and s.failures_left <= 0 and depth > 0:
        restore(s.domains, s.choices[0].mark)
        s.depth, s.chosen = 0, False
        s.restart_count += 1
        s.failures_left = _RESTART_FAILURES * _luby(1 + s.restart_count // 4)


def search_domains(s: pointer[DomainSearch], until: Work, image: Indices) -> cython.int:
    """Search on until the run's work passes `until`. FOUND fills `image`."""
    d, m = s.domains, s.domains.m
    while s.depth >= 0:
        if m.q.run.work > until:
            return PAUSED
        if not (s.chosen or _choose_vertex(s)) or d.of[s.vertices[s.depth]].size == 0:
            _fail(s, s.depth - 1)
            continue
        u, choice = s.vertices[s.depth], s.choices + s.depth
        choice.value, choice.mark = _choose_value(s, u), d.trail.length
        if not assign(d, u, choice.value, s.vertices + s.depth + 1, m.n - s.depth - 1):
            _fail(s, s.depth)
        elif s.depth + 1 < m.n:
            s.depth, s.chosen = s.depth + 1, False
        else:
            for depth in range(m.n):
                image[s.vertices[depth]] = m.host_of[s.choices[depth].value]
            _take_back(s, s.depth)
            return FOUND
    return EXHAUSTED
