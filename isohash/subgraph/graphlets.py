"""How often each node takes each place in a small connected induced subgraph."""

from __future__ import annotations

from functools import cache, partial
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.motifs.entry import Counter, degrees_of
from isohash._core.runtime.call import Call
from isohash.graph.adapters.base import Role
from isohash.graph.prepared import AnyGraph
from isohash.graph.reading import GraphReader
from isohash.graph.rows import refuse_rows
from isohash.subgraph.algebra.counts import OrbitSums
from isohash.subgraph.motifs import checked_size, counting_call, suits_algebra
from isohash.subgraph.root_shares import RootShares, progress_bar

# Each graphlet's edges, and the orbits of its nodes from `a` on (Pržulj, 2007).
_GRAPHLETS = {
    "ac bc": (1, 1, 2),
    "ab ac bc": (3, 3, 3),
    "ad bc cd": (4, 4, 5, 5),
    "ad bd cd": (6, 6, 6, 7),
    "ab ad bc cd": (8, 8, 8, 8),
    "ad bc bd cd": (9, 10, 10, 11),
    "ac ad bc bd cd": (12, 12, 13, 13),
    "ab ac ad bc bd cd": (14, 14, 14, 14),
    "ad bc ce de": (15, 15, 16, 16, 17),
    "ad be ce de": (18, 19, 19, 20, 21),
    "ae be ce de": (22, 22, 22, 22, 23),
    "ae bd cd ce de": (24, 24, 25, 26, 26),
    "ab be cd ce de": (27, 28, 29, 29, 30),
    "ae be cd ce de": (31, 31, 32, 32, 33),
    "ab ae bc cd de": (34, 34, 34, 34, 34),
    "ae bc bd ce de": (35, 36, 37, 37, 38),
    "ae bd be cd ce de": (39, 40, 40, 41, 42),
    "ab ae be cd ce de": (43, 43, 43, 43, 44),
    "ac bd be cd ce de": (45, 46, 47, 48, 48),
    "ad ae bd be cd ce": (49, 49, 49, 50, 50),
    "ab ad be cd ce de": (51, 51, 52, 53, 53),
    "ad ae bd be cd ce de": (54, 54, 54, 55, 55),
    "ae bc bd be cd ce de": (56, 57, 57, 57, 58),
    "ad ae bc be cd ce de": (59, 59, 60, 60, 61),
    "ab ac bd be cd ce de": (62, 63, 63, 64, 64),
    "ad ae bc bd be cd ce de": (65, 66, 66, 67, 67),
    "ab ad ae bc be cd ce de": (68, 68, 68, 68, 69),
    "ac ad ae bc bd be cd ce de": (70, 70, 71, 71, 71),
    "ab ac ad ae bc bd be cd ce de": (72, 72, 72, 72, 72),
}
_ORBITS_UP_TO = {2: 1, 3: 4, 4: 15, 5: 73}
_ALGEBRA_COSTS = {3: (200_000, 30, 0), 4: (1_000_000, 100, 500), 5: (30_000_000, 2000, 25_000)}


def graphlet_degrees(
    g: AnyGraph,
    size: int,
    *,
    workers: int | None = None,
    progress: bool = False,
    timeout: float | None = None,
) -> NDArray[np.int64]:
    """A row for each node, in the graph's order: how often it is in each orbit of each graphlet.

    The graphlets are the connected graphs of 2 to `size` nodes, as induced subgraphs. Their orbits
    are in Pržulj's numbering, so the first column is the degree. Graphlets are simple and have no
    labels, so labels and loops are ignored, and parallel edges count as one.

    Parameters
    ----------
    g : undirected networkx graph, another library's, or Graph
    size : 3, 4 or 5
        These give 4, 15 or 73 columns.
    workers, progress, timeout
        As for `count_motifs`.

    Examples
    --------
    >>> graphlet_degrees(nx.path_graph(3), 3).tolist()
    [[1, 1, 0, 0], [2, 0, 1, 0], [1, 1, 0, 0]]
    """
    size, call = checked_size(size, 3, 5), counting_call(timeout, workers)
    incidence = _plain(g, call)
    with progress_bar(progress) as advance:
        if suits_algebra(call, incidence, size, _ALGEBRA_COSTS):
            counts: NDArray[np.int64] = _orbit_sums(size).in_host(incidence, call, advance)
            return counts
        return _grown_degrees(incidence, size, RootShares(call, len(incidence), advance, size - 2))


def _grown_degrees(incidence: Incidence, size: int, shares: RootShares) -> NDArray[np.int64]:
    width = _ORBITS_UP_TO[size]
    twice = bytearray(8 * width * len(incidence))
    for part in range(3, size + 1):
        for counter in shares.run(partial(_orbit_counter, incidence, part)):
            counter.add_orbits_to(twice, _ORBITS_UP_TO[part - 1], width)
    counts = np.frombuffer(twice, np.int64).reshape(-1, width)
    counts >>= 1
    counts[:, 0] = degrees_of(incidence) or 0
    return counts


def _orbit_counter(incidence: Incidence, size: int, call: Call) -> Counter:
    counter = Counter(call, incidence, size)
    counter.credit_orbits(*_orbits(size))
    return counter


@cache
def _orbit_sums(size: int) -> OrbitSums:
    rooted = {0: ([(0, 1)], 0)}
    for edges, orbits in _GRAPHLETS.items():
        links = [("abcde".index(edge[0]), "abcde".index(edge[1])) for edge in edges.split()]
        rooted.update({orbit: (links, root) for root, orbit in enumerate(orbits)})
    return OrbitSums(rooted[orbit] for orbit in range(_ORBITS_UP_TO[size]))


def _plain(g: Any, call: Call) -> Incidence:
    graph = GraphReader(None, None).read(g, call, Role.PART)._without_auxiliary()
    refuse_rows(graph, "graphlet_degrees")
    incidence = graph._incidence
    if len(graph._node_keys) == 1 and not graph._directed and degrees_of(incidence) is not None:
        return incidence
    edges = list(incidence.edges(call))
    of_molecule = graph._labelling is not None and graph._labelling.molecule  # dative bonds
    if graph._directed or (any(directed for _, _, directed, _ in edges) and not of_molecule):
        raise ValueError(
            "graphlet degrees are for undirected graphs; convert it, or use count_motifs"
        )
    links = dict.fromkeys((min(u, v), max(u, v)) for u, v, _, _ in edges if u != v)
    return from_lists([0] * len(graph), list(links), None, False, (), call)


@cache
def _orbits(size: int) -> tuple[bytes, int]:
    """The orbits of each code's vertices, from the first of this size; and how many there are."""
    first, by_edges = _ORBITS_UP_TO[size - 1], {}
    for edges, orbits in _GRAPHLETS.items():
        for letters in permutations("abcde"[:size]) if len(orbits) == size else ():
            pairs = frozenset(frozenset(map(letters.index, edge)) for edge in edges.split())
            by_edges[pairs] = [orbits["abcde".index(letter)] - first for letter in letters]
    counter = Counter(Call(), from_lists([0], [], None, False), size)
    subgraphs = (counter.subgraph(code).links()[0] for code in range(counter.code_count()))
    rows = [by_edges.get(frozenset(map(frozenset, links)), [0] * size) for links in subgraphs]
    return np.array(rows, "<i4").tobytes(), _ORBITS_UP_TO[size] - first
