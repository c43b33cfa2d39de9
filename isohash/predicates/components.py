"""Cuts a colouring into parts that constrain each other no more, given the colours."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from isohash.predicates.colouring import Colouring
from isohash.predicates.value_graph import ValueGraph


@dataclass(slots=True)
class Component:
    """A component, with copies of the lone-coloured vertices that its links end at."""

    vertices: list[int] = field(default_factory=list)
    links: list[int] = field(default_factory=list)


@dataclass(slots=True)
class Decomposition:
    """One graph's parts."""

    settled: Component  # all that the engine can match at one go
    unsettled: dict[Any, list[Component]]  # by their colours

    def is_whole(self, view: ValueGraph) -> bool:
        parts = [part for alike in self.unsettled.values() for part in alike]
        sizes = [(len(part.vertices), len(part.links)) for part in parts]
        return sizes == [(len(view.colours), len(view.links))]


def cut(colouring: Colouring, view: ValueGraph) -> Decomposition:
    """Settled links that fill every pair between two colours constrain nothing, and go."""
    sizes = Counter(view.colours)
    classes = list(zip(*view.link_columns(view.colours), strict=True))
    doubtful_links = colouring.unsettled_links()
    complete = {
        (colour, a, b)
        for (colour, a, b), count in Counter(classes).items()
        if colour not in doubtful_links and count == _pairs(sizes, a - 1, b - 1, view.directed)
    }
    result = Decomposition(Component(), defaultdict(list))
    kept = [i for i, key in enumerate(classes) if key not in complete]
    for part in _components(view, kept, [sizes[colour] == 1 for colour in view.colours]):
        colours = tuple(view.colours[v] for v in part.vertices)
        link_colours = tuple(sorted(view.link_colours[i] for i in part.links))
        if colouring.nodes.unsettled.isdisjoint(colours) and doubtful_links.isdisjoint(
            link_colours
        ):
            result.settled.vertices += part.vertices
            result.settled.links += part.links
        else:
            result.unsettled[colours, link_colours].append(part)
    result.settled.vertices = list(dict.fromkeys(result.settled.vertices))
    return result


def _pairs(sizes: Counter[int], a: int, b: int, directed: bool) -> int:
    if b < 0:
        return sizes[a]
    return sizes[a] * sizes[b] if a != b else sizes[a] * (sizes[a] - 1) // (1 if directed else 2)


def _components(view: ValueGraph, links: list[int], lone: list[bool]) -> list[Component]:
    around: list[list[int]] = [[] for _ in lone]
    for i in links:
        for v in view.links[i]:
            around[v].append(i)
    parts: list[Component] = []
    seen: set[int] = set()
    for start in range(len(lone)):
        if start not in seen or lone[start]:
            part = _grow(view, start, around, lone)
            seen.update(part.vertices)
            part.vertices.sort(key=lambda v: (view.colours[v], view.values[v]))
            parts.append(part)
    return parts


def _grow(view: ValueGraph, start: int, around: list[list[int]], lone: list[bool]) -> Component:
    vertices, reached, links = [start], {start}, set()
    for v in vertices:
        for i in () if lone[v] else around[v]:
            links.add(i)
            for far in view.links[i]:
                if far not in reached:
                    reached.add(far)
                    vertices.append(far)
    return Component(vertices, sorted(links))
