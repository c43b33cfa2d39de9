"""One graph of a problem: its nodes and edges, with its auxiliary vertices as relations."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, NamedTuple

from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.numbering import Numbering
from isohash._core.runtime.call import Call
from isohash.difference.relations import Relation, in_order, of_centre, of_double_bond, of_rows
from isohash.graph.adapters.base import Role
from isohash.graph.adapters.prepared import PreparedAdapter
from isohash.graph.numbered import AUXILIARY, NumberedGraph
from isohash.graph.rows import rows_of

WITH_STEREO = AUXILIARY, "stereo"
_STATEMENT_PARTS = "subject", "predicate", "object", "graph"


class Side(NamedTuple):
    graph: NumberedGraph  # as it was read
    incidence: Incidence
    stereo: list[Relation]  # ours as they are, and theirs inverted
    statements: list[Relation]  # or rows

    def with_members(self) -> list[Relation]:
        """The core takes no row without members. Every mapping keeps those alike."""
        return [statement for statement in self.statements if statement.members]

    def empty_kinds(self) -> set[int]:
        return {statement.kind for statement in self.statements if not statement.members}


def side_of_rows(
    graph: NumberedGraph, nodes: Numbering, kinds: dict[Hashable, int], call: Call
) -> Side:
    keys = (graph._node_keys[colour] for colour in graph._incidence.colours()[: len(graph)])
    incidence = from_lists(nodes.number_keys(keys), [], None, False)
    return Side(graph, incidence, [], list(call.paced(of_rows(rows_of(graph, call), kinds))))


def side_of(graph: NumberedGraph, nodes: Numbering, edges: Numbering, inverted: bool) -> Side:
    if not graph._has_auxiliary():
        numbers = nodes.number_keys(graph._node_keys), edges.number_keys(graph._edge_keys)
        return Side(graph, graph._incidence.renumbered(*numbers), [], [])
    adapter = PreparedAdapter(graph)
    centres, bonds = list(adapter.centres(Role.WHOLE)), list(adapter.double_bonds())
    node_keys, edge_keys = _with_marks(adapter), adapter.edge_keys
    for atom, _ in centres:
        node_keys[atom] = WITH_STEREO, node_keys[atom]
    link_of = {frozenset(link): i for i, link in enumerate(adapter.links if bonds else ())}
    for i in {link_of[frozenset(across.ends)] for across in bonds}:
        edge_keys[i] = WITH_STEREO, edge_keys[i]
    colours, labels = nodes.number_keys(node_keys), edges.number_keys(edge_keys)
    stereo = [r for centre in centres for r in of_centre(centre, colours[centre.atom], inverted)]
    for across in bonds:
        near = {x for x in across.substituents if frozenset((across.ends[0], x)) in link_of}
        stereo += of_double_bond(across, labels[link_of[frozenset(across.ends)]], near, inverted)
    incidence = from_lists(colours, adapter.links, labels, False, adapter.arcs)
    return Side(graph, incidence, stereo, _statements(adapter))


def _with_marks(adapter: PreparedAdapter) -> list[Any]:
    """A fragment's charge, isotope and radicals become part of its atom's label."""
    marks: dict[int, list[Any]] = {}
    for vertex, kind in adapter.kinds.items():
        if type(kind) is tuple:
            marks.setdefault(adapter.ends[vertex]["atom"][0], []).append(kind)
    return [
        (key, *sorted(marks[v])) if v in marks else key for v, key in enumerate(adapter.node_keys)
    ]


def _statements(adapter: PreparedAdapter) -> list[Relation]:
    parts = (adapter.ends[v] for v, kind in adapter.kinds.items() if kind == "statement")
    rows = ([ends.get(part, [None])[0] for part in _STATEMENT_PARTS] for ends in parts)
    return [in_order(0, row, tuple(v for v in row if v is not None)) for row in rows]
