"""Branch and bound for the cheapest mapping of some vertices."""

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
    inline,
    nogil,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    check_alignment,
    clone_alignment,
    settle,
)
from cython.cimports.isohash._core.difference.common import edges_cut_off
from cython.cimports.isohash._core.difference.edit_bound import (
    EditFrame,
    EditResult,
    EditSearch,
    assignment_bound,
    choose_line,
    fill_losses,
    keep_duals,
    list_choices,
    list_undecided,
    rule_out_pairs,
)
from cython.cimports.isohash._core.difference.edit_state import (
    MOST_LANES,
    EditState,
    decide,
    gain_place,
    new_edit_state,
    restore_gains,
    set_gain,
    undecide,
)
from cython.cimports.isohash._core.difference.relation_gains import look_ahead
from cython.cimports.isohash._core.difference.relations import (
    FREE,
    OWNER_WORD,
    SIZE_WORD,
    member_of,
    our_relation,
    relations_cost,
)
from cython.cimports.isohash._core.difference.symmetry import (
    Symmetry,
    block_moves,
    clone_symmetry,
    list_orbit,
)
from cython.cimports.isohash._core.graph.links import seek
from cython.cimports.isohash._core.runtime.assignment import new_assignment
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
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    copy_into,
    filled,
    hashes,
    indices,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY, fabs
from cython.cimports.libc.stdint import INT64_MAX


@cfunc
@nogil
def _rule_out_orbits(s: pointer[EditSearch], v: Index, w: Index) -> Status:
    e, orbit = s.e, s.orbit
    ours = list_orbit(s.symmetry, e.vertex[v], orbit)
    count = ours + list_orbit(s.symmetry, e.vertex[w], orbit + ours)
    for i in range(count):
        orbit[i] = seek(e.vertex, 0, e.n, orbit[i])
    for j in range(ours, count):
        for i in range(ours):
            set_gain(e, gain_place(e, orbit[i], orbit[j]), -INFINITY)


@cfunc
@nogil
@exceptval(check=False)
def _block_pair(s: pointer[EditSearch], v: Index, w: Index, amount: Index) -> cython.void:
    block_moves(s.symmetry, NONE if v == NONE else s.e.vertex[v], amount)
    block_moves(s.symmetry, NONE if w == NONE else s.e.vertex[w], amount)


@cfunc
@nogil
@exceptval(check=False)
@inline
def _chosen(e: pointer[EditState], frame: pointer[EditFrame], side: Index) -> Index:
    """Our vertex or theirs in the frame's choice in hand."""
    return frame.vertex if (frame.vertex >= e.split) == side else frame.choices[frame.next - 1]


@cfunc
@nogil
def _enter_choice(s: pointer[EditSearch], frame: pointer[EditFrame]) -> bint:
    """Decide on the next one that may still be of interest, or return False."""
    e = s.e
    while frame.next < frame.choice_count and s.run.work < s.until:
        frame.next += 1
        v, w = _chosen(e, frame, 0), _chosen(e, frame, 1)
        barred: bint = v != NONE and w != NONE and e.gain[gain_place(e, v, w)] == -INFINITY
        if frame.bounds[frame.next - 1] <= s.ceiling and not barred:
            frame.base, frame.trail_length = e.base, e.trail.length
            decide(e, v, w)
            _block_pair(s, v, w, 1)
            return True
    return False


@cfunc
@nogil
def _leave_choice(s: pointer[EditSearch], frame: pointer[EditFrame]) -> Status:
    e = s.e
    v, w = _chosen(e, frame, 0), _chosen(e, frame, 1)
    _block_pair(s, v, w, -1)
    undecide(e, v, w)
    restore_gains(e, frame.trail_length)
    e.base = frame.base
    if v != NONE and w != NONE and s.symmetry != NULL:
        _rule_out_orbits(s, v, w)


@cfunc
@nogil
def _list_mapping(s: pointer[EditSearch]) -> Status:
    a = s.e.a
    for v in range(a.q.split):
        push(s.listed, a.mate[v])
    if s.listed.length >= s.wanted:
        s.until = 0


@cfunc
@nogil
def _keep_mapping(s: pointer[EditSearch], cost: double) -> Status:
    e, prices = s.e, address(s.e.a.q.prices)
    lock_board(s.run)
    if post_bound(s.run, cost - max(prices.step - prices.tolerance, prices.tolerance)):
        s.best.cost, s.best.has_improved = cost, True
        for v in range(e.n):
            s.best.mate[v] = e.a.mate[e.vertex[v]]
    unlock_board(s.run)
    s.ceiling = s.run.bound


@cfunc
@nogil
def _leaf_cost(s: pointer[EditSearch]) -> double:
    """One side is all decided, so the other's vertices are left without partners."""
    e, base = s.e, s.e.base
    count: Index = 0
    for v in range(e.n):
        if e.mate[v] == FREE:
            s.orbit[count], count = v, count + 1
            decide(e, v if v < e.split else NONE, NONE if v < e.split else v)
    cost = e.base + relations_cost(s.run, address(s.relations), e.a.mate)
    if e.a.wants_connected and (cost <= s.ceiling or s.ceiling == -INFINITY):
        cost += min(edges_cut_off(e.a, e.a.mate, NULL), e.a.q.prices.forbidden)
    if cost <= s.ceiling and s.listed != NULL:
        _list_mapping(s)
    elif cost <= s.ceiling:
        _keep_mapping(s, cost)
    for i in range(count - 1, -1, -1):
        undecide(e, s.orbit[i], NONE)
    e.base = base
    return cost


@cfunc
@nogil
def _open_edit_frame(s: pointer[EditSearch], frame: pointer[EditFrame]) -> Status:
    """List its choices. A leaf has none, and nor has a node that its bound rules out."""
    e, counts = s.e, declare(Index[2])
    s.run.candidates += 1
    frame.next = frame.choice_count = 0
    size = list_undecided(s, counts)
    if counts[0] == 0 or counts[1] == 0:
        _leaf_cost(s)
        return 0
    fill_losses(s, size, counts[0], counts[1])
    spent = e.base + relations_cost(s.run, address(s.relations), e.a.mate) + look_ahead(s, size)
    bound = assignment_bound(s, frame - 1, size, spent)
    if bound > s.ceiling:
        return 0
    keep_duals(s, frame, size)
    rule_out_pairs(s, size, counts[0], counts[1], s.ceiling - bound)
    line = choose_line(s, size, s.ceiling - bound)
    frame.vertex = s.rows[line] if line < size else s.columns[line - size]
    frame.choice_count = list_choices(s, frame, size, line, bound)


@cfunc
@nogil
def _give_choices(s: pointer[EditSearch], depth: Index) -> Status:
    """Those that are left at the first frame that has any, each as a job."""
    job = s.job
    job.length = s.inherited
    for at in range(1, depth):
        frame = s.frames + at
        start = job.length
        push(job, frame.vertex)
        push(job, frame.next)
        for i in range(frame.choice_count):
            if i < frame.next or frame.bounds[i] <= s.ceiling:
                push(job, frame.choices[i])
            if i >= frame.next and frame.bounds[i] <= s.ceiling:
                job.items[start + 1] += 1
                give_job(s.run, 0, job, 0)
        frame.choice_count = frame.next
        if job.items[start + 1] > frame.next:
            break


@cfunc
@nogil
def _branch(s: pointer[EditSearch]) -> Status:
    depth: Index = 1
    _open_edit_frame(s, s.frames + depth)
    while depth:
        if s.run.board != NULL:
            s.ceiling = min(s.ceiling, s.run.bound)
            if is_asked(s.run, 0):
                _give_choices(s, depth)
        if _enter_choice(s, s.frames + depth):
            depth += 1
            assert depth <= s.e.n + 1
            _open_edit_frame(s, s.frames + depth)
        else:
            depth -= 1
            if depth:
                _leave_choice(s, s.frames + depth)


@cfunc
@nogil
def _follow_job(s: pointer[EditSearch]) -> bint:
    """Decide on each frame's last choice. False if an earlier one stands for that."""
    e, at = s.e, declare(Work, 0)
    frame = declare(EditFrame)
    s.inherited = s.job.length
    while at < s.inherited:
        frame.vertex, frame.choices, frame.next = s.job.items[at], s.job.items + at + 2, 0
        for _ in range(s.job.items[at + 1]):
            frame.next += 1
            v, w = _chosen(e, address(frame), 0), _chosen(e, address(frame), 1)
            if frame.next == s.job.items[at + 1]:
                if v != NONE and w != NONE and e.gain[gain_place(e, v, w)] == -INFINITY:
                    return False
                push(s.decided, v)
                push(s.decided, w)
                decide(e, v, w)
                _block_pair(s, v, w, 1)
            elif v != NONE and w != NONE and s.symmetry != NULL:
                _rule_out_orbits(s, v, w)
        at += 2 + frame.next
    return True


@cfunc
@nogil
def _leave_job(s: pointer[EditSearch]) -> Status:
    e = s.e
    while s.decided.length:
        s.decided.length -= 2
        v, w = s.decided.items[s.decided.length], s.decided.items[s.decided.length + 1]
        _block_pair(s, v, w, -1)
        undecide(e, v, w)
    restore_gains(e, 0)
    e.base = 0


@cfunc
@nogil
def _work_on_edits(state: cython.p_void) -> Status:
    s = cast(pointer[EditSearch], state)
    if s.is_leader:
        _branch(s)
        _leave_job(s)
    while s.run.work < s.until and wait_for_job(s.run, s.job):
        s.ceiling = min(s.ceiling, s.run.bound)
        if _follow_job(s):
            _branch(s)
        _leave_job(s)
    if s.run.work >= s.until:
        dismiss(s.run)


@cfunc
@nogil
def _clone_edit_search(state: cython.p_void, run: pointer[Run]) -> cython.p_void:
    leader = cast(pointer[EditSearch], state)
    a, e = clone_alignment(leader.e.a, run), leader.e
    for v in range(e.n):
        a.mate[e.vertex[v]] = leader.best.mate[v]
    s = _new_edit_search(new_edit_state(a, e.vertex, e.n))
    copy_into(a.mate, e.a.mate, a.q.g.n)
    clone_symmetry(run, leader.symmetry, address(s.symmetry))
    s.relations, s.must_pair, s.best = leader.relations, leader.must_pair, leader.best
    s.ceiling, s.until = leader.ceiling, run.work + leader.until - leader.run.work
    return s


@cfunc
@nogil
def _gather_relations(s: pointer[EditSearch]) -> Status:
    """Whole owners, so that each is charged once."""
    a, near, r = s.e.a, vector(s.run), address(s.e.a.q.relations)
    begin: Index = 0
    while begin < r.our_count:
        end, owner = begin, our_relation(r, begin)[OWNER_WORD]
        involved: bint = False
        while end < r.our_count and (relation := our_relation(r, end))[OWNER_WORD] == owner:
            for i in range(relation[SIZE_WORD]):
                involved |= a.mate[member_of(relation, i)] == FREE
            end += 1
            spend(s.run, relation[SIZE_WORD])
        if involved:
            for i in range(begin, end):
                push(near, r.ours[i])
        begin = end
    s.relations = r[0]
    s.relations.ours, s.relations.our_count = near.items, cast(Index, near.length)
    s.must_pair = a.q.prices.must_pair and near.length == 0 and s.listed == NULL


@cfunc
@nogil
def _new_edit_search(e: pointer[EditState]) -> pointer[EditSearch]:
    run, size = e.a.run, max(e.split, e.n - e.split)
    s = cast(pointer[EditSearch], zeroed(run, sizeof(EditSearch)))
    s.run, s.e, s.problem = run, e, new_assignment(run, size)
    s.frames = cast(pointer[EditFrame], zeroed(run, (e.n + 2) * sizeof(EditFrame)))
    s.frames.price = cast(p_double, zeroed(run, (e.n + 1) * sizeof(double)))
    s.frames.partner = filled(run, e.n, NONE)
    s.rows, s.columns, s.orbit = (
        indices(run, size + 1),
        indices(run, size + 1),
        indices(run, e.n + 1),
    )
    s.problem.costs = cast(p_double, hashes(run, cast(Work, size) * size))
    s.loss = cast(p_double, hashes(run, cast(Work, size) * size))
    s.column_lanes = cast(p_double, hashes(run, MOST_LANES * size))
    s.spread, s.job, s.decided = cast(p_double, hashes(run, 2 * size)), vector(run), vector(run)
    s.targets, s.best = vector(run), cast(pointer[EditResult], zeroed(run, sizeof(EditResult)))
    s.best.mate = indices(run, e.n)
    for v in range(e.n):
        s.best.mate[v] = e.a.mate[e.vertex[v]]
    return s


@cfunc
@nogil
def _present_cost(s: pointer[EditSearch]) -> double:
    """That of `best.mate`, in the search's own terms."""
    e = s.e
    for v in range(e.split):
        w = s.best.mate[v]
        decide(e, v, NONE if w == NONE else seek(e.vertex, e.split, e.n, w))
    s.ceiling = -INFINITY
    cost = _leaf_cost(s)
    for v in range(e.split - 1, -1, -1):
        undecide(e, v, e.mate[v])
    restore_gains(e, 0)
    e.base = 0
    return cost


@cfunc
@nogil
def _search_within(s: pointer[EditSearch], slack: double, may_share: bint) -> Status:
    """For mappings that cost at most so much more than now. Even an error leaves the best one."""
    e, a = s.e, s.e.a
    present: double = 0
    pays: bint
    try:
        for v in range(e.n):
            a.mate[e.vertex[v]] = FREE
        _gather_relations(s)
        present = _present_cost(s)
        s.ceiling = s.run.bound = present + slack
        s.is_leader, pays = True, s.until - s.run.work >= SHARED_ALLOWANCE
        if not may_share:
            _branch(s)
        elif not work_together(s.run, pays, _work_on_edits, _clone_edit_search, s):
            s.until = 0
    finally:
        for v in range(e.n):
            a.mate[e.vertex[v]] = s.best.mate[v]
        if s.best.has_improved:
            a.cost += s.best.cost - present


def search_edits(
    a: pointer[Alignment],
    vertices: Indices,
    count: Index,
    symmetry: pointer[Symmetry],
    limit: double,
    allowance: Work,
    may_share: bint,
) -> bint:
    """Give these vertices their cheapest mates, if the alignment then costs at most `limit`.

    Return whether the search ended within the allowance. Either way, the alignment is settled.
    """
    run, mark, p = a.run, a.run.arena, address(a.q.prices)
    check_alignment(a)
    s = _new_edit_search(new_edit_state(a, vertices, count))
    s.symmetry, s.until = symmetry, run.work + allowance
    _search_within(
        s, min(limit + p.tolerance - a.cost, -max(p.step - p.tolerance, p.tolerance)), may_share
    )
    finished: bint = run.work < s.until
    if s.best.has_improved:
        foreseen = a.cost
        changed = Vector(items=vertices, length=count, capacity=count, previous=NULL)
        settle(a, address(changed))
        assert a.wants_connected or fabs(a.cost - foreseen) <= p.tolerance
    rewind(run, mark)
    return finished


def list_edits(
    a: pointer[Alignment], vertices: Indices, count: Index, listed: pointer[Vector], wanted: Work
) -> Status:
    """The mappings that cost no more than the present one. Their order never changes."""
    mark = a.run.arena
    s = _new_edit_search(new_edit_state(a, vertices, count))
    s.listed, s.wanted, s.until = listed, wanted, INT64_MAX
    _search_within(s, a.q.prices.tolerance, False)
    rewind(a.run, mark)
