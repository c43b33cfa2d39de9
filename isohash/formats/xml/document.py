"""An XML file as a tree, with messages that name an element's line."""

import re
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring
from xml.parsers import expat

from isohash.formats.base.folding import folded
from isohash.formats.base.parsed_graph import Attributes
from isohash.formats.base.source import DEEPEST_NESTING, ReadError, Source, line_at
from isohash.formats.base.values import value_of

YED = "http://www.yworks.com/xml/graphml"
_OWN_NAMESPACE = re.compile(r"(?i)graphdrawing\.org|gexf")


class Document:
    """A parsed file. Tags lose the format's own namespace, in which dialects differ."""

    def __init__(self, source: Source) -> None:
        self.source, self._warned = source, set[str]()
        text = source.unfolded()
        self._text = text.lstrip()
        self._skipped = text.count("\n", 0, len(text) - len(self._text))
        if "<!ENTITY" in text and (entity := re.search(r"<!DOCTYPE[^>\[]*+\[", text)):
            message = "XML entities can expand without bound, and are not read"
            raise source.error(message, line_at(text, entity.start()))
        self.root = self._parsed()
        self._localise_tags()
        self.creator = self.root.findtext("meta/creator", "").strip()

    def _parsed(self) -> Element:
        try:
            return fromstring(self._text)
        except (ParseError, ValueError) as error:
            if folded(self._text) != self._text:  # a no-break space may stand inside a tag
                self._text = folded(self._text)
                return self._parsed()
            cause, line = str(error).partition(":")[0], getattr(error, "position", [1])[0]
            raise self.source.error(f"it is no valid XML: {cause}", line + self._skipped) from None

    def _localise_tags(self) -> None:
        level, tags, own = [self.root], dict[str, str](), self.root.tag.rpartition("}")[0]
        for _ in range(DEEPEST_NESTING):
            for tag in {element.tag for element in level} - tags.keys():
                namespace, _, local = tag.rpartition("}")
                tags[tag] = local if namespace == own or _OWN_NAMESPACE.search(namespace) else tag
            for element in level:
                element.tag = tags[element.tag]
            level = list(chain.from_iterable(level))
        if level:
            raise self.source.too_deep(self.line(level[0]))

    @cached_property
    def _lines(self) -> dict[Element, int]:
        """The quick parser keeps no lines, so a message costs a second pass."""
        lines: list[int] = []
        parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler = lambda *_: lines.append(parser.CurrentLineNumber)
        with suppress(expat.ExpatError):
            parser.Parse(self._text.encode(), True)
        return dict(zip(self.root.iter(), lines, strict=False))

    def line(self, element: Element) -> int:
        return self._lines.get(element, 1) + self._skipped

    def error(self, element: Element, message: str) -> ReadError:
        return self.source.error(message, self.line(element))

    def keep(self, element: Element, data: Attributes, name: str, value: Any, spare: str) -> None:
        """Set an attribute, under the spare name if its own holds another value already."""
        if _plain(data.get(name, "")) == "":
            data[name] = value
        elif _plain(value) not in ("", _plain(data[name])):
            if spare in data:
                raise self.error(element, f"{name!r} is given several values")
            data[spare] = value
            if name not in self._warned:
                self._warned.add(name)
                message = f"two attributes are named {name!r}, so one is read as {spare!r}"
                self.source.warn(message, self.line(element))


def without_empty(data: Attributes) -> Attributes:
    return {name: x for name, x in data.items() if x != ""} if "" in data.values() else data


def _plain(value: Any) -> Any:
    return value_of(value) if isinstance(value, str) else value
