"""The canonical form of one job.

A job is an incidence and a prefix of bytes. Its form is the SHA-256 of that prefix and the
certificate, and the canonical order as packed integers.

With None for a prefix, the form is a key with no order, only good for comparing with other keys.
Its last byte tells its kind: above 127 for a tiny graph's matrix, 0 for a short certificate, and 1
for the digest of a long one. Such a job may have a third item, from `renumbering_job`.
"""

from hashlib import sha256
from struct import unpack_from
from typing import Any

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.cpython.bytes import PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cython.cimports.isohash._core.canonical_forms import Numbers, Task
from cython.cimports.isohash._core.graph.adjacency import (
    Adjacency,
    arc_count,
)
from cython.cimports.isohash._core.graph.certificate import append_certificate
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.graph.label_numbers import check_labels, renumber_labels
from cython.cimports.isohash._core.graph.numbering import Numbering
from cython.cimports.isohash._core.group.factors import Blocks
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import as_bytes
from cython.cimports.isohash._core.runtime.memory import Vector
from cython.cimports.isohash._core.runtime.run import (
    Run,
    indices,
    rewind,
    spend,
    vector,
)
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status, Work
from cython.cimports.isohash._core.search.labelling import label_graph
from cython.cimports.isohash._core.tiny_keys import LONGEST_KEY, TINY, write_tiny_key

_STRETCH = cython.declare(Work, 1 << 18)  # words hashed between two looks at the clock


def renumbering_job(
    incidence: Incidence, nodes: Numbering, node_keys: Any, edges: Numbering, edge_keys: Any
) -> tuple:
    """A job for a graph with label keys of its own. The worker renumbers it, without the GIL."""
    node_count, edge_count = len(node_keys), len(edge_keys)
    packed: bytes = PyBytes_FromStringAndSize(NULL, (1 + node_count + edge_count) * sizeof(Index))
    numbers = cast(Indices, PyBytes_AS_STRING(packed))
    numbers[0] = cast(Index, node_count)
    for i in range(node_count):
        numbers[1 + i] = nodes.of_stored_key(node_keys[i])
    for i in range(edge_count):
        numbers[1 + node_count + i] = edges.of_stored_key(edge_keys[i])
    return incidence, None, packed


@cfunc
def _borrow_numbers(task: pointer[Task], packed: bytes) -> Status:
    numbers, count = cast(Indices, PyBytes_AS_STRING(packed)), cast(Index, len(packed) // 4 - 1)
    if count < 0 or not 0 <= numbers[0] <= count:
        raise ValueError("a job's label numbers are damaged")
    task.nodes = Numbers(items=numbers + 1, count=numbers[0])
    task.edges = Numbers(items=numbers + 1 + numbers[0], count=count - numbers[0])


def set_up_task(task: pointer[Task], job: tuple) -> Status:
    incidence: Incidence = job[0]
    if incidence is None:
        raise TypeError("a job needs a graph")
    task.graph, task.stored = address(incidence.graph), isinstance(job[1], bytes)
    task.nodes.items = NULL
    if len(job) > 2:
        _borrow_numbers(task, job[2])


@cfunc
@nogil
def _renumber(run: pointer[Run], task: pointer[Task], graph: pointer[Adjacency]) -> Status:
    """`graph` is a copy of the task's, and gets labels of its own."""
    graph.colour, graph.kind = indices(run, graph.n), indices(run, arc_count(graph))
    check_labels(task.graph, task.nodes.count, task.edges.count)
    if not renumber_labels(task.graph, graph, task.nodes.items, task.edges.items):
        graph.kind = NULL
    spend(run, graph.n + arc_count(graph))


@cfunc
@nogil
@cython.exceptval(check=False)
def _write_short_key(task: pointer[Task]) -> Index:
    """A byte for each word of the certificate. Return the length, or 0 if they do not fit."""
    words, count = task.certificate.items, task.certificate.length
    if count >= LONGEST_KEY:
        return 0
    bits: Index = 0
    for i in range(count):
        bits |= words[i]
        task.key[i] = words[i] & 255
    task.key[count] = 0
    return cast(Index, count + 1) if 0 <= bits < 256 else 0


def solve_task(run: pointer[Run], task: pointer[Task]) -> Status:
    no_group = cython.declare(Blocks, Blocks(factors=NULL, first=NULL, length=NULL))
    mark = run.arena
    graph: Adjacency = task.graph[0]
    spend(run, 1 + graph.n)
    if task.nodes.items != NULL:
        _renumber(run, task, address(graph))
    task.key_length = 0 if task.stored else write_tiny_key(run, address(graph), task.key)
    if task.key_length == 0:
        task.order, task.certificate = indices(run, graph.n), vector(run)
        label_graph(run, address(graph), address(no_group), True, task.order)
        append_certificate(run, address(graph), task.order, task.certificate)
        task.key_length = 0 if task.stored else _write_short_key(task)
    if task.key_length:
        rewind(run, mark)


@cfunc
def _digest(run: pointer[Run], prefix: object, certificate: pointer[Vector]) -> bytes:
    whole = sha256(
        cast(bytes, prefix) + as_bytes(certificate.items, min(certificate.length, _STRETCH))
    )
    done: Work = _STRETCH
    while done < certificate.length:
        spend(run, _STRETCH)
        whole.update(as_bytes(certificate.items + done, min(certificate.length - done, _STRETCH)))
        done += _STRETCH
    return whole.digest()


def form_of(run: pointer[Run], task: pointer[Task], prefix: object) -> tuple:
    if task.key_length:
        return PyBytes_FromStringAndSize(cast(cython.p_char, task.key), task.key_length), b""
    if task.stored:
        return _digest(run, prefix, task.certificate), as_bytes(task.order, task.graph.n)
    return _digest(run, b"", task.certificate) + b"\1", b""


def canonical_form(call: Call, job: tuple) -> tuple[bytes, bytes]:
    run = address(call.run)
    mark = run.arena
    task = cython.declare(Task)
    set_up_task(address(task), job)
    if task.graph.n <= TINY and arc_count(task.graph) <= TINY * TINY:
        solve_task(run, address(task))  # too quick to repay releasing the GIL
    else:
        with cython.nogil:
            solve_task(run, address(task))
    form = form_of(run, address(task), job[1])
    rewind(run, mark)
    return form


def order_of(form: tuple) -> tuple[int, ...]:
    return unpack_from(f"<{len(form[1]) // 4}i", form[1])
