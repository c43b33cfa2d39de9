"""Graphs that stand alone, with their nodes coloured by label."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, TypeGuard

import numpy as np

from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
from isohash.difference.common_part import Edges, edge
from isohash.difference.core import Core
from isohash.drawing.canvas import PLAIN_TEXT
from isohash.drawing.panel import Panel, check_size, draw_panel, layout_of
from isohash.graph.adapters.base import Role
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import Graph
from isohash.graph.reading import GraphReader

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Motifs: TypeAlias = Sequence[tuple[Graph, int]]
_MOST_PANELS, _COLUMNS, _CORE_COLUMNS = 20, 5, 3


def are_motifs(value: object) -> TypeGuard[Motifs]:
    return isinstance(value, (list, tuple)) and all(
        type(x) is tuple and len(x) == 2 and type(x[0]) is Graph for x in value
    )


def draw_graph(figure: Figure, graph: NumberedGraph) -> None:
    figure.set_size_inches(6, 6)
    panel = Panel("", layout_of(graph), graph._incidence.colours())
    draw_panel(figure.subplots(), graph, panel, 15_000)


def draw_motifs(figure: Figure, motifs: Motifs) -> None:
    """A label has one colour in all panels."""
    shown, numbers = motifs[:_MOST_PANELS], dict[Any, int]()
    title = f"{len(motifs):,} motif{'s' * (len(motifs) != 1)}"
    figure.suptitle(title if len(shown) == len(motifs) else f"the first {len(shown)} of {title}")
    columns = min(len(shown), _COLUMNS) or 1
    rows = -(-len(shown) // columns)
    figure.set_size_inches(2 * columns, 0.4 + 2.2 * rows)
    for i, (motif, count) in enumerate(shown):
        graph = motif._without_auxiliary()
        keys = [graph._node_keys[colour] for colour in graph._incidence.colours()]
        classes = [numbers.setdefault(key, len(numbers)) for key in keys]
        panel = Panel(f"{count:,}", _motif_layout(graph), classes, with_names=False)
        draw_panel(figure.add_subplot(rows, columns, i + 1), graph, panel, 1300)


def draw_core(
    figure: Figure, core: Core, graphs: Sequence[Any], labels: dict[str, Any], titles: Sequence[str]
) -> None:
    """In each graph it is ringed and bold, and turned the same way. The first title is for all."""
    shown, numbers, model = graphs[:_MOST_PANELS], dict[Any, int](), None
    more = f" (the first {len(shown)} are shown)" if len(shown) < len(graphs) else ""
    figure.suptitle(titles[0] + more, **PLAIN_TEXT)
    columns = min(len(shown), _CORE_COLUMNS)
    rows = -(-len(shown) // columns)
    figure.set_size_inches(4.5 * columns, 0.4 + 4.5 * rows)
    reader = GraphReader(labels.get("node_label"), labels.get("edge_label"), None, tuple(graphs))
    for i, g in enumerate(shown):
        check_size(graph := reader.read(g, Call(), Role.PART))
        nodes, places = list((core.mappings[i] or {}).values()), layout_of(graph)
        bold = None
        if image := list(map(graph._vertex_of, nodes)):
            model = places[image] if model is None else model
            places, bold = _turned(places, image, model), _core_edges(core.graph, graph, image)
        keys = [graph._node_keys[colour] for colour in graph._incidence.colours()]
        classes = [numbers.setdefault(key, len(numbers)) for key in keys]
        panel = Panel(titles[1 + i], places, classes, nodes, bold)
        draw_panel(figure.add_subplot(rows, columns, i + 1), graph, panel, 3800)


def _core_edges(core: Graph, graph: NumberedGraph, image: list[int]) -> Edges:
    numbering = Numbering()
    numbering.number_keys(graph._edge_keys)
    labels, edges = numbering.number_keys(core._edge_keys), core._incidence.edges()
    return Counter(edge(image[u], image[v], arrow, labels[label]) for u, v, arrow, label in edges)


def _turned(places: Any, image: list[int], model: Any) -> Any:
    """So that these vertices lie most like the model's (Procrustes), and all stay in view."""
    own = places[image] - places[image].mean(axis=0)
    left, _, right = np.linalg.svd(own.T @ (model - model.mean(axis=0)))
    turned = places @ left @ right
    turned -= (turned.max(axis=0) + turned.min(axis=0)) / 2
    return turned / (np.abs(turned).max() or 1)


def _motif_layout(graph: NumberedGraph) -> Any:
    """Triads are drawn on a triangle, as the literature has them."""
    if len(graph) != 3:
        return 0.9 * layout_of(graph)
    return np.array([(-0.85, -0.7), (0.85, -0.7), (0, 0.77)])
