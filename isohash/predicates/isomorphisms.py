"""Finds, counts and lists the isomorphisms that the predicates allow."""

from collections.abc import Iterator

from isohash._core.graph.incidence import Incidence
from isohash.identity.factored_group import FactoredGroup
from isohash.predicates.assignment import complete
from isohash.predicates.colouring import settle
from isohash.predicates.evaluator import PredicateEvaluator
from isohash.predicates.search import settled_cases, solve

Case = tuple[Incidence, list[int]]


class PredicateSearch(PredicateEvaluator):
    def find(self) -> list[int] | None:
        return self.find_with(lambda: complete(solve(self.rules, self.ours, self.theirs)))

    def cases(self) -> Iterator[Case]:
        """Coloured copies of the first graph, each with a mapping for its group to vary."""
        self._finish_learning()
        yield from self._cases()
        if self.failure() is not None:
            self.check_count(self._count(), self._count, self._images)

    def count(self) -> int:
        self._finish_learning()
        count = self._count()
        if self.failure() is not None:
            self.check_count(count, self._count, self._images)
        return count

    def _finish_learning(self) -> None:
        """A restart half way through the cases would repeat some, so learn all now or nothing."""
        colouring = self.learning(lambda: settle(self.rules, self.ours, self.theirs))
        if self.failure() is not None or not (colouring is None or colouring.is_settled()):
            self.stop_learning()

    def _cases(self) -> Iterator[Case]:
        for colouring, image in settled_cases(self.rules, self.ours, self.theirs):
            yield colouring.ours.incidence(), image

    def _count(self) -> int:
        return sum(FactoredGroup(self.call, source).order(self.call) for source, _ in self._cases())

    def _images(self) -> Iterator[list[int]]:
        for source, image in self._cases():
            yield from FactoredGroup(self.call, source).products(image)
