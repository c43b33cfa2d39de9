"""Two whole graphs side by side."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np

from isohash._core.isomorphism.engine import seeded_classes
from isohash._core.runtime.options import Options
from isohash.difference.common_part import Edges, edge, moved_edges
from isohash.drawing.canvas import PLAIN_TEXT, layout
from isohash.drawing.panel import Panel, check_size, draw_panel, layout_of
from isohash.drawing.rows import drawn, with_rows
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph
from isohash.graph.printable import plain
from isohash.matching.comparison import Comparison
from isohash.question.pair import GraphPair
from isohash.question.question import Question

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def drawable(graphs: tuple[AnyGraph, AnyGraph], labels: dict[str, Any]) -> GraphPair:
    pair = Question(*graphs, Options(**labels)).read()
    pair = GraphPair(pair.call, drawn(pair.first), drawn(pair.second))
    check_size(pair.first, pair.second)
    pair.put_in_common_terms()
    return pair


def draw_comparison(
    figure: Figure,
    graphs: tuple[AnyGraph, AnyGraph],
    comparison: Comparison,
    labels: dict[str, Any],
    titles: Sequence[str],
) -> None:
    pair = drawable(graphs, labels)
    places, classes = _arrangement(pair, comparison)
    verdict = "isomorphic" if comparison else f"not isomorphic: {comparison.reason}"
    _draw_sides(
        figure, pair, verdict, list(map(Panel, titles, places, classes, comparison.witness))
    )


def draw_match(
    figure: Figure,
    graphs: tuple[AnyGraph, AnyGraph],
    mapping: dict[Any, Any],
    labels: dict[str, Any],
    titles: Sequence[str],
) -> None:
    """A pattern beside its host, in which the matched nodes are ringed and stand as its own do."""
    pair = drawable(graphs, labels)
    mapping = with_rows(mapping, pair.first, pair.second)
    vertex_of = {node: v for v, node in enumerate(pair.second._nodes)}
    places = layout_of(pair.second)
    matched = places[[vertex_of[mapping[node]] for node in pair.first._nodes]]
    if len(matched):
        matched = matched - matched.mean(axis=0)
        matched /= 1.3 * np.abs(matched).max() or 1
    sides = [
        Panel(titles[0], matched, pair.source.colours()),
        Panel(titles[1], places, pair.target.colours(), list(mapping.values())),
    ]
    _draw_sides(figure, pair, "the pattern is in the host", sides)


def draw_common(
    figure: Figure, pair: GraphPair, image: list[int], common: Edges, titles: Sequence[str]
) -> None:
    """The common nodes are ringed and stand in the same places, and the common edges are bold.

    The titles are that of the picture, and then each graph's.
    """
    check_size(pair.first, pair.second)
    count, back = len(pair.second), {w: v for v, w in enumerate(image) if w >= 0}
    spare = iter(range(count, count + len(image)))
    glued = [next(spare) if w < 0 else w for w in image]
    ours, theirs = moved_edges(pair.source, glued), moved_edges(pair.target, range(count))
    places = layout(count + len(image) - len(back), ours | theirs)
    bold = Counter({edge(back[u], back[v], *rest): k for (u, v, *rest), k in common.items()})
    ringed = [pair.first._nodes[v] for v in back.values()], [pair.second._nodes[w] for w in back]
    sides = [
        Panel(titles[1], places[glued], pair.source.colours(), ringed[0], bold),
        Panel(titles[2], places[:count], pair.target.colours(), ringed[1], common),
    ]
    _draw_sides(figure, pair, titles[0], sides)


def _draw_sides(figure: Figure, pair: GraphPair, verdict: str, sides: list[Panel]) -> None:
    figure.suptitle(fill(plain(verdict), 95), **PLAIN_TEXT)
    panels = zip(figure.subplots(1, 2), (pair.first, pair.second), sides, strict=True)
    for axes, graph, side in panels:
        draw_panel(axes, graph, side)


def _arrangement(pair: GraphPair, comparison: Comparison) -> tuple[list[Any], list[list[int]]]:
    """Each side's positions and class numbers, by vertex."""
    if comparison.mapping is None:
        numbers: dict[Any, int] = {}
        kinds = [_labels_and_degrees(graph) for graph in (pair.first, pair.second)]
        classes = [[numbers.setdefault(kind, len(numbers)) for kind in side] for side in kinds]
        return [layout_of(pair.first), layout_of(pair.second)], classes
    places, ours = layout_of(pair.first), seeded_classes(pair.call, pair.source).of_vertex
    partner = np.argsort(
        np.array(pair.image(with_rows(comparison.mapping, pair.first, pair.second)), int)
    )
    return [places, places[partner]], [ours, [ours[v] for v in partner]]


def _labels_and_degrees(graph: NumberedGraph) -> list[tuple[Any, int]]:
    degrees = Counter(v for *ends, _, _ in graph._incidence.edges() for v in ends)
    return [(graph._node_keys[c], degrees[v]) for v, c in enumerate(graph._incidence.colours())]
