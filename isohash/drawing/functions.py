"""The public way to a picture."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, cast

from isohash._core.runtime.call import Call
from isohash.difference.result import Diff
from isohash.drawing.canvas import new_figure
from isohash.drawing.edits import draw_edits
from isohash.drawing.gallery import Motifs, are_motifs, draw_graph, draw_motifs
from isohash.drawing.pairs import draw_comparison, draw_match, drawable
from isohash.drawing.panel import check_size
from isohash.drawing.rows import RowNode, drawn, with_rows
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph
from isohash.graph.reading import GraphReader
from isohash.matching.functions import compare
from isohash.predicates.value_graph import Predicate
from isohash.question.pair import GraphPair, vertices_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(
    g1: AnyGraph | Diff | Motifs,
    g2: AnyGraph | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
    match: Mapping[Any, Any] | None = None,
) -> Figure:
    """Draw a graph, two graphs side by side, a `Diff`, or the result of `count_motifs`.

    `draw(g)` colours the nodes by label. A graph may have up to 5,000 nodes.
    `draw(count_motifs(g, 3))` shows the first 20 motifs, each below its count.
    `draw(diff(g1, g2))` shows only the surroundings of the first edits, so it works at any size.

    In `draw(g1, g2)`, nodes are coloured by class. Matched nodes stand in the same places; if there
    is no mapping, the nodes that show the difference are ringed. The arguments are those of
    `are_isomorphic`. With `match`, a mapping from `g1` into `g2`, it is a pattern beside its host.

    Returns
    -------
    matplotlib.figure.Figure
        Show it with `matplotlib.pyplot.show`, or save it with its `savefig`.
    """
    labels: dict[str, Any] = {"node_label": node_label, "edge_label": edge_label}
    of_pairs = {"node_match": node_match, "edge_match": edge_match, "fixed": fixed, "match": match}
    if isinstance(g1, Diff) or are_motifs(g1):
        what = "a Diff" if isinstance(g1, Diff) else "motifs"
        _refuse(f"{what} alone", g2=g2, timeout=timeout, **labels, **of_pairs)
        figure = new_figure(on_screen=True)
        if isinstance(g1, Diff):
            draw_edits(figure, g1)
        else:
            draw_motifs(figure, g1)
        return figure
    g1 = cast("AnyGraph", g1)
    if g2 is None:
        _refuse("one graph", **of_pairs)
        graph = drawn(GraphReader(node_label, edge_label).read(g1, Call(timeout)))
        check_size(graph)
        draw_graph(figure := new_figure(on_screen=True), graph)
        return figure
    if match is not None:
        _refuse("a match", node_match=node_match, edge_match=edge_match, fixed=fixed)
        _check_match(drawable((g1, g2), labels), match)
        draw_match(
            figure := new_figure(on_screen=True), (g1, g2), dict(match), labels, ("pattern", "host")
        )
        return figure
    comparison = compare(
        g1, g2, node_match=node_match, edge_match=edge_match, fixed=fixed, timeout=timeout, **labels
    )
    drawable((g1, g2), labels)  # before a window opens
    figure = new_figure(on_screen=True)
    draw_comparison(figure, (g1, g2), comparison, labels, ("first graph", "second graph"))
    return figure


def _check_match(pair: GraphPair, match: Any) -> None:
    if not isinstance(match, Mapping):
        raise TypeError(f"match must be a mapping of nodes, not {type(match).__name__}")
    vertices_of(pair.second, match.values(), "match", "second")
    count = sum(not isinstance(node, RowNode) for node in pair.first._nodes)
    if len(vertices_of(pair.first, match, "match", "first")) != count:
        raise ValueError("match must give an image for each node of the first graph")
    with_rows(match, pair.first, pair.second)


def _refuse(subject: str, **arguments: Any) -> None:
    for name, argument in arguments.items():
        if argument is not None:
            raise TypeError(f"draw takes {subject}, without {name}")
