"""Shares the roots of a count among threads, and shows the progress."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import pairwise
from typing import Any

from isohash._core.graph.incidence import Incidence
from isohash._core.motifs.entry import Counter
from isohash._core.runtime.call import Call
from isohash.graph.workers import worker_count

Orbits = tuple[bytes, int] | None  # the arguments of `Counter.credit_orbits`
_STRETCHES = 1000


def count_in_shares(
    call: Call, incidence: Incidence, size: int, orbits: Orbits, workers: Any, progress: bool
) -> list[Counter]:
    """A counter for each worker, once all have finished."""
    n = len(incidence)
    if workers is None and not progress:
        counter = _counter(call, incidence, size, orbits)
        counter.count(0, n)
        return [counter]
    calls = [call.alongside() for _ in range(min(worker_count(workers), n or 1))]
    counters = [_counter(own, incidence, size, orbits) for own in calls]
    # The first roots are hubs, and have by far the most to count.
    cuts = sorted({n * i * i // _STRETCHES**2 for i in range(_STRETCHES + 1)})
    with ExitStack() as stack:
        advance: Callable[[int], Any] = id
        if progress:
            from tqdm.auto import tqdm

            advance = stack.enter_context(tqdm(total=n, unit=" nodes", desc=f"size {size}")).update
        _on_threads(calls, counters, iter(list(pairwise(cuts))), advance)
    return counters


def _counter(call: Call, incidence: Incidence, size: int, orbits: Orbits) -> Counter:
    counter = Counter(call, incidence, size)
    if orbits is not None:
        counter.credit_orbits(*orbits)
    return counter


def _on_threads(
    calls: list[Call],
    counters: list[Counter],
    stretches: Iterator[tuple[int, int]],
    advance: Callable[[int], Any],
) -> None:
    """The calling thread is one of them, so that Ctrl-C acts."""
    from concurrent.futures import ThreadPoolExecutor

    def work(counter: Counter) -> None:
        for begin, end in stretches:
            counter.count(begin, end)
            advance(end - begin)

    with ThreadPoolExecutor(len(counters), "isohash") as pool:
        try:
            others = [pool.submit(work, counter) for counter in counters[1:]]
            work(counters[0])
            for other in others:
                other.result()
        except BaseException:
            for call in calls:
                call.cancel()
            raise
