"""GML. The text is rewritten into the dialect that networkx reads, with its line numbers kept."""

import re
from collections.abc import Iterator
from typing import Any

import networkx as nx

from isohash.formats.base.directions import MIXED, apply_directions, is_mixed, truth_of
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import DEEPEST_NESTING, Source

_TOKEN = re.compile(r'\s+|#.*|"[^"]*"|[\[\]]|[^\s\[\]"]+|"')
_REAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
# Attribute names are hidden from networkx, which refuses some and gives others a meaning.
_STRUCTURE = {1: ("node", "edge"), 2: ("id", "source", "target")}


class _Rewriter:
    def __init__(self, source: Source) -> None:
        self.source, self.line, self.depth = source, 1, 0
        self.key: str | None = None  # waiting for its value
        self.names: dict[str, str] = {}
        self.out: list[str] | None = None  # None outside a graph
        self.keyed = False
        self.directed: bool | None = None  # as the graph states it
        self.in_edge = self.edges_say = False

    def graphs(self, text: str) -> Iterator[ParsedGraph]:
        for token in (match[0] for match in _TOKEN.finditer(text)):
            if not token.isspace() and token[0] != "#":
                written = self._key(token) if self.key is None else self._value(token)
                if self.out is not None:
                    self.out.append(written + " ")
            breaks = token.count("\n")
            self.line += breaks
            if self.out is not None:
                self.out.append("\n" * breaks)
                if self.depth == 0:
                    yield self._parsed_graph("".join(self.out))
                    self.out = None
        if self.depth or self.key:
            raise self.source.error("the file ends in the middle of a graph", self.line)

    def _key(self, token: str) -> str:
        if token == "]" and self.depth:
            self.depth -= 1
            return token
        if not (token[0].isalpha() or token[0] == "_"):
            raise self.source.error(f"expected a key, not {token[:40]!r}", self.line)
        self.key = token
        if token in _STRUCTURE.get(self.depth, ()):
            return token
        return self.names.setdefault(token, f"a{len(self.names)}")

    def _value(self, token: str) -> str:
        key, self.key = self.key, None
        if token in ("]", '"'):
            raise self.source.error(f"{key} has no value, or its quote never closes", self.line)
        if token == "[":
            return self._open(key)
        word = token.strip('"')
        if self.depth == 1 and key in ("directed", "multigraph"):
            truth = word.lower() not in ("0", "false")
            self.keyed |= truth and key == "multigraph"
            if key == "directed":
                self._state_direction(truth)
            return str(int(truth))
        self.edges_say |= self.depth == 2 and self.in_edge and key == "directed"
        if re.fullmatch(r"[+-]?[0-9]{1,300}", word if key in _STRUCTURE[2] else token):
            return word
        if _REAL.fullmatch(token) or token.upper() in ("NAN", "INF", "+INF", "-INF"):
            return f"{float(token):.17e}".upper()
        return '"' + word.replace("\n", "&#10;") + '"'

    def _state_direction(self, directed: bool) -> None:
        if self.out is not None and self.directed not in (None, directed):
            raise self.source.error("the graph is said to be directed and undirected", self.line)
        self.directed = directed

    def _open(self, key: str | None) -> str:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise self.source.too_deep(self.line)
        if self.depth == 1 and key == "graph":
            self.out, self.keyed, self.start = [], False, self.line
            self.directed, self.edges_say = None, False
            return ""
        if self.depth == 2:
            self.in_edge = key == "edge"
        return "["

    def _parsed_graph(self, text: str) -> ParsedGraph:
        as_written = self.directed is None and bool(self.source.options.directed)
        # An undirected networkx graph forgets which end was the source.
        ordered = bool(self.directed) or as_written or self.edges_say
        text = f"graph [ multigraph 1 directed {ordered:d} {text}"
        try:
            g = nx.parse_gml(text.split("\n"), label=None)
        except (nx.NetworkXError, ValueError, TypeError, AttributeError) as error:
            raise self.source.error(f"in the graph that starts here, {error}", self.start) from None
        parsed, real = ParsedGraph.of(g), {hidden: name for name, hidden in self.names.items()}
        parsed.nodes = {node: _restored(data, real) for node, data in parsed.nodes.items()}
        parsed.edges = [(u, v, _restored(data, real)) for u, v, data in parsed.edges]
        for _, _, data in parsed.edges if self.keyed else ():
            data.pop("key", None)
        self._settle_direction(parsed, as_written)
        return parsed.named_by_label()

    def _settle_direction(self, parsed: ParsedGraph, as_written: bool) -> None:
        own = [truth_of(data.get("directed")) for _, _, data in parsed.edges]
        directions = [bool(self.directed) if direction is None else direction for direction in own]
        if all(direction is None for direction in own):
            parsed.directed = None if as_written else bool(self.directed)
        elif is_mixed(directions, self.source):
            raise self.source.error(f"in the graph that starts here, {MIXED}", self.start)
        else:
            apply_directions(parsed, directions)


def parse(source: Source) -> Iterator[ParsedGraph]:
    found = False
    for parsed in _Rewriter(source).graphs(source.text()):
        found = True
        yield parsed
    if not found:
        raise source.error("it has no 'graph [', so it is no GML")


def _restored(value: Any, real: dict[str, str]) -> Any:
    if isinstance(value, dict):
        return {real.get(name, name): _restored(item, real) for name, item in value.items()}
    if isinstance(value, list):
        return [_restored(item, real) for item in value if item != "_networkx_list_start"]
    return value
