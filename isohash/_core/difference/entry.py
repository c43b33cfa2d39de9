"""The ways into the searches for differences. Each releases the GIL while it works."""

from typing import Any

import cython
from cython import NULL, address, bint, cast, cclass, cfunc, declare, double, pointer
from cython.cimports.isohash._core.difference.alignment import (
    Alignment,
    counterpart,
    settle_all,
    side_by_side,
    start_alignment,
)
from cython.cimports.isohash._core.difference.common import Common, start_common
from cython.cimports.isohash._core.difference.edge_search import search_edges
from cython.cimports.isohash._core.difference.edit_search import search_edits
from cython.cimports.isohash._core.difference.induced_search import search_induced
from cython.cimports.isohash._core.difference.prices import listed_kinds
from cython.cimports.isohash._core.difference.relations import RELATION_WORDS
from cython.cimports.isohash._core.difference.repair import (
    Repair,
    align,
    new_repair,
    repair,
    search_neighbourhoods,
)
from cython.cimports.isohash._core.difference.symmetry import Symmetry, new_symmetry
from cython.cimports.isohash._core.graph.incidence import Incidence, check_size
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import from_list
from cython.cimports.isohash._core.runtime.run import Run, indices, rewind, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.isohash._core.subgraph.links import (
    SubgraphIndex,
    index_links,
    link_count,
    link_kind,
    loop_kind,
)


@cython.final
@cclass
class Aligner:
    """A mapping between two graphs whose labels have one numbering. It only ever gets cheaper."""

    call: Call
    index: SubgraphIndex
    caller: object
    alignment: Alignment
    repairs: pointer[Repair]
    symmetry: pointer[Symmetry]

    def __init__(self, call: Call, source: Incidence, target: Incidence, pins: dict) -> None:
        run, a, split = address(call.run), address(self.alignment), source.graph.n
        check_size(
            cast(Work, split) + target.graph.n, cast(Work, source.edge_count) + target.edge_count
        )
        self.call = call
        self.index = index_links(
            run, side_by_side(run, address(source.graph), address(target.graph))
        )
        start_alignment(a, run, address(self.index.links), split)
        ours, theirs = (
            from_list(run, list(pins), split),
            from_list(run, list(pins.values()), target.graph.n),
        )
        for i in range(len(pins)):
            a.mate[ours[i]], a.mate[split + theirs[i]] = split + theirs[i], ours[i]
            a.pinned[ours[i]] = a.pinned[split + theirs[i]] = True

    def set_prices(self, caller: Any) -> None:
        """`caller` has the fields of `Prices`, and the methods `of_nodes` and `of_links`."""
        p = address(self.alignment.prices)
        self.caller, p.caller = caller, cast(cython.p_void, caller)
        p.nodes.deletion, p.nodes.insertion, p.nodes.relabelling = caller.least_of_nodes
        p.edges.deletion, p.edges.insertion, p.edges.relabelling = caller.least_of_edges
        p.forbidden, p.step, p.tolerance = caller.forbidden, caller.step, caller.tolerance
        p.must_pair = caller.must_pair

    def set_relations(
        self, ours: list, listed: list, wanted: bint, of_node: double, of_edge: double
    ) -> None:
        """As `relations.pxd` has them."""
        run, r = self.alignment.run, address(self.alignment.relations)
        r.ours, r.our_count = _words(run, ours), len(ours) // RELATION_WORDS
        r.listed, r.listed_count = _words(run, listed), len(listed) // RELATION_WORDS
        r.wanted, most = wanted, self.alignment.prices.forbidden
        r.price[0], r.price[1] = min(of_node, most), min(of_edge, most)

    def set_symmetry(self, moves: list) -> None:
        run = self.alignment.run
        self.symmetry = new_symmetry(run, self.alignment.g.n, _words(run, moves), len(moves) // 3)

    def lower_bound(self) -> float:
        if self.repairs == NULL:
            with cython.nogil:
                self.repairs = new_repair(address(self.alignment))
        return self.repairs.lower_bound

    def tolerance(self) -> float:
        return self.alignment.prices.tolerance

    def cost(self) -> float:
        return self.alignment.cost

    def adopt(self, image: list) -> None:
        """Take this mapping, which extends the pins. -1 leaves a vertex out."""
        a = address(self.alignment)
        for v in range(a.g.n):
            a.mate[v] = NONE
        for v in range(a.split):
            w: Index = image[v]
            if 0 <= w < a.g.n - a.split:
                a.mate[v], a.mate[a.split + w] = a.split + w, v
        with cython.nogil:
            settle_all(a)

    def align(self) -> None:
        self.lower_bound()
        with cython.nogil:
            align(self.repairs)

    def repair(self) -> None:
        """After `align`, as are the next two."""
        with cython.nogil:
            repair(self.repairs)

    def search_neighbourhoods(self, allowance: Work) -> None:
        self.repairs.until = self.alignment.run.work + allowance
        with cython.nogil:
            search_neighbourhoods(self.repairs, 1000, 14)

    def search(self, limit: double, allowance: Work) -> bool:
        """Return whether no cheaper mapping within the limit is left to be found."""
        a = address(self.alignment)
        vertices = indices(a.run, a.g.n)
        count: Index = 0
        for v in range(a.g.n):
            vertices[count] = v
            count += not a.pinned[v]
        with cython.nogil:
            finished = search_edits(a, vertices, count, self.symmetry, limit, allowance)
        return bool(finished)

    def search_common(self, induced: bint, connected: bint, best: Index, allowance: Work) -> tuple:
        """Return whether the search ended, and the best size. The mapping is kept if that rose."""
        c = declare(Common)
        c.best, c.listed, c.until = best, NULL, self.alignment.run.work + allowance
        mark = self.alignment.run.arena
        with cython.nogil:
            start_common(address(c), address(self.alignment), self.symmetry, connected)
            if induced:
                search_induced(address(c))
            else:
                search_edges(address(c))
        rewind(c.run, mark)
        return c.run.work < c.until, c.best

    def image(self) -> list[int]:
        """Each source vertex's partner, or -1."""
        a = address(self.alignment)
        return [a.mate[v] - a.split if a.mate[v] >= 0 else -1 for v in range(a.split)]

    def edited_nodes(self) -> list[tuple]:
        """Each edit's vertex in the source and in the target, and its two colours; or None."""
        a, colour, edits = address(self.alignment), self.alignment.g.colour, []
        for v in range(a.g.n):
            w = a.mate[v]
            if w < 0:
                edits.append(
                    (v, None, colour[v], None)
                    if v < a.split
                    else (None, v - a.split, None, colour[v])
                )
            elif v < w and colour[v] != colour[w]:
                edits.append((v, w - a.split, colour[v], colour[w]))
        return edits

    def edited_edges(self, pair_edges: Any) -> list[tuple]:
        """Each edit's two vertices, and its kind of edge before and after, or None.

        The target's vertices come after the source's, and name the links that only it has.
        `pair_edges` gives the edits between two tuples of kinds.
        """
        a, g = address(self.alignment), self.alignment.g
        edits: list[tuple] = []
        for v in range(g.n):
            if loop_kind(g, v) != NONE:
                other: Index = NONE if a.mate[v] < 0 else loop_kind(g, a.mate[v])
                _list_edits(a, v, v, loop_kind(g, v), other, pair_edges, edits)
            for arc in range(g.first[v], g.first[v + 1]):
                if g.head[arc] > v:
                    other = counterpart(a, v, g.head[arc])
                    _list_edits(a, v, g.head[arc], link_kind(g, arc), other, pair_edges, edits)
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
    ours: bint = v < a.split
    if kind == other or not (ours or other == NONE):
        return 0
    if kind >= 0 and other == NONE:
        edits.append((v, far, kind, None) if ours else (v, far, None, kind))
        return 0
    before, after = (
        listed_kinds(a.g, kind if ours else NONE),
        listed_kinds(a.g, other if ours else kind),
    )
    for old, new in pair_edges(before, after):
        edits.append((v, far, old, new))


@cfunc
def _words(run: pointer[Run], items: list) -> Indices:
    words = indices(run, len(items))
    for i in range(len(items)):
        words[i] = items[i]
    return words
