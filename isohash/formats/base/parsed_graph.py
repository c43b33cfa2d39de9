"""Nodes and edges as a file lists them, and the graph that they mean."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import zip_longest
from operator import itemgetter
from typing import Any, TypeAlias

import networkx as nx

from isohash._core.graph.label_keys import label_key
from isohash.formats.base.source import Source
from isohash.formats.base.values import settle_values, whole_number

Attributes: TypeAlias = dict[Any, Any]
Edge: TypeAlias = tuple[Any, Any, Attributes]
_ends = itemgetter(0, 1)
CHOOSE_DIRECTION = "choose with directed=, --directed or --undirected"


@dataclass
class ParsedGraph:
    nodes: dict[Any, Attributes]
    edges: list[Edge]
    directed: bool | None = None  # None: the file does not say
    exact: bool = False  # each entry is surely an edge of its own, repeated or not
    said_directed: bool = False  # by a comment, which symmetric lists carry too
    lines: list[int] = field(default_factory=list)  # of the edges, if known

    @staticmethod
    def of(g: nx.Graph[Any]) -> ParsedGraph:
        return ParsedGraph(
            dict(g.nodes(data=True)), list(g.edges(data=True)), g.is_directed(), True
        )

    def number_nodes(self) -> bool:
        """Make the nodes integers if they all spell one, and say whether they do."""
        number = {name: whole_number(str(name)) for name in self.nodes}
        if None not in number.values():
            self._rename(number)
        return None not in number.values()

    def named_by_label(self) -> ParsedGraph:
        """Nodes go by their labels if those tell them apart, and else by their ids."""
        name = {node: data.get("label") for node, data in self.nodes.items()}
        usable = all(isinstance(label, (str, int)) and label != "" for label in name.values())
        if usable and len(set(map(str, name.values()))) == len(name):
            self._rename(name)
        return self

    def _rename(self, name: dict[Any, Any]) -> None:
        self.nodes = {name[node]: data for node, data in self.nodes.items()}
        self.edges = [(name[u], name[v], data) for u, v, data in self.edges]

    def line_of(self, u: Any, v: Any) -> int | None:
        """Where the edge is listed last."""
        found = [
            line for line, edge in zip(self.lines, self.edges, strict=False) if edge[:2] == (u, v)
        ]
        return found[-1] if found else None


def build(parsed: ParsedGraph, source: Source) -> nx.Graph[Any]:
    """A graph of the simplest class that keeps every edge."""
    settle_values(parsed.nodes.values(), source)
    settle_values((data for _, _, data in parsed.edges), source)
    directed, edges = _directions(parsed, source)
    repeated = _repeated_edge(edges, directed)
    if repeated and not parsed.exact:
        source.warn(
            f"the edge {repeated} is listed again; repeats count as parallel edges",
            parsed.line_of(*repeated),
        )
    kinds = (nx.MultiGraph, nx.MultiDiGraph) if repeated else (nx.Graph, nx.DiGraph)
    g = kinds[directed]()
    g.add_nodes_from(parsed.nodes.items())
    g.add_edges_from(edges)
    return g


def _directions(parsed: ParsedGraph, source: Source) -> tuple[bool, list[Edge]]:
    wanted, edges = source.options.directed, parsed.edges
    if parsed.directed or (wanted and parsed.directed is None):
        return (False, _joined(edges)) if wanted is False else (True, edges)
    if not parsed.exact and _is_both_ways(edges):
        edges = _joined(_with_loops_once(edges))
    elif parsed.directed is None and wanted is False:
        edges = _joined(edges)
    elif parsed.directed is None and _shows_direction(parsed, source):
        return True, edges
    if wanted:
        return True, edges + [(v, u, data) for u, v, data in edges if u != v]
    return False, edges


def _shows_direction(parsed: ParsedGraph, source: Source) -> bool:
    if parsed.said_directed:
        return True
    seen = set()
    for u, v, _ in parsed.edges:
        if u != v and (v, u) in seen:
            message = f"the edge {(u, v)} goes both ways and others do not, so all are directed"
            source.warn(f"{message}; {CHOOSE_DIRECTION}", parsed.line_of(u, v))
            return True
        seen.add((u, v))
    return False


def _is_both_ways(edges: list[Edge]) -> bool:
    def key(data: Attributes) -> Any:
        return label_key({k: x for k, x in data.items() if k.lower() != "id"}) if data else None

    backwards = next(((v, u) for u, v, _ in edges if u != v), None)
    if backwards not in map(_ends, edges):
        return False
    counts = Counter((u, v, key(data)) for u, v, data in edges if u != v)
    return all(counts[v, u, x] == count for (u, v, x), count in counts.items())


def _with_loops_once(edges: list[Edge]) -> list[Edge]:
    """Some who list each edge both ways list each loop twice."""
    loops: defaultdict[Any, list[Edge]] = defaultdict(list)
    for edge in edges:
        if edge[0] == edge[1]:
            loops[edge[0], label_key(edge[2])].append(edge)
    if any(len(alike) % 2 for alike in loops.values()):
        return edges
    halves = [loop for alike in loops.values() for loop in alike[::2]]
    return [edge for edge in edges if edge[0] != edge[1]] + halves


def _joined(edges: list[Edge]) -> list[Edge]:
    """Pair each edge with an opposite one, in a way that depends on no order in the file."""
    pairs: dict[tuple[Any, Any], tuple[list[Attributes], list[Attributes]]] = {}
    for u, v, data in edges:
        backward = u != v and (v, u) in pairs
        pairs.setdefault((v, u) if backward else (u, v), ([], []))[backward].append(data)
    return [(u, v, data) for (u, v), ways in pairs.items() for data in _paired(*ways)]


def _paired(forward: list[Attributes], backward: list[Attributes]) -> list[Attributes]:
    if not backward or forward == backward:
        return forward
    ordered = (
        sorted(way, key=lambda data: sorted(map(_spelling, data.items())))
        for way in (forward, backward)
    )
    return [b if a is None else a if b is None else _merged(a, b) for a, b in zip_longest(*ordered)]


def _merged(a: Attributes, b: Attributes) -> Attributes:
    """Where the two directions differ, keep both values."""
    values = {name: (a.get(name), b.get(name)) for name in a | b}
    return {k: x if x == y else sorted([x, y], key=_spelling) for k, (x, y) in values.items()}


def _spelling(value: Any) -> str:
    """A sort key on which 1 and 1.0 agree."""
    if isinstance(value, tuple):
        return str([_spelling(item) for item in value])
    whole = isinstance(value, int) or (isinstance(value, float) and value.is_integer())
    return repr(int(value) if whole else value)


def _repeated_edge(edges: list[Edge], directed: bool) -> tuple[Any, Any] | None:
    seen = set()
    for u, v, _ in edges:
        if (u, v) in seen or (not directed and (v, u) in seen):
            return u, v
        seen.add((u, v))
    return None
