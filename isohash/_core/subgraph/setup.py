"""Makes a query: screens the two graphs, and puts the pattern's labels in the host's numbers."""

from typing import Any

import cython
from cython import NULL, address, cast, cfunc, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import DIRECTION_BITS, LABEL_STEP
from cython.cimports.isohash._core.graph.links import Links, arc_between, colour_size, sort_kinds
from cython.cimports.isohash._core.graph.numbering import Numbering
from cython.cimports.isohash._core.predicates.verdicts import Verdicts
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import from_list
from cython.cimports.isohash._core.runtime.run import Run, copied, filled, indices, spend
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_due
from cython.cimports.isohash._core.runtime.types import (
    MAX_COUNT,
    NONE,
    Hash,
    Index,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.index import SubgraphIndex
from cython.cimports.isohash._core.subgraph.query import (
    Constraints,
    Predicate,
    Query,
    Values,
    Worker,
    unconstrained,
)
from cython.cimports.isohash._core.subgraph.signatures import SCREEN_WORDS
from cython.cimports.libc.string import memset


def passes_screen(pattern: SubgraphIndex, host: SubgraphIndex) -> cython.bint:
    small, large = address(pattern.links), address(host.links)
    if small.n > large.n or small.edge_count > large.edge_count:
        return False
    missing: Hash = 0
    if pattern.signatures != NULL and host.signatures != NULL:
        for i in range(SCREEN_WORDS):
            missing |= pattern.screen[i] & ~host.screen[i]
    return missing == 0 and small.largest_degree <= large.largest_degree


def number_host_labels(host: SubgraphIndex) -> Status:
    if host.edge_numbering is None:
        host.node_numbering = _numbering(host.node_keys)
        host.edge_numbering = _numbering(host.edge_keys)


@cfunc
def _numbering(keys: Any) -> Numbering:
    numbering = Numbering()
    numbering.number_keys(keys)
    if len(numbering.keys) != len(keys):
        raise ValueError("two of the host's labels have become equal since it was prepared")
    return numbering


@cfunc
def _numbers_in(run: pointer[Run], numbering: Numbering, keys: Any) -> Indices:
    count = len(keys)
    numbers = indices(run, count)
    for i in range(count):
        numbers[i] = numbering.find(keys[i])
    return numbers


@cfunc
def _translate_kinds(kinds: Indices, count: Index, numbers: Indices) -> cython.bint:
    """Whether the host has every label."""
    for i in range(count):
        if kinds[i] >= 0:
            number = numbers[kinds[i] // LABEL_STEP]
            if number == NONE:
                return False
            kinds[i] = LABEL_STEP * number + (kinds[i] & DIRECTION_BITS)
    return True


@cfunc
def _translate_links(run: pointer[Run], g: pointer[Links], numbers: Indices) -> cython.bint:
    arcs = g.first[g.n]
    g.kind = copied(run, g.kind, arcs) if g.kind != NULL else filled(run, arcs, 0)
    if g.loops != NULL:
        g.loops, g.words = copied(run, g.loops, g.n), copied(run, g.words, g.word_count)
        if not _translate_kinds(g.loops, g.n, numbers):
            return False
    at: Index = 0
    while at < g.word_count:
        if not _translate_kinds(g.words + at + 1, g.words[at], numbers):
            return False
        sort_kinds(run, g.words + at + 1, g.words[at])
        at += g.words[at] + 1
    return _translate_kinds(g.kind, arcs, numbers)


@cfunc
def _translate(
    q: pointer[Query], run: pointer[Run], pattern: SubgraphIndex, host: SubgraphIndex
) -> cython.bint:
    g = address(q.pattern)
    numbers: Indices = NULL
    if pattern.node_keys is not host.node_keys:
        number_host_labels(host)
        numbers = _numbers_in(run, host.node_numbering, pattern.node_keys)
        g.colour = indices(run, g.n)
        for u in range(g.n):
            g.colour[u] = numbers[pattern.links.colour[u]]
    for colour in range(g.colour_count):
        wanted, theirs = colour_size(g, colour), numbers[colour] if numbers != NULL else colour
        if wanted and not (
            0 <= theirs < q.host.colour_count and wanted <= colour_size(q.host, theirs)
        ):
            return False
    if pattern.edge_keys is host.edge_keys:
        return True
    number_host_labels(host)
    return _translate_links(run, g, _numbers_in(run, host.edge_numbering, pattern.edge_keys))


def set_up_query(
    q: pointer[Query], call: Call, pattern: SubgraphIndex, host: SubgraphIndex
) -> cython.bint:
    """Whether the pattern may be in the host at all."""
    run = address(call.run)
    memset(q, 0, sizeof(Query))
    q.pattern, q.host, q.induced = pattern.links, address(host.links), call.options.induced
    q.hub_colours = host.hub_colours
    if q.pattern.n > q.host.n:
        return False
    if q.induced and q.pattern.n == q.host.n and q.pattern.edge_count != q.host.edge_count:
        return False
    if is_due(run, Stage.SIGNATURES, True):
        if not passes_screen(pattern, host):
            return False
        if pattern.signatures != NULL and host.signatures != NULL:
            q.our_signatures, q.their_signatures = pattern.signatures, host.signatures
    if not _translate(q, run, pattern, host):
        return False
    q.plain = q.host.kind == NULL
    if q.pattern.kind != NULL:
        for arc in range(q.pattern.first[q.pattern.n]):
            q.plain &= q.pattern.kind[arc] == 0
    return True


def add_pins(q: pointer[Query], run: pointer[Run], pins: dict) -> Status:
    q.pinned = filled(run, q.pattern.n, NONE)
    vertices = from_list(run, list(pins), q.pattern.n)
    images = from_list(run, list(pins.values()), q.host.n)
    for i in range(len(pins)):
        q.pinned[vertices[i]] = images[i]


@cfunc
def _predicate(verdicts: Verdicts | None, host_first: cython.bint) -> Predicate:
    result = Predicate(verdicts=NULL, host_first=host_first, host_values=0, pair_count=0)
    if verdicts is not None:
        result.verdicts = cast(cython.p_void, verdicts)
        result.host_values = len(verdicts.ours if host_first else verdicts.theirs)
        result.pair_count = cast(Work, len(verdicts.ours)) * len(verdicts.theirs)
    return result


@cfunc
def _values(run: pointer[Run], g: pointer[Links], side: Any) -> Values:
    values = cython.declare(Values)
    values.vertex, values.loop = from_list(run, side.values, MAX_COUNT), filled(run, g.n, NONE)
    values.forward = filled(run, g.first[g.n], NONE)
    values.backward = filled(run, g.first[g.n], NONE)
    against = values.backward if side.directed else values.forward
    u: Index
    v: Index
    for (u, v), value in zip(side.links, side.link_values):  # noqa: B905
        if u == v:
            values.loop[u] = value
        else:
            values.forward[arc_between(g, u, v)] = against[arc_between(g, v, u)] = value
        spend(run, 16)
    return values


def add_predicates(q: pointer[Query], call: Call, ours: Any, theirs: Any, rules: Any) -> Status:
    """`ours` and `theirs` are the two value graphs. `rules` must outlive the query."""
    run, host_first = address(call.run), call.options.host_first
    q.nodes, q.edges = _predicate(rules.nodes, host_first), _predicate(rules.links, host_first)
    q.ours, q.theirs = _values(run, address(q.pattern), ours), _values(run, q.host, theirs)
    q.plain &= rules.links is None


def constraints_of(worker: pointer[Worker], floors: Any, twins: Any) -> Constraints:
    """From each vertex's floor, and each twin's next, as dicts."""
    result = unconstrained()
    if floors:
        result.floor = filled(worker.run, worker.q.pattern.n, NONE)
        result.next_twin = filled(worker.run, worker.q.pattern.n, NONE)
        for u, floor in floors.items():
            result.floor[u] = floor
        for u, twin in twins.items():
            result.next_twin[u] = twin
    return result
