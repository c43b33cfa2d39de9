"""The result of `diff`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import Any, final

from isohash.difference.edits import Edit
from isohash.difference.places import Places
from isohash.difference.sure import sure_in_graphs
from isohash.difference.wording import Captions, Wording
from isohash.graph.prepared import Graph, check_pickle_format
from isohash.graph.printable import counted

_PICKLE_FORMAT = 2
_MOST_PRINTED = 40
_MOST_GROUPED = 50_000  # edits; printing more shows the first, without making the others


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
    _captions: Captions
    _lazy_edits: Callable[[], Iterator[Edit]]
    _lazy_sure: Callable[[], dict[Any, Any]]

    def __init__(self) -> None:
        raise TypeError("a Diff is made by isohash.diff")

    @cached_property
    def edits(self) -> list[Edit]:
        """Those of nodes first, and then those of edges."""
        return list(self._lazy_edits())

    @cached_property
    def sure(self) -> dict[Any, Any]:
        """The part of `mapping` that rests on evidence, without twins and guesses.

        The evidence is `fixed`, a label or a hash that is unique on both sides, or sure neighbours
        that no rival fits as well. It is an estimate.
        """
        return self._lazy_sure()

    def __bool__(self) -> bool:
        return self._count > 0

    def __str__(self) -> str:
        return "\n".join(self._lines(_MOST_PRINTED))

    def __repr__(self) -> str:
        return f"<isohash.Diff: {self._verdict()}>"

    def _lines(self, most: int | None) -> Iterator[str]:
        wording = Wording(self._graphs, self.mapping, self._captions)
        if most is not None and self._count > _MOST_GROUPED:
            yield from map(wording.line, islice(self._lazy_edits(), most))
            yield f"... and {self._count - most:,} more"
        elif self._count:
            yield from Places(wording).lines(self.edits, most)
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
        state = self.edits, self.cost, self.lower_bound, self.mapping, self._graphs
        return _PICKLE_FORMAT, *state, self.sure, self._captions

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        check_pickle_format(state[0], _PICKLE_FORMAT)
        self.edits, self.cost, self.lower_bound, self.mapping, self._graphs = state[1:6]
        self._count, self._lazy_edits = len(self.edits), self.edits.__iter__
        if state[0] == 1:
            self._captions, self._lazy_sure = (
                None,
                partial(sure_in_graphs, self._graphs, self.mapping),
            )
        else:
            self.sure, self._captions = state[6:]
