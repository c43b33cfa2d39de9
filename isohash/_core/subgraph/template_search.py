"""Lists a template's mappings by backtracking, jumping back to the cause of each dead end.

The next vertex is the one whose candidates come from the shortest row. That is known only during
the search, since a port may land on a small net or on a supply rail.
"""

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
from cython.cimports.isohash._core.runtime.memory import Vector, prefetch, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    assign_vector,
    copy_into,
    filled,
    indices,
    spend,
    vector,
    zeroed,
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
from cython.cimports.isohash._core.subgraph.conflicts import (
    latest_conflict,
    note_conflict,
    note_conflicts_up_to,
    pass_conflicts,
)
from cython.cimports.isohash._core.subgraph.matching_order import is_pinned
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.placement import (
    holds_as_a_whole,
    lift_vertex,
    place_vertex,
    placing_cost,
    start_placement,
    suits,
)
from cython.cimports.isohash._core.subgraph.query import Constraints
from cython.cimports.isohash._core.subgraph.template import (
    CLOSED_ROLE,
    SHARED_ROLE,
    Template,
    star_fits,
)
from cython.cimports.isohash._core.subgraph.template_search import (
    Choices,
    Step,
    TemplateSearch,
    next_choice,
)
from cython.cimports.libc.math import INFINITY

# Urgencies, from the most urgent on. Each of the first four is the start of a range.
_ANCHORED = declare(Index, 1 << 8)
_FREE_LEAF = declare(Index, 1 << 28)  # it seldom fails, and anchors nothing
_UNANCHORED = declare(Index, 1 << 29)
_ISOLATED_VERTEX = declare(Index, 3 << 28)
_NOT_DUE = declare(Index, 1 << 30)
# For each candidate in the row. A closed vertex fails sooner, as does one with more links to check.
_CLOSED_WEIGHT = declare(Index, 16)
_OPEN_WEIGHT = declare(Index, 48)
_LINK_TO_CHECK = declare(Index, 4)
_SAMPLED = declare(Index, 128)  # candidates, to tell how many suit a vertex
_LONGEST_ROW = declare(Index, 1 << 20)  # that urgencies tell apart


def choices_for(p: pointer[Placement], u: Index, anchor: Index) -> Choices:
    """`anchor` is a placed neighbour, or NONE."""
    t, host = p.t, p.t.q.host
    wanted = t.colours + t.q.pattern.colour[u]
    if is_pinned(address(t.q), u):
        return Choices(vertices=t.q.pinned + u, next=0, end=1, extra=NONE)
    if anchor != NONE:
        w = p.image[anchor]
        extra: Index = w if t.role[u] & t.role[anchor] & SHARED_ROLE else NONE
        return Choices(vertices=host.head, next=host.first[w], end=host.first[w + 1], extra=extra)
    if wanted.row != NULL:
        return Choices(vertices=NULL, next=0, end=host.n, extra=NONE)
    start = host.colour_start + wanted.label
    return Choices(vertices=host.by_colour, next=start[0], end=start[1], extra=NONE)


@cfunc
@nogil
def _rarity_as_start(p: pointer[Placement], u: Index) -> Index:
    """By a sample of its candidates. Few that suit, with short rows, make a good start."""
    t, c = p.t, choices_for(p, u, NONE)
    count: Index = c.end - c.next
    if is_pinned(address(t.q), u):
        return 0
    stride: Index = 1 + count // _SAMPLED
    suited: Work = 0
    for i in range((count + stride - 1) // stride):
        v = c.next + i * stride if c.vertices == NULL else c.vertices[c.next + i * stride]
        suited += suits(p, u, v)
    spend(p.run, 8 * _SAMPLED)
    if suited == 0 and stride == 1:
        return 0
    estimate: Work = (2 * suited + 1) * stride * (1 if t.role[u] == CLOSED_ROLE else 4)
    links = link_count(address(t.q.pattern), u)
    return (_UNANCHORED if links else _ISOLATED_VERTEX) + cast(
        Index, min(estimate // (1 + links), _LONGEST_ROW)
    )


def new_template_search(
    run: pointer[Run], t: pointer[Template], constraints: Constraints
) -> pointer[TemplateSearch]:
    """For a pattern with a vertex."""
    n = t.q.pattern.n
    s = cast(pointer[TemplateSearch], zeroed(run, sizeof(TemplateSearch)))
    start_placement(address(s.p), run, t, constraints)
    s.steps, s.trail = cast(pointer[Step], zeroed(run, n * sizeof(Step))), vector(run)
    s.job = vector(run)
    s.anchor, s.urgency, s.later_twins = filled(run, n, NONE), indices(run, n), filled(run, n, 0)
    for u in range(n - 1, -1, -1):
        s.urgency[u] = _rarity_as_start(address(s.p), u)
        if constraints.floor != NULL and constraints.next_twin[u] != NONE:
            assert constraints.next_twin[u] > u
            s.later_twins[u] = s.later_twins[constraints.next_twin[u]] + (
                not t.role[u] & SHARED_ROLE
            )
    _open_step(s)
    return s


@cfunc
@nogil
def _anchor_neighbours(s: pointer[TemplateSearch], u: Index) -> Status:
    t, g = s.p.t, address(s.p.t.q.pattern)
    row: Index = min(link_count(t.q.host, s.p.image[u]), _LONGEST_ROW)
    for arc in range(g.first[u], g.first[u + 1]):
        x = g.head[arc]
        if s.p.image[x] != NONE:
            continue
        push(s.trail, x)
        push(s.trail, s.anchor[x])
        push(s.trail, s.urgency[x])
        if s.anchor[x] == NONE or row < link_count(t.q.host, s.p.image[s.anchor[x]]):
            is_closed: bint = t.role[x] == CLOSED_ROLE
            base: Index = _FREE_LEAF if link_count(g, x) == 1 and not is_closed else _ANCHORED
            urgency: Index = base + (_CLOSED_WEIGHT if is_closed else _OPEN_WEIGHT) * row
            s.anchor[x], s.urgency[x] = u, min(s.urgency[x], urgency)
        s.urgency[x] -= _LINK_TO_CHECK


@cfunc
@nogil
@exceptval(check=False)
def _most_urgent(s: pointer[TemplateSearch]) -> Index:
    """Twins go in their order."""
    floors, image = s.p.constraints.floor, s.p.image
    best: Index = NONE
    least: Index = _NOT_DUE
    for u in range(s.p.t.q.pattern.n):
        if s.urgency[u] < least and image[u] == NONE:
            floor: Index = NONE if floors == NULL else floors[u]
            if floor == NONE or image[floor] != NONE or s.p.constraints.next_twin[floor] != u:
                best, least = u, s.urgency[u]
    return best


@cfunc
@nogil
@exceptval(check=False)
def _prefetch_choices(p: pointer[Placement], c: pointer[Choices]) -> cython.void:
    for at in range(c.next, min(c.end, c.next + 16)):
        prefetch(p.t.their_stars + c.vertices[at])
        prefetch(p.t.q.host.first + c.vertices[at])
        prefetch(p.owner + c.vertices[at])


@cfunc
@nogil
def _open_step(s: pointer[TemplateSearch]) -> Status:
    step, p = s.steps + s.depth, address(s.p)
    u = step.vertex = _most_urgent(s)
    step.choices, step.trail_length = choices_for(p, u, s.anchor[u]), cast(Index, s.trail.length)
    step.conflicts.floor, step.conflicts.count, p.conflicts = -1, 0, address(step.conflicts)
    c = address(step.choices)
    wanted: Index = s.later_twins[u]
    while wanted and c.end > c.next:  # each needs a higher candidate
        c.end -= 1
        wanted -= placing_cost(p, u, c.end if c.vertices == NULL else c.vertices[c.end]) < INFINITY
        spend(p.run, 8)
    if s.depth < s.job.length - 2:
        c[0] = Choices(vertices=s.job.items, next=s.depth, end=s.depth + 1, extra=NONE)
    elif s.depth == s.job.length - 2:
        c.next, c.end, c.extra = s.job.items[s.depth], s.job.items[s.depth + 1], NONE
    step.begin = c.next
    if c.vertices != NULL:
        _prefetch_choices(p, c)
    spend(p.run, 4 + p.t.q.pattern.n // 4)


@cfunc
@nogil
@exceptval(check=False)
def _leave_step(s: pointer[TemplateSearch], step: pointer[Step]) -> cython.void:
    if s.p.image[step.vertex] != NONE:
        lift_vertex(address(s.p), step.vertex)
    while s.trail.length > step.trail_length:
        s.trail.length -= 3
        entry = s.trail.items + s.trail.length
        s.anchor[entry[0]], s.urgency[entry[0]] = entry[1], entry[2]


@cfunc
@nogil
@exceptval(check=False)
def _jump_to_cause(s: pointer[TemplateSearch], step: pointer[Step]) -> cython.void:
    g, conflicts = address(s.p.t.q.pattern), address(step.conflicts)
    for arc in range(g.first[step.vertex], g.first[step.vertex + 1]):
        if s.p.image[g.head[arc]] != NONE:
            note_conflict(conflicts, s.p.depth_of[g.head[arc]])
    target = latest_conflict(conflicts)
    assert target < s.depth
    if target >= 0:
        pass_conflicts(conflicts, address(s.steps[target].conflicts))
    while s.depth > target:
        _leave_step(s, s.steps + s.depth)
        s.depth -= 1


@cfunc
@nogil
def _next_fitting(p: pointer[Placement], step: pointer[Step]) -> Index:
    p.conflicts = address(step.conflicts)
    while True:
        v = next_choice(address(step.choices))
        spend(p.run, 6)
        if v == NONE:
            return NONE
        if star_fits(p.t, step.vertex, v) and placing_cost(p, step.vertex, v) < INFINITY:
            return v


def place_template(s: pointer[TemplateSearch], until: Work, image: Indices) -> cython.int:
    """Search on until the run's work passes `until`. FOUND fills `image`."""
    p = address(s.p)
    while s.depth >= 0:
        if p.run.work > until:
            return PAUSED
        step = s.steps + s.depth
        _leave_step(s, step)
        v = _next_fitting(p, step)
        if v == NONE:
            _jump_to_cause(s, step)
            continue
        place_vertex(p, step.vertex, v)
        p.run.candidates += 1
        if p.size < p.t.q.pattern.n:
            _anchor_neighbours(s, step.vertex)
            s.depth += 1
            _open_step(s)
            continue
        note_conflicts_up_to(address(step.conflicts), s.depth - 1)
        if holds_as_a_whole(p):
            copy_into(image, p.image, p.size)
            return FOUND
    return EXHAUSTED


def share_placed(s: pointer[TemplateSearch]) -> double:
    """The part of the search that is behind it, if all choices of a step cost alike."""
    done: double = 0
    for depth in range(min(s.depth - 1, 8), -1, -1):
        step = s.steps + depth
        done = max(0, step.choices.next - 1 - step.begin + done) / max(
            1, step.choices.end - step.begin
        )
    return done


def halve_template_search(s: pointer[TemplateSearch], job: pointer[Vector]) -> bint:
    """Give up half of the row that is left at the first step that has any, if one has."""
    for depth in range(s.depth):
        step = s.steps + depth
        c = address(step.choices)
        if c.next < c.end:
            push(job, c.next + (c.end - c.next) // 2)
            push(job, c.end)
            c.end = job.items[depth]
            note_conflicts_up_to(address(step.conflicts), depth - 1)  # an `extra` may be left
            return True
        push(job, s.p.image[step.vertex])
    return False


def resume_template_search(s: pointer[TemplateSearch], job: pointer[Vector]) -> Status:
    assert s.p.size == 0
    assign_vector(s.job, job)
    s.depth = 0
    _open_step(s)
