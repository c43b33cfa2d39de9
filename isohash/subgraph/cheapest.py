"""The cheapest mapping of a pattern: its costs, read and checked, and the search."""

import reprlib
from collections.abc import Callable, Iterator
from math import inf
from numbers import Real
from typing import Any, TypeAlias

from isohash._core.graph.edge_key import EDGE_KEY
from isohash._core.graph.networkx_dicts import is_networkx, node_dicts
from isohash._core.graph.numbering import Numbering, numbering_of
from isohash._core.runtime.call import Call
from isohash._core.runtime.errors import best_on_timeout
from isohash.graph.adapters.registry import adapt, adapter_class
from isohash.graph.adapters.views import as_networkx, has_parallel_edges
from isohash.graph.labelling import plain_label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import refuse_rows
from isohash.question.pair import GraphPair
from isohash.question.question import PatternQuestion
from isohash.subgraph.symmetry import Constraints
from isohash.subgraph.templates import TemplateMatcher, matcher_for

Cost: TypeAlias = str | Callable[[Any, Any], float] | None
_LARGEST = 1e100  # so that no sum overflows


def cheapest_mapping(
    question: PatternQuestion, node_cost: Cost, edge_cost: Cost
) -> dict[Any, Any] | None:
    for keyword, cost in (("node_cost", node_cost), ("edge_cost", edge_cost)):
        if not (cost is None or isinstance(cost, str) or callable(cost)):
            raise TypeError(
                f"{keyword} must be the name of an attribute or a function, not {cost!r}"
            )
    is_named = isinstance(node_cost, str) or isinstance(edge_cost, str)
    attributed = _with_attributes(question.g2, question.call) if is_named else None
    if isinstance(edge_cost, str) and (library := adapter_class(question.g2)) and library.is_array:
        # Its entries are the costs then, and no labels.
        question = PatternQuestion(question.g1, attributed, question.options)
    pair = question.read()
    if edge_cost is not None:
        refuse_rows(pair.second, "edge_cost")
    costs = _node_costs(pair, attributed, node_cost), _edge_costs(pair, attributed, edge_cost)
    return _cheapest(pair, costs)


def _cheapest(pair: GraphPair, costs: tuple[Any, Any]) -> dict[Any, Any] | None:
    # The other searches have more ways to show that there is no mapping at all.
    if not (start := matcher_for(pair).find()):
        return None if start is None else {}
    matcher = TemplateMatcher(pair)
    if matcher.predicates is not None:
        matcher.predicates.stop_learning()
    query = matcher.new_query()

    def best() -> dict[Any, Any] | None:
        return None if (image := query.cheapest()) is None else pair.mapping(image)

    # A function may tell apart the pattern's nodes that its symmetries swap.
    is_symmetric = not any(map(callable, costs))
    floors, twins, _ = matcher.strict_constraints() if is_symmetric else Constraints({}, {}, 1)
    with best_on_timeout(pair.call, best):
        query.set_costs(*costs)
        query.improve(start, floors, twins)
    if matcher.predicates is not None and matcher.predicates.failure() is not None:
        matcher.count()  # it raises if some mapping depends on the pair that failed
    return best()


def _with_attributes(host: Any, call: Call) -> Any:
    if isinstance(host, NumberedGraph):
        raise TypeError("a Graph keeps no attributes, so give its costs as functions")
    if is_networkx(host):
        return host
    adapter = adapt(host, call)
    return as_networkx(adapter, None, has_parallel_edges(adapter), True, call)


def _checked(cost: Any, keyword: str, *subjects: Any) -> float:
    number: Any = cost.item() if getattr(cost, "shape", None) == () else cost
    if type(number) is not float and not issubclass(type(number), Real):
        raise TypeError(f"{keyword} is {cost!r} for {_listed(subjects)}, which is not a number")
    if -_LARGEST <= number <= _LARGEST or number == inf:
        return float(number)
    raise ValueError(
        f"{keyword} is {reprlib.repr(cost)} for {_listed(subjects)}; give a number of at most "
        f"{_LARGEST:g} in size, or infinity to forbid"
    )


def _listed(subjects: tuple[Any, ...]) -> str:
    return " on ".join(map(repr, subjects))


def _attribute(data: Any, name: Any, keyword: str, subject: Any) -> float:
    try:
        cost = data[name]
    except (KeyError, TypeError):
        raise ValueError(f"{keyword} names {name!r}, which the host lacks at {subject!r}") from None
    return _checked(cost, keyword, subject)


def _node_costs(pair: GraphPair, host: Any, cost: Cost) -> Any:
    ours, theirs = pair.first._nodes, pair.second._nodes
    if callable(cost):
        return lambda u, v: _checked(cost(ours[u], theirs[v]), "node_cost", ours[u], theirs[v])
    if cost is None:
        return None
    dicts = node_dicts(host)
    return [_attribute(dicts[node], cost, "node_cost", node) for node in pair.call.paced(theirs)]


def _edge_costs(pair: GraphPair, host: Any, cost: Cost) -> Any:
    if not callable(cost):
        return None if cost is None else list(_priced_edges(pair, host, cost))
    ours, theirs, count = pair.first._nodes, pair.second._nodes, len(pair.first)

    def of_edges(u: int, x: int, v: int, w: int) -> float:
        if u >= count or x >= count:  # an auxiliary vertex
            return 0
        edge, image = (ours[u], ours[x]), (theirs[v], theirs[w])
        price = cost(edge, image)
        if type(price) is float and -_LARGEST <= price <= _LARGEST:
            return price
        return _checked(price, "edge_cost", edge, image)

    return of_edges


def _priced_edges(pair: GraphPair, host: Any, name: Any) -> Iterator[tuple[Any, ...]]:
    """As `table_edge_values` takes them. Only parallel edges need their labels."""
    vertex, directed = pair.second._vertex_of, host.is_directed()
    label = plain_label(pair.call.options.edge_label)
    own = numbering_of(label, "edge_label") if host.is_multigraph() else None
    known = Numbering()
    known.number_keys(pair.second._edge_keys)
    edges = host.edges(keys=True, data=True) if own else host.edges(data=True)
    for u, v, *key, data in pair.call.paced(edges):
        number = -1
        if own is not None:
            (at,) = own.number_data([{**data, EDGE_KEY: key[0]}])
            (number,) = known.number_keys([own.keys[at]])
        cost = _attribute(data, name, "edge_cost", (u, v))
        yield vertex(u), vertex(v), directed, number, cost
