"""The one check that the labels of a call's graphs are those that it asks for, and fit together."""

from __future__ import annotations

from typing import Any, NamedTuple

from isohash._core.graph.label_tags import tag_of
from isohash.graph.adapters.base import Role
from isohash.graph.adapters.molecule import default_labels
from isohash.graph.adapters.prepared import derivable_names
from isohash.graph.labelling import (
    BIADJACENCY,
    ENTRIES,
    NO_LABELS,
    ONES,
    ROWS,
    UNRECORDED,
    VALUES,
    Label,
    Labelling,
    Origin,
    origin_of,
)
from isohash.graph.numbered import UNLABELLED, NumberedGraph, is_auxiliary
from isohash.graph.rows import has_rows

_MOST_REMEMBERED = 8
_MOST_SAMPLED = 16
_UNNAMED_KINDS = VALUES.kind, ENTRIES.kind, BIADJACENCY
_FOR_WEIGHTS = 'leave weights out by matrix != 0, or heed them by edge_label="weight"'


class _Labels(NamedTuple):
    """Those of one graph's nodes, or of its edges."""

    labelling: Labelling
    origin: Origin
    tuple_lengths: set[int | None]


class LabelCheck:
    """Where the labels that a call needs cannot be derived, it raises.

    `names_apply` holds if the call's names also describe a graph that has named attributes. Labels
    that were given as plain values are then taken to be those attributes.
    """

    def __init__(self, node_label: Label, edge_label: Label) -> None:
        self.asked = Labelling(origin_of(node_label), origin_of(edge_label))
        self.names_apply = False
        self.last: Any = ()  # a labelling that needs no further `meet`
        self.seen: dict[str, list[_Labels]] = {"node": [], "edge": []}
        self.ones_are_labels: bool | None = None  # for matrices of zeros and ones; see `meet`

    def copy(self) -> LabelCheck:
        """One that has met the same graphs, and goes on alone."""
        other = LabelCheck.__new__(LabelCheck)
        vars(other).update(vars(self), seen=self.seen.copy())
        return other

    def wanted(self, graph: NumberedGraph, role: Role) -> Labelling:
        """The labels that a prepared graph must have here, as far as they can be derived."""
        own = graph._labelling or Labelling()
        if self.asked.nodes == self.asked.edges == NO_LABELS:
            node_label, _ = default_labels(role)
            return (
                own._replace(nodes=origin_of(node_label))
                if own.molecule and own.by_default
                else own
            )
        nodes = self._wanted("node", self.asked.nodes, own.nodes, own)
        if self.asked.edges == NO_LABELS and is_of_ones(graph):
            return Labelling(nodes, own.edges)
        return Labelling(
            nodes, self._wanted("edge", self.asked.edges, own.edges, own), own.molecule
        )

    def _wanted(self, part: str, asked: Origin, own: Origin, whole: Labelling) -> Origin:
        if asked == own or (asked == NO_LABELS and whole.by_default):
            return asked
        if own == NO_LABELS:
            raise ValueError(
                f"{part}_label cannot apply to an isohash.Graph that was prepared without "
                f"{part} labels; give them when you prepare it"
            )
        if asked.is_named() and own.is_named():
            if derivable_names(own, whole.molecule).issuperset(asked.names):
                return asked
        elif asked.is_named() and own.kind in _UNNAMED_KINDS and self.names_apply:
            return own
        fate = "is left out, but" if asked == NO_LABELS else "cannot apply:"
        raise ValueError(
            f"{part}_label {fate} an isohash.Graph keeps the {part} labels that it was prepared "
            f"with, which come from {own}; prepare all the graphs with the labels that you want, "
            "and give none in the call"
        )

    def refuse_unrecorded(self, graph: NumberedGraph, role: Role) -> None:
        """For a catalog, which takes a molecule's labels to be the default unless it names them."""
        own = graph._labelling
        usual = origin_of(default_labels(role)[0])
        if own and own.molecule and own.nodes != usual and self.asked == Labelling():
            raise ValueError(
                f"a molecule was prepared with the node labels {own.nodes}, which the catalog "
                "cannot record; give the Catalog its node_label and edge_label"
            )

    def meet(self, graph: NumberedGraph) -> NumberedGraph:
        """The graph, if its labels can be compared with those of the earlier ones.

        A matrix of zeros and ones equals both its plain graph and that with the label 1 on each
        edge. The first graph with edges settles which of the two forms they all take.
        """
        labelling, telling = graph._labelling or self.asked, True
        for part, keys in (("node", graph._node_keys), ("edge", graph._edge_keys)):
            if part == "edge" and is_of_ones(graph):
                self._meet_labels(part, _Labels(labelling, ONES, set()))
                telling = False
            elif _tells_of_labels(graph, part, keys):
                origin = labelling.nodes if part == "node" else labelling.edges
                self._meet_labels(part, _Labels(labelling, origin, _tuple_lengths(keys)))
            else:
                telling = False
        fitted = self._in_settled_form(graph)
        is_typical = telling and fitted is graph and labelling.edges != ENTRIES
        self.last = graph._labelling if is_typical else ()
        return fitted

    def _meet_labels(self, part: str, labels: _Labels) -> None:
        if any(labels[:2] == earlier[:2] for earlier in self.seen[part]):
            return
        for earlier in self.seen[part]:
            if message := _mismatch(part, earlier, labels):
                raise ValueError(message)
        self.seen[part] = [*self.seen[part][:_MOST_REMEMBERED], labels]

    def _in_settled_form(self, graph: NumberedGraph) -> NumberedGraph:
        keys, origins = graph._edge_keys, [labels.origin for labels in self.seen["edge"]]
        if self.ones_are_labels is None and origins and graph._incidence.edge_count:
            self.ones_are_labels = keys is not UNLABELLED
        if ONES not in origins or not graph._incidence.edge_count:
            return graph
        wanted = [1] if self.ones_are_labels else UNLABELLED
        if keys is UNLABELLED if self.ones_are_labels else list(keys) == [1]:
            fields = graph._nodes, graph._node_keys, wanted, graph._directed
            return NumberedGraph._of(graph._incidence, *fields, graph._labelling)
        return graph


def has_attribute_names(g: Any) -> bool:
    labelling = g._labelling if isinstance(g, NumberedGraph) else None
    return labelling is None or labelling.nodes.is_named() or labelling.edges.is_named()


def is_of_ones(graph: NumberedGraph) -> bool:
    """Whether it may come from a matrix of zeros and ones."""
    origin = graph._labelling and graph._labelling.edges
    return origin == ONES or (origin in (ENTRIES, UNRECORDED) and list(graph._edge_keys) == [1])


def _tells_of_labels(graph: NumberedGraph, part: str, keys: Any) -> bool:
    """Labels that are all None are as good as none, and a graph may have no edge to label."""
    if part == "node" and has_rows(graph) and graph._labelling is not None:
        is_bare = graph._labelling.nodes == NO_LABELS
        keys = UNLABELLED if is_bare else [key for key in keys if not is_auxiliary(key)]
    if keys is not UNLABELLED:
        return any(key is not None for key in keys)
    count = len(graph) if part == "node" else graph._incidence.edge_count
    return graph._labelling is None or count > 0


def _tuple_lengths(keys: Any) -> set[int | None]:
    some = (key for key in keys[:_MOST_SAMPLED] if key is not None and not is_auxiliary(key))
    return {len(key) if type(key) is tuple and tag_of(key) is None else None for key in some}


def _mismatch(part: str, a: _Labels, b: _Labels) -> str | None:
    """Why the labels of two graphs are unlikely to mean the same."""
    origins = a.origin, b.origin
    if a.origin == b.origin or (a.labelling.by_default and b.labelling.by_default):
        return None
    if ROWS in origins:
        return "one graph has the rows of relations and the other has edges; make both alike"
    if ONES in origins:
        ones, other = (a, b) if a.origin == ONES else (b, a)
        if ones.labelling.edges != ONES or other.origin in (NO_LABELS, ENTRIES, UNRECORDED):
            return None
        origins = (
            NO_LABELS,
            other.origin,
        )  # it was given as it is, and its entries are not asked for
    if NO_LABELS in origins:
        hint = _FOR_WEIGHTS if ENTRIES in origins else "label both alike"
        return f"one graph has {part} labels and the other has none, so they cannot match; {hint}"
    # Each graph may have its own name for the same thing, but not for another thing.
    clash = (a.labelling.molecule and b.labelling.molecule) or {*a.origin.names} & {*b.origin.names}
    if not clash and (
        a.tuple_lengths & b.tuple_lengths or not a.tuple_lengths or not b.tuple_lengths
    ):
        return None
    first, second = sorted(map(str, origins))
    return (
        f"one graph's {part} labels come from {first} and the other's from {second}, so they "
        "cannot be compared; prepare all the graphs with the same labels"
    )
