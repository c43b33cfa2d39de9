"""JSON of networkx, D3, graphology and Cytoscape.js: a graph, a list of them, or one a line."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from isohash.formats.base.directions import MIXED, apply_directions, by_source, is_mixed
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import DEEPEST_NESTING, Source, line_at
from isohash.formats.json.dialects import (
    NOT_FINITE,
    are_elements,
    flag,
    from_cytoscape,
    is_graphology,
    stated_directions,
    unboxed,
)

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', re.DOTALL)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_BRACKET = re.compile(r"[\[\]{}]")
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}
_SPACE = re.compile(r"\s*")
_NOT_FINITE = [(NOT_FINITE, word) for word in ("NaN", "Infinity", "-Infinity")]


def parse(source: Source) -> Iterator[ParsedGraph]:
    return graphs_in(source, source.text(), 1)


def graphs_in(source: Source, text: str, line: int) -> Iterator[ParsedGraph]:
    _check_depth(source, text, line)
    decoder, at = json.JSONDecoder(object_pairs_hook=_object), 0
    while (start := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", at, start)
        try:
            document, at = decoder.raw_decode(text, start)
            listings = [_parsed_graph(graph, source, line) for graph in _graphs(document)]
        except json.JSONDecodeError as error:
            line += text.count("\n", start, error.pos)
            raise source.error(f"it is no valid JSON: {error.msg}", line) from None
        except ValueError as error:
            raise source.error(f"in the graph that starts here, {error}", line) from None
        yield from listings
        line += text.count("\n", start, at)


def _check_depth(source: Source, text: str, first_line: int) -> None:
    unquoted = "".join(_ESCAPE.sub("", text).split('"')[::2])
    steps = map(_STEPS.__getitem__, _BRACKET.findall(unquoted))
    if max(accumulate(steps), default=0) > DEEPEST_NESTING:
        _refuse_depth(source, text, first_line)


def _refuse_depth(source: Source, text: str, first_line: int) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth = max(0, depth + (token[0] in "[{") - (token[0] in "]}"))
        if depth > DEEPEST_NESTING:
            raise source.too_deep(first_line - 1 + line_at(text, token.start()))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    for name, value in pairs if len(result) < len(pairs) else ():
        if result[name] != value:
            raise ValueError(f"an object gives {name!r} twice")
    return result


def _object(pairs: list[tuple[str, Any]]) -> Any:
    if len(pairs) == 1 and pairs[0] in _NOT_FINITE:
        return float(pairs[0][1])
    return _without_repeats(pairs)


def _graphs(document: Any) -> list[Any]:
    if not isinstance(document, list):
        return [document]
    return [{"elements": document}] if are_elements(document) else document


def _parsed_graph(document: Any, source: Source, line: int) -> ParsedGraph:
    document = from_cytoscape(document)
    nodes, links = _lists(document)
    ends = [_name(link.pop(end)) for link in links for end in ("source", "target")]
    boxed = is_graphology(document, nodes, links)
    directed, directions = stated_directions(document, links, boxed)
    multigraph = boxed or bool(flag(document, "multigraph"))
    for link in links if multigraph else ():
        link.pop("key", None)
    names = _names(nodes, ends, boxed)
    places = _positions(ends, names)
    if places != ends and _may_be_positions(ends, names) and not (boxed or "elements" in document):
        source.warn("the links' numbers are read as the nodes' names, not as positions", line)
    if boxed:
        nodes, links = list(map(unboxed, nodes)), list(map(unboxed, links))
    edges = zip(places[::2], places[1::2], links, strict=True)
    parsed = ParsedGraph(
        dict(zip(names, nodes, strict=True)),
        [(names[u], names[v], data) for u, v, data in edges],
        directed,
        multigraph,
    )
    if is_mixed(directions, source):
        raise ValueError(MIXED)
    apply_directions(parsed, directions)
    return by_source(parsed)


def _lists(document: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    keys = [key for key in ("links", "edges") if isinstance(document, dict) and key in document]
    if not keys or "nodes" not in document:
        raise ValueError("expected an object with 'nodes', and 'links' or 'edges'")
    if len(keys) == 2 and document["links"] and document["edges"] not in ([], document["links"]):
        raise ValueError("there are both 'links' and 'edges'")
    nodes, links = document["nodes"], document[keys[0]] or document[keys[-1]]
    if not (isinstance(nodes, list) and isinstance(links, list)):
        raise ValueError(f"'nodes' and {keys[0]!r} must be lists")
    links = [_as_link(link) for link in links]
    return [node if isinstance(node, dict) else {"id": node} for node in nodes], links


def _as_link(link: Any) -> dict[str, Any]:
    if isinstance(link, list) and len(link) == 2:
        return {"source": link[0], "target": link[1]}
    if not (isinstance(link, dict) and "source" in link and "target" in link):
        raise ValueError(f"the link {json.dumps(link)[:60]} lacks a 'source' or a 'target'")
    return link


def _name(value: Any) -> Any:
    if type(value) is int or type(value) is str:
        return value
    if isinstance(value, dict):  # D3 puts the node itself in a link, once it has run
        return _name(value.get("id", value.get("index", value.get("name"))))
    if value is None or value != value:
        raise ValueError("a node's id is null or missing")
    return tuple(map(_name, value)) if isinstance(value, list) else value


def _names(nodes: list[dict[str, Any]], ends: list[Any], boxed: bool) -> list[Any]:
    if boxed or any("id" in node for node in nodes):
        return _distinct([_name(node.pop("key" if boxed else "id", None)) for node in nodes])
    keys = [node.get("key") for node in nodes]
    keyed = all(type(key) in (str, int) for key in keys)
    if keyed and ends and set(map(str, ends)) <= set(map(str, keys)):
        return _distinct(keys)
    names = [node.get("name") for node in nodes]
    usable = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
    return names if usable else list(range(len(nodes)))


def _distinct(names: list[Any]) -> list[Any]:
    seen: dict[Any, Any] = {}
    for name in names:
        if name in seen and repr(seen[name]) == repr(name):
            raise ValueError(f"two nodes have the id {name!r}")
        if name in seen:
            raise ValueError(f"the ids {seen[name]!r} and {name!r} cannot be told apart")
        seen[name] = name
    return names


def _typed(name: Any) -> Any:
    """A key on which true and 1 differ."""
    if isinstance(name, tuple):
        return tuple(map(_typed, name))
    return (bool, name) if type(name) is bool else name


def _positions(ends: list[Any], names: list[Any]) -> list[int]:
    """Links name their ends by id or, as in older files, by position."""
    by_name = {_typed(name): i for i, name in enumerate(names)}
    found = [by_name.get(_typed(end), -1) for end in ends]
    if -1 in found:
        by_text = {str(name): i for i, name in enumerate(names)}
        found = [
            by_text.get(str(end), -1) if i < 0 else i for end, i in zip(ends, found, strict=True)
        ]
    if -1 not in found:
        return found
    if _may_be_positions(ends, names):
        return ends
    raise ValueError(f"a link ends at {ends[found.index(-1)]!r}, which is not among the nodes")


def _may_be_positions(ends: list[Any], names: list[Any]) -> bool:
    numbered = any(isinstance(name, int) for name in names)
    return not numbered and all(type(end) is int and 0 <= end < len(names) for end in ends)
