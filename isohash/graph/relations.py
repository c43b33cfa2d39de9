"""Checks and reads the arguments of `Graph.from_relations`."""

import reprlib
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from typing import Any

from isohash._core.graph.label_keys import label_key
from isohash._core.subgraph.entry import is_wildcard
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import Row, graph_of_rows

_UNORDERED = list, Set


def read_relations(relations: Any, nodes: Any, node_labels: Any) -> NumberedGraph:
    if not isinstance(relations, Mapping):
        raise TypeError(
            f"relations must be a dict from names to rows, not {type(relations).__name__}; "
            'for one relation, give {"name": rows}'
        )
    if node_labels is not None and not isinstance(node_labels, Mapping):
        raise TypeError(f"node_labels must be a dict by node, not {type(node_labels).__name__}")
    reader, rows = _RowReader(nodes, node_labels or {}), Counter[Row]()
    for name, written in relations.items():
        rows.update(reader.relation(name, written))
    for node in node_labels or ():
        reader.vertex(node, "node_labels")
    names = list(reader.vertices)
    return graph_of_rows(
        rows, names, None if node_labels is None else [*map(node_labels.get, names)]
    )


class _RowReader:
    """Without a list of nodes, it numbers them as they come."""

    def __init__(self, nodes: Any, labelled: Mapping[Any, Any]) -> None:
        self.is_closed, self.labelled = nodes is not None, labelled
        self.vertices: dict[Any, int] = {}
        if nodes is not None and not isinstance(nodes, Iterable):
            raise TypeError(f"nodes must be a list of nodes, not {nodes!r}")
        for count, node in enumerate(() if nodes is None else nodes):
            if self.vertices.setdefault(_hashable(node, "nodes"), count) != count:
                raise ValueError(f"nodes lists {reprlib.repr(node)} twice")

    def vertex(self, node: Any, source: str) -> int:
        try:
            return self.vertices[node]
        except (KeyError, TypeError):
            _hashable(node, source)
        if self.is_closed:
            raise ValueError(f"{source} names {reprlib.repr(node)}, which is not among the nodes")
        return self.vertices.setdefault(node, len(self.vertices))

    def relation(self, name: Any, rows: Any) -> Iterable[Row]:
        source = f"the relation {reprlib.repr(name)}"
        if is_wildcard(key := label_key(name)):
            raise TypeError(f"a relation's name cannot be a wildcard, as {name!r} is")
        if isinstance(rows, (Mapping, str, bytes)) or not isinstance(rows, Iterable):
            hint = "; for a dict of rows, give its values()" * isinstance(rows, Mapping)
            raise TypeError(f"{source} must be a list of rows, not {type(rows).__name__}{hint}")
        return (self._row(key, row, source) for row in rows)

    def _row(self, name: Any, row: Any, source: str) -> Row:
        if isinstance(row, tuple):
            sizes = tuple(len(x) if self._is_group(x, source) else None for x in row)
            places = (
                (self.vertex(x, source),) if size is None else self._group(x, source)
                for x, size in zip(row, sizes, strict=True)
            )
            return Row(name, sizes, tuple(places))
        if isinstance(row, _UNORDERED):
            return Row(name, len(row), (self._group(row, source),))
        raise TypeError(
            f"{source} has the row {reprlib.repr(row)}, but a row must be a tuple if its order "
            "matters, or else a set or a list"
        )

    def _group(self, members: Iterable[Any], source: str) -> tuple[int, ...]:
        return tuple(sorted([self.vertex(node, source) for node in members]))

    def _is_group(self, place: Any, source: str) -> bool:
        if not isinstance(place, frozenset):
            return isinstance(place, _UNORDERED)
        if self.is_closed:
            return place not in self.vertices
        if place not in self.labelled:
            raise ValueError(
                f"in {source}, {reprlib.repr(place)} may be one node or a group of places; "
                "give nodes to settle it, or write a group as a list"
            )
        return False


def _hashable(node: Any, source: str) -> Any:
    try:
        hash(node)
    except TypeError:
        raise TypeError(
            f"{source} has {reprlib.repr(node)} in the place of a node, but it has no hash"
        ) from None
    return node
