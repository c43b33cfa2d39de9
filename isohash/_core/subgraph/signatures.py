"""The coder's first two generations, with "contains" for "equals".

They hash the labels' content, not their numbers, so graphs prepared apart can be compared.
"""

from numbers import Number
from typing import Any

import cython
from cython import NULL, cast, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import (
    DIRECTION_BITS,
    LABEL_STEP,
    Adjacency,
    degree,
    kind_of,
)
from cython.cimports.isohash._core.graph.links import Links, link_count
from cython.cimports.isohash._core.runtime.run import Run, hashes, indices, scramble, spend, stir
from cython.cimports.isohash._core.runtime.types import Hash, Hashes, Index, Status
from cython.cimports.isohash._core.subgraph.signatures import SCREEN_WORDS, Signature

from isohash._core.graph.label_tags import Tag

_UNKNOWN = cython.declare(Hash, 0)


@cfunc
@cython.exceptval(0, check=True)
def _content_hash(key: Any) -> Hash:
    """The same for equal keys, and in every process; or _UNKNOWN."""
    total: Hash = 1
    letter: cython.Py_UCS4
    if isinstance(key, str):
        for letter in cast(str, key):
            total = 31 * total + cast(Hash, letter)
    elif type(key) is tuple:
        for item in cast(tuple, key):
            part = _content_hash(item)
            if part == _UNKNOWN:
                return _UNKNOWN
            total = scramble(total + part)
    elif key is not None and isinstance(key, (float, int, Number)):
        number: cython.Py_hash_t = hash(key)
        total = cast(Hash, number) + 2
    elif not (key is None or isinstance(key, (Tag, bytes))):
        return _UNKNOWN
    return scramble(total) | 1


@cfunc
def _content_hashes(run: pointer[Run], keys: Any) -> Hashes:
    count = len(keys)
    result = hashes(run, count)
    for i in range(count):
        result[i] = _content_hash(keys[i])
        if result[i] == _UNKNOWN:
            return NULL
        spend(run, 16)
    return result


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _rotated(bits: Hash, by: Hash) -> Hash:
    return (bits << (by & 63)) | (bits >> ((64 - by) & 63))


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _step(graph: pointer[Adjacency], arc: Index, nodes: Hashes, edges: Hashes) -> Hash:
    kind = kind_of(graph, arc)
    near: Hash = edges[kind // LABEL_STEP] + (kind & DIRECTION_BITS)
    return stir(3 * near + nodes[graph.colour[graph.head[arc]]]) >> 20


def sign(
    run: pointer[Run],
    graph: pointer[Adjacency],
    node_keys: object,
    edge_keys: object,
    signatures: pointer[Signature],
    screen: Hashes,
) -> cython.bint:
    """Fill the zeroed signatures and screen, unless a label has no hash of its content."""
    nodes, edges = _content_hashes(run, node_keys), _content_hashes(run, edge_keys)
    if nodes == NULL or edges == NULL:
        return False
    steps = hashes(run, graph.n)
    for v in range(graph.n):
        counts: Hash = 0
        steps[v] = 0
        for arc in range(graph.first[v], graph.first[v + 1]):
            step = _step(graph, arc, nodes, edges)
            shift: Hash = (step >> 6) & 60
            counts += cast(Hash, (counts >> shift) & 7 != 7) << shift
            steps[v] |= _rotated(1, step)
        signatures[v].counts = counts
        spend(run, 1 + degree(graph, v))
    for v in range(graph.n):
        walks: Hash = 0
        for arc in range(graph.first[v], graph.first[v + 1]):
            walks |= _rotated(steps[graph.head[arc]], _step(graph, arc, nodes, edges) >> 12)
        signatures[v].walks = walks
        own = nodes[graph.colour[v]]
        screen[(own >> 8) % SCREEN_WORDS] |= _rotated(walks, own >> 16)
        screen[(own >> 24) % SCREEN_WORDS] |= _rotated(steps[v], own >> 32)
        spend(run, 1 + degree(graph, v))
    return True


def sign_core(
    run: pointer[Run], g: pointer[Links], signatures: pointer[Signature], screen: Hashes
) -> Status:
    """The lowest bit is for a vertex that is left once all trees are cut off, as its image is."""
    left, leaves = indices(run, g.n), indices(run, g.n + 1)
    count: Index = 0
    for v in range(g.n):
        left[v], leaves[count] = link_count(g, v), v
        count += left[v] == 1
    while count:
        count -= 1
        v = leaves[count]
        for arc in range(g.first[v], g.first[v + 1]):
            left[g.head[arc]] -= 1
            leaves[count] = g.head[arc]
            count += left[g.head[arc]] == 1
        left[v] = 0
    in_core: Hash = 0
    for v in range(g.n):
        signatures[v].walks |= left[v] > 1
        in_core |= left[v] > 1
    screen[0] |= in_core
    return spend(run, g.n)
