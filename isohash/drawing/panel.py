"""One whole graph on a pair of axes."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from isohash._core.graph.label_keys import label_value
from isohash.difference.common_part import Edge, edge
from isohash.difference.wording import Wording
from isohash.drawing.canvas import PLAIN_TEXT, Line, Pen, clear, draw_lines, layout, short
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.printable import plain

MOST_NODES = 5000
_MOST_NAMED = 60  # more nodes go without names, and more edges without labels
_PLAIN, _COMMON = Pen(), Pen("black", 3)


class Panel(NamedTuple):
    title: str
    places: Any  # by vertex, as are the classes
    classes: list[int]
    ringed: Sequence[Any] = ()
    bold: Counter[Edge] | None = None
    with_names: bool = True


def check_size(*graphs: NumberedGraph) -> None:
    if (size := max(map(len, graphs))) > MOST_NODES:
        raise ValueError(
            f"a graph of {size:,} nodes is too large to draw; the limit is {MOST_NODES:,}"
        )


def layout_of(graph: NumberedGraph) -> Any:
    return layout(len(graph), graph._incidence.edges())


def draw_panel(axes: Any, graph: NumberedGraph, panel: Panel, room: float = 9000) -> None:
    """`room` is the area, in square points, that the nodes may cover."""
    clear(axes)
    axes.set_title(plain(panel.title), fontsize=10, **PLAIN_TEXT)
    area = float(np.clip(room / max(len(graph), 1), 6, 620))
    draw_lines(axes, _lines(graph, Counter(panel.bold)), panel.places, area)
    _draw_nodes(axes, graph, panel, area)


def _lines(graph: NumberedGraph, bold: Counter[Edge]) -> list[Line]:
    named = graph._edge_keys is not UNLABELLED and graph._incidence.edge_count <= _MOST_NAMED
    lines = []
    for u, v, directed, label in graph._incidence.edges():
        bold[key := edge(u, v, directed, label)] -= 1
        text = short(label_value(graph._edge_keys[label])) if named else ""
        lines.append(Line(u, v, directed, text, _COMMON if bold[key] >= 0 else _PLAIN))
    return lines


def _label_text(graph: NumberedGraph, label: Any) -> str:
    """A molecule's atoms read as they do in a diff."""
    return short(
        Wording((graph, graph), {}).label("node", label) if type(label) is tuple else label
    )


def _draw_nodes(axes: Any, graph: NumberedGraph, panel: Panel, area: float) -> None:
    from matplotlib.colors import hsv_to_rgb

    places, classes, witness = panel.places, panel.classes, set(panel.ringed)
    hues = [(0.55 + number * 0.381966) % 1 for number in classes]
    colours = [
        hsv_to_rgb((hue, 0.3 + 0.12 * (n % 3), 0.97)) for hue, n in zip(hues, classes, strict=True)
    ]
    axes.scatter(*places.T, s=area, c=colours or None, edgecolors="0.3", linewidths=0.6, zorder=3)
    ringed = places[[v for v, node in enumerate(graph._nodes) if node in witness]]
    axes.scatter(*ringed.T, s=1.7 * area + 20, c="none", edgecolors="red", linewidths=2, zorder=4)
    for v, colour in enumerate(graph._incidence.colours() if len(graph) <= _MOST_NAMED else ()):
        lines = [short(graph._nodes[v])] if panel.with_names else []
        if graph._node_keys is not UNLABELLED:
            lines.append(_label_text(graph, label_value(graph._node_keys[colour])))
        text = "\n".join(dict.fromkeys(filter(None, lines)))
        axes.text(*places[v], text, ha="center", va="center", size=8, zorder=5, **PLAIN_TEXT)
