"""The attributes that a predicate does nothing with but compare, which can serve as labels."""

from typing import Any, NamedTuple

REQUIRED = object()  # the default of an attribute that is read by subscript


class Compared(NamedTuple):
    names: tuple[Any, ...]
    defaults: tuple[Any, ...]


class NotPlainEquality(Exception):
    """An attribute is missing, or its `==` may not be label equality. The predicate must tell."""
