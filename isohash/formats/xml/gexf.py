"""The attributes of GEXF's nodes and edges: declared, built in, and changing with time."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

from isohash.formats.base.parsed_graph import Attributes
from isohash.formats.base.values import value_of
from isohash.formats.xml.document import Document

_TIMES = ("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals")
_REALS = ("float", "double")
# Gephi writes changing weights under this id, whether it declares it or not.
_WEIGHT = Element("attribute", id="weight", title="weight", type="double")


class GexfAttributes:
    def __init__(self, document: Document, graph: Element) -> None:
        self._document, self._real_times = document, graph.get("timeformat") in _REALS
        self._declared: dict[tuple[str, str | None], Element] = {("edge", "weight"): _WEIGHT}
        self._defaults: dict[str, Attributes] = {"node": {}, "edge": {}}
        for group in graph.findall("attributes"):
            self._declare(group)
        self._parents = {
            child: node.get("id")
            for node in graph.iter("node")
            for child in node.findall("nodes/node")
        }
        if _weighs_by_default(document, graph):
            self._defaults["edge"].setdefault("weight", 1.0)

    def _declare(self, group: Element) -> None:
        tag = group.get("class", "")
        if tag == "graph":
            return
        if tag not in self._defaults:
            raise self._document.error(group, f"{tag!r} is no class of attributes")
        for attribute in group.findall("attribute"):
            place = tag, attribute.get("id")
            declared = self._declared[place] = _WEIGHT if place == ("edge", "weight") else attribute
            if (text := attribute.findtext("default", "")).strip():
                self._defaults[tag][_title(declared)] = self._value(attribute, declared, text)

    def of(self, owner: Element) -> Attributes:
        data, defaults = self._declared_values(owner), self._defaults[owner.tag]
        for name, value in self._built_in(owner):
            if name in defaults and name != "weight":
                data.setdefault(name, defaults[name])
            self._document.keep(owner, data, name, value, f"gexf:{name}")
        self._document.source.imply(len(defaults))
        for name, value in defaults.items():
            data.setdefault(name, value)
        return data

    def _declared_values(self, owner: Element) -> Attributes:
        items: dict[Element, list[Element]] = {}
        for item in _within(owner, "attvalues", "attvalue"):
            name = item.get("for", item.get("id"))
            if (owner.tag, name) not in self._declared:
                raise self._document.error(item, f"no attribute {name!r} is declared")
            items.setdefault(self._declared[owner.tag, name], []).append(item)
        data: Attributes = {}
        for attribute, given in items.items():
            title, value = _title(attribute), self._history(attribute, given)
            self._document.keep(owner, data, title, value, f"{title}:{attribute.get('id')}")
        if owner.tag == "edge":
            data.pop("networkx_key", None)  # it only numbers parallel edges
        return data

    def _history(self, attribute: Element, given: list[Element]) -> Any:
        """The value, or a list of (value, start, end) if it changes with time."""
        values = [self._value(item, attribute, item.get("value", "")) for item in given]
        timed = any(name in item.attrib for item in given for name in _TIMES)
        if not timed and len(set(values)) == 1:
            return values[0]
        return [(value, *self._span(item)) for value, item in zip(values, given, strict=True)]

    def _value(self, element: Element, attribute: Element, text: str) -> Any:
        """Only reals are typed here: the rest is typed later, in the same way for every format."""
        return self._document.real(element, text) if attribute.get("type") in _REALS else text

    def _built_in(self, owner: Element) -> Iterator[tuple[str, Any]]:
        if parents := _within(owner, "parents", "parent"):
            yield "parents", [parent.get("for") for parent in parents]
        if spells := _within(owner, "spells", "spell") + _within(owner, "slices", "slice"):
            yield "spells", [self._span(spell) for spell in spells]
        yield from ((name, self._time(owner, name)) for name in _TIMES if name in owner.attrib)
        if owner.tag == "edge" and owner.get("weight", "").strip():
            yield "weight", self._document.real(owner, owner.attrib["weight"])
        yield from ((name, owner.get(name)) for name in ("label", "kind") if name in owner.attrib)
        if (parent := owner.get("pid", self._parents.get(owner))) is not None:
            yield "pid", parent

    def _span(self, element: Element) -> tuple[Any, ...]:
        """The start and the end, followed by any other kinds of time with their names."""
        rest = [(name, self._time(element, name)) for name in _TIMES[2:] if name in element.attrib]
        return self._time(element, "start"), self._time(element, "end"), *rest

    def _time(self, element: Element, name: str) -> Any:
        text = element.get(name)
        time = None if text is None else value_of(text.strip())
        return float(time) if self._real_times and type(time) is int else time


def _within(owner: Element, group: str, tag: str) -> list[Element]:
    """`findall` is in C for a bare tag, and many times slower for a path."""
    return [item for found in owner.findall(group) for item in found.findall(tag)]


def _title(attribute: Element) -> str:
    return attribute.get("title", attribute.get("id", ""))


def _weighs_by_default(document: Document, graph: Element) -> bool:
    """An edge weighs 1 unless it says otherwise. But networkx means an unweighted graph."""
    if not document.creator.lower().startswith("networkx"):
        return True
    return any("weight" in edge.attrib for edge in graph.iter("edge"))
