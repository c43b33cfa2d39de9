"""Label keys by content alone, for `graph_hash`, which may collide but may never change.

A label with its own `==` counts as its plain string, number or container. That is sound unless the
`==` holds between different contents.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import inf, nextafter
from typing import Any
from unicodedata import normalize

from isohash._core.graph.label_keys import Opaque, key_by_value, label_key
from isohash._core.graph.label_tags import Tag, tag_of

_BASES = (str, bytes, int, float, complex, tuple, frozenset, list, set, dict, bytearray)
_MOST_PROBED_ITEMS = 8


def content_key(key: Any, doubtful: set[str]) -> Any:
    """The key, with each opaque part that seems safe to open replaced by its content.

    `doubtful` gets the names of the types for which that is not sure.
    """
    if type(key) is Opaque:
        return _opened(key, doubtful)
    if type(key) is frozenset:
        return frozenset([content_key(item, doubtful) for item in key])
    if type(key) is not tuple:
        return key
    return key[2] if tag_of(key) is Tag.RDF else tuple([content_key(x, doubtful) for x in key])


def _opened(key: Opaque, doubtful: set[str]) -> Any:
    value = key.value
    if hasattr(value, "tolist"):
        return key  # 1 km equals 1000 m
    base = next((base for base in _BASES if isinstance(value, base)), None)
    if base is None:
        content = key_by_value(value)
    else:
        plain = _plain(value, base)
        with suppress(TypeError):
            if key.hash == hash(plain):  # what equals it has its hash, and so its content
                return content_key(label_key(plain), doubtful)
        content = key if _ignores_content(value, base, plain) else label_key(plain)
    if type(content) is Opaque:
        return key
    doubtful.add(type(value).__name__)
    return content_key(content, doubtful)


def _plain(value: Any, base: Any) -> Any:
    return base.__getnewargs__(value)[0] if base in (str, bytes, int, float) else base(value)


def _ignores_content(value: Any, base: Any, plain: Any) -> bool:
    """Whether the value is seen to equal one of its class with another content."""
    for content in _neighbours(plain):
        with suppress(Exception):
            if content != plain and _with_content(value, base, content) == value:
                return True
    return False


def _with_content(value: Any, base: Any, content: Any) -> Any:
    twin = base.__new__(type(value), content)
    if base.__hash__ is None:
        base.__init__(twin, content)
    getattr(twin, "__dict__", {}).update(getattr(value, "__dict__", {}))
    return twin


def _neighbours(plain: Any) -> Iterator[Any]:
    """The contents that a lenient `==` is likely to take for this one."""
    if isinstance(plain, str):
        yield from (plain.swapcase(), normalize("NFD", plain), plain[::-1], "0" + plain)
        yield from (plain + " ", plain + plain[-1:], plain[:-1], plain[1:])
    elif isinstance(plain, (bytes, bytearray)):
        yield from (plain.swapcase(), plain[::-1], plain + b" ", plain + b"\0", plain[:-1])
    elif isinstance(plain, (int, float, complex)):
        yield from (-plain, plain + 1, plain - 1, plain + 720_720 * 10**3 * 2**8)
        if isinstance(plain, float):
            yield from (nextafter(plain, inf), nextafter(plain, -inf))
    elif isinstance(plain, (tuple, list)):
        yield from map(type(plain), _changed_items(list(plain)))
    elif isinstance(plain, dict):
        yield from ({**plain, name: None} for name in [*list(plain)[:_MOST_PROBED_ITEMS], None])
    else:
        yield plain ^ {None}


def _changed_items(items: list[Any]) -> Iterator[list[Any]]:
    yield from (items[::-1], items[1:] + items[:1], items[:-1], items + (items[-1:] or [None]))
    for i, item in enumerate(items[:_MOST_PROBED_ITEMS]):
        others = _neighbours(item) if type(item) in (str, int, float) else [None, 0]
        yield from ([*items[:i], other, *items[i + 1 :]] for other in others)
