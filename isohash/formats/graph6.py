"""Files with one graph a line: graph6, sparse6 and digraph6. They need no networkx."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from isohash._core.graph6 import from_graph6
from isohash._core.run import Call
from isohash.formats.source import ReadError, Source
from isohash.graph import AnyGraph, Graph, assemble

# A graph, and the line of graph6 that it is, if it is one.
Entry: TypeAlias = tuple[AnyGraph, bytes | None]

_PREAMBLE = re.compile(rb"(\xef\xbb\xbf)?(>>\w+6<<)?")


def read_lines(source: Source) -> Iterator[Entry]:
    call, wanted = Call(), source.options.directed
    for number, raw in enumerate(source.lines(), 1):
        line = raw.strip()
        if not line or not 63 <= line[0] <= 126:
            line = _PREAMBLE.sub(b"", line, 1).rstrip(b"\x1a\0")
            if not line or line.startswith((b"#", b"%")):
                continue
        try:
            graph = assemble(from_graph6(call, line), None, None, None, line[0] == ord("&"))
        except ValueError as error:
            yield _other_line(source, line, number, str(error)), None
            continue
        if wanted is None or wanted == graph._directed:
            yield graph, line
        else:
            yield _redirected(graph, source), None


def _other_line(source: Source, line: bytes, number: int, cause: str) -> AnyGraph:
    """`dedupe` writes a graph of another format as a line of JSON."""
    if line.startswith(b'{"'):
        from isohash.formats.listing import build
        from isohash.formats.node_link import listings_in

        return build(next(listings_in(source, line.decode(errors="replace"), number)), source)
    raise _refusal(source, line, number, cause)


def _refusal(source: Source, line: bytes, number: int, cause: str) -> ReadError:
    if line.startswith(b";"):
        cause = "incremental sparse6 is not read; convert it with nauty's copyg"
    return source.error(cause, number)


def _redirected(graph: Graph, source: Source) -> Graph:
    from isohash.formats.listing import Listing, build

    listing = Listing.of(graph.to_networkx())
    return Graph.from_networkx(build(listing, source))
