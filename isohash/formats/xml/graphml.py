"""The attributes of GraphML's nodes and edges, with what yEd draws."""

from typing import Any
from xml.etree.ElementTree import Element

from isohash.formats.base.parsed_graph import Attributes
from isohash.formats.xml.document import YED, Document

_Y = f"{{{YED}}}"


class GraphmlAttributes:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._keys: dict[tuple[str, str | None], Element] = {}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        for key in document.root.findall("key"):
            self._declare(key)

    def _declare(self, key: Element) -> None:
        for tag, defaults in self._defaults.items():
            if key.get("for", "all") not in (tag, "all"):
                # Some writers use a key for more than they declare.
                self._keys.setdefault((tag, key.get("id")), key)
                continue
            self._keys[tag, key.get("id")] = key
            if (text := key.findtext("default", "")).strip():
                defaults[_name(key)] = self._value(key, key, text)

    def _value(self, element: Element, key: Element, text: str) -> Any:
        """Only reals are typed here: the rest is typed later, in the same way for every format."""
        real = key.get("attr.type") in ("float", "double")
        return self._document.real(element, text) if real else text

    def of(self, owner: Element) -> Attributes:
        data: Attributes = {}
        drawn: Attributes = {}
        for item in owner.findall("data"):
            key = self._keys.get((owner.tag, item.get("key")))
            if key is None:
                raise self._document.error(item, f"no key {item.get('key')!r} is declared")
            if len(item):
                drawn |= _drawn(item)
            else:
                name, value = _name(key), self._value(item, key, item.text or "")
                self._document.keep(item, data, name, value, f"{name}:{key.get('id')}")
        for name, value in drawn.items():
            self._document.keep(owner, data, name, value, f"yed:{name}")
        self._document.source.imply(len(self._defaults[owner.tag]))
        for name, value in self._defaults[owner.tag].items():
            data.setdefault(name, value)
        return data


def _name(key: Element) -> str:
    return key.get("yfiles.type", key.get("attr.name", key.get("id", "")))


def _drawn(item: Element) -> Attributes:
    """The shape, the place and the labels of any of yEd's nodes and edges."""
    found: Attributes = {}
    for path, attribute, name in (
        (f"{_Y}GenericNode", "configuration", "shape_type"),
        (f"*/{_Y}Geometry", "x", "x"),
        (f"*/{_Y}Geometry", "y", "y"),
        (f"*/{_Y}Shape", "type", "shape_type"),
    ):
        if (part := item.find(path)) is not None:
            found[name] = part.get(attribute, "")
    labels = (
        part for part in _shown(item).iter() if part.tag in (f"{_Y}NodeLabel", f"{_Y}EdgeLabel")
    )
    texts = dict.fromkeys(text for label in labels if (text := (label.text or "").strip()))
    for number, text in enumerate(texts, 1):
        found["label" if number == 1 else f"label{number}"] = text
    return found


def _shown(item: Element) -> Element:
    """A group has one look when open and another when closed, each with its label."""
    looks = item.find(f"*/{_Y}Realizers")
    if looks is None:
        return item
    active = looks.get("active", "0")
    return next((look for number, look in enumerate(looks) if str(number) == active), item)
