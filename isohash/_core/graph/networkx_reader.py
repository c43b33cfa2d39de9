"""Reads a networkx graph's own dicts into arrays, with no Python object made per edge.

Each edge is read once and then entered at both ends. So the result is a sound graph even when a
label function changes the input while it is read.
"""

from typing import Any

import cython
from cython import NULL, address, cast, cclass, cfunc, pointer
from cython.cimports.cpython.ref import PyObject
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP, OUTGOING, UNDIRECTED
from cython.cimports.isohash._core.graph.incidence import (
    EdgeList,
    Incidence,
    check_size,
    from_edge_list,
)
from cython.cimports.isohash._core.graph.networkx_reader import next_item, small_int
from cython.cimports.isohash._core.graph.numbering import Numbering
from cython.cimports.isohash._core.runtime.memory import Vector, push, reserve
from cython.cimports.isohash._core.runtime.run import Call, Run, filled, rewind, spend, vector
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status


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
    @cython.exceptval(-1)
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
            node = self.nodes[v]
            number = small_int(cast(pointer[PyObject], node))
            if 0 <= number < self.int_bound:
                self.by_int[number] = v

    @cfunc
    @cython.exceptval(-1)
    @cython.inline
    def int_vertex(self, node: pointer[PyObject]) -> Index:
        number = small_int(node)
        return self.by_int[number] if 0 <= number < self.int_bound else NONE

    @cfunc
    @cython.exceptval(-1)
    def vertex(self, node: object) -> Index:
        v = self.int_vertex(cast(pointer[PyObject], node))
        return v if v != NONE else self.look_up(node)

    @cfunc
    @cython.exceptval(-1)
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
    @cython.exceptval(-1)
    @cython.inline
    def add_edge(self, u: Index, v: Index, attributes: object) -> Status:
        push(self.ends, u)
        push(self.ends, v)
        if self.edge_numbering is not None:
            label = self.edge_numbering.of_attributes(attributes)
            push(self.kinds, LABEL_STEP * label + self.direction)
            spend(self.run, 64)

    @cfunc
    @cython.exceptval(-1)
    def add_edges(self, u: Index, v: Index, data: Any) -> Status:
        """Enter what `graph[u][v]` holds, unless it is entered from the other end."""
        if self.direction == UNDIRECTED and v < u:
            return 0
        if not self.multigraph:
            self.add_edge(u, v, data)
        elif self.edge_numbering is None:
            for _ in range(len(data)):
                self.add_edge(u, v, None)
        else:
            for attributes in data.values():
                self.add_edge(u, v, attributes)

    @cfunc
    @cython.exceptval(-1)
    def read_plain_row(self, u: Index, neighbours: dict) -> cython.bint:
        """The quick way, for int nodes and no data. It runs no Python code, so it can borrow.

        The keys are gathered before they are read, which lets their cache misses overlap.
        """
        keys = cython.declare(pointer[PyObject][32])
        at: cython.Py_ssize_t = 0
        left, skipped = len(neighbours), u if self.direction == UNDIRECTED else 0
        reserve(self.ends, 2 * left)
        out: Indices = self.ends.items + self.ends.length
        while left:
            count: Index = min(left, 32)
            left -= count
            for i in range(count):
                next_item(neighbours, address(at), keys + i, NULL)
            for i in range(count):
                out[0], out[1] = u, self.int_vertex(keys[i])
                if out[1] == NONE:
                    return False
                out += 2 * (out[1] >= skipped)
        self.ends.length = out - self.ends.items
        return True

    @cfunc
    @cython.exceptval(-1)
    def read_rows(self, rows: Any) -> Status:
        plain: cython.bint = not self.multigraph and self.edge_numbering is None
        for node, neighbours in rows.items():
            u = self.vertex(node)
            plain = plain and type(neighbours) is dict and self.read_plain_row(u, neighbours)
            if plain:
                spend(self.run, 4 + 4 * len(cast(dict, neighbours)))
                continue
            for far, data in neighbours.items():
                self.add_edges(u, self.vertex(far), data)
                spend(self.run, 8)
            spend(self.run, 8)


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
    reader.read_rows(graph._adj)
    check_size(0, reader.ends.length // 2)
    edges = cython.declare(EdgeList)
    edges.n, edges.m = len(reader.nodes), cast(Index, reader.ends.length // 2)
    # A vector that was never filled holds NULL.
    edges.ends, edges.kinds, edges.colours = (
        reader.ends.items,
        reader.kinds.items,
        reader.colours.items,
    )
    if edge_numbering is None and reader.direction == OUTGOING:
        edges.kinds = filled(run, edges.m, OUTGOING)
    incidence = from_edge_list(run, address(edges))
    rewind(run, mark)
    return reader.nodes, incidence
