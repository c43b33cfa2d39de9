"""Runs a search for differences, and puts its result into the caller's terms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from isohash._core.runtime.errors import best_on_timeout
from isohash._core.runtime.options import Options
from isohash.difference.common import CommonSearch
from isohash.difference.distance import DistanceSearch
from isohash.difference.edits import edits_of
from isohash.difference.judging import Judges
from isohash.difference.problem import Problem
from isohash.difference.result import Diff
from isohash.difference.sure import sure_pairs
from isohash.difference.wording import Captions
from isohash.graph.labelling import Label, Labelling, origin_of
from isohash.graph.prepared import assemble
from isohash.matching.matcher import Matcher
from isohash.question.pair import GraphPair
from isohash.question.question import Question

Result = TypeVar("Result")


def captions_of(g1: Any, g2: Any, show: Label) -> Captions:
    if show is None:
        return None
    try:
        pair = Question(g1, g2, Options(node_label=show)).read()
    except (TypeError, ValueError) as error:
        error.add_note("It was given as show, which is read as node_label is.")
        raise
    graphs = (assemble(g._incidence, *g._fields(), Labelling()) for g in (pair.first, pair.second))
    return [[None if x is None else str(x) for x in graph.node_labels] for graph in graphs]


def diff_of(pair: GraphPair, captions: Captions) -> Diff:
    return measured(pair, partial(_as_diff, captions), partial(_as_diff, captions))


def measured(
    pair: GraphPair,
    answer: Callable[[DistanceSearch], Result],
    best: Callable[[DistanceSearch], Any],
) -> Result:
    """Search, and put the result into words; or the best so far, if the time runs out."""

    def solve(problem: Problem) -> Result:
        search = DistanceSearch(problem)
        with best_on_timeout(problem.call, partial(best, search)):
            search.run()
            return answer(search)

    if pair.predicates is not None and (image := Matcher(pair).find()) is not None:
        search = DistanceSearch(Problem(pair, {}))
        search.accept(image)
        return answer(search)
    return solved(Problem(pair), solve)


def solved(problem: Problem, solve: Callable[[Problem], Result]) -> Result:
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


def common_mapping(problem: Problem) -> dict[Any, Any] | None:
    search = CommonSearch(problem)

    def result() -> dict[Any, Any] | None:
        image = search.image()
        return None if image is None else _partial_mapping(search.problem.pair, image)

    with best_on_timeout(problem.call, result):
        search.run()
        return result()
