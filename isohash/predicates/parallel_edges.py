"""Pairs parallel edges one by one, so that each pair agrees in its label and under `edge_match`."""

import re
from typing import Any

from isohash._core.graph.edge_key import EDGE_KEY
from isohash._core.graph.numbering import numbering_of
from isohash._core.graph.wildcards import covers
from isohash.graph.labelling import Label, names_in, plain_label
from isohash.predicates.assignment import Assignment, Task, complete
from isohash.predicates.value_graph import Predicate


def multiedge_factory(predicate: object) -> str | None:
    """The first word of networkx's `*_multiedge_match` that made the predicate, if one did."""
    found = re.match(r"(\w+)_multiedge_match\.", getattr(predicate, "__qualname__", ""))
    return found and found[1]


def pairing_within_labels(edge_match: Predicate, edge_label: Label, g1: Any, g2: Any) -> Predicate:
    """networkx's factories judge bundles by pairing their edges. Other predicates may not."""
    if edge_match is None or edge_label is None or not multiedge_factory(edge_match):
        return edge_match
    if not (g1.is_multigraph() and g2.is_multigraph()):
        return edge_match
    singly = EdgeByEdge(lambda a, b: edge_match({0: a}, {0: b}), edge_label, g1, g2)
    return lambda ours, theirs: edge_match(ours, theirs) and singly(ours, theirs)


class EdgeByEdge:
    """A predicate on bundles: each of our edges needs a partner of its own among theirs."""

    def __init__(self, edge_match: Any, edge_label: Label, *graphs: Any) -> None:
        self.edge_match, self.edge_label = edge_match, plain_label(edge_label)
        self.bundled = [g.is_multigraph() for g in graphs]

    def __call__(self, *data: Any) -> bool:
        bundles = [x if many else {0: x} for x, many in zip(data, self.bundled, strict=True)]
        ours, theirs = ([*bundle.values()] for bundle in bundles)
        our_labels, their_labels = self._labels(bundles)

        def fits(a: int, b: int) -> Task[bool]:
            yield from ()
            if a == len(ours):  # stands for the host's edges that are left over
                return True
            return covers(our_labels[a], their_labels[b]) and bool(
                self.edge_match(ours[a], theirs[b])
            )

        supply = dict.fromkeys(range(len(ours)), 1) | {len(ours): len(theirs) - len(ours)}
        demand = dict.fromkeys(range(len(theirs)), 1)
        return (
            len(ours) <= len(theirs)
            and complete(Assignment(supply, demand, fits).solve()) is not None
        )

    def _labels(self, bundles: list[Any]) -> list[list[Any]]:
        numbering = numbering_of(self.edge_label, "edge_label")
        if numbering is None:
            return [[0] * len(bundle) for bundle in bundles]
        keyed = EDGE_KEY in (names_in(self.edge_label) or ())
        numbers = [
            numbering.number_data(
                {**data, EDGE_KEY: key} if keyed else data for key, data in bundle.items()
            )
            for bundle in bundles
        ]
        return [[numbering.keys[number] for number in side] for side in numbers]
