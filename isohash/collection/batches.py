"""Streams graphs through the canonical search: here, on threads, or on a caller's executor."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sized
from contextlib import closing
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from isohash._core.collection.forms.batch_queue import Batch, BatchQueue
from isohash._core.collection.forms.jobs import Form, Job, canonical_form
from isohash._core.runtime.call import Call
from isohash._core.runtime.counts import worker_count
from isohash._core.runtime.errors import SearchTimeout
from isohash.graph.reading import each_graph

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

Outcome: TypeAlias = tuple[list[Form], Exception | None]
Kept = TypeVar("Kept")
# Gives a graph's job, and whatever should come back with its form.
Prepare: TypeAlias = Callable[[Any, Call], tuple[Job, Kept]]
Stream: TypeAlias = Generator[tuple[Kept, Form], None, None]
# A stream in pieces, so that a result passes through few generators while the GIL is held.
Pieces: TypeAlias = Generator[Iterator[tuple[Kept, Form]], None, None]
# Jobs, what comes back with each, and any error that cut them short.
Taken: TypeAlias = tuple[tuple[Job, ...], list[Kept], Exception | None]
Take: TypeAlias = Callable[[int], Taken[Kept]]
# Starts work on some jobs, and gives the function that waits for their outcome.
Submit: TypeAlias = Callable[[tuple[Job, ...]], Callable[[], Outcome]]

_MOST_GRAPHS = 1024
_MOST_ITEMS = 40_000  # a batch closes at this many vertices and edges


def stream_forms(
    graphs: Iterable[Any],
    prepare: Prepare[Kept],
    workers: int | None,
    executor: Executor | None,
    progress: bool,
    timeout: float | None,
    name: Callable[[int], str] = "the graph at position {}".format,
    first_position: int = 0,
) -> Stream[Kept]:
    """Check the arguments now; then lazily give each graph's form, in order."""
    source, count, call = each_graph(graphs), worker_count(workers), Call(timeout)
    take = partial(_take_batch, source, prepare, call)
    if executor is not None:
        if not callable(getattr(executor, "submit", None)):
            raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
        in_flight = 2 * (count if workers is not None else max(8, os.cpu_count() or 1))
        pieces = _on_executor(take, executor, in_flight, timeout)
    elif count > 1:
        pieces = _on_threads(take, count, timeout)
    else:
        pieces = (piece for piece in [_one_by_one(source, prepare, call)])
    stream = _naming_errors(pieces, name, first_position)
    if progress:
        return _with_bar(stream, len(graphs) if isinstance(graphs, Sized) else None)
    return stream


def _naming_errors(pieces: Pieces[Kept], name: Callable[[int], str], position: int) -> Stream[Kept]:
    """An error arrives in its graph's turn, so the count of results is its position."""
    try:
        for piece in pieces:
            for result in piece:
                yield result
                position += 1
    except Exception as error:
        if type(error) in (TypeError, ValueError, SearchTimeout) and len(error.args) == 1:
            error.args = (f"{name(position)}: {error}",)
        else:
            error.add_note(f"This happened with {name(position)}.")
        raise
    finally:
        pieces.close()


def _one_by_one(graphs: Iterator[Any], prepare: Prepare[Kept], call: Call) -> Stream[Kept]:
    restart = call.restart
    for g in graphs:
        restart()
        job, kept = prepare(g, call)
        yield kept, canonical_form(call, job)


def solve_batch(jobs: tuple[Job, ...], timeout: float | None, token: bytes = b"") -> Outcome:
    """What an executor runs. An error comes back as a value, after the forms before it.

    Dask gives calls with equal arguments one task, which either may cancel. `token` parts them.
    """
    batch = Batch(jobs, timeout)
    batch.solve()
    return batch.result()


def _on_executor(
    take: Take[Kept], executor: Executor, in_flight: int, timeout: float | None
) -> Pieces[Kept]:
    futures: deque[Future[Outcome]] = deque()

    def submit(jobs: tuple[Job, ...]) -> Callable[[], Outcome]:
        futures.append(executor.submit(solve_batch, jobs, timeout, os.urandom(16)))
        return lambda: futures.popleft().result()

    try:
        yield from _in_batches(take, submit, in_flight)
    finally:
        for future in futures:
            future.cancel()


def _on_threads(take: Take[Kept], count: int, timeout: float | None) -> Pieces[Kept]:
    from concurrent.futures import ThreadPoolExecutor

    def submit(jobs: tuple[Job, ...]) -> Callable[[], Outcome]:
        batch = Batch(jobs, timeout)
        queue.put(batch)
        return partial(queue.result, batch)

    with ThreadPoolExecutor(count, "isohash") as pool:
        queue = BatchQueue(count, pool.submit)
        try:
            yield from _in_batches(take, submit, 4 * count)
        finally:
            queue.cancel()


def _take_batch(
    graphs: Iterator[Any], prepare: Prepare[Kept], call: Call, most: int
) -> Taken[Kept]:
    jobs, kept, items, restart = [], [], 0, call.restart
    try:
        for g in islice(graphs, most):
            restart()
            job, keep = prepare(g, call)
            jobs.append(job)
            kept.append(keep)
            items += len(job.incidence) + job.incidence.edge_count
            if items >= _MOST_ITEMS:
                break
    except Exception as error:
        return tuple(jobs), kept, error
    return tuple(jobs), kept, None


def _in_batches(take: Take[Kept], submit: Submit, in_flight: int) -> Pieces[Kept]:
    """Batches start small, so that a few hard graphs spread over the workers too."""
    pending: deque[tuple[list[Kept], Callable[[], Outcome]]] = deque()
    taken = 0
    while True:
        jobs, kept, error = take(min(1 + taken // in_flight, _MOST_GRAPHS))
        if jobs:
            pending.append((kept, submit(jobs)))
            taken += len(jobs)
        last = error is not None or not jobs
        while pending and (last or len(pending) >= in_flight):
            yield from _results(*pending.popleft())
        if error is not None:
            raise error
        if last:
            return


def _results(kept: list[Kept], outcome: Callable[[], Outcome]) -> Pieces[Kept]:
    forms, error = outcome()
    yield zip(kept, forms, strict=False)
    if error is not None:
        raise error


def _with_bar(stream: Stream[Kept], total: int | None) -> Stream[Kept]:
    from tqdm.auto import tqdm

    with closing(stream), tqdm(stream, total=total, unit=" graphs") as bar:
        yield from bar
