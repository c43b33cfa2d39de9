"""Chooses how to count a pattern's mappings: by a look, by the algebra, or by the searches."""

from collections.abc import Callable

from isohash._core.runtime.call import Call
from isohash._core.subgraph.entry import Search
from isohash.graph.numbered import NumberedGraph
from isohash.subgraph.algebra.patterns import PatternAlgebra
from isohash.subgraph.root_shares import Advance, watched
from isohash.subgraph.symmetry import Constraints

_COSTS_PER_LOOK = 8


def heeded(limit: int | None) -> int:
    """As the core takes it. 0 stands for none, and for one that is too large for it."""
    return limit if limit is not None and limit < 1 << 62 else 0


def count_mappings(
    search: Search,
    graphs: tuple[NumberedGraph, NumberedGraph],
    call: Call,
    symmetry: Callable[..., Constraints],
    limit: int,
    advance: Advance,
) -> int:
    """Or any number from the limit on, if there are that many."""
    if (count := search.count_briefly(limit)) is not None:
        return count
    if limit:
        if search.find(symmetry) is None:
            return 0
        if limit == 1 or (call.is_due("nearby_mappings") and search.count_nearby(limit) >= limit):
            return limit
    constraints = symmetry(spare_leaves=not call.options.induced)
    if call.is_due("homomorphisms") and (cost := (algebra := PatternAlgebra(call, *graphs)).cost()):
        if not call.is_due("homomorphisms", False):  # unless it is forced
            count = _count_if_cheaper(search, constraints, limit, cost, algebra.uncertainty())
        return algebra.count(advance) if count is None else count
    with watched(call, advance):
        return search.count(constraints, limit)


def _count_if_cheaper(
    search: Search, constraints: Constraints, limit: int, cost: int, uncertainty: int
) -> int | None:
    """The searches get a look, and more if that shows them to end before the algebra may."""
    look, most = cost // _COSTS_PER_LOOK, cost * uncertainty
    count = search.count_within(constraints, limit, look)
    if count is None and search.share_counted() * most > 2 * look:
        return search.count_within(constraints, limit, most)
    return count
