"""The rows of relations as auxiliary vertices. Stored hashes hold this layout.

Equal rows share a vertex, so that a permutation of the nodes extends to the rows in one way.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from isohash._core.graph.incidence import from_lists
from isohash._core.graph.label_keys import label_value
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
from isohash.graph.adapters.base import AuxiliaryVertices
from isohash.graph.labelling import NO_LABELS, ROWS, VALUES, Labelling
from isohash.graph.numbered import NumberedGraph, is_auxiliary
from isohash.graph.printable import counted

# An unordered row's size; or for each place of a tuple, the size of its group, or None.
Shape = int | tuple[int | None, ...]
_ROW, _COPY = "row", "copy"


class Row(NamedTuple):
    name: Any  # its relation's, as a key
    shape: Shape
    places: tuple[tuple[int, ...], ...]  # the vertices of each, sorted

    def moved(self, image: Sequence[int]) -> Row:
        return self._replace(places=tuple(tuple(sorted(image[v] for v in x)) for x in self.places))

    def written(self, nodes: Sequence[Any]) -> Any:
        """As `from_relations` takes it."""
        groups = [[nodes[v] for v in place] for place in self.places]
        if isinstance(self.shape, int):
            return groups[0]
        return tuple(
            x[0] if size is None else x for x, size in zip(groups, self.shape, strict=True)
        )


def members_of(written: Any) -> list[Any]:
    """The nodes of a row as `Row.written` gives it."""
    places = written if isinstance(written, tuple) else [written]
    return [node for x in places for node in (x if isinstance(x, list) else [x])]


def renamed(written: Any, names: Mapping[Any, Any]) -> Any:
    """For a row as `Row.written` gives it, or an edge's two ends."""
    if isinstance(written, list):
        return [names[node] for node in written]
    return tuple(renamed(x, names) if isinstance(x, list) else names[x] for x in written)


def shape_in_words(shape: Shape) -> str:
    if isinstance(shape, int):
        return counted(shape, "unordered member")
    places = ("_" if size is None else f"[{size} unordered]" for size in shape)
    return f"the shape ({', '.join(places)})"


def graph_of_rows(
    rows: Counter[Row], nodes: Sequence[Any], labels: list[Any] | None
) -> NumberedGraph:
    auxiliary = AuxiliaryVertices(len(nodes))
    for (name, shape, places), copies in rows.items():
        vertex = auxiliary.add((_ROW, name, shape))
        auxiliary.join(vertex, _COPY, [vertex] * copies)
        for place, members in enumerate(places):
            auxiliary.join(vertex, place, members)
    of_nodes, of_edges = Numbering(), Numbering()
    colours = of_nodes.number_values(labels or [None] * len(nodes))
    colours += of_nodes.number_keys(auxiliary.keys)
    incidence = from_lists(
        colours, auxiliary.links, of_edges.number_keys(auxiliary.edge_keys), True
    )
    keys = (of_nodes.keys if rows or labels else None), of_edges.keys or None
    labelling = Labelling(NO_LABELS if labels is None else VALUES, ROWS)
    return NumberedGraph._of(incidence, nodes, *keys, False, labelling)


def has_rows(graph: NumberedGraph) -> bool:
    """Whether it is a graph of relations, even if they are all empty."""
    return graph._labelling is not None and graph._labelling.edges == ROWS


def refuse_rows(graph: NumberedGraph, what: str, way_out: str = "") -> None:
    if has_rows(graph):
        raise ValueError(
            f"{what} does not apply to a graph made by from_relations, which has rows and no edges"
            + (way_out and f"; {way_out}")
        )


def is_row_key(key: Any) -> bool:
    """Whether it labels the vertex of a row."""
    return is_auxiliary(key) and type(key[1]) is tuple and len(key[1]) == 3 and key[1][0] == _ROW


def empty_row_kinds(graph: NumberedGraph) -> set[Any]:
    """The names and shapes of the rows that have no member."""
    kinds = (key[1][1:] for key in graph._node_keys if is_row_key(key)) if has_rows(graph) else ()
    return {(name, shape) for name, shape in kinds if not shape or set(_sizes(shape)) == {0}}


def _sizes(shape: Shape) -> Sequence[int | None]:
    return [shape] if isinstance(shape, int) else shape


def rows_of(graph: NumberedGraph, call: Call | None = None) -> Counter[Row]:
    """In the order of their vertices."""
    if not has_rows(graph):
        return Counter()
    call, count = call or Call(), len(graph)
    roles = [key and key[1] for key in graph._edge_keys]
    kinds = [graph._node_keys[colour][1] for colour in graph._incidence.colours()[count:]]
    places: list[list[list[int]]] = [
        [[] for _ in _sizes(shape)] for _, _, shape in call.paced(kinds)
    ]
    copies = [0] * len(kinds)
    for row, v, _, label in graph._incidence.edges(call):
        if row == v:
            copies[row - count] += 1
        else:
            places[row - count][roles[label]].append(v)
    rows = (
        Row(name, shape, tuple(tuple(sorted(x)) for x in members))
        for (_, name, shape), members in zip(kinds, places, strict=True)
    )
    return Counter(dict(zip(call.paced(rows), copies, strict=True)))


def relations_of(graph: NumberedGraph) -> dict[Any, list[Any]]:
    relations: dict[Any, list[Any]] = {}
    for row in rows_of(graph).elements():
        relations.setdefault(label_value(row.name), []).append(row.written(graph._nodes))
    return relations
