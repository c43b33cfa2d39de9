"""The exception that the core raises."""

from typing import Any


class SearchTimeout(TimeoutError):
    """A call used up its `timeout` before it had an answer."""

    __module__ = "isohash"

    best: Any = None
    """From `diff`, `edit_distance` and `common_subgraph`: the best result so far, if any."""


class OverBudget(Exception):
    """An optional search has used up its allowance. It never reaches the user."""
