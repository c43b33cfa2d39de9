"""Runs a few pieces of work at once."""

from collections.abc import Callable, Sequence
from threading import Thread
from typing import Any

from isohash._core.runtime.errors import OverBudget


def run_together(works: Sequence[Callable[[], Any]], stop: Callable[[], Any]) -> None:
    """The calling thread takes the first, so that Ctrl-C acts. No thread outlives the call.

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

    threads = [Thread(target=guarded, args=[work], name="isohash") for work in works[1:]]

    def lead() -> None:
        for thread in threads:
            thread.start()
        works[0]()

    guarded(lead)
    for thread in threads:
        while thread.is_alive():
            guarded(thread.join)
    if errors:
        del errors[1:]
        raise errors.pop()
