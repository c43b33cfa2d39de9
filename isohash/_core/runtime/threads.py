"""Runs a few pieces of work at once."""

from collections.abc import Callable, Sequence
from threading import RLock, Thread
from typing import Any

from isohash._core.runtime.errors import OverBudget


def run_together(works: Sequence[Callable[[], Any]], stop: Callable[[], Any]) -> None:
    """The calling thread takes the first, so that Ctrl-C acts. No work outlives the call.

    After an error, `stop` must make the others end soon. The first error is raised.
    """
    errors: list[BaseException] = []

    def guarded(work: Callable[[], Any]) -> None:
        try:
            work()
        except OverBudget:
            stop()
        except BaseException as error:
            errors.append(error)
            stop()

    # Ctrl-C within `start` or `join` hides a live thread from `is_alive`. So a thread works only
    # while it holds its permit, and the caller takes all permits for good before it leaves.
    permits, taken = [RLock() for _ in works[1:]], list[bool]()

    def help_with(work: Callable[[], Any], permit: Any) -> None:
        if permit.acquire(blocking=False):
            try:
                guarded(work)
            finally:
                permit.release()

    threads = [
        Thread(target=help_with, args=arguments, name="isohash")
        for arguments in zip(works[1:], permits, strict=True)
    ]

    def lead() -> None:
        for thread in threads:
            thread.start()
        works[0]()

    def wait() -> None:
        for thread in threads:
            while thread.is_alive():
                thread.join(0.05)  # a signal that comes just before a wait does not end it
        taken[:] = [permit.acquire() for permit in permits]

    try:
        guarded(lead)
        while len(taken) < len(permits):
            guarded(wait)
    except BaseException:  # Ctrl-C between the guarded steps
        stop()
        wait()
        raise
    if errors:
        del errors[1:]
        raise errors.pop()
