"""Where two graphs differ, and what they share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from math import inf
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from isohash._core.runtime.counts import checked_count
from isohash._core.runtime.errors import SearchTimeout
from isohash._core.runtime.options import Options
from isohash.difference.answers import captions_of, common_mapping, diff_of, measured, solved
from isohash.difference.common import LOST_EDGES
from isohash.difference.costs import Costs, checked_costs
from isohash.difference.problem import Problem
from isohash.difference.result import Diff
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph
from isohash.matching.matcher import Matcher
from isohash.predicates.value_graph import Predicate
from isohash.question.question import CommonQuestion, EditQuestion

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

PairCost: TypeAlias = "ArrayLike | Callable[[Any, Any], float] | None"


def diff(
    g1: AnyGraph,
    g2: AnyGraph,
    exact: bool = False,
    costs: Costs = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    hint: Mapping[Any, Any] | None = None,
    effort: float = 1,
    show: Label = None,
) -> Diff:
    """The edits that turn `g1` into `g2`. There are none exactly if the graphs are isomorphic.

    An edit inserts, deletes or relabels one node or one edge. A node's edges are paid for
    separately, and turning an arc round is two edits. The names of the nodes play no part.

    Parameters
    ----------
    g1, g2 : networkx graph, another library's, or Graph
    exact : bool
        If false, the work is close to linear, and the edits may not be the fewest. If true, the
        search goes on until they are proven cheapest, which is practical for some tens of nodes.
    costs : dict, optional
        The keys are `delete_node`, `insert_node`, `relabel_node`, `delete_edge`, `insert_edge` and
        `relabel_edge`. A value is a number, or a function of the label, or for relabelling of the
        old label and the new. Infinity forbids the edit. A key that is left out costs 1.
    node_label, edge_label, fixed, timeout
        As for `are_isomorphic`. `fixed` may pair nodes whose labels differ.
    node_match, edge_match : function, optional
        A pair that it accepts costs nothing, and one that it rejects is relabelled. In a
        multigraph, `edge_match` gets bundles of one edge.
    workers : int, optional
        Threads for the exact search, or -1 for one on each core. With a predicate there is one.
    hint : dict, optional
        Pairs of nodes that are probably right, such as those of equal names. The result never
        costs more than the hint does, and may leave it anywhere.
    effort : float
        It multiplies the work that may be spent on shortening the list.
    show : str, list or function, optional
        The attribute that is printed beside each node, in the forms of `node_label`.

    Raises
    ------
    SearchTimeout
        Its `best` is the best `Diff` so far.

    Examples
    --------
    >>> print(diff(nx.cycle_graph(4), nx.path_graph(4), fixed={0: 0, 1: 1}))
    - edge 0 -- 3
    1 edit, proven least
    """
    options = Options(
        exact=exact,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
        costs=checked_costs(costs),
        hint=hint,
        effort=_checked_effort(effort),
    )
    return diff_of(EditQuestion(g1, g2, options).read(), captions_of(g1, g2, show))


def _checked_effort(effort: Any) -> float:
    if not isinstance(effort, Real) or isinstance(effort, bool):
        raise TypeError(f"effort must be a number, not {effort!r}")
    if not 0 < float(effort) < inf:
        raise ValueError(f"effort must be above zero and finite, not {effort!r}; see also exact")
    return float(effort)


def assert_isomorphic(
    g1: AnyGraph,
    g2: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    show: Label = None,
) -> dict[Any, Any]:
    """For tests: an isomorphism from `g1` to `g2`, or an `AssertionError` that shows the diff.

    The arguments are those of `diff`.
    """
    __tracebackhide__ = True  # pytest then shows the caller's line
    options = Options(
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
    )
    pair = EditQuestion(g1, g2, options).read()
    if (mapping := Matcher(pair).find_mapping()) is not None:
        return mapping
    try:
        found = diff_of(pair, captions_of(g1, g2, show))
    except SearchTimeout as error:
        if error.best is None:
            raise
        found = error.best
    raise AssertionError(f"the graphs are not isomorphic; from the first to the second:\n{found}")


@overload
def edit_distance(
    g1: AnyGraph,
    g2: AnyGraph,
    costs: Costs = None,
    limit: None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> float: ...


@overload
def edit_distance(
    g1: AnyGraph,
    g2: AnyGraph,
    costs: Costs = None,
    limit: float | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> float | None: ...


def edit_distance(
    g1: AnyGraph,
    g2: AnyGraph,
    costs: Costs = None,
    limit: float | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> float | None:
    """The least cost of edits that turn `g1` into `g2`, exactly; or None if it exceeds `limit`.

    A low limit makes the search far shorter. The distance is infinite if `costs` forbids every way.
    The other arguments are those of `diff`.

    Raises
    ------
    SearchTimeout
        Its `best` is the least cost found so far.

    Examples
    --------
    >>> edit_distance(nx.cycle_graph(6), nx.star_graph(5))
    7
    >>> edit_distance(nx.cycle_graph(6), nx.star_graph(5), limit=3) is None
    True
    """
    options = Options(
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
        exact=True,
        costs=checked_costs(costs),
        limit=checked_limit(limit),
    )
    pair = EditQuestion(g1, g2, options).read()
    return measured(pair, lambda s: s.cost_within(s.limit), lambda s: s.cost_within(inf))


def checked_limit(limit: Any) -> float:
    if limit is not None and (not isinstance(limit, Real) or isinstance(limit, bool)):
        raise TypeError(f"limit must be a number or None, not {limit!r}")
    if limit is not None and not float(limit) >= 0:
        raise ValueError(f"limit must be zero or more, not {limit!r}")
    return inf if limit is None else float(limit)


@overload
def common_subgraph(
    g1: AnyGraph,
    g2: AnyGraph,
    induced: bool = False,
    connected: bool = False,
    *,
    whole_rings: bool = False,
    at_least: Literal[0] = 0,
    cost: PairCost = None,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> dict[Any, Any]: ...


@overload
def common_subgraph(
    g1: AnyGraph,
    g2: AnyGraph,
    induced: bool = False,
    connected: bool = False,
    *,
    whole_rings: bool = False,
    at_least: int,
    cost: PairCost = None,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> dict[Any, Any] | None: ...


def common_subgraph(
    g1: AnyGraph,
    g2: AnyGraph,
    induced: bool = False,
    connected: bool = False,
    *,
    whole_rings: bool = False,
    at_least: int = 0,
    cost: PairCost = None,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    workers: int | None = None,
) -> dict[Any, Any] | None:
    """A largest common subgraph, exactly, as a mapping from some nodes of `g1` to nodes of `g2`.

    Labels must agree. For molecules they are by default the elements and the bond orders.

    Parameters
    ----------
    g1, g2 : networkx graph, another library's, or Graph
    induced : bool
        If false, it has the most edges, and each graph may have further edges among its nodes. If
        true, it has the most nodes, and the graphs have the same edges among them.
    connected : bool
        Whether it must be in one piece, with directions ignored.
    whole_rings : bool
        An edge that lies on a cycle of its graph is kept only if it lies on a cycle of the common
        part. Cycles are those of the simple, undirected graph underneath.
    at_least : int
        The result is None unless it has so many edges, or with `induced` so many nodes.
    cost : array in the order of the two graphs' nodes, or function of two nodes, optional
        Among the largest, the result has the least sum over its pairs. Infinity forbids a pair.
        Unless `induced`, only the ends of the kept edges and the nodes of `fixed` are paired.
    node_label, edge_label, node_match, edge_match, fixed, timeout
        As for `are_isomorphic`. In a multigraph, `edge_match` gets bundles of one edge.
    workers : int, optional
        As for `diff`.

    Raises
    ------
    SearchTimeout
        Its `best` is the largest mapping found so far.
    ValueError
        If no such subgraph extends `fixed`.

    Examples
    --------
    >>> len(common_subgraph(nx.cycle_graph(5), nx.path_graph(5), induced=True))
    4
    """
    options = Options(
        induced=induced,
        connected=connected,
        whole_rings=whole_rings,
        at_least=checked_count(at_least, "at_least"),
        cost=cost,
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        workers=workers,
        exact=True,
    )
    return solved(Problem(CommonQuestion(g1, g2, options).read(), LOST_EDGES), common_mapping)
