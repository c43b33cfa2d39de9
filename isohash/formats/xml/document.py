"""An XML file as a tree whose elements know their lines."""

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from isohash.formats.base.parsed_graph import Attributes
from isohash.formats.base.source import DEEPEST_NESTING, Source
from isohash.formats.base.values import value_of

YED = "http://www.yworks.com/xml/graphml"


class Document:
    """A parsed file. Tags lose their namespaces, except for yEd's; dialects differ in those."""

    def __init__(self, source: Source) -> None:
        self.source, self.lines = source, dict[Element, int]()
        self._warned = set[str]()
        self._builder, self._depth = TreeBuilder(), 0
        self._parser = parser = expat.ParserCreate("utf-8", "}")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._builder.data, self._refuse
        text = source.text()
        self._skipped = text.count("\n", 0, len(text) - len(text.lstrip()))
        try:
            parser.Parse(text.lstrip().encode(), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise source.error(
                f"it is no valid XML: {cause}", error.lineno + self._skipped
            ) from None
        self.root: Element = self._builder.close()
        self.creator = self.root.findtext("meta/creator", "").strip()

    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > DEEPEST_NESTING:
            raise self.source.too_deep(self._line())
        plain = {key: value for key, value in attributes.items() if "}" not in key}
        self.lines[self._builder.start(_tag(name), plain)] = self._line()

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._builder.end(_tag(name))

    def _refuse(self, *details: object) -> None:
        raise self.source.error(
            "XML entities can expand without bound, and are not read", self._line()
        )

    def error(self, element: Element, message: str) -> Exception:
        return self.source.error(message, self.lines.get(element))

    def real(self, element: Element, text: str) -> float | str:
        """Empty text stays, to be dropped later as in every format."""
        try:
            return float(text) if text.strip() else text
        except ValueError:
            raise self.error(element, f"{text[:40]!r} is no number") from None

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
                self.source.warn(message, self.lines.get(element))


def _plain(value: Any) -> Any:
    return value_of(value.strip()) if isinstance(value, str) else value


def _tag(name: str) -> str:
    return "{" + name if name.startswith(YED + "}") else name.rpartition("}")[2]
