"""Two graphs as the searches for differences take them: without auxiliary vertices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

from isohash._core.difference.entry import Aligner
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.label_keys import label_value
from isohash._core.graph.numbering import Numbering
from isohash.difference.costs import Labels, PartPrices, Prices
from isohash.difference.judging import Judged
from isohash.difference.relations import (
    Relation,
    in_order,
    least_lost,
    of_centre,
    of_double_bond,
    of_rows,
    packed,
)
from isohash.graph.adapters.base import Role
from isohash.graph.adapters.prepared import PreparedAdapter
from isohash.graph.labelling import SIDES, Labelling
from isohash.graph.numbered import AUXILIARY, NumberedGraph
from isohash.graph.rows import has_rows, rows_of
from isohash.question.pair import GraphPair, pinned

# A term is there for as long as a statement has it, and a statement is only removed or added.
_RDF_COSTS = {"delete_node": 0, "insert_node": 0, "relabel_node": inf, "relabel_edge": inf}
PARTS = "node", "edge"
_STATEMENT_PARTS = "subject", "predicate", "object", "graph"
_WITH_STEREO = AUXILIARY, "stereo"


class Side(NamedTuple):
    graph: NumberedGraph  # as it was read
    incidence: Incidence
    stereo: list[Relation]  # ours as they are, and theirs inverted
    statements: list[Relation]  # or rows

    def with_members(self) -> list[Relation]:
        """The core takes no row without members. Every mapping keeps those alike."""
        return [statement for statement in self.statements if statement.members]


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
            type(key) is tuple
            and len(key) == 2
            and type(key[0]) is tuple
            and key[0] == _WITH_STEREO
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
        if any(labelling.nodes.kind == SIDES for labelling in labellings):
            self.costs["relabel_node"] = _within_sides(self.costs.get("relabel_node", 1))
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
            return self._side_of_rows(first, nodes, kinds), self._side_of_rows(second, nodes, kinds)
        return _side(first, nodes, edges, False), _side(second, nodes, edges, True)

    def _side_of_rows(self, graph: NumberedGraph, nodes: Numbering, kinds: dict[Any, int]) -> Side:
        keys = (graph._node_keys[colour] for colour in graph._incidence.colours()[: len(graph)])
        incidence = from_lists(nodes.number_keys(keys), [], None, False)
        rows = of_rows(rows_of(graph, self.call), kinds)
        return Side(graph, incidence, [], list(self.call.paced(rows)))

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
        empty = (
            Counter(x.kind for x in side.statements if not x.members)
            for side in (self.ours, self.theirs)
        )
        return insertions + self._cost_of_losing((next(empty) - next(empty)).total())

    def least_for_statements(self) -> float:
        """In the aligner's costs."""
        sides = (self.call.paced(side.with_members()) for side in (self.ours, self.theirs))
        return self._cost_of_losing(least_lost(*sides)) if self.ours.statements else 0

    def _cost_of_losing(self, count: int) -> float:
        return count and count * min(sum(self.statement_costs), self.forbidden())

    def forbidden(self) -> float:
        return inf if self.prices is None else self.prices.forbidden


def _within_sides(cost: Any) -> Any:
    """The cost of relabelling, where a matrix's row never becomes a column."""
    if cost == inf:
        return cost
    return lambda old, new: (
        inf if _side_of(old) != _side_of(new) else cost(old, new) if callable(cost) else cost
    )


def _side_of(label: Any) -> Any:
    return label[:1] if isinstance(label, tuple) else None


def _side(graph: NumberedGraph, nodes: Numbering, edges: Numbering, inverted: bool) -> Side:
    if not graph._has_auxiliary():
        numbers = nodes.number_keys(graph._node_keys), edges.number_keys(graph._edge_keys)
        return Side(graph, graph._incidence.renumbered(*numbers), [], [])
    adapter = PreparedAdapter(graph)
    centres, bonds = list(adapter.centres(Role.WHOLE)), list(adapter.double_bonds())
    node_keys, edge_keys = _with_marks(adapter), adapter.edge_keys
    for atom, _ in centres:
        node_keys[atom] = _WITH_STEREO, node_keys[atom]
    link_of = {frozenset(link): i for i, link in enumerate(adapter.links if bonds else ())}
    for i in {link_of[frozenset(across.ends)] for across in bonds}:
        edge_keys[i] = _WITH_STEREO, edge_keys[i]
    colours, labels = nodes.number_keys(node_keys), edges.number_keys(edge_keys)
    stereo = [r for centre in centres for r in of_centre(centre, colours[centre.atom], inverted)]
    for across in bonds:
        near = {x for x in across.substituents if frozenset((across.ends[0], x)) in link_of}
        stereo += of_double_bond(across, labels[link_of[frozenset(across.ends)]], near, inverted)
    incidence = from_lists(colours, adapter.links, labels, False, adapter.arcs)
    return Side(graph, incidence, stereo, _statements(adapter))


def _with_marks(adapter: PreparedAdapter) -> list[Any]:
    """A fragment's charge, isotope and radicals become part of its atom's label."""
    marks: dict[int, list[Any]] = {}
    for vertex, kind in adapter.kinds.items():
        if type(kind) is tuple:
            marks.setdefault(adapter.ends[vertex]["atom"][0], []).append(kind)
    return [
        (key, *sorted(marks[v])) if v in marks else key for v, key in enumerate(adapter.node_keys)
    ]


def _statements(adapter: PreparedAdapter) -> list[Relation]:
    parts = (adapter.ends[v] for v, kind in adapter.kinds.items() if kind == "statement")
    rows = ([ends.get(part, [None])[0] for part in _STATEMENT_PARTS] for ends in parts)
    return [in_order(0, row, tuple(v for v in row if v is not None)) for row in rows]
