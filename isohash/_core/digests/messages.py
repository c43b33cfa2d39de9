"""The bytes that are hashed for a vertex: a letter, a digest, and a sorted entry for each arc."""

import cython
from cython import NULL, cast, cfunc, nogil, p_char, pointer, sizeof
from cython.cimports.isohash._core.digests.md5 import DIGEST_SIZE, new_hasher, new_message
from cython.cimports.isohash._core.digests.messages import Writer
from cython.cimports.isohash._core.graph.adjacency import (
    DIRECTION_BITS,
    LABEL_STEP,
    Adjacency,
    degree,
    kind_of,
    largest_degree,
)
from cython.cimports.isohash._core.runtime.run import Run, hashes, spend, zeroed
from cython.cimports.isohash._core.runtime.sorting import (
    BY_KEY,
    key_of,
    keyed,
    payload_of,
    sort_items,
)
from cython.cimports.isohash._core.runtime.types import Index, Status, Work
from cython.cimports.libc.stdint import uint32_t
from cython.cimports.libc.stdlib import qsort
from cython.cimports.libc.string import memcmp, memcpy

_ENTRY = cython.declare(cython.size_t, 33)  # a direction letter, an edge label, a far end's code
_DIRECTION_LETTERS = cython.declare(p_char, b"uoi")


def new_writer(
    run: pointer[Run], graph: pointer[Adjacency], edge_labels: p_char
) -> pointer[Writer]:
    writer, most = cast(pointer[Writer], zeroed(run, sizeof(Writer))), largest_degree(graph)
    writer.hasher = new_hasher(run, 1 + DIGEST_SIZE + most * _ENTRY)
    writer.graph, writer.edge_labels = graph, edge_labels
    writer.far_codes = cast(cython.pp_char, zeroed(run, most * sizeof(p_char)))
    writer.items = hashes(run, 2 * cast(Work, most))
    return writer


@cfunc
@nogil
@cython.exceptval(check=False)
def _compare_entries(a: cython.p_const_void, b: cython.p_const_void) -> cython.int:
    return memcmp(a, b, _ENTRY)


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _leading_bytes(digest: p_char) -> uint32_t:
    octets = cast(cython.p_uchar, digest)
    return cast(uint32_t, octets[0]) << 24 | octets[1] << 16 | octets[2] << 8 | octets[3]


@cfunc
@nogil
@cython.inline
@cython.exceptval(check=False)
def _edge_label(writer: pointer[Writer], kind: Index) -> p_char:
    return writer.edge_labels + cast(cython.size_t, kind // LABEL_STEP) * DIGEST_SIZE


@cfunc
@nogil
def _order_roughly(writer: pointer[Writer], v: Index) -> Status:
    """Sort the arcs by the leading bytes of their entries' parts."""
    graph, items, count = writer.graph, writer.items, degree(writer.graph, v)
    for i in range(count):
        items[i] = keyed(_leading_bytes(writer.far_codes[i]), i)
    sort_items(writer.hasher.run, items, count, items + count, BY_KEY)
    if graph.kind != NULL:
        for i in range(count):
            kind = graph.kind[graph.first[v] + payload_of(items[i])]
            letter: uint32_t = _DIRECTION_LETTERS[kind & DIRECTION_BITS]
            key: uint32_t = letter << 24 | _leading_bytes(_edge_label(writer, kind)) >> 8
            items[i] = keyed(key, payload_of(items[i]))
        sort_items(writer.hasher.run, items, count, items + count, BY_KEY)


@cfunc
@nogil
@cython.exceptval(check=False)
def _is_in_order(writer: pointer[Writer], v: Index) -> cython.bint:
    """Whether the leading bytes sufficed: parts that tie on them are equal."""
    graph, items = writer.graph, writer.items
    for i in range(1, degree(graph, v)):
        a, b = payload_of(items[i - 1]), payload_of(items[i])
        if kind_of(graph, graph.first[v] + a) != kind_of(graph, graph.first[v] + b):
            if key_of(items[i - 1]) == key_of(items[i]):
                return False
            continue
        ours, theirs = writer.far_codes[a], writer.far_codes[b]
        if _leading_bytes(ours) == _leading_bytes(theirs) and memcmp(ours, theirs, DIGEST_SIZE):
            return False
    return True


def write_message(
    writer: pointer[Writer], letter: cython.char, subject: p_char, v: Index, code: p_char
) -> Status:
    """Hand the hasher the message of `v`, whose digest is to be stored at `code`."""
    count = degree(writer.graph, v)
    _order_roughly(writer, v)
    message = new_message(writer.hasher, 1 + DIGEST_SIZE + count * _ENTRY, code)
    message[0] = letter
    memcpy(message + 1, subject, DIGEST_SIZE)
    entries = message + 1 + DIGEST_SIZE
    for i in range(count):
        entry, at = entries + i * _ENTRY, payload_of(writer.items[i])
        kind = kind_of(writer.graph, writer.graph.first[v] + at)
        entry[0] = _DIRECTION_LETTERS[kind & DIRECTION_BITS]
        memcpy(entry + 1, _edge_label(writer, kind), DIGEST_SIZE)
        memcpy(entry + 1 + DIGEST_SIZE, writer.far_codes[at], DIGEST_SIZE)
    if not _is_in_order(writer, v):
        qsort(entries, count, _ENTRY, _compare_entries)
    spend(writer.hasher.run, 4 + 4 * cast(Work, count))
