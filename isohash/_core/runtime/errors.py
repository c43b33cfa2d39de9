"""The exception that the core raises."""


class SearchTimeout(TimeoutError):
    """A call used up its `timeout` before it had an answer."""

    __module__ = "isohash"


class OverBudget(Exception):
    """An optional search has used up its allowance. It never reaches the user."""
