"""One graph of a file."""

from typing import NamedTuple

from isohash._core.graph.incidence import Incidence
from isohash.graph.prepared import AnyGraph, assemble


class Entry(NamedTuple):
    content: "AnyGraph | Incidence"  # graph6 gives bare arrays, which is all that `dedupe` needs
    text: bytes | None = None  # what `dedupe` writes back

    def graph(self) -> AnyGraph:
        if isinstance(self.content, Incidence):
            return assemble(self.content, directed=(self.text or b"").startswith(b"&"))
        return self.content
