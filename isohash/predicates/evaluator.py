"""The predicates of one call: what they are shown, and what their exceptions mean.

We ask about other pairs than networkx does. So an exception counts as a refusal, and reaches the
caller only if the answer depends on that pair.
"""

import reprlib
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any, NoReturn, Protocol, TypeVar

from isohash._core.graph.incidence import Incidence
from isohash._core.graph.networkx_dicts import node_dicts, out_rows
from isohash._core.predicates.verdicts import Verdicts
from isohash._core.runtime.call import Call
from isohash.graph.numbered import NumberedGraph
from isohash.predicates.inputs import Predicates
from isohash.predicates.parallel_edges import multiedge_factory
from isohash.predicates.tracing import Attributes, ReadsMore
from isohash.predicates.value_graph import Rules, ValueGraph, links_of

Result = TypeVar("Result")
_MOST_RECHECKED = 1000  # mappings to look through for the pair that raised


class Pair(Protocol):
    """What is needed here of a `GraphPair`."""

    call: Call
    first: NumberedGraph
    second: NumberedGraph
    source: Incidence
    target: Incidence


class PredicateEvaluator:
    """Images go from `ours` to `theirs`. The predicates get ours first, unless `flipped`."""

    def __init__(self, pair: Pair, predicates: Predicates, flipped: bool = False) -> None:
        self.call, self.order = pair.call, slice(None, None, -1 if flipped else 1)
        self.our_nodes, self.their_nodes = pair.first._nodes, pair.second._nodes
        g1, g2, node_match, edge_match = predicates
        # A link's colour stands for its edges' labels. A single edge's is its label's number.
        singles = len(pair.first._edge_keys) if g1.is_multigraph() or g2.is_multigraph() else 0
        palette: dict[tuple[int, ...], int] = {(label,): label for label in range(singles)}
        self.ours = _without_values(g1, pair.source, palette)
        self.theirs = _without_values(g2, pair.target, palette)
        sides = [(g1, self.our_nodes, self.ours), (g2, self.their_nodes, self.theirs)][self.order]
        self.nodes = self.links = None
        if node_match is not None:
            dicts = [list(map(node_dicts(g).__getitem__, nodes)) for g, nodes, _ in sides]
            self.nodes = Attributes(pair.call, node_match, dicts, [False, False])
        if edge_match is not None:
            data = [_edge_data(out_rows(g), nodes, view.links) for g, nodes, view in sides]
            self.links = Attributes(
                pair.call, edge_match, data, [g.is_multigraph() for g, *_ in sides]
            )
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
            doubtful = self.accepting_on_error(find)
            if doubtful is not None:
                self._raise_for_pair([doubtful])
        return image

    def check_count(
        self, accepted: int, count: Callable[[], int], images: Callable[[], Iterable[list[int]]]
    ) -> None:
        """Raise if more than `accepted` mappings might be allowed, were it not for exceptions."""
        if self.accepting_on_error(count) > accepted:
            self.stop_learning()
            self._accept_on_error()
            self._raise_for_pair(images())

    def accepting_on_error(self, work: Callable[[], Result]) -> Result:
        def accepting_work() -> Result:
            self._accept_on_error()
            return work()

        return self.learning(accepting_work)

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

    def _accept_on_error(self) -> None:
        """From now on, an exception counts as consent."""
        for verdicts in self._verdicts():
            verdicts.accepts_on_error = True

    def _raise_for_pair(self, images: Iterable[list[int]]) -> NoReturn:
        """Ask again along mappings that need a pair which raised, to learn its nodes."""
        for image in islice(images, _MOST_RECHECKED):
            self.holds_for(image)
        raise self.failure() or RuntimeError("a predicate gave different answers for one pair")

    def _accepts(self, part: Attributes, i: int, j: int) -> bool:
        places = enumerate([i, j][self.order])
        shown = [part.shown(side, part.items[side][place]) for side, place in places]
        try:
            return bool(part.predicate(*shown))
        except Exception as error:
            if part is self.nodes:
                _note_failure(error, "node", *[self.our_nodes[i], self.their_nodes[j]][self.order])
            else:
                ours = tuple(self.our_nodes[v] for v in self.ours.links[i])
                theirs = tuple(self.their_nodes[w] for w in self.theirs.links[j])
                _note_failure(error, "edge", *[ours, theirs][self.order])
                _note_wrong_factory(error, part.predicate, all(part.bundled))
            raise


def _without_values(
    g: Any, incidence: Incidence, palette: dict[tuple[int, ...], int]
) -> ValueGraph:
    links, link_colours = links_of(incidence, g.is_multigraph(), palette)
    values, link_values = [0] * len(incidence), [0] * len(links)
    return ValueGraph(
        incidence.colours(), values, links, link_colours, link_values, g.is_directed()
    )


def _edge_data(rows: Any, nodes: Any, links: list[tuple[int, int]]) -> list[Any]:
    return [rows[nodes[u]][nodes[v]] for u, v in links]


def _note_failure(error: Exception, part: str, first: object, second: object) -> None:
    error.add_note(
        f"{part}_match raised this for {part} {reprlib.repr(first)} of the first graph "
        f"and {part} {reprlib.repr(second)} of the second."
    )


def _note_wrong_factory(error: Exception, predicate: object, multigraphs: bool) -> None:
    if (factory := multiedge_factory(predicate)) and not multigraphs:
        error.add_note(
            f"{factory}_multiedge_match is for multigraphs; use {factory}_edge_match here."
        )
