"""The pairs of a mapping that rest on evidence."""

from __future__ import annotations

from typing import Any

from isohash._core.difference.entry import Aligner
from isohash._core.runtime.call import Call
from isohash.difference.problem import Problem
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import rows_of
from isohash.question.pair import GraphPair


def sure_pairs(problem: Problem, image: list[int]) -> dict[Any, Any]:
    """It runs when it is first asked for, and so outside the time limit."""
    ours, theirs = problem.ours, problem.theirs
    if problem.of_rows:
        return _sure_among_rows(problem.pair, image)
    aligner = Aligner(Call(), ours.incidence, theirs.incidence, problem.pins, True)
    aligner.adopt(image)
    pairs = zip(ours.graph._nodes, aligner.sure_image(), strict=True)
    return {node: theirs.graph._nodes[w] for node, w in pairs if w >= 0}


def _sure_among_rows(pair: GraphPair, image: list[int]) -> dict[Any, Any]:
    """The evidence lies in the rows' vertices."""
    vertex_of = {row: v for v, row in enumerate(rows_of(pair.second), len(pair.second))}
    aligner = Aligner(Call(), pair.source, pair.target, pair.pins, True)
    aligner.adopt(image + [vertex_of.get(row.moved(image), -1) for row in rows_of(pair.first)])
    pairs = zip(pair.first._nodes, aligner.sure_image(), strict=False)
    return {node: pair.second._nodes[w] for node, w in pairs if w >= 0}


def sure_in_graphs(graphs: tuple[NumberedGraph, NumberedGraph], mapping: Any) -> dict[Any, Any]:
    """For a `Diff` from a pickle of format 1."""
    pair = GraphPair(Call(), *graphs)
    pairs = pair.by_vertices(mapping, "mapping")
    return sure_pairs(Problem(pair), [pairs.get(v, -1) for v in range(len(pair.first))])
