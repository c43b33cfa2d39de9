"""GraphML and GEXF. The tree is checked and tidied, and then networkx reads it."""

from __future__ import annotations

import copy
import io
import warnings
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element, SubElement, TreeBuilder, tostring
from xml.parsers import expat

import networkx as nx

from isohash.formats.listing import CHOOSE_DIRECTION, Listing
from isohash.formats.source import DEEPEST_NESTING, Source

_GRAPHML = "http://graphml.graphdrawing.org/xmlns"
_GEXF = "http://www.gexf.net/1.2draft"
_YED = "http://www.yworks.com/xml/graphml"
_READER_ERRORS = nx.NetworkXError, ValueError, TypeError, LookupError, AttributeError, SyntaxError
_DIRECTED = {
    "true": True,
    "1": True,
    "directed": True,
    "false": False,
    "0": False,
    "undirected": False,
}


class _Document:
    """A parsed file. Tags lose their namespaces, except for yEd's; dialects differ in those."""

    def __init__(self, source: Source) -> None:
        self.source, self.lines = source, dict[Element, int]()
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


def _tag(name: str) -> str:
    return "{" + name if name.startswith(_YED + "}") else name.rpartition("}")[2]


def parse(source: Source) -> Iterator[Listing]:
    document = _Document(source)
    root, graphs = document.root, document.root.findall("graph")
    if root.tag not in ("graphml", "gexf") or not graphs:
        raise document.error(root, "it holds no <graph> inside a <graphml> or a <gexf>")
    for graph in graphs:
        _check_ends(document, graph)
        directed = _settle_direction(document, graph)
        read: Callable[[Element, Element], Any] = _graphml if root.tag == "graphml" else _gexf
        try:
            with warnings.catch_warnings(action="ignore"):
                listing = Listing.of(read(root, graph))
        except _READER_ERRORS as error:
            raise document.error(graph, f"in the graph that starts here, {error}") from None
        listing.directed = directed
        yield listing


def _check_ends(document: _Document, graph: Element) -> None:
    """networkx would merge nodes that share an id, and invent those that are missing."""
    ids = set()
    for node in graph.iter("node"):
        if node.get("id") is None or node.get("id") in ids:
            raise document.error(node, f"the node id {node.get('id')!r} is missing or repeated")
        ids.add(node.get("id"))
    for edge in graph.iter("edge"):
        for end in ("source", "target"):
            if edge.get(end) not in ids:
                raise document.error(edge, f"the edge's {end} {edge.get(end)!r} is not a node")


def _settle_direction(document: _Document, graph: Element) -> bool:
    """Strip the edges of their own directions, and return the graph's."""
    default = graph.get("edgedefault", graph.get("defaultedgetype", "undirected"))
    ways = {}
    placed = [(parent, edge) for parent in graph.iter() for edge in parent.findall("edge")]
    for parent, edge in placed:
        word = edge.attrib.pop(
            "directed", edge.attrib.pop("type", parent.get("edgedefault", default))
        )
        if word.strip().lower() not in (*_DIRECTED, "mutual"):
            raise document.error(edge, f"{word!r} is no direction")
        ways[parent, edge] = _DIRECTED.get(word.strip().lower())
    kinds = set(ways.values())
    if kinds >= {True, False} and document.source.options.directed is None:
        odd = next(edge for (_, edge), way in ways.items() if way != _DIRECTED.get(default))
        raise document.error(odd, f"it mixes directed and undirected edges; {CHOOSE_DIRECTION}")
    directed = True in kinds if kinds else default != "undirected"
    for (parent, edge), way in ways.items():
        if directed and not way and edge.get("source") != edge.get("target"):
            parent.append(back := copy.deepcopy(edge))
            back.attrib.update(source=edge.attrib["target"], target=edge.attrib["source"])
    return directed


def _graphml(root: Element, graph: Element) -> Any:
    keys = root.findall("key")
    for key in keys:
        key.attrib.setdefault("attr.name", key.get("id", ""))
        _type_as_text(key, "attr.type", ("float", "double"))
        if key.findtext("default"):
            _fill_default(graph, key)
    for node in graph.iter("node"):  # networkx enters nested graphs only in yEd's open groups
        node.set("yfiles.foldertype", "" if node.find("graph") is None else "group")
    for number, edge in enumerate(graph.iter("edge")):
        edge.set("id", str(number))
    graph.set("edgedefault", "directed")
    alone = Element("graphml", xmlns=_GRAPHML)
    alone.extend([*keys, graph])
    return nx.parse_graphml(tostring(alone, "unicode"), force_multigraph=True)


def _type_as_text(declaration: Element, attribute: str, kept: tuple[str, ...] = ()) -> None:
    """Values are typed afterwards, in the same way for every format."""
    if declaration.get(attribute) not in kept:
        declaration.set(attribute, "string")


def _fill_default(graph: Element, key: Element) -> None:
    for tag in {"node", "edge"} & {key.get("for")} or ("node", "edge") * (
        key.get("for", "all") == "all"
    ):
        for owner in list(graph.iter(tag)):
            if all(data.get("key") != key.get("id") for data in owner.findall("data")):
                SubElement(owner, "data", key=key.get("id", "")).text = key.findtext("default")


def _gexf(root: Element, graph: Element) -> Any:
    for attribute in graph.iter("attribute"):
        attribute.attrib.setdefault("title", attribute.get("id", ""))
        _type_as_text(attribute, "type", ("float", "double"))
    for value in graph.iter("attvalue"):
        value.attrib.setdefault("for", value.get("id", ""))
    for edge in graph.iter("edge"):
        edge.attrib.pop("id", None)
    graph.set("defaultedgetype", "directed")
    alone = Element("gexf", xmlns=_GEXF, version="1.2")
    alone.append(graph)
    g = nx.read_gexf(io.BytesIO(tostring(alone)))
    weighted = any("weight" in data for _, _, data in g.edges(data=True))
    edge_default = {"weight": 1.0} if weighted else {}
    for defaults, items in (
        (g.graph.get("node_default", {}), g.nodes(data=True)),
        (edge_default | g.graph.get("edge_default", {}), g.edges(data=True)),
    ):
        for *_, data in items:
            data.update({k: x for k, x in (defaults | data).items() if x is not None})
            if data.get("label", "") is None:
                del data["label"]
    return g
