"""Canonical forms, one at a time or many under one release of the GIL.

A job is an incidence and a prefix of bytes. Its form is the SHA-256 of that prefix and the
certificate, and the canonical order as packed integers. With None for a prefix, the form is only
good for comparing with others of its kind: it has no order, and a short certificate is not hashed.
"""

from hashlib import sha256
from struct import unpack_from

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.cpython.bytes import PyBytes_FromStringAndSize
from cython.cimports.isohash._core.canonical_forms import Task
from cython.cimports.isohash._core.graph.certificate import append_certificate
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.group.factors import Blocks
from cython.cimports.isohash._core.runtime.conversion import as_bytes
from cython.cimports.isohash._core.runtime.memory import Vector
from cython.cimports.isohash._core.runtime.run import (
    Call,
    Run,
    indices,
    rewind,
    spend,
    start_clock,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.types import Status, Work
from cython.cimports.isohash._core.search.labelling import label_graph

_STRETCH = cython.declare(Work, 1 << 18)  # words hashed between two looks at the clock


@cfunc
def _new_task(run: pointer[Run], incidence: Incidence) -> Task:
    if incidence is None:
        raise TypeError("a job needs a graph")
    graph = address(incidence.graph)
    return Task(graph=graph, order=indices(run, graph.n), certificate=vector(run))


@cfunc
@nogil
def _solve(run: pointer[Run], task: pointer[Task]) -> Status:
    no_group = cython.declare(Blocks, Blocks(factors=NULL, first=NULL, length=NULL))
    spend(run, 1)
    label_graph(run, task.graph, address(no_group), True, 0, task.order)
    append_certificate(run, task.graph, task.order, task.certificate)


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


@cfunc
def _key(run: pointer[Run], certificate: pointer[Vector]) -> bytes:
    """A certificate has an even length. So the odd one of a digest tells the two kinds apart."""
    short = cython.declare(cython.char[160])
    fits: cython.bint = certificate.length <= 160
    for i in range(certificate.length if fits else 0):
        fits &= certificate.items[i] < 128
        short[i] = certificate.items[i] & 127
    if fits:
        return PyBytes_FromStringAndSize(short, certificate.length)
    return _digest(run, b"", certificate) + b"#"


@cfunc
def _form(run: pointer[Run], task: pointer[Task], prefix: object) -> tuple:
    if prefix is None:
        return _key(run, task.certificate), b""
    return _digest(run, prefix, task.certificate), as_bytes(task.order, task.graph.n)


def canonical_form(call: Call, job: tuple) -> tuple[bytes, bytes]:
    run = address(call.run)
    mark = run.arena
    task = _new_task(run, job[0])
    with cython.nogil:
        _solve(run, address(task))
    form = _form(run, address(task), job[1])
    rewind(run, mark)
    return form


def canonical_forms(call: Call, jobs: tuple, forms: list) -> None:
    """Append each job's form to `forms`, up to one that raises. Each has the whole time limit."""
    run, count = address(call.run), len(jobs)
    mark = run.arena
    tasks = cast(pointer[Task], zeroed(run, count * sizeof(Task)))
    for i in range(count):
        tasks[i] = _new_task(run, jobs[i][0])
    done: cython.Py_ssize_t = 0
    try:
        with cython.nogil:
            while done < count:
                start_clock(run)
                _solve(run, tasks + done)
                done += 1
    finally:
        for i in range(done):
            start_clock(run)
            forms.append(_form(run, tasks + i, jobs[i][1]))
        rewind(run, mark)


def order_of(form: tuple) -> tuple[int, ...]:
    return unpack_from(f"<{len(form[1]) // 4}i", form[1])
