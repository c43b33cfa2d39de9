"""Where two graphs differ, and what they share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from math import inf
from numbers import Real
from typing import Any, TypeVar, overload

from isohash._core.runtime.errors import SearchTimeout
from isohash._core.runtime.options import Options
from isohash.difference.common import LOST_EDGES, CommonSearch
from isohash.difference.costs import Costs, checked_costs
from isohash.difference.distance import DistanceSearch
from isohash.difference.edits import edits_of
from isohash.difference.judging import Judges
from isohash.difference.problem import Problem
from isohash.difference.result import Diff
from isohash.difference.sure import sure_pairs
from isohash.difference.wording import Captions
from isohash.graph.labelling import Label, Labelling, origin_of
from isohash.graph.prepared import AnyGraph, assemble
from isohash.matching.matcher import Matcher
from isohash.predicates.value_graph import Predicate
from isohash.question.pair import GraphPair
from isohash.question.question import CommonQuestion, EditQuestion, Question

Result = TypeVar("Result")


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
        costs=checked_costs(costs),
        hint=hint,
        effort=_checked_effort(effort),
    )
    return _diff(EditQuestion(g1, g2, options).read(), _captions(g1, g2, show))


def _checked_effort(effort: Any) -> float:
    if not isinstance(effort, Real) or isinstance(effort, bool):
        raise TypeError(f"effort must be a number, not {effort!r}")
    if not 0 < float(effort) < inf:
        raise ValueError(f"effort must be above zero and finite, not {effort!r}; see also exact")
    return float(effort)


def _captions(g1: Any, g2: Any, show: Label) -> Captions:
    if show is None:
        return None
    try:
        pair = Question(g1, g2, Options(node_label=show)).read()
    except (TypeError, ValueError) as error:
        error.add_note("It was given as show, which is read as node_label is.")
        raise
    graphs = (assemble(g._incidence, *g._fields(), Labelling()) for g in (pair.first, pair.second))
    return [[None if x is None else str(x) for x in graph.node_labels] for graph in graphs]


def _diff(pair: GraphPair, captions: Captions) -> Diff:
    return _measured(pair, partial(_as_diff, captions), partial(_as_diff, captions))


def _measured(
    pair: GraphPair,
    answer: Callable[[DistanceSearch], Result],
    best: Callable[[DistanceSearch], Any],
) -> Result:
    """Search, and put the result into words; or the best so far, if the time runs out."""

    def solve(problem: Problem) -> Result:
        search = DistanceSearch(problem)
        with _best_on_timeout(problem, partial(best, search)):
            search.run()
            return answer(search)

    if pair.predicates is not None and (image := Matcher(pair).find()) is not None:
        search = DistanceSearch(Problem(pair, {}))
        search.accept(image)
        return answer(search)
    return _solved(Problem(pair), solve)


def _solved(problem: Problem, solve: Callable[[Problem], Result]) -> Result:
    if problem.pair.predicates is None:
        return solve(problem)
    return Judges(problem.pair).learning(lambda *judged: solve(problem.judged(*judged)))


def _as_diff(captions: Captions, search: DistanceSearch) -> Diff:
    problem, result, script = search.problem, object.__new__(Diff), search.script()
    options = problem.call.options
    labelling = Labelling(origin_of(options.node_label), origin_of(options.edge_label))
    result.cost, result.mapping = script.cost(), _partial_mapping(problem.pair, script.image)
    bound = search.lower_bound()
    result.lower_bound = (
        result.cost if search.proven else min(result.cost, int(bound) if bound % 1 == 0 else bound)
    )
    first, second = (
        assemble(g._incidence, *g._fields(), g._labelling or labelling)
        for g in (problem.pair.first, problem.pair.second)
    )
    result._graphs, result._lazy_edits = (first, second), partial(edits_of, script)
    result._count, result._captions = script.edit_count(), captions
    guide = search.guides.nearest() if search.was_guided else problem
    result._lazy_sure = partial(sure_pairs, guide, script.image)
    return result


def _partial_mapping(pair: GraphPair, image: list[int]) -> dict[Any, Any]:
    targets, pairs = pair.second._nodes, zip(pair.first._nodes, pair.call.paced(image), strict=True)
    return {node: targets[w] for node, w in pairs if w >= 0}


@contextmanager
def _best_on_timeout(problem: Problem, result: Callable[[], Any]) -> Iterator[None]:
    try:
        yield
    except SearchTimeout as error:
        problem.call.lift_limit()
        error._make_best = result
        raise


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
        found = _diff(pair, _captions(g1, g2, show))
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
        exact=True,
        costs=checked_costs(costs),
        limit=checked_limit(limit),
    )
    pair = EditQuestion(g1, g2, options).read()
    return _measured(pair, lambda s: s.cost_within(s.limit), lambda s: s.cost_within(inf))


def checked_limit(limit: Any) -> float:
    if limit is not None and (not isinstance(limit, Real) or isinstance(limit, bool)):
        raise TypeError(f"limit must be a number or None, not {limit!r}")
    if limit is not None and not float(limit) >= 0:
        raise ValueError(f"limit must be zero or more, not {limit!r}")
    return inf if limit is None else float(limit)


def common_subgraph(
    g1: AnyGraph,
    g2: AnyGraph,
    induced: bool = False,
    connected: bool = False,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> dict[Any, Any]:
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
    node_label, edge_label, node_match, edge_match, fixed, timeout
        As for `are_isomorphic`. In a multigraph, `edge_match` gets bundles of one edge.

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
        node_label=node_label,
        edge_label=edge_label,
        node_match=node_match,
        edge_match=edge_match,
        fixed=fixed,
        timeout=timeout,
        exact=True,
    )
    return _solved(Problem(CommonQuestion(g1, g2, options).read(), LOST_EDGES), _common_mapping)


def _common_mapping(problem: Problem) -> dict[Any, Any]:
    search = CommonSearch(problem)

    def result() -> dict[Any, Any]:
        return _partial_mapping(search.problem.pair, search.image())

    with _best_on_timeout(search.problem, result):
        search.run()
        return result()
