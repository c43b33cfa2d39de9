"""Finds a node's vertex without running Python code, so that callers may borrow references.

Strings, ints and flat tuples of them are found by value, and other nodes by identity.
"""

import cython
from cython import NULL, cast, cfunc, pointer, sizeof
from cython.cimports.isohash._core.graph.dicts import PyObject, item_of, small_int
from cython.cimports.isohash._core.graph.node_index import NodeIndex, Slot
from cython.cimports.isohash._core.runtime.run import Run, filled, scramble, spend, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Status


@cfunc
@cython.inline
def _goes_by_value(node: object) -> cython.bint:
    if type(node) is not tuple:
        return type(node) is str or type(node) is int
    for item in cast(tuple, node):
        if type(item) is not str and type(item) is not int:
            return False
    return True


@cfunc
def _slot(index: pointer[NodeIndex], node: pointer[PyObject]) -> pointer[Slot]:
    """The node's slot, or else a free one, whose tag is set."""
    by_value = _goes_by_value(cast(object, node))
    code: Hash = scramble(hash(cast(object, node)) if by_value else cast(cython.Py_ssize_t, node))
    at: cython.size_t = code & index.mask
    tag = cast(cython.uint, code >> 33 << 1 | by_value)  # equal tags go the same way
    while True:
        slot = index.slots + at
        if slot.node == NULL:
            slot.tag = tag
            return slot
        if slot.node == node:
            return slot
        if by_value and slot.tag == tag and cast(object, slot.node) == cast(object, node):
            return slot
        at = (at + 1) & index.mask


def hashed_vertex(index: pointer[NodeIndex], node: pointer[PyObject]) -> Index:
    if index.slots == NULL:
        return NONE
    slot = _slot(index, node)
    return NONE if slot.node == NULL else slot.vertex


@cfunc
def _make_slots(index: pointer[NodeIndex], count: cython.size_t) -> Status:
    index.mask = 7
    while index.mask < 2 * count:
        index.mask = 2 * index.mask + 1
    index.slots = cast(pointer[Slot], zeroed(index.run, (index.mask + 1) * sizeof(Slot)))


def index_nodes(index: pointer[NodeIndex], run: pointer[Run], nodes: list) -> Status:
    """The list must stay as it is for as long as the index is used."""
    index.run, index.slots, index.int_bound = run, NULL, 2 * len(nodes) + 64
    index.by_int = filled(run, index.int_bound, NONE)
    for v in range(len(nodes)):
        number = cast(cython.size_t, small_int(item_of(nodes, v)))
        if number < index.int_bound:
            index.by_int[number] = v
            continue
        if index.slots == NULL:
            _make_slots(index, len(nodes))
        slot = _slot(index, item_of(nodes, v))
        slot.node, slot.vertex = item_of(nodes, v), v
        spend(run, 8)
