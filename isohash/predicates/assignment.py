"""Shares out one side's items among the other's, where asking whether two fit is costly."""

from collections import defaultdict
from collections.abc import Callable, Generator, Mapping
from typing import Any, TypeAlias, TypeVar

Result = TypeVar("Result")
# A computation that yields the computations it depends on, and is sent their results.
Task: TypeAlias = Generator[Any, Any, Result]


def complete(task: Task[Result]) -> Result:
    """Run a task on a stack of our own, so that its depth is not Python's concern."""
    stack: list[Task[Any]] = [task]
    result: Any = None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as stop:
            stack.pop()
            result = stop.value
    return result  # type: ignore[no-any-return]


class Assignment:
    """A transport matcher, solved by augmenting paths. The two totals must be equal."""

    def __init__(
        self,
        supply: Mapping[int, int],
        demand: Mapping[int, int],
        fits: Callable[[int, int], Task[bool]],
    ) -> None:
        self.supply, self.wanting, self.fits = dict(supply), dict(demand), fits
        self.filled: list[int] = []
        self.flow: defaultdict[int, dict[int, int]] = defaultdict(dict)  # by receiver, then giver

    def solve(self) -> Task[list[tuple[int, int]] | None]:
        """One (giver, receiver) for each unit, or None."""
        for giver in self.supply:
            while self.supply[giver]:
                if not (yield from self._augment(giver)):
                    return None
        return [(a, b) for b, givers in self.flow.items() for a in givers for _ in range(givers[a])]

    def _augment(self, start: int) -> Task[bool]:
        gives_up: dict[int, int | None] = {start: None}  # the receiver that each giver would leave
        takes_from: dict[int, int] = {}
        queue = [start]
        for giver in queue:
            for receiver in self.wanting:
                if (yield from self.fits(giver, receiver)):
                    takes_from[receiver] = giver
                    self._shift(receiver, takes_from, gives_up)
                    return True
            for receiver in self.filled:
                if receiver not in takes_from and (yield from self.fits(giver, receiver)):
                    takes_from[receiver] = giver
                    displaced = [
                        a for a, n in self.flow[receiver].items() if n and a not in gives_up
                    ]
                    gives_up.update(dict.fromkeys(displaced, receiver))
                    queue += displaced
        return False

    def _shift(self, end: int, takes_from: dict[int, int], gives_up: dict[int, int | None]) -> None:
        path = [(takes_from[end], end)]
        while (left := gives_up[path[-1][0]]) is not None:
            path.append((takes_from[left], left))
        undone = [(path[i][0], path[i + 1][1]) for i in range(len(path) - 1)]
        start = path[-1][0]
        amount = min(self.supply[start], self.wanting[end], *[self.flow[b][a] for a, b in undone])
        for a, b in path:
            self.flow[b][a] = self.flow[b].get(a, 0) + amount
        for a, b in undone:
            self.flow[b][a] -= amount
        self.supply[start] -= amount
        self.wanting[end] -= amount
        if not self.wanting[end]:
            del self.wanting[end]
            self.filled.append(end)
