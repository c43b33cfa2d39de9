"""The public way to a picture."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from isohash.difference.result import Diff
from isohash.drawing.canvas import new_figure
from isohash.drawing.edits import draw_edits
from isohash.drawing.pairs import draw_comparison, drawable
from isohash.graph.labelling import Label
from isohash.graph.prepared import AnyGraph
from isohash.matching.functions import compare
from isohash.predicates.value_graph import Predicate

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw(
    g1: AnyGraph | Diff,
    g2: AnyGraph | None = None,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> Figure:
    """Draw a `Diff`, or compare two graphs of up to 5,000 nodes and draw them side by side.

    `draw(diff(g1, g2))` shows only the surroundings of the first edits, so it works at any size.

    In `draw(g1, g2)`, nodes are coloured by class. Matched nodes stand in the same places; if there
    is no mapping, the nodes that show the difference are ringed. The arguments are those of
    `are_isomorphic`.

    Returns
    -------
    matplotlib.figure.Figure
        Show it with `matplotlib.pyplot.show`, or save it with its `savefig`.
    """
    if isinstance(g1, Diff):
        others = g2, node_label, edge_label, node_match, edge_match, fixed, timeout
        if any(argument is not None for argument in others):
            raise TypeError("draw takes a Diff alone; give labels, fixed and timeout to diff")
        draw_edits(figure := new_figure(on_screen=True), g1)
        return figure
    if g2 is None:
        raise TypeError("draw takes two graphs, or a Diff")
    labels: dict[str, Any] = {"node_label": node_label, "edge_label": edge_label}
    comparison = compare(
        g1, g2, node_match=node_match, edge_match=edge_match, fixed=fixed, timeout=timeout, **labels
    )
    drawable((g1, g2), labels)  # before a window opens
    figure = new_figure(on_screen=True)
    draw_comparison(figure, (g1, g2), comparison, labels, ("first graph", "second graph"))
    return figure
