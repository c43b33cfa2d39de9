"""Groups of nearby edits with the unchanged nodes around them, as small graphs to draw."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from isohash._core.graph.label_keys import label_value
from isohash.difference.costs import LABEL_STEP
from isohash.difference.edits import Edit, edit_nodes
from isohash.difference.places import Places, Spot
from isohash.difference.result import Diff
from isohash.difference.wording import Wording
from isohash.graph.labelling import NO_LABELS
from isohash.graph.numbered import UNLABELLED
from isohash.graph.rows import renamed

_MOST_EDITS = 8  # in one scene
_MOST_UNCHANGED = 8  # nodes in one scene
_MOST_NEIGHBOURS = 5  # a node with more shows only those that are there anyway
_SCANNED_EDITS = 2000
_ROW_SIDE = 2  # in the spot of an edited row, which is drawn as a further node


class Mark(NamedTuple):
    """A node or an edge to draw."""

    text: str
    action: str | None


@dataclass
class Scene:
    edits: list[Edit]
    nodes: dict[Spot, Mark] = field(default_factory=dict)
    edges: list[tuple[Spot, Spot, bool, Mark]] = field(default_factory=list)


class BriefWording(Wording):
    """Without quotes, namespaces and the second graph's names."""

    def label(self, part: str, label: Any) -> str:
        return label if type(label) is str else super().label(part, label)

    def own_place(self, edit: Edit) -> str:
        if (edit.action, edit.part) == ("insert", "edge"):
            return self.place(edit, [self.preimage.get(end, end) for end in edit.new])
        if (edit.action, edit.part) == ("insert", "row"):
            return repr(renamed(edit.new, {x: self.preimage.get(x, x) for x in edit_nodes(edit)}))
        return self.place(edit, edit.new if edit.action == "insert" else edit.old)

    def elsewhere(self, edit: Edit) -> str:
        return ""

    def term(self, term: Any) -> str:
        text = super().term(term)
        if text[0] == "<":
            return text[1:-1].replace("#", "/").rpartition("/")[2] or text
        return f"_:{term[-4:]}" if text[0] == "_" else text.partition("^^")[0]


class Surroundings:
    def __init__(self, diff: Diff) -> None:
        self.edits, self.graph = list(islice(diff._lazy_edits(), _SCANNED_EDITS)), diff._graphs[0]
        self.wording = BriefWording(diff._graphs, diff.mapping)
        self.places = Places(self.wording)
        _, ends, kinds, _ = self.graph._incidence.packed()
        self.ends = np.frombuffer(ends, "<i4").reshape(-1, 2)
        self.kinds = np.frombuffer(kinds or bytes(len(ends) // 2), "<i4")
        self.colours = self.graph._incidence.colours()

    def scenes(self, most: int) -> list[Scene]:
        scenes = [Scene(group) for group in self._groups()[:most]]
        for scene in scenes:
            scene.nodes = {
                p: self._unchanged(p) for edit in scene.edits for p in self.places.spots(edit)
            }
            self._add_neighbours(scene, len(scene.nodes) + _MOST_UNCHANGED)
            self._add_neighbours(scene, _MOST_UNCHANGED)
            self._mark(scene)
        return scenes

    def _groups(self) -> list[list[Edit]]:
        """Of the first edits, by the nodes that they share."""
        edits, touches = self.edits, nx.Graph()
        touches.add_nodes_from(range(len(edits)))
        touches.add_edges_from(
            (i, p) for i, edit in enumerate(edits) for p in self.places.spots(edit)
        )
        groups, seen = [], set[int]()
        for first in (i for i in range(len(edits)) if i not in seen):
            reached = (x for _, x in nx.bfs_edges(touches, first) if type(x) is int)
            group = [first, *islice((i for i in reached if i not in seen), _MOST_EDITS - 1)]
            seen.update(group)
            groups.append([edits[i] for i in sorted(group)])
        return groups

    def _edges_at(self, places: Any, both_ends: bool) -> Iterator[tuple[int, int, int]]:
        inside = np.isin(self.ends, [v for side, v in places if side == 0])
        rows = inside.all(axis=1) if both_ends else inside.any(axis=1)
        rows &= (self.ends < len(self.graph)).all(axis=1)  # without the auxiliary vertices
        return zip(*self.ends[rows].T.tolist(), self.kinds[rows].tolist(), strict=True)

    def _add_neighbours(self, scene: Scene, most: int) -> None:
        places = list(scene.nodes)
        around: dict[int, dict[Spot, None]] = {v: {} for side, v in places if side == 0}
        for u, v, _ in self._edges_at(places, False):
            around.get(u, {})[0, v] = around.get(v, {})[0, u] = None
        for neighbours in (x for x in around.values() if len(x) <= _MOST_NEIGHBOURS):
            if len(scene.nodes.keys() | neighbours) <= most:
                scene.nodes.update({p: self._unchanged(p) for p in neighbours})

    def _unchanged(self, place: Spot) -> Mark:
        side, v = place
        if self.wording.of_rdf:
            return Mark(self.wording.term(v if side else self.graph._nodes[v]), None)
        if side or self.wording.labellings[0].nodes == NO_LABELS:
            return Mark(str(v if side else self.graph._nodes[v]), None)
        label = self.wording.label("node", label_value(self.graph._node_keys[self.colours[v]]))
        return Mark(f"{self.graph._nodes[v]}\n{label}", None)

    def _edge_text(self, kind: int) -> str:
        label = label_value(self.graph._edge_keys[kind // LABEL_STEP])
        if self.wording.of_rdf:
            return self.wording.term(label[0])
        return "" if self.graph._edge_keys is UNLABELLED else self.wording.label("edge", label)

    def _mark(self, scene: Scene) -> None:
        scene.edges = [
            ((0, u), (0, v), kind % LABEL_STEP != 0, Mark(self._edge_text(kind), None))
            for u, v, kind in self._edges_at(scene.nodes, True)
        ]
        for number, edit in enumerate(self.edits):  # those of other scenes too
            places = self.places.spots(edit)
            if not scene.nodes.keys() >= set(places):
                continue
            if edit.part == "node":
                name = scene.nodes[places[0]].text.partition("\n")[0]
                text = f"{name}\n{self._change(edit)}".strip()
                scene.nodes[places[0]] = Mark(text, edit.action)
            elif edit.part != "row":
                self._mark_edge(scene, edit, *places)
            elif edit in scene.edits:
                name = edit.new_label if edit.old is None else edit.old_label
                scene.nodes[_ROW_SIDE, number] = Mark(self.wording.label("edge", name), edit.action)
                scene.edges += [
                    ((_ROW_SIDE, number), p, False, Mark("", edit.action)) for p in places
                ]

    def _change(self, edit: Edit) -> str:
        """The caption has the rest."""
        return "stereo" if edit.stereo else self.wording.change(edit).replace(" => ", "→")

    def _mark_edge(self, scene: Scene, edit: Edit, u: Spot, v: Spot) -> None:
        directed = edit.directed or edit.part == "statement"
        if edit.part == "statement":
            text = old = self.wording.term((edit.old or edit.new)[1])
        else:
            text, old = self._change(edit), self.wording.label("edge", edit.old_label)
        for ends in [] if edit.action == "insert" else [(u, v), (v, u)][: 2 - directed]:
            unchanged = [(*ends, directed, Mark(label, None)) for label in (old, "")]
            if (replaced := next((e for e in unchanged if e in scene.edges), None)) is not None:
                scene.edges.remove(replaced)
                break
        scene.edges.append((u, v, directed, Mark(text, edit.action)))
