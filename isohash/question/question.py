"""The one way in for two graphs. It is compiled, since the quickest calls do little else."""

from typing import Any

import cython
from cython import cclass, cfunc
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.options import Options
from cython.cimports.isohash._core.runtime.run import poll
from cython.cimports.isohash._core.runtime.stages import Stage

from isohash._core.graph.compared import NotPlainEquality
from isohash._core.graph.networkx_dicts import is_mixed, is_networkx, networkx_degrees_differ
from isohash._core.graph.networkx_reader import read_networkx
from isohash._core.graph.numbering import numbering_of
from isohash._core.isomorphism.engine import are_matched
from isohash.graph.adapters.base import Role
from isohash.graph.adapters.registry import in_agreement, library_counts_differ
from isohash.graph.label_check import has_attribute_names, is_of_ones
from isohash.graph.prepared import Graph
from isohash.graph.reading import GraphReader
from isohash.predicates.equalities import compared_by
from isohash.predicates.inputs import Predicates, check_predicates, shown_as_networkx
from isohash.predicates.parallel_edges import pairing_within_labels
from isohash.question.pair import GraphPair

_NO_OPTIONS = cython.declare(Options, Options())
_WHOLE, _PATTERN, _HOST = Role.WHOLE, Role.PATTERN, Role.HOST


@cython.freelist(4)
@cclass
class Question:
    """Two graphs and their options. A mistake raises alike, whether they are read or not."""

    _call: Call | None
    g1 = cython.declare(object, visibility="readonly")
    g2 = cython.declare(object, visibility="readonly")
    options = cython.declare(Options, visibility="readonly")

    def __init__(self, g1: Any, g2: Any, options: Options = _NO_OPTIONS) -> None:
        self.g1, self.g2, self.options = g1, g2, options
        self._call = None if options.timeout is None else Call(options.timeout, options)
        if self.has_predicates():
            check_predicates(g1, g2, options.node_match, options.edge_match)

    @property
    def call(self) -> Any:
        """Without a clock to start, it is made only once there is work."""
        if self._call is None:
            self._call = Call(None, self.options)
        return self._call

    def differ_unread(self) -> bool:
        """Whether sizes or degrees show that the graphs are not isomorphic."""
        g1, g2, options = self.g1, self.g2, self.options
        if not options.allows(Stage.TOLD_APART_UNREAD, True):
            return False
        if is_networkx(g1) and is_networkx(g2):
            return networkx_degrees_differ(g1, g2) and not self.has_mixed() and self.check_unread()
        if options.fixed is not None or (self.has_predicates() and options.node_label is not None):
            return self.node_counts_differ()  # another library's mistakes would take a reading
        if library_counts_differ(g1, g2, options.node_label, options.edge_label):
            self.check_clock()
            return True
        return self.node_counts_differ()

    def node_counts_differ(self) -> bool:
        """As `differ_unread`, but only where `len` shows it."""
        g1, g2 = self.g1, self.g2
        if not (_len_counts_nodes(g1) and _len_counts_nodes(g2)) or len(g1) == len(g2):
            return False
        if self.has_mixed() or not self.options.allows(Stage.TOLD_APART_UNREAD, True):
            return False
        prepared = type(g1) is Graph or type(g2) is Graph
        return (prepared or g1.is_directed() == g2.is_directed()) and self.check_unread()

    def isomorphic_at_once(self) -> bool | None:
        """For two networkx graphs, whose `read` takes as long as the rest. None tells nothing."""
        g1, g2, options = self.g1, self.g2, self.options
        if not (is_networkx(g1) and is_networkx(g2)) or self.has_mixed():
            return None
        if not (_is_one_name(options.node_label) and _is_one_name(options.edge_label)):
            return None
        directed = g1.is_directed()
        if directed != g2.is_directed() or not options.allows(Stage.PLAIN_PAIR, True):
            return None
        nodes = numbering_of(options.node_label, "node_label")
        edges = numbering_of(options.edge_label, "edge_label")
        call, sides = self.call, []
        for g in (g1, g2):
            sides.append(read_networkx(call, g, directed, nodes, edges)[1])
            if (nodes is not None and nodes.missing_names()) or (
                edges is not None and edges.missing_names()
            ):
                return None
        return are_matched(call, sides[0], sides[1])

    def read(self) -> GraphPair:
        g1, g2, options = self.g1, self.g2, self.options
        if not _len_counts_nodes(g1) and not _len_counts_nodes(g2):
            g1, g2 = in_agreement(g1, g2, self.call)
        if not self.has_predicates():
            return self.read_by(g1, g2, None, None, None)
        if self.has_mixed():
            raise ValueError("a graph with both arcs and edges takes labels, but no predicates")
        edge_match = options.edge_match
        if not (is_networkx(g1) and is_networkx(g2)):
            g1, g2, edge_match = shown_as_networkx(
                g1, g2, options.node_label, options.edge_label, edge_match, self.call
            )
        elif options.edge_label is not None:
            edge_match = pairing_within_labels(edge_match, options.edge_label, g1, g2)
        if options.allows(Stage.PREDICATES_AS_LABELS, not isinstance(self, EditQuestion)):
            try:
                return self.read_with_equalities(g1, g2, edge_match)
            except NotPlainEquality:
                pass
        return self.read_by(g1, g2, None, None, Predicates(g1, g2, options.node_match, edge_match))

    @cfunc
    def read_with_equalities(self, g1: Any, g2: Any, edge_match: Any) -> Any:
        """Predicates that only compare attributes are read as labels."""
        options, simple = self.options, not g1.is_multigraph() and not g2.is_multigraph()
        by_node = compared_by(options.node_match) if options.node_label is None else None
        by_edge = compared_by(edge_match) if options.edge_label is None and simple else None
        left = None if by_node else options.node_match, None if by_edge else edge_match
        predicates = None if left == (None, None) else Predicates(g1, g2, *left)
        return self.read_by(g1, g2, by_node, by_edge, predicates)

    @cfunc
    def read_by(self, g1: Any, g2: Any, by_node: Any, by_edge: Any, predicates: Any) -> Any:
        in_host = isinstance(self, PatternQuestion)
        role = Role.PART if isinstance(self, CommonQuestion) else _WHOLE
        reader = self.reader(by_node or self.options.node_label, by_edge or self.options.edge_label)
        if self.options.as_networkx:
            first, second = reader.read_networkx(g1, self.call), reader.read_networkx(g2, self.call)
        else:
            first = reader.read(g1, self.call, _PATTERN if in_host else role)
            second = reader.read(g2, self.call, _HOST if in_host else role)
        pair = self.checked(reader, first, second, predicates)
        if not in_host:
            pair.put_in_common_terms()
        self.check_clock()
        return pair

    @cfunc
    def check_unread(self) -> cython.bint:
        """Raise as a reading would, or return True."""
        if self.has_labels_or_fixed() or type(self.g1) is Graph or type(self.g2) is Graph:
            reader, call = self.reader(self.options.node_label, self.options.edge_label), self.call
            self.checked(reader, reader.sample(self.g1, call), reader.sample(self.g2, call), None)
        self.check_clock()
        return True

    @cfunc
    def reader(self, node_label: Any, edge_label: Any) -> Any:
        reader = GraphReader(node_label, edge_label, None, (self.g1, self.g2))
        if (type(self.g1) is Graph or type(self.g2) is Graph) and self.has_labels_or_fixed():
            reader.check.names_apply = has_attribute_names(self.g1) or has_attribute_names(self.g2)
        return reader

    @cfunc
    def checked(self, reader: Any, first: Any, second: Any, predicates: Any) -> Any:
        if first._directed != second._directed and Graph not in (type(self.g1), type(self.g2)):
            raise ValueError(
                "one graph is directed and the other is undirected; convert one with "
                "to_directed() or to_undirected(). An array is directed unless it is symmetric"
            )
        if first._labelling != second._labelling:
            if is_of_ones(first):  # it takes the other's form
                second = reader.check.meet(second)
                first = reader.check.meet(first)
            else:
                first = reader.check.meet(first)
                second = reader.check.meet(second)
        return GraphPair(self.call, first, second, predicates)

    @cfunc
    def check_clock(self) -> cython.void:
        if self._call is not None and self._call.run.seconds >= 0:
            poll(cython.address(self._call.run))

    @cfunc
    def has_mixed(self) -> cython.bint:
        return not self.options.as_networkx and (_is_mixed(self.g1) or _is_mixed(self.g2))

    @cfunc
    def has_predicates(self) -> cython.bint:
        return self.options.node_match is not None or self.options.edge_match is not None

    @cfunc
    def has_labels_or_fixed(self) -> cython.bint:
        options = self.options
        labelled = options.node_label is not None or options.edge_label is not None
        return labelled or options.fixed is not None


@cclass
class PatternQuestion(Question):
    """The first graph is a pattern, and the second its host."""


@cclass
class EditQuestion(Question):
    """Its answer shows labels, and has costs by them, so a predicate must not pass for one."""


@cclass
class CommonQuestion(Question):
    """About a part that both graphs hold."""


@cfunc
def _is_one_name(label: Any) -> cython.bint:
    return label is None or type(label) is str


@cfunc
def _is_mixed(g: Any) -> cython.bint:
    return is_networkx(g) and is_mixed(g)


@cfunc
def _len_counts_nodes(g: Any) -> cython.bint:
    return type(g) is Graph or is_networkx(g)
