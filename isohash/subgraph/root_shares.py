"""Shares the roots of a count among threads, and shows the progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from typing import Any, TypeVar

from isohash._core.runtime.call import Call
from isohash._core.runtime.threads import run_together

Share = TypeVar("Share", bound=Any)  # it has a method `count(begin, end)`
Advance = Callable[[float], Any] | None  # it gets the part of the whole count that is newly done

_STRETCHES = 300
_WORK_ALONE = 200_000  # steps; less does not repay the start of threads
_BAR = "{l_bar}{bar}| [{elapsed}<{remaining}]"


@contextmanager
def progress_bar(is_shown: bool) -> Iterator[Advance]:
    if not is_shown:
        yield None
        return
    from tqdm.auto import tqdm

    with tqdm(total=1.0, desc="counting", bar_format=_BAR) as bar:

        def advance(part: float) -> None:
            bar.update(min(part, 1 - bar.n))

        yield advance
        advance(1)


class RootShares:
    """For a count that goes through the roots `passes` times. The first roots have most to do."""

    def __init__(self, call: Call, root_count: int, advance: Advance, passes: int = 1) -> None:
        self.call, self.root_count, self.advance, self.passes = call, root_count, advance, passes

    def run(self, start: Callable[[Call], Share]) -> list[Share]:
        """One pass. It returns what `start` made for each worker, once all have finished."""
        n, workers = self.root_count, self.call.options.workers
        shares = [start(first := self.call.alongside())]
        if workers == 1 and self.advance is None:
            shares[0].count(0, n)
            return shares
        steps = min(n, _STRETCHES) or 1
        cuts = sorted({n * i**3 // steps**3 for i in range(steps + 1)})
        stretches = iter(list(pairwise(cuts)))

        def work(share: Share, is_enough: Callable[[], bool] = bool) -> bool:
            for begin, end in stretches:
                share.count(begin, end)
                if self.advance is not None:
                    self.advance(1 / (len(cuts) - 1) / self.passes)
                if is_enough():
                    return True
            return False

        def needs_help() -> bool:
            return workers > 1 and self.call.is_due("work_sharing", first.work() > _WORK_ALONE)

        if work(shares[0], needs_help):
            calls = [first, *(self.call.alongside() for _ in range(workers - 1))]
            shares += map(start, calls[1:])
            run_together([partial(work, s) for s in shares], lambda: [c.cancel() for c in calls])
        return shares


@contextmanager
def watched(call: Call, advance: Advance) -> Iterator[None]:
    """Within it, the call's searches report their progress."""
    shown = 0.0

    def show(share: float) -> None:
        nonlocal shown
        if advance is not None:
            advance(share - shown)
        shown = share

    call.watch(advance and show)
    try:
        yield
    finally:
        call.watch(None)
