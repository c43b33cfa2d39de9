"""Node-link JSON as networkx and D3 write it: one graph, a list of them, or one a line."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from isohash.formats.listing import Listing
from isohash.formats.source import DEEPEST_NESTING, Source, line_at

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', re.DOTALL)
_SPACE = re.compile(r"\s*")


def parse(source: Source) -> Iterator[Listing]:
    return listings_in(source, source.text(), 1)


def listings_in(source: Source, text: str, line: int) -> Iterator[Listing]:
    _check_depth(source, text, line)
    decoder, at = json.JSONDecoder(object_pairs_hook=_without_repeats), 0
    while (start := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", at, start)
        try:
            document, at = decoder.raw_decode(text, start)
            listings = list(map(_listing, document if isinstance(document, list) else [document]))
        except json.JSONDecodeError as error:
            line += text.count("\n", start, error.pos)
            raise source.error(f"it is no valid JSON: {error.msg}", line) from None
        except ValueError as error:
            raise source.error(f"in the graph that starts here, {error}", line) from None
        yield from listings
        line += text.count("\n", start, at)


def _check_depth(source: Source, text: str, first_line: int) -> None:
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


def _listing(document: Any) -> Listing:
    nodes, links = _lists(document)
    names = _names(nodes)
    ends = _positions([link.pop(end) for link in links for end in ("source", "target")], names)
    multigraph, directed = _flag(document, "multigraph"), _flag(document, "directed")
    for link in links if multigraph else ():
        link.pop("key", None)
    # Attributes travel in a box, since networkx gives some of their names a meaning.
    plain = {
        "directed": True,
        "nodes": [{"id": name, "box": data} for name, data in zip(names, nodes, strict=True)],
        "edges": [
            {"source": names[u], "target": names[v], "box": data}
            for u, v, data in zip(ends[::2], ends[1::2], links, strict=True)
        ],
    }
    g = nx.node_link_graph(plain, multigraph=True, edges="edges")
    return Listing(dict(g.nodes(data="box")), list(g.edges(data="box")), directed, bool(multigraph))


def _flag(document: dict[str, Any], name: str) -> bool | None:
    words = {"none": None, "true": True, "1": True, "false": False, "0": False}
    word = str(document.get(name)).strip().lower()
    if word not in words:
        raise ValueError(f"{name!r} must be true or false")
    return words[word]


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
    if isinstance(value, dict):  # D3 puts the node itself in a link, once it has run
        return _name(value.get("id", value.get("index", value.get("name"))))
    if value is None or value != value:
        raise ValueError("a node's id is null or missing")
    return tuple(map(_name, value)) if isinstance(value, list) else value


def _names(nodes: list[dict[str, Any]]) -> list[Any]:
    if any("id" in node for node in nodes):
        names = [_name(node.pop("id", None)) for node in nodes]
        seen: set[Any] = set()
        for name in names:
            if name in seen:
                raise ValueError(f"two nodes have the id {name!r}")
            seen.add(name)
        return names
    names = [node.get("name") for node in nodes]
    usable = all(isinstance(name, str) for name in names) and len(set(names)) == len(names)
    return names if usable else list(range(len(nodes)))


def _positions(ends: list[Any], names: list[Any]) -> list[int]:
    """Links name their ends by id or, as in older files, by position."""
    ends = list(map(_name, ends))
    by_name = {name: i for i, name in enumerate(names)}
    by_text = {str(name): i for i, name in enumerate(names)}
    found = [by_name.get(end, by_text.get(str(end), -1)) for end in ends]
    if -1 not in found:
        return found
    numbered = any(isinstance(name, int) for name in names)
    if not numbered and all(type(end) is int and 0 <= end < len(names) for end in ends):
        return ends
    raise ValueError(f"a link ends at {ends[found.index(-1)]!r}, which is not among the nodes")
