"""The mapping in hand and the best so far, in a search for a common subgraph."""

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cfunc,
    declare,
    double,
    nogil,
    p_char,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    clone_alignment,
    pair_price,
)
from cython.cimports.isohash._core.difference.common import (
    Common,
    Terms,
    edges_kept_by,
    enter_pair,
    leave_pair,
)
from cython.cimports.isohash._core.difference.prices import link_price
from cython.cimports.isohash._core.difference.relations import DELETED, FREE
from cython.cimports.isohash._core.difference.symmetry import Symmetry, clone_symmetry
from cython.cimports.isohash._core.graph.links import (
    Links,
    arc_between,
    link_count,
    link_kind,
    link_words,
    loop_kind,
    tally_unshared,
)
from cython.cimports.isohash._core.graph.rings import find_rings
from cython.cimports.isohash._core.runtime.crew import SHARED_ALLOWANCE, Clone, Shift, work_together
from cython.cimports.isohash._core.runtime.jobs import (
    dismiss,
    lock_board,
    post_bound,
    unlock_board,
    wait_for_job,
)
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    filled,
    hashes,
    indices,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.string import memset

_COST_ROUNDING = declare(double, 1e-13)  # of a cost; sums in another order differ by less


def start_common(
    c: pointer[Common], a: pointer[Alignment], symmetry: pointer[Symmetry], terms: Terms
) -> Status:
    """The caller sets `best` and `until`."""
    run, n = a.run, a.q.g.n
    memset(c, 0, sizeof(Common))
    c.run, c.a, c.symmetry, c.terms, c.best_mate, c.job = (
        run,
        a,
        symmetry,
        terms,
        a.mate,
        vector(run),
    )
    c.mate, c.path, c.orbit = filled(run, n, FREE), indices(run, n), indices(run, n)
    c.piece, c.ring_links = indices(run, n), filled(run, n, 0)
    c.spent, c.least = (
        cast(p_double, zeroed(run, (n + 1) * sizeof(double))),
        cast(p_double, hashes(run, n)),
    )
    for v in range(a.q.split):
        c.pin_count += a.q.pinned[v]


def clone_common(c: pointer[Common], run: pointer[Run]) -> pointer[Common]:
    """For a helper, before any pair is entered. A search with a judge has none."""
    copy, symmetry = cast(pointer[Common], zeroed(run, sizeof(Common))), declare(pointer[Symmetry])
    clone_symmetry(run, c.symmetry, address(symmetry))
    start_common(copy, clone_alignment(c.a, run), symmetry, c.terms)
    copy.best, copy.best_mate, copy.until = c.best, c.best_mate, run.work + c.until - c.run.work
    return copy


def search_together(c: pointer[Common], shift: Shift, clone: Clone, state: cython.p_void) -> Status:
    """`until` ends as 0 if any worker ran out of its allowance. A listing keeps its order.

    `run.bound` is minus the best size, or the least cost.
    """
    if c.listed != NULL:
        shift(state)
    elif not work_together(c.run, c.until - c.run.work >= SHARED_ALLOWANCE, shift, clone, state):
        c.until = 0
    while c.size:
        leave_pair(c)


def word_pairs(c: pointer[Common], count: Index) -> Status:
    """Start a job with the first pairs in hand."""
    c.job.length = 0
    push(c.job, count)
    for i in range(count):
        push(c.job, c.path[i])
        push(c.job, c.mate[c.path[i]])
        push(c.job, c.piece[c.path[i]])


def take_pairs(c: pointer[Common]) -> Indices:
    """Put those of the job in hand, and return the rest of its words."""
    words = c.job.items
    while c.size:
        leave_pair(c)
    for i in range(words[0]):
        c.start = words[3 * i + 3]
        enter_pair(c, words[3 * i + 1], words[3 * i + 2])
    return words + 3 * words[0] + 1


def has_more_work(c: pointer[Common]) -> bint:
    """If so, it is in `job`."""
    if c.run.work < c.until:
        return wait_for_job(c.run, c.job)
    dismiss(c.run)
    return False


def shared_edges(g: pointer[Links], ours: Index, theirs: Index) -> Index:
    """Of two kinds of link."""
    if ours >= NONE and theirs >= NONE:
        return ours == theirs and ours != NONE
    a, b = declare(Indices), declare(Indices)
    a_count = link_words(g, address(ours), address(a))
    b_count = link_words(g, address(theirs), address(b))
    return a_count - tally_unshared(a, a_count, b, b_count, NULL)


def kept_edges(a: pointer[Alignment], ours: Index, theirs: Index) -> Index:
    """As `shared_edges`. Where there are prices, only a lost edge of ours costs, and costs 1."""
    if a.q.prices.caller == NULL or ours == theirs:
        return shared_edges(a.q.g, ours, theirs)
    return cast(Index, link_price(a.quotes, ours, NONE) - link_price(a.quotes, ours, theirs))


@cfunc
@nogil
def _keeps_ring_link(c: pointer[Common], v: Index, arc: Index) -> bint:
    g, far = c.a.q.g, c.a.q.g.head[arc]
    if not c.terms.on_ring[arc] or c.mate[far] == FREE or c.piece[far] != c.piece[v]:
        return False
    other = arc_between(g, c.mate[v], c.mate[far])
    return other != NONE and edges_kept_by(c, arc, other) > 0


def count_ring_links(c: pointer[Common], v: Index, change: Index) -> Status:
    g = c.a.q.g
    for arc in range(g.first[v], g.first[v + 1]):
        if _keeps_ring_link(c, v, arc):
            c.ring_links[v] += change
            c.ring_links[g.head[arc]] += change


def open_ring_end(c: pointer[Common]) -> Index:
    """The latest vertex with just one link of a ring, which must get another; or NONE."""
    for i in range(c.size - 1, c.start - 1, -1):
        if c.ring_links[c.path[i]] == 1:
            return c.path[i]
    return NONE


def rings_are_whole(c: pointer[Common]) -> bint:
    """Or need not be."""
    if c.terms.on_ring == NULL:
        return True
    if open_ring_end(c) != NONE:
        return False
    g, mark, arcs = c.a.q.g, c.run.arena, c.a.q.g.first[c.a.q.split]
    marks, lost = cast(p_char, zeroed(c.run, arcs)), declare(Index, 0)
    for i in range(c.start, c.size):
        for arc in range(g.first[c.path[i]], g.first[c.path[i] + 1]):
            marks[arc] = _keeps_ring_link(c, c.path[i], arc)
            lost += marks[arc]
    find_rings(c.run, g, c.a.q.split, marks)
    for arc in range(arcs):
        lost -= marks[arc]
    rewind(c.run, mark)
    return lost == 0


def may_be_cheapest(c: pointer[Common], count: Index) -> bint:
    """By `least`, for so many vertices: the cheapest that are needed, and all that gain."""
    least, needed = c.least, c.terms.least_size - c.size
    total: double = c.spent[c.size]
    for i in range(1, count):
        cost, at = least[i], i
        while at and least[at - 1] > cost:
            least[at], at = least[at - 1], at - 1
        least[at] = cost
    for i in range(count):
        total += least[i] if i < needed or least[i] < 0 else 0
    spend(c.run, count * count >> 2)
    return count >= needed and total < c.run.bound - _COST_ROUNDING * fabs(total)


def judge_allows(c: pointer[Common], v: Index, w: Index) -> bint:
    """The two have as many edges to each pair in hand, so none may be lost."""
    judge, g = c.judge, c.judge.q.g
    if pair_price(judge, v, w) > 0:
        return False
    for arc in range(g.first[v], g.first[v + 1]):
        if c.mate[g.head[arc]] >= 0:
            other = arc_between(g, w, c.mate[g.head[arc]])
            if link_price(judge.quotes, link_kind(g, arc), link_kind(g, other)) > 0:
                return False
    spend(c.run, 4 * link_count(g, v))
    return True


@cfunc
@nogil
def _walk_component(
    a: pointer[Alignment], mate: Indices, on_ring: p_char, queue: Indices, counts: Indices
) -> Status:
    """From `queue[0]` along common edges. Count its pins, and its edges at both of their ends."""
    g = a.q.g
    done: Index = 0
    count: Index = 1
    a.seen[queue[0]], counts[0], counts[1] = True, 0, 0
    while done < count:
        v, done = queue[done], done + 1
        counts[0] += a.q.pinned[v]
        counts[1] += 2 * kept_edges(a, loop_kind(g, v), loop_kind(g, mate[v]))
        for arc in range(g.first[v], g.first[v + 1]):
            far = g.head[arc]
            other: Index = NONE if mate[far] < 0 else arc_between(g, mate[v], mate[far])
            if other == NONE or (on_ring != NULL and on_ring[arc] != on_ring[other]):
                continue
            shared = kept_edges(a, link_kind(g, arc), link_kind(g, other))
            counts[1] += shared
            if shared and not a.seen[far]:
                queue[count], a.seen[far], count = far, True, count + 1


def edges_cut_off(a: pointer[Alignment], mate: Indices, on_ring: p_char) -> double:
    """The common edges outside the pins' component, or else the largest. INFINITY if pins part."""
    mark, counts = a.run.arena, declare(Index[2])
    queue = indices(a.run, a.q.split)
    total: Index = 0
    largest: Index = 0
    of_pins: Index = 0
    pinned_components: Index = 0
    for v in range(a.q.split):
        if mate[v] >= 0 and not a.seen[v]:
            queue[0] = v
            _walk_component(a, mate, on_ring, queue, counts)
            total, largest = total + counts[1], max(largest, counts[1])
            of_pins = counts[1] if counts[0] else of_pins
            pinned_components += counts[0] > 0
    memset(a.seen, 0, a.q.split * sizeof(Index))
    rewind(a.run, mark)
    spend(a.run, a.q.split + a.q.g.first[a.q.split])
    return (
        INFINITY
        if pinned_components > 1
        else (total - (of_pins if pinned_components else largest)) // 2
    )


def offer_mapping(c: pointer[Common], value: Index) -> Status:
    """The mapping in hand is larger than `best`."""
    score: double = c.spent[c.size] if c.terms.minimises else -value
    if score >= c.run.bound or not rings_are_whole(c):
        return 0
    if (
        c.terms.connected
        and c.pin_count > 1
        and edges_cut_off(c.a, c.mate, c.terms.on_ring) == INFINITY
    ):
        return 0  # a search grows from all the pins at once, so its mapping may still be in pieces
    if c.listed != NULL:
        for v in range(c.a.q.split):
            push(c.listed, c.mate[v])
        c.until = c.until if c.listed.length < c.wanted else 0
        return spend(c.run, c.a.q.split)
    if not c.terms.minimises:
        c.best = value
    lock_board(c.run)
    if post_bound(c.run, score):
        for v in range(c.a.q.g.n):
            c.best_mate[v] = DELETED if c.mate[v] == FREE else c.mate[v]
    unlock_board(c.run)
