"""The label keys of numpy's times."""

from contextlib import suppress
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Any

from isohash._core.graph.label_tags import Tag

_SECONDS = {"W": 604_800, "D": 86_400, "h": 3600, "m": 60, "s": 1}
_FRACTIONS = {"ms": 10**3, "us": 10**6, "ns": 10**9, "ps": 10**12, "fs": 10**15, "as": 10**18}
# numpy's units of time in seconds, longest first.
_UNITS = {
    unit: Fraction(_SECONDS.get(unit, 1), _FRACTIONS.get(unit, 1))
    for unit in [*_SECONDS, *_FRACTIONS]
}


def time_key(value: Any) -> Any:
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
