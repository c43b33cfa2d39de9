"""`node_match` and `edge_match` as prices: a label for each value that a predicate tells apart.

The two graphs share none of these labels, for a predicate need not accept a value beside itself.
"""

from __future__ import annotations

import reprlib
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple, TypeVar

from isohash._core.graph.edge_key import EDGE_KEY
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.label_keys import label_value
from isohash._core.graph.networkx_dicts import node_dicts
from isohash._core.graph.numbering import numbering_of
from isohash._core.predicates.verdicts import URGENT
from isohash._core.runtime.errors import SearchTimeout
from isohash.graph.labelling import names_in, plain_label
from isohash.predicates.tracing import Attributes, ReadsMore
from isohash.question.pair import GraphPair

Result = TypeVar("Result")


class Judged(NamedTuple):
    """The labels of the nodes or of the edges."""

    numbers: list[list[int]]  # of each graph's nodes or edges
    values: list[Any]  # by number: the caller's label, or without one, what the predicate reads
    read: list[Any]  # by number: the caller's label's number, and what the predicate reads
    accepts: Callable[[int, int], bool] | None


class _Part:
    """The nodes or the edges of both graphs, with their labels' numbers."""

    def __init__(
        self, pair: GraphPair, part: str, data: list[list[Any]], labelled: list[list[Any]]
    ) -> None:
        """`labelled` is the same attributes, with the edges' keys if a label names those."""
        assert pair.predicates is not None
        options, self.part, self.call = pair.call.options, part, pair.call
        numbering = numbering_of(plain_label(getattr(options, f"{part}_label")), f"{part}_label")
        self.labels = [numbering.number_data(x) if numbering else [0] * len(x) for x in labelled]
        self.values = None if numbering is None else list(map(label_value, numbering.keys))
        self.attributes = None
        if (predicate := getattr(pair.predicates, f"{part}_match")) is not None:
            bundled = [part == "edge" and g.is_multigraph() for g in pair.predicates[:2]]
            items = [
                [{0: x} if many else x for x in side]
                for side, many in zip(data, bundled, strict=True)
            ]
            self.attributes = Attributes(pair.call, predicate, items, bundled)
            costs = [cost for key, cost in (options.costs or {}).items() if key.endswith(part)]
            if self.values is None and any(map(callable, costs)):
                self.attributes.names = None  # a cost may read any attribute

    def judged(self) -> Judged:
        if (attributes := self.attributes) is None:
            values = self.values or [None]
            return Judged(self.labels, values, values, None)
        numbers, shown, read, labels = [], [], [], list[int]()
        for side, (value_numbers, samples) in enumerate(attributes.sides()):
            keys = list(zip(self.labels[side], value_numbers, strict=True))
            number_of = {key: i for i, key in enumerate(dict.fromkeys(keys), len(labels))}
            numbers.append([number_of[key] for key in keys])
            for label, value in self.call.paced(number_of):
                labels.append(label)
                shown.append(attributes.shown(side, samples[value]))
                read.append(_read_of(attributes, side, samples[value]))
        values = read if self.values is None else [self.values[label] for label in labels]
        accepts = self._judge(attributes.asker(), labels, shown)
        return Judged(numbers, values, list(zip(labels, read, strict=True)), accepts)

    def _judge(self, ask: Any, labels: list[int], shown: list[Any]) -> Callable[[int, int], bool]:
        @cache
        def accepts(old: int, new: int) -> bool:
            self.call.check()
            try:
                return labels[old] == labels[new] and bool(ask(shown[old], shown[new]))
            except URGENT:
                raise
            except Exception as error:
                pair = f"{reprlib.repr(shown[old])} and {reprlib.repr(shown[new])}"
                error.add_note(f"{self.part}_match raised this for {pair}.")
                raise

        return accepts


def _read_of(attributes: Attributes, side: int, sample: Any) -> Any:
    data = sample[0] if attributes.bundled[side] else sample
    return data if attributes.names is None else {x: data[x] for x in attributes.names if x in data}


class Judges:
    def __init__(self, pair: GraphPair) -> None:
        assert pair.predicates is not None
        self.graphs, self.call = pair.predicates[:2], pair.call
        names = pair.first._nodes, pair.second._nodes
        self.links: list[list[tuple[int, int]]] = []
        nodes, edges, keyed_edges = [], [], []
        names_key = EDGE_KEY in (names_in(pair.call.options.edge_label) or ())
        for g, order in zip(self.graphs, names, strict=True):
            vertex, dicts = {node: v for v, node in enumerate(order)}, node_dicts(g)
            many = g.is_multigraph()
            listed = list(
                self.call.paced(g.edges(keys=True, data=True) if many else g.edges(data=True))
            )
            self.links.append([(vertex[edge[0]], vertex[edge[1]]) for edge in listed])
            nodes.append([dicts[node] for node in order])
            edges.append([edge[-1] for edge in listed])
            with_keys = ({**data, EDGE_KEY: key} for _, _, key, data in listed)
            keyed_edges.append(list(with_keys) if names_key and many else edges[-1])
        self.parts = (
            _Part(pair, "node", nodes, nodes),
            _Part(pair, "edge", edges, keyed_edges),
        )

    def learning(self, work: Callable[[Judged, Judged, list[Incidence]], Result]) -> Result:
        """Do the work, again and again while the predicates turn out to read more."""
        while True:
            nodes, edges = (part.judged() for part in self.parts)
            sides = zip(nodes.numbers, self.links, edges.numbers, self.graphs, strict=True)
            incidences = [
                from_lists(colours, links, labels, g.is_directed(), (), self.call)
                for colours, links, labels, g in sides
            ]
            try:
                return work(nodes, edges, incidences)
            except ReadsMore:
                pass
            except SearchTimeout as error:
                if "_make_best" in vars(error):
                    error._make_best = partial(_unless_it_reads_more, error._make_best)
                raise


def _unless_it_reads_more(make_best: Callable[[], Any]) -> Any:
    try:
        return make_best()
    except ReadsMore:
        return None
