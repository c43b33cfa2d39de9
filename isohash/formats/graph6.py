"""Files with one graph a line: graph6, sparse6 and digraph6. They need no networkx."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from isohash._core.graph.graph6 import from_graph6
from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.run import Call
from isohash.formats.source import Source
from isohash.graph.prepared import AnyGraph, Graph, assemble

# A graph, and the line of graph6 that it is, if it is one.
Entry: TypeAlias = tuple["AnyGraph | Incidence", bytes | None]

_PREAMBLE = re.compile(rb"(\xef\xbb\xbf)?(>>\w+6<<)?")


def read_lines(source: Source) -> Iterator[Entry]:
    """Lines come as bare arrays, which is all that `dedupe` needs of them."""
    call, wanted = Call(), source.options.directed
    for number, raw in enumerate(source.lines(), 1):
        line = raw.strip()
        if not line or not 63 <= line[0] <= 126:
            line = _PREAMBLE.sub(b"", line, 1).rstrip(b"\x1a\0")
            if not line or line.startswith((b"#", b"%")):
                continue
        try:
            entry: Entry = from_graph6(call, line), line
        except ValueError as error:
            entry = _other_line(source, line, number, str(error)), None
        else:
            if wanted is not None and wanted != line.startswith(b"&"):
                entry = _redirected(graph_of(entry), source), None
        yield entry


def graph_of(entry: Entry) -> AnyGraph:
    content, line = entry
    if isinstance(content, Incidence):
        return assemble(content, directed=line is not None and line.startswith(b"&"))
    return content


def _other_line(source: Source, line: bytes, number: int, cause: str) -> AnyGraph:
    """`dedupe` writes a graph of another format as a line of JSON."""
    if line.startswith(b'{"'):
        from isohash.formats.listing import build
        from isohash.formats.node_link import listings_in

        return build(next(listings_in(source, line.decode(errors="replace"), number)), source)
    if line.startswith(b";"):
        cause = "incremental sparse6 is not read; convert it with nauty's copyg"
    raise source.error(cause, number)


def _redirected(graph: AnyGraph, source: Source) -> Graph:
    from isohash.formats.listing import Listing, build

    listing = Listing.of(graph.to_networkx())
    return Graph.from_networkx(build(listing, source))
