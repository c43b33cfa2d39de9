"""What every adapter offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

from isohash._core.runtime.call import Call
from isohash.graph.labelling import Label
from isohash.graph.numbered import AUXILIARY

Names = Sequence[Any] | None  # the attributes that will be read; None for all


class Role(Enum):
    """What a graph is read for. A search needs labels that hold in the host as in the pattern."""

    WHOLE = 0
    PATTERN = 1
    HOST = 2
    PART = 3  # a common subgraph; only the default labels differ from a whole graph's

    __hash__ = object.__hash__  # Enum's own is Python code


class Outline(NamedTuple):
    directed: bool
    node_count: int
    edge_count: int


class AuxiliaryVertices:
    """Hidden vertices, numbered on from the nodes, for relations among three nodes or more.

    A permutation of the nodes must extend to them in one way at most, so that counts stay right.
    """

    def __init__(self, first: int) -> None:
        self.first = first
        self.keys: list[Any] = []
        self.links: list[tuple[int, int]] = []  # directed
        self.edge_keys: list[Any] = []

    def add(self, kind: Any, **ends: Sequence[int]) -> int:
        """A new auxiliary vertex, with an edge labelled by each keyword to each of its vertices."""
        vertex = self.first + len(self.keys)
        self.keys.append((AUXILIARY, kind))
        for role, vertices in ends.items():
            self.join(vertex, role, vertices)
        return vertex

    def join(self, vertex: int, role: str | int, vertices: Sequence[int]) -> None:
        self.links += [(vertex, v) for v in vertices]
        self.edge_keys += [(AUXILIARY, role)] * len(vertices)


class Adapter(ABC):
    nodes: Sequence[Any]  # the caller's handles
    links: Sequence[Any]  # each edge's ends, as places in `nodes`
    directed: bool
    is_molecule = False
    is_array = False  # its direction is inferred
    is_matrix = False

    @abstractmethod
    def __init__(self, g: Any, call: Call) -> None: ...

    @staticmethod
    def outline(g: Any, node_names: Sequence[str], edge_names: Sequence[str]) -> Outline | None:
        """None if it takes a reading, or if reading these attributes might raise."""
        return None

    def agree_with(self, other: Adapter) -> None:
        """For two arrays in one call. One that has all edges both ways can be read as directed."""
        self.directed |= other.directed

    def packed_links(self) -> Sequence[Any]:
        """`links`, or the same as bytes for `from_lists` if that is quicker."""
        return self.links

    def node_column(self, name: Any) -> Sequence[Any] | None:
        """Each node's value of one attribute, if there is a quicker way than `node_data`."""
        return None

    def edge_column(self, name: Any) -> Sequence[Any] | None:
        return None

    @abstractmethod
    def node_data(self, names: Names) -> Sequence[Any]:
        """What labels and predicates get for each node."""

    @abstractmethod
    def edge_data(self, names: Names) -> Sequence[Any]: ...

    def default_labels(self, role: Role) -> tuple[Label, Label]:
        """For a call that gives no label and no predicate."""
        return None, None

    def expand(
        self, node_label: Label, role: Role = Role.WHOLE
    ) -> tuple[Label, AuxiliaryVertices | None]:
        """The rest of the label, and auxiliary vertices for what no attribute can express."""
        return node_label, None

    def arrows(self, labelled: bool) -> list[int]:
        """The directed edges of a graph that is not `directed`, with its edge labels or without."""
        return []


def ask_each(items: Sequence[Any], method: str) -> list[Any]:
    """Binding a Boost.Python method costs as much as calling it, so it is looked up once."""
    return list(map(getattr(type(items[0]), method), items)) if items else []


def dicts_of(columns: dict[Any, Sequence[Any]], count: int) -> list[dict[Any, Any]]:
    if len(columns) == 1:
        ((name, column),) = columns.items()
        return [{name: value} for value in column]
    rows = zip(*columns.values(), strict=True) if columns else [()] * count
    return [dict(zip(columns, row, strict=True)) for row in rows]
