"""One reading of attribute values for every format, whether it has types or only text."""

import re
from collections.abc import Iterable
from math import isfinite
from typing import Any

from isohash._core.graph.label_keys import DEEPEST_LABEL, label_key
from isohash.formats.base.source import Source

# No leading zeros: 007 is a code, not a number.
_NUMBER = re.compile(
    r"[+-]?((0|[1-9]\d{0,299})(?P<dot>\.\d*)?|(?P<bare>\.\d+))(?P<power>[eE][+-]?\d+)?", re.ASCII
)
_TRUTHS = {"true": True, "false": False}
_GROUPED = re.compile(r"[+-]?\d+[,.' ][\d,.' ]+")
_FLAT = int, float, bool


def value_of(text: str) -> Any:
    """The number or truth value that the text spells, or else the text."""
    number = _NUMBER.fullmatch(text)
    if number is None:
        return _TRUTHS.get(text[:6].lower(), text)
    if not any(number.group("dot", "bare", "power")):
        return int(text)
    return real if isfinite(real := float(text)) else text


def without_grouping(cell: str, decimal_comma: bool) -> str | None:
    """Respell a spreadsheet's 1,250.5 or 1.250,5 as 1250.5. None if it could mean two numbers."""
    plain = not decimal_comma and cell.lstrip("-").replace(".", "", 1).isdigit()
    if plain or not _GROUPED.fullmatch(cell):
        return cell
    if re.fullmatch(r"[12]?\d?\d(\.[12]\d\d){3}", cell):
        return cell  # an IP address
    readings = set()
    for marks, point in ((", '", "."), (". '", ",")):
        if re.fullmatch(
            rf"[+-]?([1-9]\d?\d?([{marks}])\d{{3}}(\2\d{{3}})*|\d+)([{point}]\d+)?", cell
        ):
            readings.add(re.sub(f"[{marks}]", "", cell).replace(",", "."))
    if len(readings) < 2:
        return readings.pop() if readings else cell
    return cell.replace(",", ".") if decimal_comma == ("," in cell) else None


def settle_values(items: Iterable[dict[Any, Any]], source: Source) -> None:
    """Change attribute dicts in place: text becomes its value, and empty text goes."""
    columns: dict[Any, _Column] = {}
    for data in filter(None, items):
        for name, text in list(data.items()):
            if not isinstance(text, str):
                if type(text) not in _FLAT:
                    _check_depth(name, text, source)
            elif text := text.strip():
                if name not in columns:
                    columns[name] = _Column(name, source)
                data[name] = columns[name][text]
            else:
                del data[name]


class _Column(dict[str, Any]):
    """One attribute's values by their text. It warns once if two texts have one value."""

    def __init__(self, name: Any, source: Source) -> None:
        self.name, self.source, self.warned = name, source, False
        self.spellings: dict[Any, str] = {}

    def __missing__(self, text: str) -> Any:
        value = self[text] = value_of(text)
        other = text if isinstance(value, str) else self.spellings.setdefault(value, text)
        if other.removesuffix(".0") != text.removesuffix(".0") and not self.warned:
            self.warned = True
            self.source.warn(f"the values {other} and {text} of {self.name!r} count as equal")
        return value


def _check_depth(name: Any, value: Any, source: Source) -> None:
    try:
        label_key(value, 3)
    except ValueError:
        message = f"a value of {name!r} is nested too deep; the limit is {DEEPEST_LABEL - 3}"
        raise source.error(message) from None


def whole_number(name: str) -> int | None:
    """numpy and pandas write whole numbers as 1.0e+00 or 1.0. A code such as 1E5 is none."""
    if name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 100:
        return int(name)
    value = value_of(name)
    if isinstance(value, float) and re.search(r"\.|[eE][+-]", name) and abs(value) < 2**53:
        return int(value) if value.is_integer() else None
    return value if type(value) is int and name == str(value) else None


def count_of(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 100):
        raise ValueError(f"{word[:40]!r} is no whole number")
    return int(word)
