"""A graph with colours and numbered attribute values, as the predicate search handles it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.predicates.class_splits import end_colours
from isohash._core.predicates.verdicts import Verdicts
from isohash._core.runtime.call import Call

Predicate: TypeAlias = Callable[[Any, Any], Any] | None


@dataclass(slots=True)
class ValueGraph:
    """Parallel edges are one link here, since `edge_match` judges them together."""

    colours: list[int]
    values: list[int]
    links: list[tuple[int, int]]
    link_colours: list[int]
    link_values: list[int]
    directed: bool

    def incidence(self) -> Incidence:
        return from_lists(self.colours, self.links, self.link_colours, self.directed)

    def recoloured(self, colours: list[int], link_colours: list[int]) -> ValueGraph:
        return ValueGraph(
            colours, self.values, self.links, link_colours, self.link_values, self.directed
        )

    def link_columns(self, colours: list[int]) -> tuple[list[int], list[int], list[int]]:
        """What tells links into classes: their colours, and `end_colours`."""
        return self.link_colours, *end_colours(self.links, colours, self.directed)

    def part(self, vertices: list[int], links: list[int]) -> ValueGraph:
        place = {v: i for i, v in enumerate(vertices)}
        return ValueGraph(
            [self.colours[v] for v in vertices],
            [self.values[v] for v in vertices],
            [(place[self.links[i][0]], place[self.links[i][1]]) for i in links],
            [self.link_colours[i] for i in links],
            [self.link_values[i] for i in links],
            self.directed,
        )


@dataclass(slots=True)
class Rules:
    call: Call
    nodes: Verdicts
    links: Verdicts | None

    def allow(self, ours: ValueGraph, theirs: ValueGraph, image: list[int]) -> bool:
        """Whether both predicates accept an isomorphism."""
        partners = [theirs.values[w] for w in image]
        if not all(map(self.nodes.allow, ours.values, partners)):
            return False
        if self.links is None:
            return True
        value_of = dict(zip(theirs.links, theirs.link_values, strict=True))
        ends = [(image[u], image[v]) for u, v in ours.links]
        partners = [value_of[(u, v) if (u, v) in value_of else (v, u)] for u, v in ends]
        return all(map(self.links.allow, ours.link_values, partners))


def links_of(
    incidence: Incidence, multigraph: bool, palette: dict[tuple[int, ...], int]
) -> tuple[list[tuple[int, int]], list[int]]:
    links, labels = incidence.links()
    if not multigraph:
        return links, labels
    bundles: dict[tuple[int, int], list[int]] = {}
    for link, label in zip(links, labels, strict=True):
        bundles.setdefault(link, []).append(label)
    return list(bundles), [
        palette.setdefault(tuple(sorted(b)), len(palette)) for b in bundles.values()
    ]
