"""Reads a networkx graph's own dicts into arrays, with no Python object made per edge.

Each edge is read once and then entered at both ends. So the result is a sound graph even when a
label function changes the input while it is read.
"""

from typing import Any

import cython
from cython import address, cast, cclass, cfunc, pointer
from cython.cimports.cpython.dict import PyDict_Keys, PyDict_Values
from cython.cimports.cpython.ref import PyObject
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP, OUTGOING, UNDIRECTED
from cython.cimports.isohash._core.graph.dicts import next_item, prefetch_dicts, small_int
from cython.cimports.isohash._core.graph.incidence import (
    EdgeList,
    Incidence,
    check_size,
    from_edge_list,
)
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
    data: list  # what `graph[u][v]` holds for each pair in `ends`; None if it is not needed
    colours: pointer[Vector]
    ends: pointer[Vector]
    kinds: pointer[Vector]

    @cfunc
    @cython.exceptval(-1)
    def read_nodes(self, attributes_of: Any, numbering: Numbering | None) -> Status:
        self.nodes = _keys(attributes_of)
        if numbering is not None:
            dicts = _values(attributes_of, len(self.nodes))
            _number(self.run, dicts, numbering, 1, 0, self.colours)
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
    def read_row(self, u: Index, neighbours: Any) -> Status:
        """Enter the row's edges, but not those that are entered from their other ends."""
        for far, data in neighbours.items():
            v = self.vertex(far)
            if v >= u or self.direction != UNDIRECTED:
                push(self.ends, u)
                push(self.ends, v)
                if self.data is not None:
                    self.data.append(data)
            spend(self.run, 8)

    @cfunc
    @cython.exceptval(-1)
    def read_plain_row(self, u: Index, neighbours: dict) -> cython.bint:
        """The quick way, for int nodes. It runs no Python code, so it can borrow.

        The keys are gathered before they are read, which lets their cache misses overlap.
        """
        keys = cython.declare(pointer[PyObject][32])
        values = cython.declare(pointer[PyObject][32])
        at: cython.Py_ssize_t = 0
        left, skipped = len(neighbours), u if self.direction == UNDIRECTED else 0
        reserve(self.ends, 2 * left)
        out: Indices = self.ends.items + self.ends.length
        while left:
            count: Index = min(left, 32)
            left -= count
            for i in range(count):
                next_item(neighbours, address(at), keys + i, values + i)
            for i in range(count):
                out[0], out[1] = u, self.int_vertex(keys[i])
                if out[1] == NONE:
                    return self.drop_data()
                if self.data is not None and out[1] >= skipped:
                    self.data.append(cast(object, values[i]))
                out += 2 * (out[1] >= skipped)
        self.ends.length = out - self.ends.items
        return True

    @cfunc
    @cython.exceptval(-1)
    def drop_data(self) -> cython.bint:
        if self.data is not None:
            del self.data[self.ends.length // 2 :]
        return False

    @cfunc
    @cython.exceptval(-1)
    def read_rows(self, rows: Any) -> Status:
        owners = _keys(rows)
        lists = _values(rows, len(owners))
        plain: cython.bint = True
        for i in range(len(owners)):
            prefetch_dicts(lists, i)
            neighbours = lists[i]
            u = i if i < len(self.nodes) and owners[i] is self.nodes[i] else self.vertex(owners[i])
            plain = plain and type(neighbours) is dict and self.read_plain_row(u, neighbours)
            if not plain:
                self.read_row(u, neighbours)
            spend(self.run, 8 + (4 * len(cast(dict, neighbours)) if plain else 0))

    @cfunc
    @cython.exceptval(-1)
    def split_bundles(self, numbering: Numbering | None) -> Status:
        """Make an edge of each key in a multigraph's `data`."""
        labelled: cython.bint = numbering is not None
        bundles, links = self.data, self.ends
        self.data, self.ends = [], vector(self.run)
        for i in range(len(bundles)):
            prefetch_dicts(bundles, i)
            bundle, before = bundles[i], len(self.data)
            if numbering is not None:
                for attributes in numbering.bundle_data(bundle):
                    self.data.append(attributes)
            for _ in range(len(self.data) - before if labelled else len(bundle)):
                push(self.ends, links.items[2 * i])
                push(self.ends, links.items[2 * i + 1])
            spend(self.run, 8)


@cfunc
def _keys(mapping: Any) -> list:
    return PyDict_Keys(mapping) if type(mapping) is dict else list(mapping)


@cfunc
def _values(mapping: Any, count: cython.Py_ssize_t) -> list:
    values: list = PyDict_Values(mapping) if type(mapping) is dict else list(mapping.values())
    if len(values) != count:
        raise ValueError("a graph changed while it was read")
    return values


@cfunc
@cython.exceptval(-1)
def _number(
    run: pointer[Run],
    dicts: list,
    numbering: Numbering,
    step: Index,
    offset: Index,
    out: pointer[Vector],
) -> Status:
    for i in range(len(dicts)):
        prefetch_dicts(dicts, i)
        push(out, step * numbering.of_attributes(dicts[i]) + offset)
        spend(run, 64)


def read_networkx(
    call: Call,
    graph: Any,
    directed: cython.bint,
    node_numbering: Numbering | None,
    edge_numbering: Numbering | None,
) -> tuple[list, Incidence]:
    """Return the graph's nodes, and its edges and labels by number."""
    run = address(call.run)
    mark = run.arena
    reader = cython.declare(_Reader, _Reader.__new__(_Reader))
    multigraph: cython.bint = graph.is_multigraph()
    reader.run, reader.data = run, [] if multigraph or edge_numbering is not None else None
    reader.direction = OUTGOING if directed else UNDIRECTED
    reader.colours, reader.ends, reader.kinds = vector(run), vector(run), vector(run)
    reader.read_nodes(graph._node, node_numbering)
    reader.read_rows(graph._adj)
    if multigraph:
        reader.split_bundles(edge_numbering)
    check_size(0, reader.ends.length // 2)
    if edge_numbering is not None:
        _number(run, reader.data, edge_numbering, LABEL_STEP, reader.direction, reader.kinds)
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
