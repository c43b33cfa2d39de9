"""Hands batches of jobs to threads that go from one to the next without the GIL.

A worker that needed it between batches would leave its core idle while the caller reads graphs.
"""

from collections import deque
from typing import Any

import cython
from cython import NULL, address, cast, cfunc, pointer
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.isohash._core.canonical_forms import append_forms, new_tasks, solve_tasks
from cython.cimports.isohash._core.form_queue import (
    Lock,
    Ticket,
    acquire,
    acquire_within,
    allocate_lock,
    free_lock,
    release,
)
from cython.cimports.isohash._core.runtime.run import Call


@cfunc
def _new_lock() -> Lock:
    lock = allocate_lock()
    if lock == NULL:
        raise MemoryError("isohash could not allocate a lock")
    return lock


class Batch:
    if not cython.compiled:  # for type checkers; the .pxd declares them
        ticket: Ticket
        call: Call
        jobs: tuple
        error: Any

    def __dealloc__(self) -> None:
        if self.ticket.unsolved != NULL:
            free_lock(self.ticket.unsolved)


@cfunc
def _new_batch(jobs: tuple, timeout: object) -> Batch:
    batch: Batch = Batch.__new__(Batch)
    batch.call, batch.jobs = Call(timeout), jobs
    ticket = address(batch.ticket)
    ticket.run, ticket.batch = address(batch.call.run), cast(cython.p_void, batch)
    ticket.tasks, ticket.unsolved = new_tasks(ticket.run, jobs), _new_lock()
    acquire(ticket.unsolved, True)
    return batch


class FormQueue:
    """One thread adds and collects; the workers call `drain`."""

    if not cython.compiled:  # for type checkers; the .pxd declares them
        batches: deque[Batch]
        guard: Lock
        first: pointer[Ticket]
        last: pointer[Ticket]
        spare_workers: int

    def __init__(self, workers: int) -> None:
        self.batches, self.guard, self.spare_workers = deque(), _new_lock(), min(workers, 1 << 30)

    def __dealloc__(self) -> None:
        if self.guard != NULL:
            free_lock(self.guard)

    def add(self, jobs: tuple, timeout: object) -> bool:
        """Whether one more worker must now be set to `drain`."""
        batch = _new_batch(jobs, timeout)
        self.batches.append(batch)
        acquire(self.guard, True)
        if self.first == NULL:
            self.first = address(batch.ticket)
        else:
            self.last.next = address(batch.ticket)
        self.last = address(batch.ticket)
        wanted: cython.bint = self.spare_workers > 0
        self.spare_workers -= wanted
        release(self.guard)
        return wanted

    def take(self) -> pointer[Ticket]:
        """NULL dismisses the worker."""
        acquire(self.guard, True)
        ticket = self.first
        if ticket == NULL:
            self.spare_workers += 1
        else:
            self.first = ticket.next
        release(self.guard)
        return ticket

    def drain(self) -> None:
        """Solve batches until none waits."""
        ticket: pointer[Ticket] = NULL
        while True:
            try:
                with cython.nogil:
                    ticket = self.take()
                    while ticket != NULL:
                        solve_tasks(ticket.run, address(ticket.tasks))
                        release(ticket.unsolved)
                        ticket = self.take()
                return
            except BaseException as error:
                cast(Batch, ticket.batch).error = error
                release(ticket.unsolved)

    def collect(self) -> tuple[list, Any]:
        """Wait for the oldest batch. Give its forms, and any error that cut them short."""
        batch: Batch = self.batches[0]
        solved: cython.bint = False
        while not solved:
            PyErr_CheckSignals()
            with cython.nogil:
                solved = acquire_within(batch.ticket.unsolved, 40_000, True) == 1
        release(batch.ticket.unsolved)
        self.batches.popleft()
        forms: list = []
        try:
            append_forms(batch.ticket.run, address(batch.ticket.tasks), batch.jobs, forms)
        except Exception as error:
            return forms, error
        return forms, batch.error

    def cancel(self) -> None:
        """End the work on every batch soon."""
        for batch in self.batches:
            cast(Batch, batch).call.cancel()
