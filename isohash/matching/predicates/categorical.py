"""Recognises networkx's categorical helpers, so that their attributes can serve as labels."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from types import CodeType, FunctionType
from typing import Any

_PLAIN_TYPES = frozenset([str, int, bool, float, bytes, type(None)])


class Unsure(Exception):
    """A value's `==` may differ from label equality, so the helper itself must be asked."""


@cache
def _codes(helper_name: str) -> set[CodeType]:
    from networkx.algorithms import isomorphism

    helper = getattr(isomorphism, helper_name)
    return {helper("a", None).__code__, helper(["a"], [None]).__code__}


def _plain(value: Any) -> Any:
    if type(value) not in _PLAIN_TYPES or value != value:
        raise Unsure
    return value


def _reader(predicate: object, helper_name: str) -> Callable[[Any], Any] | None:
    if type(predicate) is not FunctionType or predicate.__closure__ is None:
        return None
    if predicate.__code__ not in _codes(helper_name):
        return None
    cells = [cell.cell_contents for cell in predicate.__closure__]
    closure = dict(zip(predicate.__code__.co_freevars, cells, strict=True))
    if closure.keys() == {"attr", "default"}:
        name, default = closure["attr"], closure["default"]
        return lambda data: _plain(data.get(name, default))
    if closure.keys() == {"attrs"}:
        return lambda data: tuple([_plain(data.get(*entry)) for entry in closure["attrs"]])
    return None


def label_function(predicate: object) -> Callable[[Any], Any] | None:
    """The label that a categorical node or edge helper compares; the two share their code."""
    return _reader(predicate, "categorical_node_match")


def bundle_function(predicate: object) -> Callable[[Any], Any] | None:
    """The set that a categorical multiedge helper compares."""
    read = _reader(predicate, "categorical_multiedge_match")
    return read and (lambda bundle: frozenset(map(read, bundle.values())))
