"""The exception that the core raises."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any


class SearchTimeout(TimeoutError):
    """A call used up its `timeout` before it had an answer."""

    __module__ = "isohash"
    _make_best: Callable[[], Any]

    @cached_property
    def best(self) -> Any:
        """From `best_subgraph` and the searches for differences: the best result so far, if any.

        It is worked out on first use, which takes seconds on a million nodes.
        """
        best = self._make_best() if "_make_best" in vars(self) else None
        vars(self).pop("_make_best", None)
        return best

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, {"best": self.best} | vars(self)


@contextmanager
def best_on_timeout(call: Any, result: Callable[[], Any]) -> Iterator[None]:
    """A time-out within it gets `result` as its `best`, which then runs without the limit."""
    try:
        yield
    except SearchTimeout as error:
        call.lift_limit()
        error._make_best = result
        raise


class OverBudget(Exception):
    """An optional search has used up its allowance, or a crew is dismissed. No user sees it."""
