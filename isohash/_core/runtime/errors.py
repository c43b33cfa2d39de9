"""The exception that the core raises."""


class SearchTimeout(TimeoutError):
    """A call used up its `timeout` before it had an answer."""

    __module__ = "isohash"
