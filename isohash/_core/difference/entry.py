"""The ways into the searches for differences. Each releases the GIL while it works."""

from typing import Any

import cython
from cython import (
    NULL,
    address,
    bint,
    cast,
    cclass,
    cfunc,
    declare,
    double,
    p_char,
    p_double,
    pointer,
    sizeof,
)
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    counterpart,
    may_pair,
    new_edit_query,
    settle_all,
    side_by_side,
    start_alignment,
)
from cython.cimports.isohash._core.difference.annealing import anneal
from cython.cimports.isohash._core.difference.common import Common, Terms, start_common
from cython.cimports.isohash._core.difference.edge_search import search_edges
from cython.cimports.isohash._core.difference.edit_search import list_edits, search_edits
from cython.cimports.isohash._core.difference.evidence import sure_mates
from cython.cimports.isohash._core.difference.induced_search import search_induced
from cython.cimports.isohash._core.difference.prices import listed_kinds
from cython.cimports.isohash._core.difference.relations import DELETED, index_relations
from cython.cimports.isohash._core.difference.repair import (
    align,
    complete,
    repair,
    search_neighbourhoods,
)
from cython.cimports.isohash._core.difference.rounds import Repair, new_repair, offer_mates
from cython.cimports.isohash._core.difference.symmetry import Symmetry, new_symmetry
from cython.cimports.isohash._core.graph.incidence import Incidence, check_size
from cython.cimports.isohash._core.graph.links import link_count, link_kind, loop_kind, new_links
from cython.cimports.isohash._core.graph.rings import find_rings
from cython.cimports.isohash._core.isomorphism.reduction.renumbering import (
    breadth_first_copy,
    gains_by_locality,
)
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import from_list
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import (
    Run,
    hashes,
    identity,
    indices,
    rewind,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import INT64_MAX
from cython.cimports.libc.string import memcpy, memset

# Before an exact search a better start saves much, so these exceed those of `repair`.
_EXACT_PATIENCE = declare(Index, 1000)
_EXACT_NEIGHBOURHOOD = declare(Index, 14)


@cython.final
@cclass
class Aligner:
    """A mapping between two graphs whose labels have one numbering. It only ever gets cheaper."""

    call: Call
    caller: object
    judge: object  # see `set_judge`
    alignment: Alignment
    repairs: pointer[Repair]
    symmetry: pointer[Symmetry]
    terms: Terms
    outer: Indices  # per vertex of the alignment: its number in the two graphs side by side
    inner: Indices

    def __init__(
        self, call: Call, source: Incidence, target: Incidence, pins: dict, may_renumber: bint
    ) -> None:
        """Relations need the given numbers, and so does symmetry, which is for small graphs."""
        run, a, split = address(call.run), address(self.alignment), source.graph.n
        check_size(
            cast(Work, split) + target.graph.n, cast(Work, source.edge_count) + target.edge_count
        )
        self.call = call
        with cython.nogil:
            both = side_by_side(run, address(source.graph), address(target.graph))
            self.outer, self.inner = identity(run, both.n), indices(run, both.n)
            if may_renumber and gains_by_locality(both):
                both = breadth_first_copy(run, both, self.outer)
            for v in range(both.n):
                self.inner[self.outer[v]] = v
            start_alignment(a, run, new_edit_query(run, new_links(run, both), split))
        ours, theirs = (
            from_list(run, list(pins), split),
            from_list(run, list(pins.values()), target.graph.n),
        )
        for i in range(len(pins)):
            v, w = self.inner[ours[i]], self.inner[split + theirs[i]]
            a.mate[v], a.mate[w], a.q.pinned[v], a.q.pinned[w] = w, v, True, True

    def set_prices(self, caller: Any) -> None:
        """`caller` has the fields of `Prices`, and the methods `of_nodes` and `of_links`."""
        p = address(self.alignment.q.prices)
        self.caller, p.caller = caller, cast(cython.p_void, caller)
        p.nodes.deletion, p.nodes.insertion, p.nodes.relabelling = caller.least_of_nodes
        p.edges.deletion, p.edges.insertion, p.edges.relabelling = caller.least_of_edges
        p.forbidden, p.step, p.tolerance = caller.forbidden, caller.step, caller.tolerance
        p.must_pair, p.unit = caller.must_pair, caller.unit

    def set_relations(
        self, ours: list, listed: list, wanted: bint, needs_members: bint, prices: Any
    ) -> None:
        """As `relations.pxd` has them."""
        run, r = self.alignment.run, address(self.alignment.q.relations)
        check_size(0, len(ours) + len(listed))
        r.words, r.wanted, r.needs_members = _words(run, ours + listed), wanted, needs_members
        index_relations(run, r, self.alignment.q.g.n, len(ours), len(ours) + len(listed))
        for i in range(2):
            r.price[i] = min(prices[i], self.alignment.q.prices.forbidden)

    def set_judge(self, judge: Any) -> None:
        """One with finer labels. An induced search takes only pairs that cost nothing there."""
        self.judge = judge

    def set_symmetry(self, moves: list) -> None:
        run = self.alignment.run
        self.symmetry = new_symmetry(run, self.alignment.q.g.n, _words(run, moves), len(moves) // 3)

    def lower_bound(self) -> float:
        if self.repairs == NULL:
            with cython.nogil:
                self.repairs = new_repair(address(self.alignment))
        return self.repairs.lower_bound

    def tolerance(self) -> float:
        return self.alignment.q.prices.tolerance

    def cost(self) -> float:
        return self.alignment.cost

    @cfunc
    def fill_mates(self, image: list, mate: Indices) -> Status:
        """The pins overrule the image, and so does a forbidden relabelling."""
        a = address(self.alignment)
        for v in range(a.q.g.n):
            mate[v] = a.mate[v] if a.q.pinned[v] else DELETED
        for v in range(a.q.split):
            w: Index = image[self.outer[v]]
            if 0 <= w < a.q.g.n - a.q.split:
                w = self.inner[a.q.split + w]
                if mate[v] == DELETED and mate[w] == DELETED and may_pair(a, v, w):
                    mate[v], mate[w] = w, v

    def adopt(self, image: list) -> None:
        """Take this mapping. -1 leaves a vertex out."""
        self.fill_mates(image, self.alignment.mate)
        with cython.nogil:
            settle_all(address(self.alignment))

    def offer(self, image: list) -> None:
        """Take those parts of this mapping that cost no more."""
        self.lower_bound()
        run, mark = self.alignment.run, self.alignment.run.arena
        mates = indices(run, self.alignment.q.g.n)
        self.fill_mates(image, mates)
        with cython.nogil:
            offer_mates(self.repairs, mates)
        rewind(run, mark)

    def complete(self) -> None:
        """After `adopt` or `offer`."""
        enter_stage(self.alignment.run, Stage.GROWTH)
        self.lower_bound()
        with cython.nogil:
            complete(self.repairs)

    def align(self) -> None:
        enter_stage(self.alignment.run, Stage.GROWTH)
        self.lower_bound()
        with cython.nogil:
            align(self.repairs)

    def repair(self, effort: double = 1) -> None:
        """After `align` or `complete`, as are the next two."""
        self.repairs.effort = effort
        with cython.nogil:
            repair(self.repairs)

    def anneal(self, effort: double, lower_bound: double, least_gap: double) -> None:
        self.repairs.effort, self.repairs.least_gap = effort, least_gap
        self.repairs.lower_bound = max(self.repairs.lower_bound, lower_bound)
        with cython.nogil:
            anneal(self.repairs)

    def search_neighbourhoods(self, allowance: Work) -> None:
        self.repairs.until = self.alignment.run.work + allowance
        with cython.nogil:
            search_neighbourhoods(self.repairs, _EXACT_PATIENCE, _EXACT_NEIGHBOURHOOD)

    def search(self, limit: double, allowance: Work) -> bool:
        """Return whether no cheaper mapping within the limit is left to be found."""
        a, mark = address(self.alignment), self.alignment.run.arena
        with cython.nogil:
            free = _unpinned(a)
            count = cast(Index, free.length)
            finished = search_edits(a, free.items, count, self.symmetry, limit, allowance, True)
        rewind(a.run, mark)
        return bool(finished)

    def list_cheapest(self, most: Work) -> list[list[int]]:
        """The first images that cost as little as the present one, which must be the cheapest."""
        a, mark = address(self.alignment), self.alignment.run.arena
        with cython.nogil:
            free, listed = _unpinned(a), vector(a.run)
            list_edits(a, free.items, cast(Index, free.length), listed, most * a.q.split)
        images = self.images(listed)
        rewind(a.run, mark)
        return images

    def search_connected(self, allowance: Work) -> bool:
        """As `search`, for prices by which only a lost edge of the source costs, and costs 1."""
        self.alignment.wants_connected = True
        return self.search(INFINITY, allowance)

    def set_pair_costs(self, costs: bytes) -> None:
        """A double for each vertex of the source and each of the target, for `search_common`."""
        q, given = self.alignment.q, cast(p_double, cast(p_char, costs))
        width: Work = q.g.n - q.split
        if len(costs) != q.split * width * sizeof(double):
            raise ValueError("the costs do not fit the graphs")
        self.terms.costs = cast(p_double, hashes(self.alignment.run, q.split * width))
        for v in range(q.split):
            for w in range(width):
                own: Work = self.outer[v] * width + self.outer[q.split + w] - q.split
                memcpy(self.terms.costs + v * width + w, given + own, sizeof(double))

    def search_common(self, best: Index, allowance: Work) -> bool:
        """Return whether the search ended. The mapping is kept if it is larger than `best`."""
        c = declare(Common)
        self.alignment.run.bound = -best
        self.search_on_terms(address(c), best, allowance)
        return c.run.work < c.until

    def best_size(self) -> int:
        """Right after `search_common`, even if that raised."""
        return int(-self.alignment.run.bound)

    def search_cheapest(self, size: Index, least_pairs: Index, cost: double) -> None:
        """Among the common subgraphs of the largest size, one of which is in hand at this cost."""
        c = declare(Common)
        self.terms.minimises, self.terms.least_size, self.symmetry = True, least_pairs, NULL
        self.alignment.run.bound = cost
        self.search_on_terms(address(c), size - 1, 1 << 62)

    @cfunc
    def search_on_terms(self, c: pointer[Common], best: Index, allowance: Work) -> Status:
        a, options = address(self.alignment), self.call.options
        induced: bint = options.induced
        mark, terms, arcs = a.run.arena, self.terms, a.q.g.first[a.q.g.n]
        terms.connected = options.connected
        if options.whole_rings:
            terms.on_ring = cast(p_char, memset(zeroed(a.run, arcs), True, arcs))
            find_rings(a.run, a.q.g, a.q.g.n, terms.on_ring)
        start_common(c, a, self.symmetry, terms)
        c.best, c.until = best, a.run.work + allowance
        if self.judge is not None:
            c.judge = address(cast(Aligner, self.judge).alignment)
        with cython.nogil:
            if induced:
                search_induced(c)
            else:
                search_edges(c)
        rewind(a.run, mark)

    def list_induced(self, size: Index, most: Work) -> list[list[int]]:
        """The first images of the largest size. The order never changes."""
        c, run, mark = declare(Common), self.alignment.run, self.alignment.run.arena
        start_common(address(c), address(self.alignment), self.symmetry, self.terms)
        c.best, c.until, run.bound = size - 1, INT64_MAX, 1 - size
        c.listed, c.wanted = vector(run), most * self.alignment.q.split
        with cython.nogil:
            search_induced(address(c))
        images = self.images(c.listed)
        rewind(run, mark)
        return images

    def image(self) -> list[int]:
        """Each source vertex's partner, or -1."""
        return self.image_of(self.alignment.mate)

    def sure_image(self) -> list[int]:
        """The part of `image` that rests on evidence."""
        with cython.nogil:
            mates = sure_mates(address(self.alignment))
        return self.image_of(mates)

    @cfunc
    def image_of(self, mate: Indices) -> list:
        split = self.alignment.q.split
        image = [-1] * split
        for v in range(split):
            if mate[v] >= 0:
                image[self.outer[v]] = self.outer[mate[v]] - split
        return image

    @cfunc
    def images(self, mates: pointer[Vector]) -> list:
        """Of our vertices' mates, one mapping after another. An empty graph has one."""
        split = self.alignment.q.split
        count: Work = mates.length // split if split else 1
        return [self.image_of(mates.items + i * split) for i in range(count)]

    def edited_nodes(self) -> list[tuple]:
        """Each edit's vertex in the source and in the target, and its two colours; or None."""
        a, colour = address(self.alignment), self.alignment.q.g.colour
        edits: list[tuple] = []
        for at in range(a.q.g.n):
            v = self.inner[at]
            w = a.mate[v]
            if w < 0 and v < a.q.split:
                edits.append((at, None, colour[v], None))
            elif w < 0:
                edits.append((None, at - a.q.split, None, colour[v]))
            elif v < w and colour[v] != colour[w]:
                edits.append((at, self.outer[w] - a.q.split, colour[v], colour[w]))
        return edits

    def edited_edges(self, pair_edges: Any) -> list[tuple]:
        """Each edit's two vertices, and its kind of edge before and after, or None.

        The target's vertices come after the source's, and name the links that only it has.
        `pair_edges` gives the edits between two tuples of kinds.
        """
        a, g = address(self.alignment), self.alignment.q.g
        edits: list[tuple] = []
        for v in range(g.n):
            at = self.outer[v]
            if loop_kind(g, v) != NONE:
                other: Index = NONE if a.mate[v] < 0 else loop_kind(g, a.mate[v])
                _list_edits(a, at, at, loop_kind(g, v), other, pair_edges, edits)
            for arc in range(g.first[v], g.first[v + 1]):
                far = self.outer[g.head[arc]]
                if far > at:
                    other = counterpart(a, v, g.head[arc])
                    _list_edits(a, at, far, link_kind(g, arc), other, pair_edges, edits)
            spend(a.run, 1 + 4 * link_count(g, v))
        return edits


@cfunc
def _list_edits(
    a: pointer[Alignment],
    v: Index,
    far: Index,
    kind: Index,
    other: Index,
    pair_edges: Any,
    edits: list,
) -> Status:
    ours: bint = v < a.q.split
    if kind == other or not (ours or other == NONE):
        return 0
    if kind >= 0 and other == NONE:
        edits.append((v, far, kind, None) if ours else (v, far, None, kind))
        return 0
    before, after = (
        listed_kinds(a.q.g, kind if ours else NONE),
        listed_kinds(a.q.g, other if ours else kind),
    )
    for old, new in pair_edges(before, after):
        edits.append((v, far, old, new))


@cfunc
@cython.nogil
def _unpinned(a: pointer[Alignment]) -> pointer[Vector]:
    vertices = vector(a.run)
    for v in range(a.q.g.n):
        if not a.q.pinned[v]:
            push(vertices, v)
    return vertices


@cfunc
def _words(run: pointer[Run], items: list) -> Indices:
    words = indices(run, len(items))
    for i in range(len(items)):
        words[i] = items[i]
    return words
