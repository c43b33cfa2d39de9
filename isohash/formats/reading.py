"""Opens a file, tells its format, and hands it to that format's parser."""

import gc
import io
import os
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, Literal

from isohash.formats.base.entry import Entry
from isohash.formats.base.recognition import FORMATS, parse_as_recognised, recognise
from isohash.formats.base.source import Options, ReadError, Source, attempt, is_text_encoding
from isohash.formats.text.graph6 import KeysOf, read_lines
from isohash.graph.caller import warn_caller
from isohash.graph.prepared import AnyGraph


def read_graphs(
    path: str | os.PathLike[str] | IO[bytes],
    format: str | None = None,
    *,
    directed: bool | None = None,
    header: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    columns: Sequence[str | int] | None = None,
    comments: bool | None = None,
    errors: Literal["raise", "skip"] = "raise",
) -> Iterator[AnyGraph]:
    """The graphs in a file, lazily. The file may be gzipped.

    graph6, sparse6 and digraph6 give `Graph`s, molecules come as RDKit's and RDF as rdflib's. The
    other formats give networkx graphs with their attributes. Text that spells a number is read as
    that number, so that formats agree.

    Parameters
    ----------
    path : file name, or file opened in binary mode
        A TU data set is a folder, or its zip archive.
    format : str, optional
        A name from the manual's page on formats. By default it comes from the extension, else from
        the content. `edgelist` reads a table as edges, whatever else it resembles.
    directed : bool, optional
        By default, as the file says or shows. False joins opposite edges into one.
    header : bool, optional
        Whether the first row of an edge list names its columns, where that cannot be told.
    encoding : str, optional
        For text that is neither UTF-8 nor marked.
    separator : str, optional
        The character between an edge list's cells; a space stands for any white space.
    columns : two names, or two numbers from 1, optional
        The columns of an edge list that hold the source and the target.
    comments : bool, optional
        Whether lines of an edge list that start with `#` or `%` are comments.
    errors : "raise" or "skip"
        Whether a bad record in a file of several graphs is an error, or is skipped with a warning.

    Raises
    ------
    ValueError
        With the file, the line and the cause, if the file is damaged or ambiguous.
    """
    if format is not None and format not in FORMATS:
        raise ValueError(f"format must be one of {', '.join(FORMATS)}, not {format!r}")
    for keyword, value in (("directed", directed), ("header", header), ("comments", comments)):
        if value not in (None, True, False):
            raise TypeError(f"{keyword} must be a bool or None, not {value!r}")
    if errors not in ("raise", "skip"):
        raise ValueError(f"errors must be 'raise' or 'skip', not {errors!r}")
    if hasattr(path, "read") and not isinstance(path.read(0), bytes):
        raise TypeError("open the file in binary mode, or give its name")
    name = getattr(path, "name", "the stream") if hasattr(path, "read") else os.fsdecode(path)
    options = checked(Options(directed, header, encoding, separator, columns, comments, format))
    return _graphs(read_entries(path, str(name), options), errors == "skip")


def _graphs(entries: Iterator[Entry | ReadError], skipping: bool) -> Iterator[AnyGraph]:
    for entry in entries:
        if isinstance(entry, Entry):
            yield entry.graph()
        elif skipping:
            warn_caller(f"{entry}; it is skipped")
        else:
            raise entry


def checked(options: Options) -> Options:
    if not is_text_encoding(options.encoding or "utf-8"):
        raise ValueError(f"{options.encoding!r} is no known text encoding")
    separator, columns = options.separator, options.columns
    if separator is not None and (
        not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n\0'
    ):
        raise ValueError(f"separator must be one character other than a quote, not {separator!r}")
    if columns is not None:
        ends = list(columns) if isinstance(columns, (list, tuple)) else []
        named = all(isinstance(end, str) or (type(end) is int and end > 0) for end in ends)
        if len(ends) != 2 or not named or ends[0] == ends[1]:
            raise ValueError(f"columns must be two names, or two numbers from 1, not {columns!r}")
    return options


def read_entries(
    file: Any,
    name: str,
    options: Options,
    opened: Callable[[Source], object] = id,
    keys_of: KeysOf | None = None,
) -> Iterator[Entry | ReadError]:
    """An entry for each good record, and an error for each bad one that others may follow.

    `opened` gets the source, which knows its format once the first entry has come. With `keys_of`,
    `KeyedLines` may come among the entries.
    """
    with ExitStack() as stack:
        stream = file if hasattr(file, "read") else None
        folder = stream is None and options.format in (None, "tu") and os.path.isdir(file)
        if stream is None:
            stream = io.BytesIO() if folder else stack.enter_context(open(file, "rb"))
        try:
            opened(source := Source(name, stream, options))
            source.folder = Path(os.fsdecode(file)) if folder else None
            source.format = recognise(source, may_be_empty=stream is file)
            is_graph6 = FORMATS[source.format].module == "text.graph6"
            yield from read_lines(source, keys_of) if is_graph6 else _built(source)
        except (EOFError, zlib.error, OSError) as error:
            if getattr(error, "errno", None) is not None:
                raise
            raise ReadError(f"{name}: its gzip data is damaged or cut short: {error}") from None


def _built(source: Source) -> Iterator[Entry | ReadError]:
    from isohash.formats.base.building import build
    from isohash.formats.base.parsed_graph import ParsedGraph

    records = parse_as_recognised(source)
    while True:
        with _collector_paused(FORMATS[source.format].module != "foreign.rdf"):
            record = next(records, None)
            if isinstance(record, ParsedGraph):
                record = attempt(lambda parsed: Entry(build(parsed, source)), record)
        if record is None:
            return
        yield record


@contextmanager
def _collector_paused(wanted: bool) -> Iterator[None]:
    """Our parsers make many containers and no cycles, so collections would only double the time."""
    pausing = wanted and gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
