"""The result of `compare`."""

import reprlib
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, kw_only=True)
class Stats:
    """What the matcher did. The figures may change between releases."""

    __module__ = "isohash"

    classes: int
    """Classes of nodes after hashing, labels and refinement; 0 if the counts already differ."""
    coder_depth: int
    """The deepest generation that the vertex coder reached."""
    candidates: int
    """Choices tried in the search."""
    backtracks: int
    """Choices taken back."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Comparison:
    """The verdict on two graphs. It is true if they are isomorphic."""

    __module__ = "isohash"

    mapping: dict[Any, Any] | None
    """An isomorphism from the first graph to the second, or None."""
    reason: str | None
    """Why the graphs differ, in words that may change between releases; or None."""
    witness: tuple[list[Any], list[Any]]
    """The nodes of each graph that `reason` is about, if any."""
    stats: Stats

    def __bool__(self) -> bool:
        return self.mapping is not None

    def __repr__(self) -> str:
        if self.mapping is None:
            return f"<not isomorphic: {self.reason}>"
        return f"<isomorphic: {reprlib.repr(self.mapping)}>"
