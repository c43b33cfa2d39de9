"""Opens a file, tells its format, and hands it to that format's parser."""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from importlib import import_module
from pathlib import PurePath
from typing import IO, Any

from isohash.formats.graph6 import Entry, graph_of, read_lines
from isohash.formats.source import Options, ReadError, Source
from isohash.graph.prepared import AnyGraph

# Each format's module, and its file extensions.
FORMATS = {
    "graph6": ("graph6", ".g6 .graph6"),
    "sparse6": ("graph6", ".s6 .sparse6"),
    "digraph6": ("graph6", ".d6 .digraph6"),
    "dimacs": ("dimacs", ".dimacs .col .clq"),
    "edgelist": ("edge_list", ".edgelist .edges .el"),
    "csv": ("edge_list", ".csv"),
    "tsv": ("edge_list", ".tsv"),
    "graphml": ("markup", ".graphml"),
    "gexf": ("markup", ".gexf"),
    "gml": ("gml", ".gml"),
    "json": ("node_link", ".json .jsonl"),
}
_BY_EXTENSION = {
    ending: name for name, (_, endings) in FORMATS.items() for ending in endings.split()
}
_LINE_OF_GRAPH6 = r"(>>\w+6<<)?[:&]?[?-~]+[ \t]*(\n\s*|\Z)"
_BY_CONTENT = {
    "graphml": r"<[?!]|<(\w+:)?(graphml|gexf)\b",
    "json": r'\[?\s*\{\s*"',
    "gml": r"((Creator|Version|comment)\s.*\n\s*)*(Creator\s+\".*?\"\s+)?graph\s*\[",
    "dimacs": r"(c([ \t].*)?\n\s*)*p[ \t]+[a-zA-Z]+[ \t]+\d+[ \t]+\d+",
    "graph6": rf">>\w+6<<|({_LINE_OF_GRAPH6}){{3}}|({_LINE_OF_GRAPH6})*(\Z|\{{\")",
    "DOT": r"(strict\s+)?(di)?graph\b[^\n{]*\s*\{",
    "Pajek": r"(?i)\*(vertices|network)\b",
}


def read_graphs(
    path: str | os.PathLike[str] | IO[bytes],
    format: str | None = None,
    *,
    directed: bool | None = None,
    header: bool | None = None,
    encoding: str | None = None,
) -> Iterator[AnyGraph]:
    """The graphs in a file, lazily. The file may be gzipped.

    graph6, sparse6 and digraph6 give `Graph`s; the other formats give networkx graphs with their
    attributes. Text that spells a number is read as that number, so that formats agree.

    Parameters
    ----------
    path : file name, or file opened in binary mode
    format : str, optional
        One of graph6, sparse6, digraph6, dimacs, edgelist, csv, tsv, graphml, gexf, gml and json.
        By default it comes from the extension, else from the content.
    directed : bool, optional
        By default, as the file says or shows. False joins opposite edges into one.
    header : bool, optional
        Whether the first row of an edge list names its columns, where that cannot be told.
    encoding : str, optional
        For text that is neither UTF-8 nor marked.

    Raises
    ------
    ValueError
        With the file, the line and the cause, if the file is damaged or ambiguous.
    """
    if format is not None and format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    for keyword, value in (("directed", directed), ("header", header)):
        if value not in (None, True, False):
            raise TypeError(f"{keyword} must be a bool or None, not {value!r}")
    if hasattr(path, "read") and not isinstance(path.read(0), bytes):
        raise TypeError("open the file in binary mode, or give its name")
    name = getattr(path, "name", "the stream") if hasattr(path, "read") else os.fsdecode(path)
    options = Options(directed, header, checked_encoding(encoding))
    return (graph_of(entry) for entry in read_entries(path, str(name), format, options))


def checked_encoding(encoding: str | None) -> str | None:
    try:
        b"text".decode(encoding or "utf-8", "replace")
    except (LookupError, UnicodeError):
        raise ValueError(f"{encoding!r} is no known text encoding") from None
    return encoding


def format_by_extension(name: str) -> str | None:
    return _BY_EXTENSION.get(PurePath(name.lower().removesuffix(".gz")).suffix)


def read_entries(file: Any, name: str, format: str | None, options: Options) -> Iterator[Entry]:
    with ExitStack() as stack:
        stream = file if hasattr(file, "read") else stack.enter_context(open(file, "rb"))
        try:
            source = Source(name, stream, options)
            yield from _parse(source, format or format_by_extension(name) or _sniff(source))
        except (EOFError, zlib.error, OSError) as error:
            if getattr(error, "errno", None) is not None:
                raise
            raise ReadError(f"{name}: its gzip data is damaged or cut short: {error}") from None


def _sniff(source: Source) -> str:
    opening = re.sub(r"(?m)^[ \t]*[#%].*\n?", "", source.opening()).lstrip()
    name = next((name for name, start in _BY_CONTENT.items() if re.match(start, opening)), "csv")
    if name not in FORMATS:
        raise source.error(f"it looks like {name}, which isohash does not read; try GraphML")
    return name


def _parse(source: Source, format: str) -> Iterator[Entry]:
    module = FORMATS[format][0]
    if module == "graph6":
        return read_lines(source)
    from isohash.formats.listing import build

    listings = import_module(f"isohash.formats.{module}").parse(source)
    return ((build(listing, source), None) for listing in listings)
