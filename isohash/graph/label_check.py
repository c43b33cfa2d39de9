"""The one check that the labels of a call's graphs are those that it asks for, and fit together."""

from typing import Any, NamedTuple

from isohash._core.graph.label_tags import tag_of
from isohash.graph.adapters.base import Role
from isohash.graph.adapters.molecule import default_labels
from isohash.graph.adapters.prepared import derivable_names
from isohash.graph.caller import warn_caller
from isohash.graph.labelling import (
    ENTRIES,
    NO_LABELS,
    VALUES,
    Label,
    Labelling,
    Origin,
    origin_of,
)
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.recognition import is_auxiliary

_MOST_REMEMBERED = 8
_MOST_SAMPLED = 16


class _Labels(NamedTuple):
    """Those of one graph's nodes, or of its edges."""

    labelling: Labelling
    origin: Origin
    tuple_lengths: set[int | None]


class LabelCheck:
    """It warns of each thing once.

    `names_apply` holds if the call's names also describe a graph that has named attributes. Labels
    that were given as plain values are then taken to be those attributes.
    """

    def __init__(self, node_label: Label, edge_label: Label) -> None:
        self.asked = Labelling(origin_of(node_label), origin_of(edge_label))
        self.names_apply = False
        self.last: Any = ()  # a labelling that needs no further `meet`
        self.seen: dict[str, list[_Labels]] = {"node": [], "edge": []}
        self.warned: set[str] = set()

    def warn(self, message: str) -> None:
        if message not in self.warned:
            self.warned.add(message)
            warn_caller(message)

    def wanted(self, own: Labelling, role: Role) -> Labelling:
        """The labels that a prepared graph must have here, as far as they can be derived."""
        if self.asked.nodes == self.asked.edges == NO_LABELS:
            node_label, _ = default_labels(role)
            return (
                own._replace(nodes=origin_of(node_label))
                if own.molecule and own.by_default
                else own
            )
        nodes = self._wanted("node", self.asked.nodes, own.nodes, own)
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
        elif asked.is_named() and own in (VALUES, ENTRIES) and self.names_apply:
            return own
        fate = "is left out, but" if asked == NO_LABELS else "cannot apply:"
        self.warn(
            f"{part}_label {fate} an isohash.Graph keeps the {part} labels that it was prepared "
            f"with, which come from {own}; prepare all the graphs with the labels that you want, "
            "and give none in the call"
        )
        return own

    def warn_if_not_recorded(self, graph: NumberedGraph, role: Role) -> None:
        """For a catalog, which takes a molecule's labels to be the default unless it names them."""
        own = graph._labelling
        usual = origin_of(default_labels(role)[0])
        if own and own.molecule and own.nodes != usual and self.asked == Labelling():
            self.warn(
                f"a molecule was prepared with the node labels {own.nodes}, which the catalog "
                "cannot record; give the Catalog its node_label and edge_label"
            )

    def meet(self, graph: NumberedGraph) -> None:
        """Warn if the graph's labels cannot be compared with those of an earlier one."""
        labelling, telling = graph._labelling or self.asked, True
        for part, keys in (("node", graph._node_keys), ("edge", graph._edge_keys)):
            if labelling in (labels.labelling for labels in self.seen[part]):
                continue
            if not _tells_of_labels(graph, part, keys):
                telling = False
                continue
            origin = labelling.nodes if part == "node" else labelling.edges
            labels = _Labels(labelling, origin, _tuple_lengths(keys))
            for earlier in self.seen[part]:
                if message := _mismatch(part, earlier, labels):
                    self.warn(message)
            self.seen[part] = [*self.seen[part][:_MOST_REMEMBERED], labels]
        self.last = graph._labelling if telling else ()


def has_attribute_names(g: Any) -> bool:
    labelling = g._labelling if isinstance(g, NumberedGraph) else None
    return labelling is None or labelling.nodes.is_named() or labelling.edges.is_named()


def _tells_of_labels(graph: NumberedGraph, part: str, keys: Any) -> bool:
    """Labels that are all None are as good as none, and a graph may have no edge to label."""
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
    if NO_LABELS in origins:
        hint = "give a matrix as bools: matrix != 0" if ENTRIES in origins else "label both alike"
        return f"one graph has {part} labels and the other has none, so they cannot match; {hint}"
    # Each graph may have its own name for the same thing, but not for another thing.
    clash = (a.labelling.molecule and b.labelling.molecule) or {*a.origin.names} & {*b.origin.names}
    if not clash and (
        a.tuple_lengths & b.tuple_lengths or not a.tuple_lengths or not b.tuple_lengths
    ):
        return None
    first, second = sorted(map(str, origins))
    return (
        f"one graph's {part} labels come from {first} and the other's from {second}, so they may "
        "not match; give node_label and edge_label to say which count"
    )
