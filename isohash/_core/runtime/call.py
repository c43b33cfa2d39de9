"""A `Run` as Python holds it, from its `timeout` argument to its statistics."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from numbers import Real
from typing import Any, NamedTuple

import cython
from cython import NULL, address
from cython.cimports.cpython.time import monotonic
from cython.cimports.isohash._core.runtime.conversion import as_list
from cython.cimports.isohash._core.runtime.memory import close_arena, open_arena
from cython.cimports.isohash._core.runtime.options import Options
from cython.cimports.isohash._core.runtime.run import (
    Run,
    items_between_polls,
    poll,
    raise_flag,
    start_clock,
    time_out,
    vector,
)
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import charge_stage, enter_stage, is_due
from cython.cimports.isohash._core.runtime.tuning import current_tuning

from isohash._core.runtime.stage_table import STAGES

_NO_OPTIONS = cython.declare(Options, Options())
_STAGE_NUMBERS = cython.declare(dict, {name: number for number, name in enumerate(STAGES)})


class Statistics(NamedTuple):
    classes: int  # negative if the matcher did without them
    coder_depth: int
    candidates: int
    backtracks: int


@cython.cfunc
def _checked_seconds(timeout: Any) -> cython.double:
    if type(timeout) is bool or not isinstance(timeout, (float, int, Real)):
        raise TypeError(f"timeout must be a number of seconds or None, not {timeout!r}")
    seconds: cython.double = float(timeout)
    if not seconds >= 0:
        raise ValueError(f"timeout must be zero or more seconds, not {timeout!r}")
    return seconds


class Call:
    """Owns a `Run`. One thread uses it at a time."""

    if not cython.compiled:  # for type checkers; the .pxd declares it
        run: Run
        options: Options
        watcher: object

    def __cinit__(self) -> None:
        open_arena(address(self.run.arena))

    def __init__(self, timeout: object = None, options: Options | None = None) -> None:
        run = address(self.run)
        self.options = _NO_OPTIONS if options is None else options
        run.tuning, run.workers = current_tuning(), self.options.workers
        run.hash_mask = run.tuning.hash_mask
        run.options = self.options.given | run.tuning.strange_options
        run.seconds = -1 if timeout is None else _checked_seconds(timeout)
        enter_stage(run, Stage.READING)
        start_clock(run)

    def __dealloc__(self) -> None:
        if self.run.tuning != NULL and self.run.tuning.traces:
            charge_stage(address(self.run))
        close_arena(address(self.run.arena))

    def restart(self) -> None:
        """Start the time limit anew."""
        start_clock(address(self.run))

    def fresh(self) -> Any:
        """Another with the same time limit and options."""
        return Call(None if self.run.seconds < 0 else self.run.seconds, self.options)

    def alongside(self) -> Any:
        """Another with the same deadline, for another thread."""
        other: Call = self.fresh()
        other.run.deadline = self.run.deadline
        return other

    def lift_limit(self) -> None:
        """So that the best answer so far can still be put into words."""
        self.run.seconds = -1

    def cancel(self) -> None:
        """From any thread: end the work soon, as if the time were up."""
        raise_flag(address(self.run.cancelled))

    def check(self) -> None:
        """Raise if the time is up. While a crew is at work, any of its threads may ask."""
        run = address(self.run)
        if run.board == NULL:
            poll(run)
        elif run.seconds >= 0 and monotonic() >= run.deadline:
            time_out(run)

    def watch(self, watcher: Any) -> None:
        """A function that gets the share of a count that is done, now and then; or None."""
        self.watcher = watcher
        self.run.watcher = NULL if watcher is None else cython.cast(cython.p_void, watcher)

    def is_due(self, stage: str, by_default: cython.bint = True) -> bool:
        """Whether a stage that Python drives is to run. If so, it is entered."""
        number: cython.int = _STAGE_NUMBERS[stage]
        return bool(is_due(address(self.run), cython.cast(Stage, number), by_default))

    def enter(self, stage: str) -> None:
        """For an essential stage."""
        number: cython.int = _STAGE_NUMBERS[stage]
        enter_stage(address(self.run), cython.cast(Stage, number))

    def paced(self, items: Iterable) -> Iterable:
        """The same items, with a `check` now and then, for loops outside the core."""
        count = items_between_polls(address(self.run))
        if isinstance(items, (list, tuple, range)) and len(items) <= count:
            return items
        return chain.from_iterable(_checked_chunks(self, iter(items), count))

    def statistics(self) -> Statistics:
        run = address(self.run)
        return Statistics(run.classes, run.coder_depth, run.candidates, run.backtracks)

    def tried_pairs(self) -> list[int]:
        """For tests: the matcher's pairs of vertices, flat. The first call starts the record."""
        if self.run.tried == NULL:
            self.run.tried = vector(address(self.run))
        return as_list(self.run.tried.items, self.run.tried.length)

    def work(self) -> int:
        """The elementary steps taken so far."""
        return self.run.work


def _checked_chunks(call: Call, items: Iterator, count: int) -> Iterator[list]:
    while chunk := list(islice(items, count)):
        yield chunk
        call.check()
