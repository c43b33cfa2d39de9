"""Numbers labels in order of first appearance. The numbers never reach a stored hash."""

from collections.abc import Iterable
from typing import Any

import cython
from cython import cast
from cython.cimports.isohash._core.graph.incidence import check_size
from cython.cimports.isohash._core.runtime.types import Index
from cython.cimports.libc.math import NAN

from isohash._core.graph.label_keys import label_key

_ABSENT = cython.declare(object, object())


class Numbering:
    """`label` is an attribute's name, a list of names, or a function of the attribute dict."""

    if not cython.compiled:  # for type checkers; the .pxd declares them
        numbers: dict[Any, int]
        keys: list[Any]
        recent: list[object]
        recent_numbers: list[int]

    def __init__(self, label: Any = None) -> None:
        self.numbers, self.keys = {}, []
        self.recent, self.last_float = [None] * 16, NAN
        if callable(label):
            self.function, self.unseen = label, []
        elif isinstance(label, (list, tuple)):
            self.names = tuple(label)
            self.unseen = [True] * len(self.names)
        else:
            self.name, self.unseen = label, [True]

    def of_key(self, key: object) -> Index:
        number = self.numbers.get(key)
        if number is None:
            check_size(0, len(self.keys) + 1)
            number = self.numbers[key] = len(self.keys)
            self.keys.append(key)
        return number

    def of_value(self, value: object) -> Index:
        kind = type(value)
        if kind is str or kind is int:
            slot = (cast(cython.size_t, cast(cython.p_void, value)) >> 4) % 13
            if self.recent[slot] is not value:
                self.recent_numbers[slot] = self.of_key(value)
                self.recent[slot] = value
            return self.recent_numbers[slot]
        if kind is not float:
            return self.of_key(label_key(value))
        number: cython.double = value
        if number != self.last_float:
            self.last_float_number = self.of_key(value if number == number else label_key(value))
            self.last_float = number
        return self.last_float_number

    def attribute(self, attributes: Any, name: object, i: cython.Py_ssize_t) -> object:
        if type(attributes) is dict:
            value = cast(dict, attributes).get(name, _ABSENT)
        else:
            value = attributes.get(name, _ABSENT)
        if value is _ABSENT:
            return None
        self.unseen[i] = False
        return value

    def of_attributes(self, attributes: object) -> Index:
        self.has_read = True
        if self.function is not None:
            return self.of_value(self.function(attributes))
        if self.names is None:
            return self.of_value(self.attribute(attributes, self.name, 0))
        values = [self.attribute(attributes, self.names[i], i) for i in range(len(self.names))]
        return self.of_value(tuple(values))

    def number_values(self, values: Iterable[object]) -> list[int]:
        return [self.of_value(value) for value in values]

    def number_keys(self, keys: Iterable[object]) -> list[int]:
        return [self.of_key(key) for key in keys]

    def missing_names(self) -> list[object]:
        """The names that none of the dicts read since the last call had, if any were read."""
        missing = []
        for i in range(len(self.unseen)):
            if self.has_read and self.unseen[i]:
                missing.append(self.name if self.names is None else self.names[i])
            self.unseen[i] = True
        self.has_read = False
        return missing
