"""`best_mapping`"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import inf
from typing import TYPE_CHECKING, Any

from isohash._core.isomorphism.engine import is_isomorphism
from isohash._core.runtime.options import Options
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph
from isohash.identity.factored_group import FactoredGroup
from isohash.matching.cheapest.blocks import Forest
from isohash.matching.cheapest.costs import Costs, checked_matrix
from isohash.matching.matcher import Matcher
from isohash.predicates.value_graph import Predicate
from isohash.question.question import Question

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def best_mapping(
    g1: AnyGraph,
    g2: AnyGraph,
    cost: ArrayLike | Callable[[Any, Any], float],
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> dict[Any, Any] | None:
    """The isomorphism with the least total cost over its pairs of nodes, or None.

    It does not list the mappings. The other arguments are those of `are_isomorphic`.

    Parameters
    ----------
    cost : n x n array in the order of the two graphs' nodes, or function of two nodes
        Costs are added as floats, and may be negative. Infinity forbids a pair; NaN is an error.

    Examples
    --------
    >>> best_mapping(nx.path_graph(3), nx.path_graph(3), lambda u, v: -abs(u - v))
    {0: 2, 1: 1, 2: 0}
    """
    options = Options(
        cost=cost,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
    )
    question = Question(g1, g2, options)
    pair, call = question.read(), question.call
    matcher = Matcher(pair)
    shape = len(pair.first), len(pair.second)
    costs = Costs(pair, cost if callable(cost) else checked_matrix(cost, shape))
    if (known := matcher.find()) is None:
        return None
    least, best = inf, None
    for source, image in matcher.cases(known):
        total, cheapest = Forest(call, FactoredGroup(call, source), image, costs).cheapest()
        if total < least:
            least, best = total, cheapest
    if best is not None and not is_isomorphism(call, pair.source, pair.target, best):
        raise RuntimeError("the cheapest mapping failed its check")
    return None if best is None else pair.mapping(best)
