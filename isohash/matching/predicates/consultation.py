"""The predicates of one call: what they are shown, and what their exceptions mean.

We ask about other pairs than networkx does. So an exception counts as a refusal, and reaches the
caller only if the answer depends on that pair.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NoReturn, TypeVar

from isohash._core.graph.incidence import Incidence
from isohash._core.predicates.verdicts import Verdicts
from isohash._core.runtime.call import Call
from isohash.matching.predicates.notes import note_failure, note_wrong_helper
from isohash.matching.predicates.tracing import Attributes, ReadsMore
from isohash.matching.predicates.value_graph import Predicate, Rules, ValueGraph, links_of

Result = TypeVar("Result")
Side = tuple[Any, Sequence[Any], Incidence]  # a networkx graph, its nodes, and its numbers
_MOST_SUSPECTS = 1000  # mappings to look through for the pair that raised


class Consultation:
    """Images go from `ours` to `theirs`. The predicates get ours first, unless `flipped`."""

    def __init__(
        self,
        call: Call,
        sides: tuple[Side, Side],
        edge_labels: int,
        predicates: tuple[Predicate, Predicate],
        flipped: bool = False,
    ) -> None:
        self.call, self.order = call, slice(None, None, -1 if flipped else 1)
        self.names = [nodes for _, nodes, _ in sides]
        # A link's colour stands for its edges' labels. A single edge's is its label's number.
        singles = edge_labels if any(g.is_multigraph() for g, _, _ in sides) else 0
        palette: dict[tuple[int, ...], int] = {(label,): label for label in range(singles)}
        self.ours, self.theirs = (_without_values(side, palette) for side in sides)
        shown = list(zip(sides, (self.ours.links, self.theirs.links), strict=True))[self.order]
        self.nodes = self.links = None
        if predicates[0] is not None:
            dicts = [list(map(g._node.__getitem__, nodes)) for (g, nodes, _), _ in shown]
            self.nodes = Attributes(call, predicates[0], dicts, [False, False])
        if predicates[1] is not None:
            data = [_edge_data(g._adj, nodes, links) for (g, nodes, _), links in shown]
            bundled = [g.is_multigraph() for (g, _, _), _ in shown]
            self.links = Attributes(call, predicates[1], data, bundled)
        self._number()

    def learning(self, work: Callable[[], Result]) -> Result:
        """Do the work, again and again while the predicates turn out to read more."""
        while True:
            try:
                return work()
            except ReadsMore:
                self._number()

    def stop_learning(self) -> None:
        learners = [part for part in (self.nodes, self.links) if part and part.names is not None]
        for part in learners:
            part.names = None
        if learners:
            self._number()

    def find_with(self, find: Callable[[], list[int] | None]) -> list[int] | None:
        image = self.learning(find)
        if image is None and self.failure() is not None:
            suspect = self.leniently(find)
            if suspect is not None:
                self._blame([suspect])
        return image

    def check_count(
        self, accepted: int, count: Callable[[], int], images: Callable[[], Iterable[list[int]]]
    ) -> None:
        """Raise if more than `accepted` mappings might be allowed, were it not for exceptions."""
        if self.leniently(count) > accepted:
            self.stop_learning()
            self._be_lenient()
            self._blame(images())

    def leniently(self, work: Callable[[], Result]) -> Result:
        def lenient_work() -> Result:
            self._be_lenient()
            return work()

        return self.learning(lenient_work)

    def failure(self) -> Exception | None:
        failures = (verdicts.failure for verdicts in self._verdicts())
        return next((failure for failure in failures if failure is not None), None)

    def holds_for(self, image: list[int]) -> bool:
        """Whether both predicates accept a mapping that keeps the edges. Their exceptions pass."""
        if self.nodes is not None:
            for v, w in enumerate(self.call.paced(image)):
                if not self._accepts(self.nodes, v, w):
                    return False
        if self.links is None:
            return True
        place = {link: i for i, link in enumerate(self.theirs.links)}
        for i, (u, v) in enumerate(self.call.paced(self.ours.links)):
            ends = image[u], image[v]
            if not self._accepts(self.links, i, place[ends if ends in place else ends[::-1]]):
                return False
        return True

    def _number(self) -> None:
        nodes, links = Verdicts(self.call, lambda a, b: True, [None], [None]), None
        first, second = [self.ours, self.theirs][self.order]
        if self.nodes is not None:
            nodes, first.values, second.values = self.nodes.numbered()
        if self.links is not None:
            links, first.link_values, second.link_values = self.links.numbered()
        self.rules = Rules(self.call, nodes, links)

    def _verdicts(self) -> list[Verdicts]:
        return [verdicts for verdicts in (self.rules.nodes, self.rules.links) if verdicts]

    def _be_lenient(self) -> None:
        """From now on, an exception counts as consent."""
        for verdicts in self._verdicts():
            verdicts.lenient = True

    def _blame(self, suspects: Iterable[list[int]]) -> NoReturn:
        """Ask again along mappings that need a pair which raised, to learn its nodes."""
        for image in islice(suspects, _MOST_SUSPECTS):
            self.holds_for(image)
        raise self.failure() or RuntimeError("a predicate gave different answers for one pair")

    def _accepts(self, part: Attributes, i: int, j: int) -> bool:
        places = enumerate([i, j][self.order])
        shown = [part.shown(side, part.items[side][place]) for side, place in places]
        try:
            return bool(part.predicate(*shown))
        except Exception as error:
            if part is self.nodes:
                note_failure(error, "node", *[self.names[0][i], self.names[1][j]][self.order])
            else:
                ours = tuple(self.names[0][v] for v in self.ours.links[i])
                theirs = tuple(self.names[1][w] for w in self.theirs.links[j])
                note_failure(error, "edge", *[ours, theirs][self.order])
                note_wrong_helper(error, part.predicate, all(part.bundled))
            raise


def _without_values(side: Side, palette: dict[tuple[int, ...], int]) -> ValueGraph:
    g, _, incidence = side
    links, link_colours = links_of(incidence, g.is_multigraph(), palette)
    values, link_values = [0] * len(incidence), [0] * len(links)
    return ValueGraph(
        incidence.colours(), values, links, link_colours, link_values, g.is_directed()
    )


def _edge_data(rows: Any, nodes: Any, links: list[tuple[int, int]]) -> list[Any]:
    return [rows[nodes[u]][nodes[v]] for u, v in links]
