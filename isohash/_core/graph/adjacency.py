"""The graph as the engine sees it: compressed rows of arcs, each with one integer kind."""

import cython
from cython import NULL, cast, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import Adjacency, degree
from cython.cimports.isohash._core.runtime.run import Run, indices, zeroed
from cython.cimports.isohash._core.runtime.types import Index


def new_adjacency(
    run: pointer[Run], n: Index, arcs: Index, kinds: cython.bint
) -> pointer[Adjacency]:
    """Room for a simple graph, for the caller to fill."""
    graph = cast(pointer[Adjacency], zeroed(run, sizeof(Adjacency)))
    graph.n = n
    graph.first = indices(run, n + 1)
    graph.first[0] = 0
    graph.head = indices(run, arcs)
    graph.kind = indices(run, arcs) if kinds else NULL
    graph.colour = indices(run, n)
    graph.simple = True
    return graph


def largest_degree(graph: pointer[Adjacency]) -> Index:
    largest: Index = 0
    for v in range(graph.n):
        largest = max(largest, degree(graph, v))
    return largest
