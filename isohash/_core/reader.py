"""Reads a networkx graph's own dicts into arrays, with no Python object made per edge.

Each edge is read once and then entered at both ends. So the result is a sound graph even when a
label function changes the input while it is read.
"""

from typing import Any

import cython
from cython import address, cast, cclass, cfunc, pointer
from cython.cimports.cpython.long import PyLong_AsLongAndOverflow
from cython.cimports.isohash._core.adjacency import LABEL_STEP, OUTGOING, UNDIRECTED
from cython.cimports.isohash._core.incidence import EdgeList, Incidence, check_size, from_edge_list
from cython.cimports.isohash._core.memory import Vector, push
from cython.cimports.isohash._core.numbering import Numbering
from cython.cimports.isohash._core.run import Call, Run, filled, rewind, spend, vector
from cython.cimports.isohash._core.types import NONE, Index, Indices, Status


@cfunc
@cython.inline
def _small_int(node: object, bound: Index) -> Index:
    """The node itself if it is an int from 0 up to `bound`, else NONE."""
    overflow: cython.int = 0
    if type(node) is not int:
        return NONE
    value = PyLong_AsLongAndOverflow(node, address(overflow))
    return cast(Index, value) if 0 <= value < bound else NONE


@cython.final
@cython.no_gc
@cclass
class _Reader:
    run: pointer[Run]
    nodes: list
    by_int: Indices  # the vertex of each small int node; it spares most graphs `by_node`
    int_bound: Index
    by_node: dict
    direction: Index
    multigraph: cython.bint
    edge_numbering: Numbering
    colours: pointer[Vector]
    ends: pointer[Vector]
    kinds: pointer[Vector]

    @cfunc
    def read_nodes(self, attributes_of: Any, numbering: Numbering | None) -> Status:
        self.nodes = []
        for node, attributes in attributes_of.items():
            self.nodes.append(node)
            if numbering is not None:
                push(self.colours, numbering.of_attributes(attributes))
            spend(self.run, 4 if numbering is None else 64)
        check_size(len(self.nodes), 0)
        self.int_bound = 2 * len(self.nodes) + 64
        self.by_int = filled(self.run, self.int_bound, NONE)
        for v in range(len(self.nodes)):
            number = _small_int(self.nodes[v], self.int_bound)
            if number != NONE:
                self.by_int[number] = v

    @cfunc
    @cython.inline
    def vertex(self, node: object) -> Index:
        number = _small_int(node, self.int_bound)
        if number != NONE and self.by_int[number] != NONE:
            return self.by_int[number]
        return self.look_up(node)

    @cfunc
    def look_up(self, node: object) -> Index:
        if self.by_node is None:
            self.by_node = {}
            for v in range(len(self.nodes)):
                self.by_node[self.nodes[v]] = v
                spend(self.run, 8)
        found = self.by_node.get(node)
        if found is None:
            raise ValueError(
                f"an edge ends at {node!r}, which is not a node; did the graph change?"
            )
        return found

    @cfunc
    @cython.inline
    def add_edge(self, u: Index, v: Index, attributes: object) -> Status:
        push(self.ends, u)
        push(self.ends, v)
        if self.edge_numbering is None:
            push(self.kinds, self.direction)
        else:
            label = self.edge_numbering.of_attributes(attributes)
            push(self.kinds, LABEL_STEP * label + self.direction)
            spend(self.run, 64)

    @cfunc
    def read_row(self, u: Index, neighbours: Any) -> Status:
        for node, data in neighbours.items():
            v = self.vertex(node)
            spend(self.run, 4)
            if self.direction == UNDIRECTED and v < u:
                continue
            if not self.multigraph:
                self.add_edge(u, v, data)
            elif self.edge_numbering is None:
                for _ in range(len(data)):
                    self.add_edge(u, v, None)
            else:
                for attributes in data.values():
                    self.add_edge(u, v, attributes)


def read_networkx(
    call: Call, graph: Any, node_numbering: Numbering | None, edge_numbering: Numbering | None
) -> tuple[list, Incidence]:
    """Return the graph's nodes, and its edges and labels by number."""
    run = address(call.run)
    mark = run.arena
    reader = cython.declare(_Reader, _Reader.__new__(_Reader))
    reader.run, reader.edge_numbering = run, edge_numbering
    reader.direction = OUTGOING if graph.is_directed() else UNDIRECTED
    reader.multigraph = graph.is_multigraph()
    reader.colours, reader.ends, reader.kinds = vector(run), vector(run), vector(run)
    reader.read_nodes(graph._node, node_numbering)
    for node, neighbours in graph._adj.items():
        reader.read_row(reader.vertex(node), neighbours)
        spend(run, 4)
    check_size(0, reader.kinds.length)
    edges = cython.declare(EdgeList)
    edges.n, edges.m = len(reader.nodes), cast(Index, reader.kinds.length)
    edges.ends, edges.kinds = reader.ends.items, reader.kinds.items
    edges.colours = reader.colours.items  # NULL when none were read
    incidence = from_edge_list(run, address(edges))
    rewind(run, mark)
    return reader.nodes, incidence
