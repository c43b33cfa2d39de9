"""Hashes of the free vertices. They agree on both sides, except near an edit.

Paired and deleted vertices are left out, so an edit among them spoils no hash. For the same reason,
a hub shows its neighbours only its label.
"""

from cython import address, bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import Alignment, is_hub
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.difference.residual import (
    LEVELS,
    HashClass,
    Residual,
    touch_term,
)
from cython.cimports.isohash._core.graph.adjacency import Adjacency, degree
from cython.cimports.isohash._core.graph.links import arc_between, link_count, link_kind, loop_kind
from cython.cimports.isohash._core.isomorphism.hashing.coder import Coder, expand, new_coder
from cython.cimports.isohash._core.runtime.hash_table import (
    home_slot,
    new_hash_table,
    place_of_value,
)
from cython.cimports.isohash._core.runtime.memory import Vector, allocate, prefetch, push, reserve
from cython.cimports.isohash._core.runtime.run import (
    copy_into,
    hashes,
    indices,
    mix,
    rewind,
    scramble,
    spend,
    stir,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import (
    NONE,
    Hash,
    Hashes,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.libc.string import memset

_GENERATIONS = declare(Index[10], [0, 0, 1, 1, 1, 2, 2, 3, 4, 5])  # that each level adds


def new_residual(a: pointer[Alignment]) -> pointer[Residual]:
    run, n = a.run, a.q.g.n
    r = cast(pointer[Residual], zeroed(run, sizeof(Residual)))
    r.a, r.free, r.anchors = a, vector(run), vector(run)
    r.touch, r.support, r.component = hashes(run, n), indices(run, n), indices(run, n)
    r.current, r.following = hashes(run, n), hashes(run, n)
    for level in range(LEVELS):
        r.level[level] = hashes(run, n)
    return r


def count_touches(r: pointer[Residual]) -> Status:
    a, g = r.a, r.a.q.g
    for i in range(r.free.length):
        v = r.free.items[i]
        r.touch[v], r.support[v] = 0, 0
        if r.free.length < g.n:
            for arc in range(g.first[v], g.first[v + 1]):
                far = g.head[arc]
                if a.mate[far] >= 0:
                    r.touch[v] += touch_term(
                        min(far, a.mate[far]), link_kind(g, arc_between(g, far, v))
                    )
                    r.support[v] += 1
        spend(a.run, 1 + 2 * link_count(g, v))


def drop_paired(r: pointer[Residual]) -> Work:
    """Shorten `free`, and return how many vertices and arcs are left."""
    free = r.free
    kept: Work = 0
    size: Work = 0
    for i in range(free.length):
        v = free.items[i]
        if r.a.mate[v] == FREE:
            free.items[kept] = v
            kept, size = kept + 1, size + 1 + link_count(r.a.q.g, v)
    spend(r.a.run, free.length)
    free.length = kept
    return size


@cfunc
@nogil
def _first_levels(r: pointer[Residual], with_touch: bint) -> Status:
    """The label, and then the kinds of the links."""
    a, g = r.a, r.a.q.g
    for i in range(r.free.length):
        v = r.free.items[i]
        own = r.level[0][v] = mix(a.run, keyed(g.colour[v], loop_kind(g, v)))
        around: Hash = r.touch[v] if with_touch else 0
        for arc in range(g.first[v], g.first[v + 1]):
            far = g.head[arc]
            if a.mate[far] == FREE:
                around += stir(stir(link_kind(g, arc) + 0x5BD1))
            else:
                r.current[far] = r.following[far] = 0
        r.current[v] = r.level[1][v] = mix(a.run, own + (1 if is_hub(a, v) else around))
        spend(a.run, 2 + link_count(g, v))


@cfunc
@nogil
def _next_generation(r: pointer[Residual], level: Hashes) -> Status:
    a, g, current, following = r.a, r.a.q.g, r.current, r.following
    for i in range(r.free.length):
        v = r.free.items[i]
        around: Hash = 0
        for arc in range(g.first[v], g.first[v + 1]):
            around += current[g.head[arc]] * (stir(link_kind(g, arc)) | 1)
        level[v] = mix(a.run, stir(current[v]) + around)
        following[v] = current[v] if is_hub(a, v) else level[v]
        spend(a.run, 1 + link_count(g, v))
    r.current, r.following = following, current


@cfunc
@nogil
@exceptval(check=False)
def _closing_links(coder: pointer[Coder], depth: Index) -> Hash:
    """How far each generation is from being a tree. Unlike a code, it ignores a changed degree."""
    total: Hash = 0
    for i in range(coder.reached_count):
        v = coder.reached[i]
        generation: Index = coder.generation[v]
        surplus: Hash = (
            cast(Hash, degree(coder.graph, v) - (i > 0)) if generation < depth - 1 else 0
        )
        total += (surplus << 12 * generation) - (cast(Hash, i > 0) << 12 * max(generation - 1, 0))
    return total


@cfunc
@nogil
def _add_short_cycles(r: pointer[Residual]) -> Status:
    """Where nearly all degrees are equal, the coder's generations show these as anchors."""
    a, g, mark = r.a, r.a.q.g, r.a.run.arena
    graph = declare(Adjacency)
    memset(address(graph), 0, sizeof(Adjacency))
    graph.n, graph.first, graph.head = g.n, g.first, g.head
    coder = new_coder(a.run, address(graph), 0)
    links: Index = (g.first[g.n] + g.n // 2) // g.n
    depth: Index = 5 if links == 3 else 4 if links == 4 else 3
    if links > 2 and g.largest_degree <= min(a.q.hub_degree, 48):
        for i in range(r.free.length):
            expand(coder, r.free.items[i], depth)
            r.current[r.free.items[i]] += scramble(_closing_links(coder, depth))
    rewind(a.run, mark)


def classify(
    r: pointer[Residual], hash_of: Hashes, vertices: pointer[Vector], class_of: Indices
) -> pointer[HashClass]:
    """The classes, in the arena. `class_of` gets that of each place in `vertices`."""
    run, split = r.a.run, r.a.q.split
    classes = cast(
        pointer[HashClass], allocate(address(run.arena), vertices.length * sizeof(HashClass))
    )
    numbers = new_hash_table(run, vertices.length)
    count: Index = 0
    for i in range(vertices.length):
        if i + 8 < vertices.length:
            ahead = home_slot(numbers, hash_of[vertices.items[i + 8]])
            prefetch(numbers.values + ahead)
            prefetch(numbers.keys + ahead)
        v = vertices.items[i]
        number = place_of_value(numbers, hash_of[v])
        if number[0] == NONE:
            number[0] = count
            classes[count] = HashClass(our_count=0, their_count=0, ours=NONE, theirs=NONE)
            count += 1
        class_of[i], found = number[0], classes + number[0]
        if v < split:
            found.our_count, found.ours = found.our_count + 1, v
        else:
            found.their_count, found.theirs = found.their_count + 1, v
        spend(run, 4)
    return classes


@cfunc
@nogil
def _take_anchors(r: pointer[Residual], hash_of: Hashes, tied: pointer[Vector]) -> Work:
    """Keep in `tied` those that a deeper level may make anchors. Return the largest class size."""
    largest: Work = 0
    mark = r.a.run.arena
    class_of = indices(r.a.run, tied.length)
    kept: Work = 0
    classes = classify(r, hash_of, tied, class_of)
    for i in range(tied.length):
        v, found = tied.items[i], classes + class_of[i]
        if found.our_count == 1 and found.their_count == 1:
            if v == found.ours:
                push(r.anchors, v)
                push(r.anchors, found.theirs)
        elif found.our_count and found.their_count:
            tied.items[kept] = v
            kept, largest = kept + 1, max(largest, found.our_count + found.their_count)
        else:
            r.unanswered += 1
    tied.length = kept
    rewind(r.a.run, mark)
    return largest


def rehash(r: pointer[Residual], with_touch: bint, with_cycles: bint) -> Status:
    """It goes no deeper once few vertices are tied."""
    run, mark = r.a.run, r.a.run.arena
    tied = vector(run)
    reserve(tied, r.free.length)
    copy_into(tied.items, r.free.items, r.free.length)
    tied.length, r.anchors.length, r.level_count = r.free.length, 0, 2
    r.unanswered = 0
    _first_levels(r, with_touch)
    largest = _take_anchors(r, r.level[1], tied)
    if with_cycles and 8 * largest > 7 * r.free.length:
        _add_short_cycles(r)
    while r.level_count < LEVELS:
        level = r.level_count
        enough: bint = 8 * tied.length < r.free.length
        for _ in range(_GENERATIONS[level]):
            _next_generation(r, r.level[level])
        r.level_count += 1
        if enough:  # this level only confirms the anchors
            break
        _take_anchors(r, r.level[level], tied)
    rewind(run, mark)


def label_components(r: pointer[Residual]) -> Status:
    """Name each component of the free vertices by one of them."""
    a, g, mark = r.a, r.a.q.g, r.a.run.arena
    queue = indices(a.run, r.free.length)
    for i in range(r.free.length):
        r.component[r.free.items[i]] = NONE
    for i in range(r.free.length):
        root = queue[0] = r.free.items[i]
        done: Index = 0
        count: Index = r.component[root] == NONE
        if count:
            r.component[root] = root
        while done < count:
            v = queue[done]
            for arc in range(g.first[v], g.first[v + 1]):
                if a.mate[g.head[arc]] == FREE and r.component[g.head[arc]] == NONE:
                    r.component[g.head[arc]], queue[count] = root, g.head[arc]
                    count += 1
            done += 1
            spend(a.run, 1 + link_count(g, v))
    rewind(a.run, mark)
