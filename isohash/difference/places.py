"""The edits of a diff by the places where they lie, and their printed form."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from isohash._core.isomorphism.engine import joined_classes
from isohash.difference.edits import Edit, edit_nodes
from isohash.difference.wording import Wording
from isohash.graph.printable import counted, plain

# 0 and a vertex of the first graph, or 1 and a node that only the second has.
Spot = tuple[int, Any]
_LEAST_HUB_DEGREE = 12
_HUB_FACTOR = 4  # times the mean degree
_LEAST_LINES_A_PLACE = 4


class Places:
    def __init__(self, wording: Wording) -> None:
        self.wording, self.graph = wording, wording.graphs[0]

    def spots(self, edit: Edit) -> list[Spot]:
        nodes, vertex_of = edit_nodes(edit), self.graph._vertex_of
        if edit.action != "insert":
            return [(0, vertex_of(node)) for node in nodes]
        preimage = self.wording.preimage
        return [(0, vertex_of(preimage[x])) if x in preimage else (1, x) for x in nodes]

    def grouped(self, edits: list[Edit]) -> list[list[Edit]]:
        """Edits at one node or at two neighbours are in one place. A hub that stays joins none."""
        at = defaultdict[Spot, list[int]](list)
        for i, edit in enumerate(edits):
            for spot in self.spots(edit):
                at[spot].append(i)
        links = self.graph._incidence.links()[0]
        degrees = Counter(v for link in links for v in link)
        most = max(_LEAST_HUB_DEGREE, _HUB_FACTOR * degrees.total() // max(1, len(self.graph)))
        for v in [v for side, v in at if side == 0 and degrees[v] > most]:
            if self.graph._nodes[v] in self.wording.mapping:
                del at[0, v]
        joins = [(numbers[0], i) for numbers in at.values() for i in numbers]
        joins += [(at[0, u][0], at[0, v][0]) for u, v in links if (0, u) in at and (0, v) in at]
        groups = sorted(map(sorted, joined_classes(len(edits), joins)))
        return [[edits[i] for i in group] for group in groups]

    def lines(self, edits: list[Edit], most: int | None) -> Iterator[str]:
        """Of about `most` edits at most, which are shared out so that many places are seen."""
        groups, line = self.grouped(edits), self.wording.line
        if len(groups) in (1, len(edits)):
            yield from map(line, edits[:most])
            yield from _rest(len(edits[most or len(edits) :]), "")
            return
        left, unseen = len(edits) if most is None else most, len(edits)
        for number, group in enumerate(groups):
            if left <= 0:
                places = counted(len(groups) - number, "further place")
                yield from _rest(unseen, f" in {places}")
                return
            fair = max(_LEAST_LINES_A_PLACE, left // (len(groups) - number))
            share = left if unseen <= left else fair
            yield self._heading(group)
            yield from map(line, group[:share])
            yield from _rest(len(group[share:]), " here")
            left, unseen = left - len(group[:share]), unseen - len(group)

    def _heading(self, group: list[Edit]) -> str:
        """It names the busiest node that stays, if there is one."""
        counts = Counter(spot for edit in group for spot in self.spots(edit))
        nodes = [
            (side, x if side else self.graph._nodes[x]) for (side, x), _ in counts.most_common()
        ]
        if not nodes:
            return "@@ 1 edit of a row without members"
        side, node = max(nodes, key=lambda x: x[0] == 0 and x[1] in self.wording.mapping)
        return plain(f"@@ {counted(len(group), 'edit')} at {self.wording.named(side, node)}")


def _rest(count: int, where: str) -> list[str]:
    return [f"... and {count:,} more{where}"] if count else []
