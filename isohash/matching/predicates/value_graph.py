"""A graph with colours and numbered attribute values, as the predicate search handles it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.numbering import Numbering
from isohash._core.predicates.attribute_values import number_values
from isohash._core.predicates.class_splits import end_colours
from isohash._core.predicates.verdicts import Verdicts
from isohash._core.runtime.run import Call
from isohash.matching.graph_pair import GraphPair
from isohash.matching.predicates.categorical import Unsure, bundle_function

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


def read_value_graphs(
    pair: GraphPair, graphs: tuple[Any, Any], node_match: Predicate, edge_match: Predicate
) -> tuple[Rules, ValueGraph, ValueGraph]:
    # A link's colour stands for its edges' labels. That of a single edge is the label's own number.
    labels = len(pair.first._edge_keys) if any(g.is_multigraph() for g in graphs) else 0
    palette: dict[tuple[int, ...], int] = {(label,): label for label in range(labels)}
    sides = (
        (pair.source, pair.first._nodes, graphs[0]),
        (pair.target, pair.second._nodes, graphs[1]),
    )
    views, node_samples, link_samples = [], [], []
    for incidence, nodes, g in sides:
        links, link_colours = _links(incidence, g.is_multigraph(), palette)
        values, link_values = [0] * len(nodes), [0] * len(links)
        if node_match is not None:
            values, samples = number_values(pair.call, map(g._node.__getitem__, nodes))
            node_samples.append(samples)
        if edge_match is not None:
            rows = g._adj
            data = [rows[nodes[u]][nodes[v]] for u, v in links]
            link_values, samples = _number_links(pair.call, data, g.is_multigraph(), edge_match)
            link_samples.append(samples)
        views.append(
            ValueGraph(
                incidence.colours(), values, links, link_colours, link_values, g.is_directed()
            )
        )
    if node_match is None:
        node_match, node_samples = (lambda a, b: True), [[None], [None]]
    links_rule = None if edge_match is None else Verdicts(pair.call, edge_match, *link_samples)
    rules = Rules(pair.call, Verdicts(pair.call, node_match, *node_samples), links_rule)
    return rules, views[0], views[1]


def _links(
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


def _number_links(
    call: Call, data: list[Any], multigraph: bool, edge_match: Predicate
) -> tuple[list[int], list[Any]]:
    if not multigraph:
        return number_values(call, data)
    from networkx.classes.coreviews import AtlasView

    values, samples = _number_by(bundle_function(edge_match), data) or number_values(call, data)
    return values, [AtlasView(bundle) for bundle in samples]


def _number_by(
    key: Callable[[Any], Any] | None, bundles: list[Any]
) -> tuple[list[int], list[Any]] | None:
    if key is None:
        return None
    try:
        values = Numbering().number_keys(map(key, bundles))
    except Unsure:
        return None
    return values, list(dict(zip(values, bundles, strict=True)).values())
