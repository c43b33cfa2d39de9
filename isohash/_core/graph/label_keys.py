"""Turns a label into a hashable key, so that keys are equal exactly when labels are."""

from collections.abc import Mapping, Set
from fractions import Fraction
from functools import lru_cache
from math import inf
from numbers import Number
from typing import Any

from isohash._core.graph.label_tags import Tag, tag_of
from isohash._core.graph.time_keys import time_key

DEEPEST_LABEL = 50
_BY_VALUE = (str, bytes, bytearray, tuple, list, Mapping, Set, Number)
# Packages whose `==` is known to mean the value of the number, string, container or array.
_KNOWN_EQUALITY = frozenset(
    ["builtins", "collections", "array", "fractions", "decimal", "numpy", "pandas", "torch"]
) | {"sympy", "gmpy2", "mpmath", "frozendict", "immutabledict", "immutables", "pyrsistent"}
_RDF_TERMS = ("URIRef", "BNode", "Literal", "Variable")


class Opaque:
    """A label that only its own `==` can compare. Those without a hash all collide."""

    hash: int | None = None

    def __init__(self, value: Any, hash: int | None = None) -> None:
        self.value, self.hash = value, hash

    def __hash__(self) -> int:
        return self.hash or 0

    def __eq__(self, key: object) -> bool:
        other = label_value(key)
        if self.value is other:
            return True
        try:
            return _are_equal(self.value, other)
        except (AttributeError, TypeError):
            if type(other) is type(self.value):
                raise
            return False  # many an `==` expects its own class on the other side


def _are_equal(a: Any, b: Any) -> bool:
    if not hasattr(a, "tolist"):
        return bool(a == b)
    if getattr(a, "shape", ()) != getattr(b, "shape", ()):
        return False
    result = a == b
    return bool(result.all() if hasattr(result, "all") else result)


def lacks_hash(key: Any) -> bool:
    """Whether the key may equal one with another hash."""
    if type(key) is Opaque:
        return key.hash is None
    return type(key) is tuple and any(map(lacks_hash, key))


def _defining_package(kind: type, method: str) -> str:
    owner = next((base for base in kind.__mro__ if method in vars(base)), object)
    return str(owner.__module__).partition(".")[0]


@lru_cache(maxsize=256)
def _has_own_equality(kind: type) -> bool:
    """Whether a type looks like a plain value, but may compare in another way."""
    array = hasattr(kind, "tolist")
    if not array and not issubclass(kind, _BY_VALUE):
        return False
    if hasattr(kind, "__dlpack__") and _defining_package(kind, "__dlpack__") != "numpy":
        return False  # a tensor, of whatever library
    methods = ("__eq__", "__array_ufunc__") if array else ("__eq__",)
    return not _KNOWN_EQUALITY.issuperset(_defining_package(kind, name) for name in methods)


def label_key(value: Any, depth: int = 0) -> Any:
    kind: Any = type(value)
    if kind is str or kind is int or kind is bool or value is None:
        return value
    if kind is float:
        return value if value == value else Tag.NAN
    if depth >= DEEPEST_LABEL:
        raise ValueError(f"a label is nested more than {DEEPEST_LABEL} deep, or contains itself")
    if kind is not tuple and _has_own_equality(kind):
        return _own_key(value)
    return key_by_value(value, depth + 1)


def _own_key(value: Any) -> Any:
    kind = type(value)
    if kind.__module__ == "rdflib.term" and kind.__name__ in _RDF_TERMS:
        language, datatype = getattr(value, "language", None), getattr(value, "datatype", None)
        details = language.lower() if language else None, datatype and str(datatype)
        return Tag.RDF, kind.__name__, str(value), *details
    if hasattr(kind, "tolist"):
        return Opaque(value)  # a quantity's hash may round in another way than its `==`
    if isinstance(value, Number) and not value == value:  # noqa: SIM201
        return Tag.NAN
    try:
        return Opaque(value, hash(value))
    except TypeError:
        return Opaque(value)


def key_by_value(value: Any, depth: int = 0) -> Any:
    """The key of a value's content, whatever `==` its type defines."""
    if isinstance(value, tuple):
        return tuple([label_key(item, depth) for item in value])
    if isinstance(value, list):
        return (Tag.LIST, *[label_key(item, depth) for item in value])
    if isinstance(value, Mapping):
        pairs = [(label_key(key, depth), label_key(item, depth)) for key, item in value.items()]
        return Tag.DICT, frozenset(pairs)
    if isinstance(value, Set):
        return frozenset([label_key(item, depth) for item in value])
    if isinstance(value, (bytearray, memoryview)):
        return bytes(value)
    if hasattr(value, "tolist") and not isinstance(value, type):
        return _array_key(value, depth)
    return _scalar_key(value)


def _array_key(value: Any, depth: int) -> Any:
    if getattr(getattr(value, "dtype", None), "kind", None) in ("m", "M"):
        # numpy would turn fine-grained times into plain integers.
        if value.ndim:
            return label_key(list(value), depth)
        return time_key(value[()]) if value == value else Tag.NAN
    plain = value.tolist()
    if type(plain) is not type(value):
        return label_key(plain, depth)
    if hasattr(value, "as_integer_ratio"):  # numpy's longdouble
        return Fraction(*value.as_integer_ratio()) if abs(value) < inf else label_key(float(value))
    return _scalar_key(value)


def _scalar_key(value: Any) -> Any:
    for base in (str, bytes, int, float):
        if isinstance(value, base) and type(value).__hash__ is not base.__hash__:
            return label_key(base.__getnewargs__(value)[0])  # type: ignore[arg-type]
    try:
        hash(value)
    except TypeError:
        return Opaque(value)
    return Tag.NAN if isinstance(value, Number) and value != value else value


def label_value(key: Any) -> Any:
    """A label that has this key."""
    if key is Tag.NAN:
        return float("nan")
    if type(key) is Opaque:
        return key.value
    if type(key) is frozenset:
        return frozenset([label_value(item) for item in key])
    return _tuple_value(key) if type(key) is tuple else key


def _tuple_value(key: tuple[Any, ...]) -> Any:
    tag = tag_of(key)
    if tag is Tag.TIME:
        from numpy import array

        return array(key[3]).astype(f"{key[1]}8[{key[2]}]")[()]
    if tag is Tag.RDF:
        from rdflib import term

        if key[1] == "Literal":
            return term.Literal(key[2], key[3], key[4], normalize=False)
        return getattr(term, _RDF_TERMS[_RDF_TERMS.index(key[1])])(key[2])
    if tag is Tag.LIST:
        return [label_value(item) for item in key[1:]]
    if tag is Tag.DICT:
        return {label_value(name): label_value(item) for name, item in key[1]}
    return tuple([label_value(item) for item in key])
