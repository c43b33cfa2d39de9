"""The values of an attribute that a file declares, with its type."""

import re
from contextlib import suppress
from typing import Any
from xml.etree.ElementTree import Element

from isohash.formats.base.directions import truth_of
from isohash.formats.base.folding import folded
from isohash.formats.base.values import Column, value_of
from isohash.formats.xml.document import Document

REALS = ("float", "double")
_INTEGERS = ("int", "integer", "long", "short", "byte", "biginteger")


class Declared:
    def __init__(self, document: Document, name: str, id: str = "", type: str = "") -> None:
        self.name, self.spare = folded(name), f"{name}:{id}"
        self._document, self._type = document, type.lower()
        self._untyped, self._known = Column(name, document.source), dict[str, Any]()

    def value(self, element: Element, text: str) -> Any:
        """Empty text stays, to be dropped later as in every format."""
        if text not in self._known:
            self._known[text] = self._typed(element, folded(text).strip())
        return self._known[text]

    def _typed(self, element: Element, text: str) -> Any:
        if text and self._type in REALS:
            with suppress(ValueError):
                return float(text)
            raise self._document.error(element, f"{text[:40]!r} is no number")
        if self._type in _INTEGERS and re.fullmatch("[+-]?[0-9]{1,300}", text):
            return int(text)
        if self._type == "boolean" and truth_of(text) is not None:
            return truth_of(text)
        return _of_string(text) if self._type == "string" else self._untyped[text]


def _of_string(text: str) -> Any:
    """A number only in its one plain spelling, so that different strings never become equal."""
    value = value_of(text)
    if isinstance(value, bool):
        return value
    return (
        value
        if str(value) == text and not (isinstance(value, float) and value.is_integer())
        else text
    )
