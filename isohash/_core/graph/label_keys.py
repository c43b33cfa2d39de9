"""Turns a label into a hashable key, so that keys are equal exactly when labels are."""

from collections.abc import Mapping, Set
from contextlib import suppress
from datetime import datetime, timedelta
from enum import Enum
from fractions import Fraction
from math import inf
from numbers import Number
from typing import Any

DEEPEST_LABEL = 50
_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1}
_FRACTIONS = {"ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15, "as": 10**18}
# numpy's units of time in seconds, longest first.
_UNITS = {
    unit: Fraction(_SECONDS.get(unit, 1), _FRACTIONS.get(unit, 1))
    for unit in [*_SECONDS, *_FRACTIONS]
}


class Tag(Enum):
    """Stands for NaN, or opens the tuple that stands for a list, a dict or a numpy time."""

    NAN = "nan"
    LIST = "list"
    DICT = "dict"
    TIME = "time"


class Unhashable:
    """Any other unhashable label. These all collide, so that `==` alone decides."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __hash__(self) -> int:
        return 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unhashable) and bool(self.value == other.value)


def label_key(value: Any, depth: int = 0) -> Any:
    kind = type(value)
    if kind is str or kind is int or kind is bool or value is None:
        return value
    if kind is float:
        return value if value == value else Tag.NAN
    if depth >= DEEPEST_LABEL:
        raise ValueError(f"a label is nested more than {DEEPEST_LABEL} deep, or contains itself")
    if isinstance(value, tuple):
        return tuple([label_key(item, depth + 1) for item in value])
    if isinstance(value, list):
        return (Tag.LIST, *[label_key(item, depth + 1) for item in value])
    return _rare_key(value, depth + 1)


def _rare_key(value: Any, depth: int) -> Any:
    if isinstance(value, Mapping):
        pairs = [(label_key(key, depth), label_key(item, depth)) for key, item in value.items()]
        return Tag.DICT, frozenset(pairs)
    if isinstance(value, Set):
        return frozenset([label_key(item, depth) for item in value])
    if isinstance(value, (bytearray, memoryview)):
        return bytes(value)
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        # numpy would turn fine-grained times into plain integers.
        if value.ndim:
            return label_key(list(value), depth)
        return _time_key(value[()]) if value == value else Tag.NAN
    if hasattr(value, "tolist") and not isinstance(value, type):
        plain = value.tolist()
        if type(plain) is not type(value):
            return label_key(plain, depth)
        if hasattr(value, "as_integer_ratio"):  # numpy's longdouble
            return (
                Fraction(*value.as_integer_ratio()) if abs(value) < inf else label_key(float(value))
            )
    try:
        hash(value)
    except TypeError:
        return Unhashable(value)
    return Tag.NAN if isinstance(value, Number) and value != value else value


def _time_key(value: Any) -> Any:
    """Python's time where one fits. numpy's own hash and equality differ between its versions."""
    from numpy import datetime_data

    kind = value.dtype.kind
    if kind == "M" and datetime_data(value.dtype)[0] not in _UNITS:
        value = value.astype("M8[D]")
    unit, step = datetime_data(value.dtype)
    count = int(value.astype("i8")) * step
    if unit not in _UNITS:
        return (Tag.TIME, kind, "M", 12 * count) if unit == "Y" else (Tag.TIME, kind, unit, count)
    seconds = count * _UNITS[unit]
    if (seconds / _UNITS["us"]).denominator == 1:
        with suppress(OverflowError):
            span = timedelta(microseconds=int(seconds / _UNITS["us"]))
            return span if kind == "m" else datetime(1970, 1, 1) + span
    longest = next(name for name in _UNITS if (seconds / _UNITS[name]).denominator == 1)
    return Tag.TIME, kind, longest, int(seconds / _UNITS[longest])


def label_value(key: Any) -> Any:
    """A label that has this key."""
    if key is Tag.NAN:
        return float("nan")
    if isinstance(key, Unhashable):
        return key.value
    if isinstance(key, frozenset):
        return frozenset([label_value(item) for item in key])
    if not isinstance(key, tuple):
        return key
    if key and key[0] is Tag.TIME:
        from numpy import array

        return array(key[3]).astype(f"{key[1]}8[{key[2]}]")[()]
    if key and key[0] is Tag.LIST:
        return [label_value(item) for item in key[1:]]
    if key and key[0] is Tag.DICT:
        return {label_value(name): label_value(item) for name, item in key[1]}
    return tuple([label_value(item) for item in key])
