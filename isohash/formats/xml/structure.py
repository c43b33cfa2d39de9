"""GraphML and GEXF: their nodes, edges and directions. Attributes have a module for each."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from isohash.formats.base.directions import MIXED, apply_directions, by_source, is_mixed
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import Source
from isohash.formats.xml.document import Document
from isohash.formats.xml.gexf import GexfAttributes
from isohash.formats.xml.graphml import GraphmlAttributes

_DIRECTED = {
    "true": True,
    "1": True,
    "directed": True,
    "false": False,
    "0": False,
    "undirected": False,
    "mutual": None,
}


def parse(source: Source) -> Iterator[ParsedGraph]:
    document = Document(source)
    root, graphs = document.root, document.root.findall("graph")
    if root.tag not in ("graphml", "gexf") or not graphs:
        raise document.error(root, "it holds no <graph> inside a <graphml> or a <gexf>")
    keys = GraphmlAttributes(document) if root.tag == "graphml" else None
    for graph in graphs:
        _check_structure(document, graph)
        attributes = keys or GexfAttributes(document, graph)
        edges = dict(_edges(graph, None))
        parsed = ParsedGraph(
            {node.get("id"): attributes.of(node) for node in graph.iter("node")},
            [(edge.get("source"), edge.get("target"), attributes.of(edge)) for edge in edges],
            exact=True,
        )
        _settle_direction(document, graph, edges, parsed)
        yield by_source(parsed)


def _check_structure(document: Document, graph: Element) -> None:
    if (hyperedge := next(graph.iter("hyperedge"), None)) is not None:
        raise document.error(hyperedge, "it has a hyperedge, and those are not read")
    if (locator := next(graph.iter("locator"), None)) is not None:
        raise document.error(locator, "a <locator> points to another file, which is not read")
    ids = set()
    for node in graph.iter("node"):
        if node.get("id") is None or node.get("id") in ids:
            raise document.error(node, f"the node id {node.get('id')!r} is missing or repeated")
        ids.add(node.get("id"))
    for edge in graph.iter("edge"):
        for end in ("source", "target"):
            if edge.get(end) not in ids:
                raise document.error(edge, f"the edge's {end} {edge.get(end)!r} is not a node")


def _default(element: Element, outer: str | None) -> str | None:
    return element.get("edgedefault", element.get("defaultedgetype", outer))


def _edges(parent: Element, default: str | None) -> Iterator[tuple[Element, str | None]]:
    """Every edge at any depth, and the word for its direction if there is one."""
    default = _default(parent, default)
    for child in parent:
        if child.tag == "edge":
            yield child, child.get("directed", child.get("type", default))
        if len(child):
            yield from _edges(child, default)


def _direction(document: Document, element: Element, word: str | None) -> bool | None:
    """None is for GEXF's mutual edges, which suit both kinds of graph."""
    if word is not None and word.strip().lower() not in _DIRECTED:
        raise document.error(element, f"{word!r} is no direction")
    return False if word is None else _DIRECTED[word.strip().lower()]


def _settle_direction(
    document: Document, graph: Element, words: dict[Element, str | None], parsed: ParsedGraph
) -> None:
    default = _default(graph, None)
    if document.source.options.directed and {default, *words.values()} == {None}:
        return
    directions = [_direction(document, edge, word) for edge, word in words.items()]
    if is_mixed(directions, document.source):
        usual = _DIRECTED.get(default or "undirected")
        odd = next(
            edge for edge, direction in zip(words, directions, strict=True) if direction != usual
        )
        raise document.error(odd, MIXED)
    if not directions:
        parsed.directed = bool(_direction(document, graph, default))
    apply_directions(parsed, directions)
