"""Numbers labels in order of first appearance. The numbers never reach a stored hash."""

from collections.abc import Iterable
from typing import Any

import cython
from cython import cast
from cython.cimports.isohash._core.graph.incidence import check_size
from cython.cimports.isohash._core.graph.numbering import RECENT
from cython.cimports.isohash._core.runtime.types import Index
from cython.cimports.libc.math import NAN

from isohash._core.graph.compared import Compared, Unsure
from isohash._core.graph.label_keys import label_key, lacks_hash

_ABSENT = cython.declare(object, object())


@cython.cfunc
@cython.inline
def _is_plain(value: object) -> cython.bint:
    """Whether the value is its own key, and its `==` is label equality."""
    kind = type(value)
    if kind is float:
        return cast(cython.double, value) == cast(cython.double, value)
    return kind is str or kind is int or kind is bool or kind is bytes or value is None


@cython.cfunc
def _are_plain(values: Any) -> cython.bint:
    for value in cast(tuple, values):
        if not _is_plain(value):
            return False
    return True


class Numbering:
    """`label` is an attribute's name, a list of names, a function, or a `Compared`."""

    if not cython.compiled:  # for type checkers; the .pxd declares them
        numbers: dict[Any, int]
        keys: list[Any]
        names: Any
        unhashed: list[int] | None
        recent: list[object]
        recent_numbers: list[int]

    def __init__(self, label: Any = None) -> None:
        self.numbers, self.keys = {}, []
        self.recent, self.last_float = [None] * RECENT, NAN
        if type(label) is str:
            self.name, self.unseen = label, [True]
        elif type(label) is Compared:
            self.names, self.defaults, self.unseen = label[0], label[1], []
            if len(self.names) == 1:
                self.name, self.names = self.names[0], None
        elif callable(label):
            self.function, self.unseen = label, []
        elif isinstance(label, (list, tuple)):
            self.names = tuple(label)
            self.unseen = [True] * len(self.names)
        else:
            self.name, self.unseen = label, [True]

    def of_key(self, key: object) -> Index:
        number = self.numbers.get(key)
        if number is None:
            number = self.numbers[key] = self.of_new_key(key)
        return number

    def of_new_key(self, key: object) -> Index:
        """The dict found no equal key, but it cannot tell for those that lack a hash."""
        count: Index = len(self.keys)
        plain: cython.bint = _is_plain(key) or (type(key) is tuple and _are_plain(key))
        hashed: cython.bint = plain or not lacks_hash(key)
        if not hashed or self.unhashed is not None:
            for number in (self.unhashed or ()) if hashed else range(count):
                if (self.keys[number] == key) if hashed else (key == self.keys[number]):
                    return number
        if not hashed:
            self.unhashed = self.unhashed or []
            self.unhashed.append(count)
        check_size(0, count + 1)
        self.keys.append(key)
        return count

    def of_value(self, value: object) -> Index:
        kind = type(value)
        if kind is str or kind is int:
            slot = (cast(cython.size_t, cast(cython.p_void, value)) >> 4) % RECENT
            if self.recent[slot] is not value:
                self.recent_numbers[slot] = self.of_key(value)
                self.recent[slot] = value
            return self.recent_numbers[slot]
        if kind is not float:
            plain: cython.bint = _is_plain(value) or (kind is tuple and _are_plain(value))
            return self.of_key(value if plain else label_key(value))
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
        if self.defaults is not None:
            value = self.defaults[i] if value is _ABSENT else value
            if not _is_plain(value):
                raise Unsure
            return value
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

    def has_seen_all(self) -> cython.bint:
        return self.has_read and True not in self.unseen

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
