"""Two graphs as the searches for differences take them: without auxiliary vertices."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from math import inf
from typing import Any

from isohash._core.difference.entry import Aligner
from isohash._core.graph.incidence import Incidence
from isohash._core.graph.label_keys import label_value
from isohash._core.graph.numbering import Numbering
from isohash.difference.costs import Labels, PartPrices, Prices
from isohash.difference.judging import Judged
from isohash.difference.relations import (
    least_lost,
    packed,
)
from isohash.difference.sides import WITH_STEREO, Side, side_of, side_of_rows
from isohash.graph.labelling import BIADJACENCY, Labelling
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import has_rows
from isohash.question.pair import GraphPair, pinned

# A term is there for as long as a statement has it, and a statement is only removed or added.
_RDF_COSTS = {"delete_node": 0, "insert_node": 0, "relabel_node": inf, "relabel_edge": inf}
PARTS = "node", "edge"


class LabelTable(Sequence[Any]):
    """The labels by number. Stereocentres and double bonds with a geometry have marked ones."""

    def __init__(self, keys: Sequence[Any]) -> None:
        self.keys = keys
        self.accepts: Callable[[int, int], bool] | None = None

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, number: Any) -> Any:
        key = self.keys[number]
        return label_value(key[1] if self.has_stereo(number) else key)

    def for_sorting(self) -> Sequence[Any]:
        return self

    def has_stereo(self, number: int) -> bool:
        key = self.keys[number]
        return (
            type(key) is tuple and len(key) == 2 and type(key[0]) is tuple and key[0] == WITH_STEREO
        )


class JudgedTable(LabelTable):
    """Where a predicate has a say."""

    def __init__(self, judged: Judged) -> None:
        super().__init__(range(len(judged.values)))
        self.values, self.read, self.accepts = judged.values, judged.read, judged.accepts

    def __getitem__(self, number: Any) -> Any:
        return self.values[number]

    def for_sorting(self) -> Sequence[Any]:
        return self.read


class Problem:
    def __init__(self, pair: GraphPair, costs: dict[str, Any] | None = None) -> None:
        """`costs` are for a search that has its own, in place of the caller's.

        It has the labels alone. See `judged` for the predicates.
        """
        self.pair, self.call, self.pins = pair, pair.call, pair.pins
        labellings = [graph._labelling or Labelling() for graph in (pair.first, pair.second)]
        self.of_molecules = all(labelling.molecule for labelling in labellings)
        self.of_rdf = all(x.by_default and not x.molecule for x in labellings)
        self.of_rows = has_rows(pair.first) or has_rows(pair.second)
        self.has_auxiliary = pair.first._has_auxiliary() or pair.second._has_auxiliary()
        self.ours, self.theirs = self._sides(pair.first, pair.second)
        self.source, self.target = pair.source, pair.target  # for isomorphism and symmetry
        self.size = max(len(self.ours.incidence), len(self.theirs.incidence))
        costs = self.call.options.costs if costs is None else costs
        self.costs = (_RDF_COSTS if self.of_rdf else {}) | (costs or {})
        if any(labelling.nodes.kind == BIADJACENCY for labelling in labellings):
            self.costs["relabel_node"] = _within_axes(self.costs.get("relabel_node", 1))
        if self.of_rows and any(map(callable, map(self.costs.get, ("delete_edge", "insert_edge")))):
            raise TypeError(
                "for the rows of relations, delete_edge and insert_edge must be numbers"
            )
        self.inversion_costs = self._number("relabel_node"), self._number("relabel_edge")
        self.statement_costs = self._number("delete_edge"), self._number("insert_edge")

    def _sides(self, first: NumberedGraph, second: NumberedGraph) -> tuple[Side, Side]:
        shared = first._node_keys is second._node_keys and first._edge_keys is second._edge_keys
        if shared and not self.has_auxiliary:
            self.node_labels, self.edge_labels = (
                LabelTable(first._node_keys),
                LabelTable(first._edge_keys),
            )
            return Side(first, first._incidence, [], []), Side(second, second._incidence, [], [])
        nodes, edges = Numbering(), Numbering()
        self.node_labels, self.edge_labels = LabelTable(nodes.keys), LabelTable(edges.keys)
        if self.of_rows:
            kinds: dict[Any, int] = {}
            return side_of_rows(first, nodes, kinds, self.call), side_of_rows(
                second, nodes, kinds, self.call
            )
        return side_of(first, nodes, edges, False), side_of(second, nodes, edges, True)

    def judged(self, nodes: Judged, edges: Judged, graphs: Sequence[Incidence]) -> Problem:
        return self._relabelled(graphs, JudgedTable(nodes), JudgedTable(edges), self.costs)

    def coarsened(self, classes: dict[str, list[int]], costs: dict[str, Any]) -> Problem:
        """With each label of the nodes, of the edges or of both replaced by its class."""
        nodes, edges = (classes.get(x) or list(range(len(self.labels_of(x)))) for x in PARTS)
        graphs = [side.incidence.renumbered(nodes, edges) for side in (self.ours, self.theirs)]
        tables = (LabelTable(range(max(numbers, default=0) + 1)) for numbers in (nodes, edges))
        return self._relabelled(graphs, next(tables), next(tables), costs)

    def _relabelled(
        self, graphs: Sequence[Incidence], nodes: LabelTable, edges: LabelTable, costs: Any
    ) -> Problem:
        other, (ours, theirs) = copy(self), graphs
        vars(other).pop("prices", None)
        other.node_labels, other.edge_labels, other.costs = nodes, edges, costs
        other.ours, other.theirs = (
            self.ours._replace(incidence=ours),
            self.theirs._replace(incidence=theirs),
        )
        other.source, other.target = pinned(ours, theirs, self.pins) if self.pins else graphs
        return other

    @property
    def is_judged(self) -> bool:
        return bool(self.node_labels.accepts or self.edge_labels.accepts)

    def labels_of(self, part: str) -> LabelTable:
        return self.node_labels if part == "node" else self.edge_labels

    def used(self, part: str) -> list[list[int]]:
        """The label of each node or edge, by graph."""
        graphs = self.ours.incidence, self.theirs.incidence
        if part == "node":
            return [g.colours() for g in graphs]
        return [[label for *_, label in g.edges(self.call)] for g in graphs]

    def caller_labels(self, part: str) -> list[int]:
        """Classes that keep only what `node_label` or `edge_label` says beside a predicate."""
        table = self.labels_of(part)
        return [label for label, _ in table.for_sorting()] if table.accepts else [0] * len(table)

    def _number(self, key: str) -> float:
        """What has no label of its own costs 1 where a function gives the others' costs."""
        cost: float = self.costs.get(key, 1)
        return 1 if callable(cost) else cost

    @cached_property
    def prices(self) -> Prices | None:
        if all(cost == 1 for cost in self.costs.values()) and not self.is_judged:
            return None
        nodes, edges = map(self._part_prices, PARTS)
        size = sum(
            len(graph._incidence) + graph._incidence.edge_count
            for graph in (self.pair.first, self.pair.second)
        )
        others = {*self.inversion_costs, *self.statement_costs} if self.has_auxiliary else set()
        return Prices(nodes, edges, others, size)

    def _part_prices(self, part: str) -> PartPrices:
        table = self.labels_of(part)
        ours, theirs = self.used(part) if any(map(callable, self.costs.values())) else ([], [])
        return PartPrices(
            self.costs, part, Labels(table, set(ours), set(theirs), table.accepts), self.call
        )

    def new_aligner(self, priced: bool = True) -> Aligner:
        ours, theirs = self.ours, self.theirs
        aligner = Aligner(
            self.call, ours.incidence, theirs.incidence, self.pins, not self.has_auxiliary
        )
        if priced and self.prices is not None:
            aligner.set_prices(self.prices)
        if self.has_auxiliary:
            self._add_relations(aligner)
        return aligner

    def _add_relations(self, aligner: Aligner) -> None:
        ours, theirs, call = self.ours, self.theirs, self.call
        split = len(ours.incidence)
        if ours.statements or theirs.statements:
            own, listed = (
                packed(call, ours.with_members(), 0),
                packed(call, theirs.with_members(), split),
            )
            if call.options.induced:
                aligner.set_relations(own + listed, own + listed, True, False, (1, 1))
            else:
                aligner.set_relations(own, listed, True, True, [sum(self.statement_costs)] * 2)
        elif ours.stereo:
            own, listed = packed(call, ours.stereo, 0, True), packed(call, theirs.stereo, split)
            aligner.set_relations(own, listed, False, False, self.inversion_costs)

    def offset(self) -> float:
        """What the aligner's costs leave out. It charges a lost statement for a new one as well."""
        if not self.has_auxiliary:
            return 0
        surplus = len(self.theirs.statements) - len(self.ours.statements)
        insertions = surplus and surplus * min(self.statement_costs[1], self.forbidden())
        lost = self.ours.empty_kinds() - self.theirs.empty_kinds()
        return insertions + self._cost_of_losing(len(lost))

    def least_for_statements(self) -> float:
        """In the aligner's costs."""
        sides = (self.call.paced(side.with_members()) for side in (self.ours, self.theirs))
        return self._cost_of_losing(least_lost(*sides)) if self.ours.statements else 0

    def _cost_of_losing(self, count: int) -> float:
        return count and count * min(sum(self.statement_costs), self.forbidden())

    def forbidden(self) -> float:
        return inf if self.prices is None else self.prices.forbidden


def _within_axes(cost: Any) -> Any:
    """The cost of relabelling, where a matrix's row never becomes a column."""
    if cost == inf:
        return cost
    return lambda old, new: (
        inf if _axis(old) != _axis(new) else cost(old, new) if callable(cost) else cost
    )


def _axis(label: Any) -> Any:
    return label[:1] if isinstance(label, tuple) else None
