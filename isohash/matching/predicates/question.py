"""One question under predicates: it runs the search, and decides what their exceptions mean.

We ask about other pairs than networkx does. So an exception counts as a refusal, and reaches the
caller only if the answer depends on that pair.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NoReturn, TypeVar

from isohash._core.graph.incidence import Incidence
from isohash._core.predicates.verdicts import Verdicts
from isohash.identity.factored_group import FactoredGroup
from isohash.matching.graph_pair import GraphPair
from isohash.matching.predicates.assignment import complete
from isohash.matching.predicates.colouring import settle
from isohash.matching.predicates.notes import note_failure, note_wrong_helper
from isohash.matching.predicates.search import settled_cases, solve
from isohash.matching.predicates.tracing import Attributes, ReadsMore
from isohash.matching.predicates.value_graph import Predicate, Rules, ValueGraph, links_of

Result = TypeVar("Result")
Case = tuple[Incidence, list[int]]
_MOST_SUSPECTS = 1000  # mappings to look through for the pair that raised


class PredicateSearch:
    def __init__(
        self, pair: GraphPair, graphs: tuple[Any, Any], node_match: Predicate, edge_match: Predicate
    ) -> None:
        self.pair, self.call = pair, pair.call
        self.names = pair.first._nodes, pair.second._nodes
        bundled = [g.is_multigraph() for g in graphs]
        # A link's colour stands for its edges' labels. A single edge's is its label's number.
        labels = len(pair.first._edge_keys) if any(bundled) else 0
        palette: dict[tuple[int, ...], int] = {(label,): label for label in range(labels)}
        self.ours, self.theirs = (
            _without_values(incidence, g, palette)
            for incidence, g in zip((pair.source, pair.target), graphs, strict=True)
        )
        sides = list(zip(graphs, self.names, (self.ours, self.theirs), strict=True))
        self.nodes = self.links = None
        if node_match is not None:
            dicts = [list(map(g._node.__getitem__, nodes)) for g, nodes, _ in sides]
            self.nodes = Attributes(self.call, node_match, dicts, [False, False])
        if edge_match is not None:
            data = [_edge_data(g._adj, nodes, side.links) for g, nodes, side in sides]
            self.links = Attributes(self.call, edge_match, data, bundled)
        self._number()

    def find(self) -> list[int] | None:
        image = self._learning(lambda: complete(solve(self.rules, self.ours, self.theirs)))
        if image is None and self._failure() is not None:
            suspect = self._learning(self._find_leniently)
            if suspect is not None:
                self._blame(iter([suspect]))
        return image

    def cases(self) -> Iterator[Case]:
        """Coloured copies of the first graph, each with a mapping for its group to vary."""
        self._finish_learning()
        yield from self._cases()
        if self._failure() is not None:
            self._check_count(self._count())

    def count(self) -> int:
        self._finish_learning()
        count = self._count()
        if self._failure() is not None:
            self._check_count(count)
        return count

    def holds_for(self, image: list[int]) -> bool:
        """Whether both predicates accept an isomorphism. Their exceptions pass."""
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
        if self.nodes is not None:
            nodes, self.ours.values, self.theirs.values = self.nodes.numbered()
        if self.links is not None:
            links, self.ours.link_values, self.theirs.link_values = self.links.numbered()
        self.rules = Rules(self.call, nodes, links)

    def _learning(self, work: Callable[[], Result]) -> Result:
        while True:
            try:
                return work()
            except ReadsMore:
                self._number()

    def _finish_learning(self) -> None:
        """A lesson half way through the cases would repeat some, so learn all now or nothing."""
        colouring = self._learning(lambda: settle(self.rules, self.ours, self.theirs))
        if self._failure() is None and (colouring is None or colouring.is_settled()):
            return
        learners = [part for part in (self.nodes, self.links) if part and part.names is not None]
        for part in learners:
            part.names = None
        if learners:
            self._number()

    def _cases(self) -> Iterator[Case]:
        for colouring, image in settled_cases(self.rules, self.ours, self.theirs):
            yield colouring.ours.incidence(), image

    def _count(self) -> int:
        return sum(FactoredGroup(self.call, source).order(self.call) for source, _ in self._cases())

    def _be_lenient(self) -> None:
        """From now on, an exception counts as consent."""
        for verdicts in self._verdicts():
            verdicts.lenient = True

    def _find_leniently(self) -> list[int] | None:
        self._be_lenient()
        return complete(solve(self.rules, self.ours, self.theirs))

    def _check_count(self, accepted: int) -> None:
        self._be_lenient()
        if self._count() > accepted:
            groups = ((FactoredGroup(self.call, g), image) for g, image in self._cases())
            self._blame(each for group, image in groups for each in group.products(image))

    def _blame(self, suspects: Iterator[list[int]]) -> NoReturn:
        """Ask again along mappings that need a pair which raised, to learn its nodes."""
        for image in islice(suspects, _MOST_SUSPECTS):
            self.holds_for(image)
        raise self._failure() or RuntimeError("a predicate gave different answers for one pair")

    def _verdicts(self) -> list[Verdicts]:
        return [verdicts for verdicts in (self.rules.nodes, self.rules.links) if verdicts]

    def _failure(self) -> Exception | None:
        failures = (verdicts.failure for verdicts in self._verdicts())
        return next((failure for failure in failures if failure is not None), None)

    def _accepts(self, part: Attributes, i: int, j: int) -> bool:
        ours, theirs = part.shown(0, part.items[0][i]), part.shown(1, part.items[1][j])
        try:
            return bool(part.predicate(ours, theirs))
        except Exception as error:
            if part is self.nodes:
                note_failure(error, "node", self.names[0][i], self.names[1][j])
            else:
                first = tuple(self.names[0][v] for v in self.ours.links[i])
                second = tuple(self.names[1][w] for w in self.theirs.links[j])
                note_failure(error, "edge", first, second)
                note_wrong_helper(error, part.predicate, all(part.bundled))
            raise


def _without_values(
    incidence: Incidence, g: Any, palette: dict[tuple[int, ...], int]
) -> ValueGraph:
    links, link_colours = links_of(incidence, g.is_multigraph(), palette)
    values, link_values = [0] * len(incidence), [0] * len(links)
    return ValueGraph(
        incidence.colours(), values, links, link_colours, link_values, g.is_directed()
    )


def _edge_data(rows: Any, nodes: Any, links: list[tuple[int, int]]) -> list[Any]:
    return [rows[nodes[u]][nodes[v]] for u, v in links]
