"""The picture of a diff: a panel for each group of edits, with both graphs laid over each other."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from isohash.difference.result import Diff
from isohash.difference.wording import SIGNS, Wording
from isohash.drawing.canvas import PLAIN_TEXT, Line, Pen, clear, draw_lines, layout, short
from isohash.drawing.surroundings import Scene, Surroundings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_PANELS, _COLUMNS = 9, 3
_AREA = 560
# By action. Each differs in line, shape and sign too, for those who cannot tell the colours apart.
_PENS = {
    None: Pen("0.6"),
    "delete": Pen("#d55e00", 2.2, (0, (3, 1.5))),
    "insert": Pen("#009e73", 3.2),
    "relabel": Pen("#0072b2", 2.6, (0, (1, 1))),
}
_MARKERS = {None: "o", "delete": "v", "insert": "s", "relabel": "D"}
_FILLS = {None: "0.94", "delete": "#fbe0cc", "insert": "#ccefe3", "relabel": "#d3e8f5"}


def draw_edits(figure: Figure, diff: Diff) -> None:
    surroundings = Surroundings(diff)
    scenes = surroundings.scenes(_MOST_PANELS)
    shown, title = sum(len(scene.edits) for scene in scenes), diff._verdict()
    figure.suptitle(title if shown == diff._count else f"{title}\n{shown} are shown", **PLAIN_TEXT)
    if not scenes:
        return
    columns = 2 if len(scenes) == 4 else min(len(scenes), _COLUMNS)
    rows = -(-len(scenes) // columns)
    figure.set_size_inches(max(6.5, 4.4 * columns), 1 + 4.7 * rows)
    for i, scene in enumerate(scenes):
        _draw_scene(figure.add_subplot(rows, columns, i + 1), scene, surroundings.wording)
    _add_legend(figure)


def _draw_scene(axes: Any, scene: Scene, wording: Wording) -> None:
    clear(axes)
    captions = [short(wording.line(edit), 56) for edit in scene.edits]
    axes.set_title("\n".join(captions), loc="left", size=8, family="monospace", **PLAIN_TEXT)
    number = {place: i for i, place in enumerate(scene.nodes)}
    lines = [
        Line(number[u], number[v], directed, _signed(*mark), _PENS[mark.action])
        for u, v, directed, mark in scene.edges
    ]
    places = _spread(layout(len(number), lines), lines)
    draw_lines(axes, lines, places, _AREA)
    for place, (text, action) in zip(places, scene.nodes.values(), strict=True):
        style = {"marker": _MARKERS[action], "c": _FILLS[action], "lw": 2 if action else 0.6}
        axes.scatter(*place, s=_AREA, edgecolors=_PENS[action].color, zorder=3, **style)
        words = _signed(text, action)
        axes.text(*place, words, ha="center", va="center", size=7, zorder=5, **PLAIN_TEXT)


def _spread(places: Any, lines: list[Line]) -> Any:
    """Push crowded nodes apart, and the ends of an edited edge further, so that its line shows."""
    room = np.full((len(places),) * 2, 0.5)
    for u, v, *_ in (line for line in lines if line.pen != _PENS[None]):
        room[u, v] = room[v, u] = 0.95
    places = places + np.random.default_rng(0).normal(0, 0.01, places.shape)
    for _ in range(60):
        gaps = places[:, None] - places
        lengths = np.linalg.norm(gaps, axis=2) + 1e-9
        places = places + 0.2 * (gaps * np.maximum(room / lengths - 1, 0)[..., None]).sum(axis=1)
        places -= (places.max(axis=0) + places.min(axis=0)) / 2
        places /= max(1, np.abs(places).max())
    return places


def _signed(text: str, action: str | None) -> str:
    lines = "\n".join(short(line, 14) for line in text.split("\n")[:2])
    return lines if action is None else f"{SIGNS[action]} {lines}".strip()


def _add_legend(figure: Figure) -> None:
    from matplotlib.lines import Line2D

    words = {"delete": "only in the first", "insert": "only in the second", "relabel": "relabelled"}
    handles = [
        Line2D([], [], marker=_MARKERS[x], mfc=_FILLS[x], ms=9, **_PENS[x]._asdict()) for x in words
    ]
    labels = [f"{SIGNS[action]} {text}" for action, text in words.items()]
    figure.legend(handles, labels, loc="outside lower center", ncols=3, handlelength=4, fontsize=9)
