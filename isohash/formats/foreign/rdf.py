"""N-Triples, N-Quads and Turtle, through rdflib. These syntaxes cannot make it fetch anything."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from isohash.formats.base.entry import Entry
from isohash.formats.base.source import Source

_BASE = "file:///"  # for relative IRIs, so that a file's own name never enters its graph


def parse(source: Source) -> Iterator[Entry]:
    rdflib = source.library("rdflib", "rdf")
    if source.options.directed is False:
        raise source.error("RDF cannot be read as undirected")
    text = source.text(tidy=False)
    if "\n" not in text:  # else a carriage return may be part of a literal
        text = text.replace("\r", "\n")
    with _quietly():
        g = rdflib.Dataset() if source.format == "nquads" else rdflib.Graph()
        try:
            g.parse(
                data=text,
                format=source.format,
                publicID=_BASE if source.format == "turtle" else None,
            )
        except MemoryError:
            raise
        except Exception as error:
            line = getattr(error, "lines", None)
            cause = " ".join(str(error).split())[:160]
            raise source.error(
                f"it is no valid {source.format}: {cause}", None if line is None else line + 1
            ) from None
    yield Entry(g)


@contextmanager
def _quietly() -> Iterator[None]:
    """rdflib logs each odd IRI and ill-typed literal, though it keeps them as they are."""

    def drop(record: logging.LogRecord) -> bool:
        return False

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(drop)
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            yield
    finally:
        logger.removeFilter(drop)
