"""Pictures of a comparison. They need matplotlib."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from textwrap import fill
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from isohash._core.engine import seeded_classes
from isohash._core.graph.label_keys import label_value
from isohash.graph.labelling import Label
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.prepared import AnyGraph
from isohash.graph.printable import plain
from isohash.matching.comparison import Comparison
from isohash.matching.functions import compare
from isohash.predicates.value_graph import Predicate
from isohash.question.pair import GraphPair
from isohash.question.question import Question

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_NODES = 5000
_MOST_NAMED = 60  # more nodes go without names, and more edges without labels
_MOST_CURVED = 500  # more edges are plain lines
_PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}


def draw(
    g1: AnyGraph,
    g2: AnyGraph,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    node_match: Predicate = None,
    edge_match: Predicate = None,
    fixed: Mapping[Any, Any] | None = None,
    timeout: float | None = None,
) -> Figure:
    """Compare two graphs of up to 5,000 nodes, and draw them side by side.

    Nodes are coloured by class. Matched nodes stand in the same places; if there is no mapping, the
    nodes that show the difference are ringed. The arguments are those of `are_isomorphic`.

    Returns
    -------
    matplotlib.figure.Figure
        Show it with `matplotlib.pyplot.show`, or save it with its `savefig`.
    """
    labels: dict[str, Any] = {"node_label": node_label, "edge_label": edge_label}
    comparison = compare(
        g1, g2, node_match=node_match, edge_match=edge_match, fixed=fixed, timeout=timeout, **labels
    )
    _drawable((g1, g2), labels)  # before a window opens
    figure = new_figure(on_screen=True)
    draw_comparison(figure, (g1, g2), comparison, labels, ("first graph", "second graph"))
    return figure


def new_figure(on_screen: bool) -> Figure:
    try:
        from matplotlib.figure import Figure
    except ImportError:
        raise ImportError(
            "pictures need matplotlib; install isohash with the extra 'plot'"
        ) from None
    settings: dict[str, Any] = {"figsize": (9, 4.8), "layout": "constrained"}
    if not on_screen:
        return Figure(**settings)
    from matplotlib import pyplot

    return pyplot.figure(**settings)


def _drawable(graphs: tuple[AnyGraph, AnyGraph], labels: dict[str, Any]) -> GraphPair:
    pair = Question(*graphs, **labels).read()
    _check_size((pair.first, pair.second))
    return pair.without_auxiliary()


def _check_size(graphs: Sequence[NumberedGraph]) -> None:
    if (size := max(map(len, graphs))) > MOST_NODES:
        raise ValueError(
            f"a graph of {size:,} nodes is too large to draw; the limit is {MOST_NODES:,}"
        )


def draw_comparison(
    figure: Figure,
    graphs: tuple[AnyGraph, AnyGraph],
    comparison: Comparison,
    labels: dict[str, Any],
    titles: Sequence[str],
) -> None:
    pair = _drawable(graphs, labels)
    places, classes = _arrangement(pair, comparison)
    verdict = "isomorphic" if comparison else f"not isomorphic: {comparison.reason}"
    _draw_sides(
        figure, pair, verdict, list(zip(titles, places, classes, comparison.witness, strict=True))
    )


def draw_match(
    figure: Figure,
    graphs: tuple[AnyGraph, AnyGraph],
    mapping: dict[Any, Any],
    labels: dict[str, Any],
    titles: Sequence[str],
) -> None:
    """A pattern beside its host, in which the matched nodes are ringed and stand as its own do."""
    pair = _drawable(graphs, labels)
    vertex_of = {node: v for v, node in enumerate(pair.second._nodes)}
    places = _layout(pair.second)
    matched = places[[vertex_of[mapping[node]] for node in pair.first._nodes]]
    if len(matched):
        matched = matched - matched.mean(axis=0)
        matched /= 1.3 * np.abs(matched).max() or 1
    sides = [
        (titles[0], matched, pair.source.colours(), []),
        (titles[1], places, pair.target.colours(), list(mapping.values())),
    ]
    _draw_sides(figure, pair, "the pattern is in the host", sides)


def _draw_sides(figure: Figure, pair: GraphPair, verdict: str, sides: list[Any]) -> None:
    """Each side is a title, the vertices' places and classes, and the nodes to ring."""
    figure.suptitle(fill(plain(verdict), 95), **_PLAIN_TEXT)
    panels = zip(figure.subplots(1, 2), (pair.first, pair.second), sides, strict=True)
    for axes, graph, (title, places, classes, ringed) in panels:
        axes.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
        axes.set_axis_off()
        axes.set_title(plain(title), fontsize=10, **_PLAIN_TEXT)
        area = float(np.clip(9000 / max(len(graph), 1), 6, 620))
        _draw_edges(axes, graph, places, area)
        _draw_nodes(axes, graph, places, classes, set(ringed), area)


def _arrangement(pair: GraphPair, comparison: Comparison) -> tuple[list[Any], list[list[int]]]:
    """Each side's positions and class numbers, by vertex."""
    if comparison.mapping is None:
        numbers: dict[Any, int] = {}
        kinds = [_labels_and_degrees(graph) for graph in (pair.first, pair.second)]
        classes = [[numbers.setdefault(kind, len(numbers)) for kind in side] for side in kinds]
        return [_layout(pair.first), _layout(pair.second)], classes
    places, ours = _layout(pair.first), seeded_classes(pair.call, pair.source).of_vertex
    partner = np.argsort(np.array(pair.image(comparison.mapping), int))
    return [places, places[partner]], [ours, [ours[v] for v in partner]]


def _labels_and_degrees(graph: NumberedGraph) -> list[tuple[Any, int]]:
    degrees = Counter(v for *ends, _, _ in graph._incidence.edges() for v in ends)
    return [(graph._node_keys[c], degrees[v]) for v, c in enumerate(graph._incidence.colours())]


def _layout(graph: NumberedGraph) -> Any:
    g = nx.empty_graph(len(graph))
    g.add_edges_from((u, v) for u, v, _, _ in graph._incidence.edges())
    if 2 < len(g) <= 200 and nx.is_connected(g):
        places = nx.kamada_kawai_layout(g)
    else:
        places = nx.spring_layout(g, seed=0, method="energy" if len(g) > 2 else "force")
    return np.array([places[v] for v in g]).reshape(-1, 2)


def _short(value: object) -> str:
    text = plain(value)
    return text if len(text) <= 16 else text[:15] + "…"


def _draw_nodes(
    axes: Any, graph: NumberedGraph, places: Any, classes: list[int], witness: set[Any], area: float
) -> None:
    from matplotlib.colors import hsv_to_rgb

    hues = [(0.55 + number * 0.381966) % 1 for number in classes]
    colours = [
        hsv_to_rgb((hue, 0.3 + 0.12 * (n % 3), 0.97)) for hue, n in zip(hues, classes, strict=True)
    ]
    axes.scatter(*places.T, s=area, c=colours or None, edgecolors="0.3", linewidths=0.6, zorder=3)
    ringed = places[[v for v, node in enumerate(graph._nodes) if node in witness]]
    axes.scatter(*ringed.T, s=1.7 * area + 20, c="none", edgecolors="red", linewidths=2, zorder=4)
    for v, colour in enumerate(graph._incidence.colours() if len(graph) <= _MOST_NAMED else ()):
        lines = [_short(graph._nodes[v])]
        if graph._node_keys is not UNLABELLED:
            lines.append(_short(label_value(graph._node_keys[colour])))
        text = "\n".join(dict.fromkeys(lines))
        axes.text(*places[v], text, ha="center", va="center", size=8, zorder=5, **_PLAIN_TEXT)


def _draw_edges(axes: Any, graph: NumberedGraph, places: Any, area: float) -> None:
    from matplotlib.collections import LineCollection

    edges = list(graph._incidence.edges())
    if len(edges) > _MOST_CURVED:
        axes.add_collection(
            LineCollection([places[[u, v]] for u, v, _, _ in edges], colors="0.6", lw=0.4)
        )
        return
    totals, drawn = Counter(frozenset(ends) for *ends, _, _ in edges), Counter[frozenset[int]]()
    for u, v, directed, label in edges:
        ends = frozenset((u, v))
        bend = 0.3 * (drawn[ends] - (totals[ends] - 1) / 2) * (1 if u < v else -1)
        if u == v:
            middle = _draw_loop(axes, places[u], 0.07 + 0.03 * drawn[ends])
        else:
            middle = _draw_curve(axes, places[u], places[v], bend, directed, area)
        drawn[ends] += 1
        if graph._edge_keys is not UNLABELLED and len(edges) <= _MOST_NAMED:
            text, box = (
                _short(label_value(graph._edge_keys[label])),
                {"fc": "white", "lw": 0, "pad": 0.5},
            )
            axes.text(*middle, text, ha="center", va="center", size=7, bbox=box, **_PLAIN_TEXT)


def _draw_loop(axes: Any, place: Any, radius: float) -> Any:
    from matplotlib.patches import Circle

    axes.add_patch(Circle(place + np.array([0, radius]), radius, fill=False, color="0.4"))
    return place + np.array([0, 2 * radius])


def _draw_curve(axes: Any, start: Any, end: Any, bend: float, directed: bool, area: float) -> Any:
    from matplotlib.patches import FancyArrowPatch

    gap = area**0.5 / 2
    style = {"arrowstyle": "-|>" if directed else "-", "connectionstyle": f"arc3,rad={bend}"}
    axes.add_patch(
        FancyArrowPatch(
            start, end, shrinkA=gap, shrinkB=gap, mutation_scale=11, color="0.4", **style
        )
    )
    dx, dy = end - start
    return (start + end) / 2 + bend / 2 * np.array([dy, -dx])
