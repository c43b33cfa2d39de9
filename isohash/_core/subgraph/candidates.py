"""Narrows each pattern vertex to the host vertices whose surroundings could hold its own."""

import cython
from cython import address, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.links import Links, colour_size, link_count
from cython.cimports.isohash._core.runtime.bits import (
    count_bits,
    empty_sets,
    flip_bit,
    has_bit,
    lowest_bit,
    words_for,
)
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, rewind, spend
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due
from cython.cimports.isohash._core.runtime.types import NONE, Hashes, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.candidates import MOST_NEIGHBOURS, Neighbours
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned, matching_order
from cython.cimports.isohash._core.subgraph.query import (
    Worker,
    candidates_of,
    link_allowed,
    link_fits,
    vertex_allowed,
    vertex_fits,
)
from cython.cimports.isohash._core.subgraph.short_cycles import (
    ShortCycles,
    cycles_fit,
    find_short_cycles,
    short_cycles_cost,
)

_MOST_ROUNDS = cython.declare(Index, 12)
_CYCLE_STEPS_PER_CANDIDATE = cython.declare(Work, 32)  # and link
_VAIN_ROUND = cython.declare(Work, 50)  # one that drops under a 50th of the candidates is the last


@cfunc
@nogil
def _describe_components(run: pointer[Run], g: pointer[Links]) -> Indices:
    """Per vertex: twice the size of its component, plus one if that has an odd cycle."""
    result, side, queue = indices(run, g.n), filled(run, g.n, NONE), indices(run, g.n)
    for root in range(g.n):
        if side[root] != NONE:
            continue
        side[root], queue[0] = 0, root
        size: Index = 1
        done: Index = 0
        odd: cython.bint = False
        while done < size:
            v = queue[done]
            done += 1
            for arc in range(g.first[v], g.first[v + 1]):
                if side[g.head[arc]] == NONE:
                    side[g.head[arc]], queue[size] = 1 - side[v], g.head[arc]
                    size += 1
                odd |= side[g.head[arc]] == side[v]
            spend(run, 1 + link_count(g, v))
        for i in range(size):
            result[queue[i]] = 2 * size + odd
    return result


@cfunc
@nogil
@cython.exceptval(check=False)
def _component_fits(ours: Index, theirs: Index) -> cython.bint:
    return ours >> 1 <= theirs >> 1 and ours & 1 <= theirs & 1


def degrees_fit(worker: pointer[Worker]) -> cython.bint:
    """Whether the host has, of each colour, as many vertices of each degree or more."""
    q = worker.q
    g, host, mark = address(q.pattern), q.host, worker.run.arena
    spare = indices(worker.run, g.largest_degree + 1)
    fits: cython.bint = True
    for own in range(g.colour_count):
        ours, count = g.by_colour + g.colour_start[own], colour_size(g, own)
        if count == 0:
            continue
        top: Index = 0
        for i in range(count):
            top = max(top, link_count(g, ours[i]))
        for links in range(top + 1):
            spare[links] = 0
        for i in range(count):
            spare[link_count(g, ours[i])] -= 1
        colour = g.colour[ours[0]]
        for place in range(host.colour_start[colour], host.colour_start[colour + 1]):
            spare[min(top, link_count(host, host.by_colour[place]))] += 1
        for links in range(top, 0, -1):
            fits &= spare[links] >= 0
            spare[links - 1] += spare[links]
    spend(worker.run, host.n >> 1)
    rewind(worker.run, mark)
    return fits


def has_room_for_odd_cycles(worker: pointer[Worker]) -> cython.bint:
    """Whether the host's largest components, with and without odd cycles, are large enough."""
    q = worker.q
    run = worker.run
    mark = run.arena
    ours, theirs = _describe_components(run, address(q.pattern)), _describe_components(run, q.host)
    largest: Index = 0
    largest_odd: Index = 0
    for v in range(q.host.n):
        largest = max(largest, theirs[v])
        largest_odd = max(largest_odd, theirs[v] if theirs[v] & 1 else 0)
    fits: cython.bint = True
    for u in range(q.pattern.n):
        fits &= _component_fits(ours[u], largest_odd if ours[u] & 1 else largest)
    rewind(run, mark)
    return fits


@cfunc
@nogil
def _drop_short_of_cycles(worker: pointer[Worker], ours: pointer[ShortCycles]) -> Status:
    q, theirs = worker.q, find_short_cycles(worker.run, worker.q.host)
    for u in range(q.pattern.n):
        colour, bits = q.pattern.colour[u], candidates_of(worker, u)
        for place in range(q.host.colour_start[colour], q.host.colour_start[colour + 1]):
            v = q.host.by_colour[place]
            if has_bit(bits, v) and not cycles_fit(ours + u, theirs + v):
                flip_bit(bits, v)
                worker.sizes[u] -= 1
        spend(worker.run, colour_size(q.host, colour) >> 1)


@cfunc
@nogil
def _filter_by_cycles(worker: pointer[Worker]) -> Status:
    """Where the pattern has some, and the host's cost no more than a few rounds."""
    q, run = worker.q, worker.run
    candidates: Work = 0
    for u in range(q.pattern.n):
        candidates += worker.sizes[u] * cast(Work, link_count(address(q.pattern), u))
    cost = short_cycles_cost(q.host) + short_cycles_cost(address(q.pattern))
    if is_due(run, Stage.SHORT_CYCLES, cost < _CYCLE_STEPS_PER_CANDIDATE * candidates):
        mark, ours = run.arena, find_short_cycles(run, address(q.pattern))
        has_some: cython.bint = False
        for u in range(q.pattern.n):
            has_some |= ours[u].triangles + ours[u].squares > 0
        if has_some:
            _drop_short_of_cycles(worker, ours)
        rewind(run, mark)


@cfunc
@nogil
def _first_candidates(worker: pointer[Worker]) -> Status:
    q = worker.q
    run, host, n = worker.run, q.host, q.pattern.n
    worker.words, sizes = words_for(host.n), filled(run, n, 0)
    sets = empty_sets(run, n, words_for(host.n))
    ours, theirs = _describe_components(run, address(q.pattern)), _describe_components(run, host)
    for u in range(n):
        colour = q.pattern.colour[u]
        for place in range(host.colour_start[colour], host.colour_start[colour + 1]):
            v = host.by_colour[place]
            if is_pinned(q, u) and q.pinned[u] != v:
                continue
            if (
                vertex_fits(worker, u, v)
                and _component_fits(ours[u], theirs[v])
                and vertex_allowed(worker, u, v)
            ):
                flip_bit(sets + cast(Work, u) * worker.words, v)
                sizes[u] += 1
        spend(run, colour_size(host, colour))
    worker.candidates, worker.sizes = sets, sizes


@cfunc
@nogil
@cython.inline
def _supports(worker: pointer[Worker], ours: Index, theirs: Index) -> cython.bint:
    q = worker.q
    if not has_bit(candidates_of(worker, q.pattern.head[ours]), q.host.head[theirs]):
        return False
    return link_fits(q, ours, theirs) and link_allowed(worker, ours, theirs)


@cfunc
@nogil
def _augment(m: pointer[Neighbours], ours: Index) -> cython.bint:
    """Find the pattern arc a host arc, moving others along if need be."""
    while m.first_free < m.end - m.begin and m.holder[m.first_free] != NONE:
        m.first_free += 1
    for i in range(m.first_free, m.end - m.begin):
        if m.holder[i] == NONE and _supports(m.worker, ours, m.begin + i):
            m.holder[i] = ours
            spend(m.worker.run, 1 + ((i - m.first_free) >> 1))
            return True
    spend(m.worker.run, 2 * (m.end - m.begin))
    for i in range(m.end - m.begin):
        if (
            m.holder[i] != NONE
            and m.visited[i] != m.search
            and _supports(m.worker, ours, m.begin + i)
        ):
            m.visited[i] = m.search
            if _augment(m, m.holder[i]):
                m.holder[i] = ours
                return True
    return False


@cfunc
@nogil
def _neighbours_fit(m: pointer[Neighbours], u: Index, v: Index) -> cython.bint:
    pattern = address(m.q.pattern)
    m.begin, m.end, m.first_free = m.q.host.first[v], m.q.host.first[v + 1], 0
    for i in range(m.end - m.begin):
        m.holder[i] = m.visited[i] = NONE
    spend(m.worker.run, 2 + ((m.end - m.begin) >> 3))
    for i in range(min(link_count(pattern, u), MOST_NEIGHBOURS)):
        m.search = i
        if not _augment(m, pattern.first[u] + i):
            return False
    return True


@cfunc
@nogil
def _drop_candidates(m: pointer[Neighbours], u: Index, taken: Hashes) -> Index:
    """Drop candidates of `u`, and return how many. `taken` holds those that others have alone."""
    worker = m.worker
    bits, before = candidates_of(worker, u), worker.sizes[u]
    for word in range(worker.words):
        left = bits[word]
        while left:
            v: Index = 64 * word + lowest_bit(left)
            left &= left - 1
            if (before > 1 and has_bit(taken, v)) or not _neighbours_fit(m, u, v):
                flip_bit(bits, v)
                worker.sizes[u] -= 1
    if worker.sizes[u] == 1:
        for word in range(worker.words):
            taken[word] |= bits[word]
    assert worker.sizes[u] == count_bits(bits, 0, worker.words)
    spend(worker.run, worker.words)
    return before - worker.sizes[u]


@cfunc
@nogil
@cython.exceptval(check=False)
def _all_have_candidates(worker: pointer[Worker]) -> cython.bint:
    for u in range(worker.q.pattern.n):
        if worker.sizes[u] == 0:
            return False
    return True


def filter_candidates(worker: pointer[Worker], until: Work) -> cython.bint:
    """Set `worker.candidates`, and return whether every vertex has one.

    Rounds go on while they pay, and until the run's work passes `until`.
    """
    q = worker.q
    run, n = worker.run, q.pattern.n
    _first_candidates(worker)
    _filter_by_cycles(worker)
    if not is_due(run, Stage.NEIGHBOUR_MATCHING, True):
        return _all_have_candidates(worker)
    m = cython.declare(Neighbours)
    m.worker, m.q = worker, q
    m.holder, m.visited = indices(run, q.host.largest_degree), indices(run, q.host.largest_degree)
    taken, order = empty_sets(run, 1, worker.words), matching_order(worker, False)
    for done in range(_MOST_ROUNDS):
        dropped: Work = 0
        left: Work = 0
        for i in range(n):
            u = order[n - 1 - i if done & 1 else i]
            dropped += _drop_candidates(address(m), u, taken)
            left += worker.sizes[u]
            if worker.sizes[u] == 0 or run.work > until:
                return worker.sizes[u] > 0
        if _VAIN_ROUND * dropped <= left:
            break
    worker.is_filtered = True
    return True
