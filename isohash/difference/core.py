"""`common_core`"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from numbers import Real
from typing import Any

from isohash._core.graph.numbering import Numbering
from isohash._core.graph.rings import ring_links
from isohash._core.runtime.call import Call
from isohash._core.runtime.errors import best_on_timeout
from isohash._core.runtime.options import Options
from isohash.difference.core_search import Part, Series
from isohash.graph.adapters.base import Role
from isohash.graph.excerpts import excerpt
from isohash.graph.labelling import Label, Labelling, origin_of
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.printable import counted
from isohash.graph.reading import GraphReader, each_graph
from isohash.graph.rows import refuse_rows


@dataclass(frozen=True, kw_only=True, repr=False)
class Core:
    """What `common_core` found. It is false if it has no edge."""

    __module__ = "isohash"

    edges: list[tuple[int, int]]
    """Pairs of its nodes, which are 0 to k - 1. An arc has its source first."""
    mappings: list[dict[int, Any] | None]
    """For each graph, where the core's nodes lie in it; None if it does not hold the core."""
    graph: Graph
    """The core with its labels, ready to be a pattern."""

    def __bool__(self) -> bool:
        return bool(self.edges)

    def __repr__(self) -> str:
        sizes = counted(len(self.graph), "node"), counted(len(self.edges), "edge")
        held = sum(mapping is not None for mapping in self.mappings)
        graphs = counted(len(self.mappings), "graph")
        return f"<core of {sizes[0]} and {sizes[1]}, in {held} of {graphs}>"


def common_core(
    graphs: Iterable[AnyGraph],
    *,
    share: float = 1.0,
    whole_rings: bool = False,
    node_label: Label = None,
    edge_label: Label = None,
    timeout: float | None = None,
) -> Core:
    """A connected graph with the most edges that enough of the graphs hold, exactly.

    The graphs may have further edges among its nodes. Labels must agree. For molecules they are by
    default the elements and the bond orders.

    Parameters
    ----------
    graphs : iterable of networkx graphs, another library's, or Graphs
    share : float
        The part of the graphs that must hold it, which is rounded up to whole graphs.
    whole_rings : bool
        As for `common_subgraph`. A graph holds the core only where that breaks none of its rings.
    node_label, edge_label, timeout
        As for `are_isomorphic`. The time limit is for the whole call.

    Raises
    ------
    SearchTimeout
        Its `best` is the largest `Core` so far. That has enough mappings, but may lack one that
        is hard to find.

    Examples
    --------
    >>> common_core([nx.cycle_graph(5), nx.path_graph(6), nx.star_graph(3)], share=0.6)
    <core of 5 nodes and 4 edges, in 2 of 3 graphs>
    """
    options = Options(node_label=node_label, edge_label=edge_label, whole_rings=whole_rings)
    call, share = Call(timeout, options), _checked_share(share)
    read = _read_all(graphs, call)
    nodes, edges = Numbering(), Numbering()
    parts = [_as_part(graph, nodes, edges, call) for graph in read]
    series = Series(call, parts, max(1, ceil(share * len(read) - 1e-9)))

    result = partial(_as_core, series, read, (nodes.keys, edges.keys))
    with best_on_timeout(call, partial(result, True)):
        series.search()
        return result(False)


def _checked_share(share: Any) -> float:
    if isinstance(share, bool) or not isinstance(share, Real):
        raise TypeError(f"share must be a number, not {share!r}")
    if not 0 < float(share) <= 1:
        raise ValueError(f"share must be above 0 and at most 1, not {share!r}")
    return float(share)


def _read_all(graphs: Any, call: Call) -> list[NumberedGraph]:
    given, options = list(each_graph(graphs)), call.options
    if not given:
        raise ValueError("common_core needs at least one graph")
    reader = GraphReader(options.node_label, options.edge_label, None, tuple(given))
    read = [reader.check.meet(reader.read(g, call, Role.PART)) for g in given]
    if len({x._directed for g, x in zip(given, read, strict=True) if type(g) is not Graph}) > 1:
        raise ValueError(
            "some graphs are directed and others are undirected; convert them with to_directed() "
            "or to_undirected(). An array is directed unless it is symmetric"
        )
    for graph in read:
        refuse_rows(graph, "common_core", "common_subgraph takes two of them")
    if any(graph._has_auxiliary() for graph in read):
        raise ValueError(
            "a core cannot hold stereochemistry, a fragment's marks, or RDF statements with a "
            "blank predicate or graph name; for molecules, give other labels"
        )
    return read


def _as_part(graph: NumberedGraph, nodes: Numbering, edges: Numbering, call: Call) -> Part:
    colours, labels = nodes.number_keys(graph._node_keys), edges.number_keys(graph._edge_keys)
    incidence = graph._incidence
    rings = ring_links(call, incidence) if call.options.whole_rings else set()
    own = [
        (u, v, directed, 2 * labels[label] + ((u, v) in rings))
        for u, v, directed, label in incidence.edges(call)
    ]
    return Part([colours[colour] for colour in incidence.colours()], own)


def _as_core(
    series: Series,
    read: list[NumberedGraph],
    keys: tuple[Sequence[Any], Sequence[Any]],
    is_hurried: bool,
) -> Core:
    best, options = series.best, series.call.options
    mappings = list[dict[int, Any] | None]()
    for index, graph in enumerate(read):
        image = series.best_image(index, is_hurried)
        mappings.append(
            None if image is None else {u: graph._nodes[v] for u, v in enumerate(image)}
        )
    first = next(
        graph for graph, mapping in zip(read, mappings, strict=True) if mapping is not None
    )
    node_keys = UNLABELLED if first._node_keys is UNLABELLED else keys[0]
    edge_keys = UNLABELLED if first._edge_keys is UNLABELLED else keys[1]
    labelling = first._labelling or Labelling(
        origin_of(options.node_label), origin_of(options.edge_label)
    )
    edges = [(u, v, directed, label // 2) for u, v, directed, label in best.edges]
    graph = excerpt(best.colours, edges, (node_keys, edge_keys), first._directed, labelling)
    return Core(edges=[edge[:2] for edge in edges], mappings=mappings, graph=graph)
