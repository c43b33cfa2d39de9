"""A graph's small connected induced subgraphs, by class."""

from __future__ import annotations

import operator
from functools import partial
from typing import Any

from isohash._core.collection.forms.jobs import Job, canonical_form
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.motifs.entry import LARGEST, Counter, star_count
from isohash._core.runtime.call import Call
from isohash._core.runtime.options import Options
from isohash.graph.adapters.base import Role
from isohash.graph.excerpts import excerpt
from isohash.graph.labelling import Label, Labelling, origin_of
from isohash.graph.numbered import UNLABELLED, NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.reading import GraphReader
from isohash.graph.rows import refuse_rows
from isohash.subgraph.algebra.counts import plain_motif_counts
from isohash.subgraph.root_shares import Advance, RootShares, progress_bar

# The motifs of simple undirected graphs without labels are shared by all calls.
_PLAIN = NumberedGraph._of(from_lists([], [], None, False))
_plain_by_form: dict[bytes, Graph] = {}
_plain_by_code: list[dict[int, Graph]] = [{} for _ in range(LARGEST + 1)]
_count_of = operator.itemgetter(1)
# By size: the `star_count` from which the algebra is the quicker. It is a number, a share for
# each edge and a share for each triangle.
AlgebraCosts = dict[int, tuple[int, int, int]]
_ALGEBRA_COSTS = {
    3: (200_000, 30, 0),
    4: (1_000_000, 100, 500),
    5: (10_000_000, 1000, 25_000),
    6: (300_000_000, 20_000, 1_000_000),
}


def count_motifs(
    g: AnyGraph,
    size: int,
    *,
    node_label: Label = None,
    edge_label: Label = None,
    workers: int | None = None,
    progress: bool = False,
    timeout: float | None = None,
) -> list[tuple[Graph, int]]:
    """Each class of connected induced subgraphs of `size` nodes, and its count; commonest first.

    Directions, labels, loops and parallel edges all tell classes apart. Connection ignores
    direction. Use `canonical_hash` of a motif as its key across graphs.

    Parameters
    ----------
    g : networkx graph, another library's, or Graph
    size : int
        From 1 to 16. The time follows the number of subgraphs, which grows quickly with it.
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
        For molecules they are by default the elements and the bond orders.
    workers : int, optional
        Threads, or -1 for one on each core. The counts do not depend on it.
    progress : bool
        Show a progress bar.
    timeout : seconds, optional

    Examples
    --------
    >>> count_motifs(nx.lollipop_graph(3, 1), 3)
    [(<isohash.Graph: 0 -- 1, 0 -- 2>, 2), (<isohash.Graph: 0 -- 1, 0 -- 2, 1 -- 2>, 1)]
    """
    size, call = checked_size(size, 1, LARGEST), counting_call(timeout, workers)
    graph = GraphReader(node_label, edge_label).read(g, call, Role.PART)
    refuse_rows(graph, "count_motifs")
    if graph._has_auxiliary():
        raise ValueError(
            "motifs cannot hold stereochemistry, a fragment's marks, or RDF statements with a "
            "blank predicate or graph name; for a molecule, give other labels"
        )
    with progress_bar(progress) as advance:
        if _is_plain(graph) and suits_algebra(call, graph._incidence, size, _ALGEBRA_COSTS):
            found = plain_motif_counts(graph._incidence, size, call, advance)
            counts = [(_plain_motif(motif), count) for motif, count in found if count]
        else:
            labelling = graph._labelling or Labelling(origin_of(node_label), origin_of(edge_label))
            counts = _grown_motifs(call, graph, size, labelling, advance)
    counts.sort(key=_count_of, reverse=True)
    return counts


def _is_plain(graph: NumberedGraph) -> bool:
    return graph._node_keys is UNLABELLED is graph._edge_keys and not graph._directed


def counting_call(timeout: Any, workers: Any) -> Call:
    return Call(timeout, None if workers is None else Options(workers=workers))


def suits_algebra(call: Call, graph: Incidence, size: int, costs: AlgebraCosts) -> bool:
    """Hubs are costly for growing, which visits each subgraph of one node less.

    Cliques are costly for the algebra, which lists the small ones.
    """
    if size not in costs or (walks := star_count(graph, size - 1)) is None:
        return False
    fixed, per_edge, per_triangle = costs[size]
    spare = walks - fixed - per_edge * graph.edge_count
    most_triangles = (star_count(graph, 2) or 0) / 6
    if 0 < spare <= per_triangle * most_triangles:
        spare -= per_triangle * _triangle_count(call, graph)
    return call.is_due("homomorphisms", spare > 0)


def _triangle_count(call: Call, graph: Incidence) -> int:
    counts = plain_motif_counts(graph, 3, call, None)
    return sum(count for motif, count in counts if motif.edge_count == len(motif))


def _grown_motifs(
    call: Call, graph: NumberedGraph, size: int, labelling: Labelling, advance: Advance
) -> list[tuple[Graph, int]]:
    shares = RootShares(call, len(graph), advance)
    counters = shares.run(lambda own: Counter(own, graph._incidence, size))
    twice: dict[Graph, int] = {}
    motif_of = partial(_motif, call.fresh(), graph, labelling, {})
    for counter in counters:
        if _is_plain(graph) and counter.has_plain_codes():
            counter.add_to(twice, _plain_by_code[size], _plain_motif)
        else:
            counter.add_to(twice, {}, motif_of)
    return [(motif, count >> 1) for motif, count in twice.items()]


def checked_size(size: Any, least: int, most: int) -> int:
    if type(size) is not int and (isinstance(size, bool) or not hasattr(size, "__index__")):
        raise TypeError(f"size must be an integer, not {size!r}")
    if not least <= size <= most:
        raise ValueError(f"size must be from {least} to {most}, not {size}")
    return operator.index(size)


def _plain_motif(incidence: Incidence) -> Graph:
    return _motif(Call(), _PLAIN, Labelling(), _plain_by_form, incidence)


def _motif(
    call: Call,
    graph: NumberedGraph,
    labelling: Labelling,
    by_form: dict[bytes, Graph],
    incidence: Incidence,
) -> Graph:
    """The one `Graph` for the subgraph's class."""
    form = canonical_form(call, Job(incidence, b""))
    if form.digest in by_form:
        return by_form[form.digest]
    order, colours, edges = form.order(), incidence.colours(), list(incidence.edges())
    place = {v: i for i, v in enumerate(order)}
    edges = sorted((place[u], place[v], directed, label) for u, v, directed, label in edges)
    keys = graph._node_keys, graph._edge_keys
    motif = excerpt([colours[v] for v in order], edges, keys, graph._directed, labelling)
    return by_form.setdefault(form.digest, motif)
