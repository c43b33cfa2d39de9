"""What all pictures share: the figure, the layout, and the lines of edges."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import networkx as nx
import numpy as np

from isohash.graph.printable import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
_MOST_CURVED = 500  # more edges are plain lines


class Pen(NamedTuple):
    color: str = "0.4"
    linewidth: float = 1
    linestyle: Any = "-"


class Line(NamedTuple):
    u: int
    v: int
    directed: bool
    text: str
    pen: Pen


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


def layout(n: int, links: Iterable[Sequence[Any]]) -> Any:
    """Places within the square from -1 to 1. A link starts with its two ends."""
    g = nx.empty_graph(n)
    g.add_edges_from(link[:2] for link in links)
    if 2 < n <= 200 and nx.is_connected(g):
        places = nx.kamada_kawai_layout(g)
    else:
        places = nx.spring_layout(g, seed=0, method="energy" if n > 2 else "force")
    return np.array([places[v] for v in g]).reshape(-1, 2)


def short(value: object, most: int = 16) -> str:
    text = plain(value)
    return text if len(text) <= most else text[: most - 1] + "…"


def clear(axes: Any) -> None:
    axes.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
    axes.set_axis_off()


def draw_lines(axes: Any, lines: list[Line], places: Any, area: float) -> None:
    """`area` is that of a node's marker."""
    from matplotlib.collections import LineCollection

    if len(lines) > _MOST_CURVED:
        segments = [places[[line.u, line.v]] for line in lines]
        widths = [0.4 * line.pen.linewidth for line in lines]
        axes.add_collection(
            LineCollection(segments, colors=[x.pen.color for x in lines], lw=widths)
        )
        return
    totals, drawn = Counter(frozenset(line[:2]) for line in lines), Counter[frozenset[int]]()
    for line in lines:
        ends = frozenset(line[:2])
        bend = 0.3 * (drawn[ends] - (totals[ends] - 1) / 2) * (1 if line.u < line.v else -1)
        if line.u == line.v:
            middle = _draw_loop(axes, line, places[line.u], 0.07 + 0.03 * drawn[ends])
        else:
            middle = _draw_curve(axes, line, places, bend, area)
        drawn[ends] += 1
        if line.text:
            box = {"fc": "white", "lw": 0, "pad": 0.5}
            axes.text(*middle, line.text, ha="center", va="center", size=7, bbox=box, **PLAIN_TEXT)


def _draw_loop(axes: Any, line: Line, place: Any, radius: float) -> Any:
    from matplotlib.patches import Circle

    axes.add_patch(Circle(place + np.array([0, radius]), radius, fill=False, **line.pen._asdict()))
    return place + np.array([0, 2 * radius])


def _draw_curve(axes: Any, line: Line, places: Any, bend: float, area: float) -> Any:
    from matplotlib.patches import FancyArrowPatch

    start, end, gap = places[line.u], places[line.v], area**0.5 / 2
    style = {"arrowstyle": "-|>" if line.directed else "-", "connectionstyle": f"arc3,rad={bend}"}
    style |= line.pen._asdict()
    axes.add_patch(
        FancyArrowPatch(start, end, shrinkA=gap, shrinkB=gap, mutation_scale=11, **style)
    )
    dx, dy = end - start
    return (start + end) / 2 + bend / 2 * np.array([dy, -dx])
