"""DOT. pydot parses it, and the statements are then played in order."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.source import Source, line_at

_DEEPEST = 6  # pydot's time multiplies with each level of braces
_QUOTED = r'"(?:[^"\\]|\\.)*+"'

# pydot passes attributes as keywords, so these clash with its own unless they are quoted.
_RESERVED = re.compile(rf"{_QUOTED}?|<[^<>]*>|\b(name|src|dst|obj_dict|self)(?=\s*=)", re.DOTALL)


def parse(source: Source) -> Iterator[ParsedGraph]:
    parser, text = source.library("pydot.dot_parser", "dot"), source.text()
    _check_depth(source, text)
    text = _RESERVED.sub(lambda match: f'"{match[1]}"' if match[1] else match[0], text)
    try:
        graphs = list(parser.GraphParser.parser.parse_string(text, parse_all=True))
    except Exception as error:
        cause = getattr(error, "msg", type(error).__name__)[:80]
        raise source.error(f"it is no valid DOT: {cause}", getattr(error, "lineno", None)) from None
    for graph in graphs:
        parsed = ParsedGraph({}, [], graph.get_type() == "digraph", exact=True)
        _play(graph.obj_dict, parsed, {"node": {}, "edge": {}}, source)
        if graph.get_strict():
            _merge_repeats(parsed)
        parsed.number_nodes()
        yield parsed


def _check_depth(source: Source, text: str) -> None:
    depth = 0
    for token in re.finditer(rf"{_QUOTED}?|[{{}}]", text, re.DOTALL):
        depth += (token[0] == "{") - (token[0] == "}")
        if depth > _DEEPEST:
            message = f"its braces are nested more than {_DEEPEST} deep, which is the limit"
            raise source.error(message, line_at(text, token.start()))


def _unquoted(word: Any) -> str:
    text = "true" if word is None else str(word)
    quoted = len(text) > 1 and text[0] == text[-1] == '"'
    return text[1:-1].replace('\\"', '"').replace("\\\n", "") if quoted else text


def _node(text: str) -> str:
    """Without its port."""
    match = re.match(rf"{_QUOTED}|<.*>|[^:]*", text, re.DOTALL)
    return _unquoted(match[0] if match else text)


def _attributes(statement: Mapping[str, Any]) -> Attributes:
    return {_unquoted(name): _unquoted(value) for name, value in statement["attributes"].items()}


def _play(
    graph: Mapping[str, Any], parsed: ParsedGraph, outer: dict[str, Attributes], source: Source
) -> list[str]:
    """Return the nodes that the graph or subgraph names. Defaults hold from where they stand."""
    defaults, named = {part: dict(data) for part, data in outer.items()}, []
    parts = ("nodes", "edges", "subgraphs")
    statements = [(part, x) for part in parts for alike in graph[part].values() for x in alike]
    played: dict[int, list[str]] = {}

    def nodes_of(end: Any) -> list[str]:
        source.imply(len(defaults["node"]) + len(defaults["edge"]))
        if isinstance(end, Mapping):
            if id(end) not in played:  # a chain names its middle twice
                played[id(end)] = _play(end, parsed, defaults, source)
            return played[id(end)]
        parsed.nodes.setdefault(_node(str(end)), dict(defaults["node"]))
        return [_node(str(end))]

    for part, statement in sorted(statements, key=lambda entry: entry[1]["sequence"]):
        if part == "subgraphs":
            named += nodes_of(statement)
        elif part == "edges":
            tails, heads = map(nodes_of, statement["points"])
            data = defaults["edge"] | _attributes(statement)
            source.imply(len(tails) * len(heads) * (1 + len(data)))
            parsed.edges += [(u, v, dict(data)) for u in tails for v in heads]
            named += tails + heads
        elif (keyword := statement["name"].lower()) in ("node", "edge", "graph"):
            defaults.get(keyword, {}).update(_attributes(statement))
        else:
            named += nodes_of(statement["name"])
            parsed.nodes[named[-1]].update(_attributes(statement))
    return list(dict.fromkeys(named))


def _merge_repeats(parsed: ParsedGraph) -> None:
    merged: dict[tuple[Any, Any], Attributes] = {}
    for u, v, data in parsed.edges:
        ends = (v, u) if not parsed.directed and (v, u) in merged else (u, v)
        merged.setdefault(ends, {}).update(data)
    parsed.edges = [(u, v, data) for (u, v), data in merged.items()]
