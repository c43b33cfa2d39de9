"""One reading of attribute values for every format, whether it has types or only text."""

import re
from collections.abc import Collection, Iterable
from itertools import chain
from math import inf, isfinite, nan
from typing import Any

from isohash._core.graph.label_keys import DEEPEST_LABEL, label_key
from isohash._core.graph.plain_numbers import plain_numbers
from isohash.formats.base.folding import folded, folded_within
from isohash.formats.base.source import Source

# No leading zeros: 007 is a code, not a number.
_NUMBER = re.compile(
    r"[+-]?((0|[1-9]\d{0,299})(?P<dot>\.\d*)?|(?P<bare>\.\d+))(?P<power>[eE][+-]?\d+)?", re.ASCII
)
_TRUTHS = {"true": True, "false": False}
_NOT_FINITE = dict.fromkeys(("nan", "NaN", "NAN"), nan) | {
    sign + word: -inf if sign == "-" else inf
    for sign in ("", "+", "-")
    for word in ("inf", "Inf", "INF", "infinity", "Infinity")
}
KEY = "\0key"  # among an edge's attributes, until the graph is built: its key in a multigraph
_GROUPED = re.compile(r"[+-]?\d+[,.' ][\d,.' ]+")
_FLAT = int, float, bool


def value_of(text: str) -> Any:
    """The number or truth value that the text spells, or else the text."""
    number = _NUMBER.fullmatch(text)
    if number is None:
        return _TRUTHS.get(text[:6].lower(), _NOT_FINITE.get(text, text))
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
    columns, untidy, dicts = Columns(source), [], list(filter(None, items))
    kinds = set(map(type, chain.from_iterable(map(dict.values, dicts))))
    if kinds.issubset(_FLAT) and all(map(str.isascii, set().union(*dicts))):
        return
    for data in dicts:
        for name, value in data.items():
            if type(value) not in _FLAT and name is not KEY:
                column = columns[name]
                data[name] = value = column[value] if type(value) is str else column.nested(value)
                if value == "":
                    untidy.append((data, name))
            if not name.isascii() and folded(name) != name:
                untidy.append((data, name))
    for data, name in untidy:
        if (value := data.pop(name, "")) != "":
            data[name if folded(name) in data else folded(name)] = value


class Column(dict[str, Any]):
    """One attribute's values by their text. It warns once if two texts have one value."""

    def __init__(self, name: Any, source: Source) -> None:
        self.name, self.source, self.warned = name, source, False
        self.spellings: dict[Any, str] = {}

    def __missing__(self, given: str) -> Any:
        value = self[given] = value_of(text := folded(given).strip())
        other = text if isinstance(value, str) else self.spellings.setdefault(value, text)
        if other.removesuffix(".0") != text.removesuffix(".0") and not self.warned:
            self.warned = True
            both = " and ".join(sorted([other, text]))
            self.source.warn(f"the values {both} of {self.name!r} count as equal")
        return value

    def nested(self, value: Any) -> Any:
        try:
            label_key(value, 3)
        except ValueError:
            message = f"a value of {self.name!r} is nested too deep"
            raise self.source.error(f"{message}; the limit is {DEEPEST_LABEL - 3}") from None
        return folded_within(value)


class Columns(dict[Any, Column]):
    def __init__(self, source: Source) -> None:
        self.source = source

    def __missing__(self, name: Any) -> Column:
        return self.setdefault(name, Column(name, self.source))


def whole_number(name: str) -> int | None:
    """numpy and pandas write whole numbers as 1.0e+00 or 1.0. A code such as 1E5 is none."""
    if name.isascii() and name.isdigit() and name[0] != "0" and len(name) < 100:
        return int(name)
    value = None if name[:1].isalpha() else value_of(name)
    if isinstance(value, float) and re.search(r"\.|[eE][+-]", name) and abs(value) < 2**53:
        return int(value) if value.is_integer() else None
    return value if type(value) is int and name == str(value) else None


def numbers_by_name(names: Collection[Any]) -> dict[Any, int] | None:
    """If all the names spell integers, and no two the same."""
    texts = list(map(str, names))
    numbers: Any = plain_numbers(texts, whole=True) or map(whole_number, texts)
    number: dict[Any, Any] = dict(zip(names, numbers, strict=True))
    return number if len({*number.values()} - {None}) == len(number) else None


def key_of(text: str) -> int | str:
    """An edge's key, from a format that has only text."""
    return int(text) if is_count(text) and text == str(int(text)) else folded(text)


def is_count(word: str) -> bool:
    return word.isascii() and word.isdigit() and len(word) < 100


def count_of(word: str) -> int:
    if not is_count(word):
        raise ValueError(f"{word[:40]!r} is no whole number")
    return int(word)
