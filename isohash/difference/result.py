"""The result of `diff`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from typing import Any, final

from isohash.difference.edits import Edit
from isohash.difference.wording import Wording
from isohash.graph.prepared import Graph, check_pickle_format
from isohash.graph.printable import counted

_PICKLE_FORMAT = 1
_MOST_PRINTED = 40


@final
class Diff:
    """The edits that turn one graph into another. It is true if there are any.

    It prints as a text diff does, and `draw` shows it.
    """

    __module__ = "isohash"

    cost: float
    """The sum of the edits' costs, which is their number unless `costs` was given."""
    lower_bound: float
    """No edits cost less. If it equals `cost`, these are proven to be the cheapest."""
    mapping: dict[Any, Any]
    """From the nodes of the first graph that stay to those of the second."""

    _graphs: tuple[Graph, Graph]
    _count: int
    _lazy_edits: Callable[[], Iterator[Edit]]

    def __init__(self) -> None:
        raise TypeError("a Diff is made by isohash.diff")

    @cached_property
    def edits(self) -> list[Edit]:
        """Those of nodes first, and then those of edges."""
        return list(self._lazy_edits())

    def __bool__(self) -> bool:
        return self._count > 0

    def __str__(self) -> str:
        return "\n".join(self._lines(_MOST_PRINTED))

    def __repr__(self) -> str:
        return f"<isohash.Diff: {self._verdict()}>"

    def _lines(self, most: int | None) -> Iterator[str]:
        shown = list(islice(self._lazy_edits(), most))
        yield from map(Wording(self._graphs, self.mapping).line, shown)
        if len(shown) < self._count:
            yield f"... and {self._count - len(shown):,} more"
        yield self._verdict()

    def _verdict(self) -> str:
        if not self._count:
            return "no edits: the graphs are isomorphic"
        text = counted(self._count, "edit")
        text += "" if self.cost == self._count else f" at a cost of {self.cost:,.10g}"
        if self.lower_bound == self.cost:
            return f"{text}, proven least"
        return f"{text}, not proven least: the lower bound is {self.lower_bound:,.10g}"

    def __getstate__(self) -> tuple[Any, ...]:
        return _PICKLE_FORMAT, self.edits, self.cost, self.lower_bound, self.mapping, self._graphs

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        check_pickle_format(state[0], _PICKLE_FORMAT)
        _, self.edits, self.cost, self.lower_bound, self.mapping, self._graphs = state
        self._count, self._lazy_edits = len(self.edits), self.edits.__iter__
