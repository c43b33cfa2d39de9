"""RDF's syntaxes, through rdflib. None of these can make it fetch anything."""

import logging
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from isohash.formats.base.entry import Entry
from isohash.formats.base.source import ReadError, Source, attempt, line_at

_BASE = "file:///"  # for relative IRIs, so that a file's own name never enters its graph
_XSD = "http://www.w3.org/2001/XMLSchema#"
_TIME = r"([01]\d|2[0-3]):\d\d:\d\d(\.\d{1,6}0*)?(Z|[+-]\d\d:\d\d)?"
_DECIMAL = r"[+-]?(\d++\.?\d*+|\.\d++)"
# The spellings that rdflib respells without changing their value, by the end of their type's name.
_RESPELLED = {
    "(?i:integer|int|long|short|byte)": r"\s*[+-]?\d+\s*",
    "decimal": rf"\s*{_DECIMAL}\s*",
    "double|float": rf"\s*({_DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN)\s*",
    "boolean": "(?i:true|false|1|0)",
    "time": _TIME,
    "dateTime": rf"\d{{4}}-\d\d-\d\dT{_TIME}",
    "[dD]uration": r"-?P(\d{1,6}[YMD])*(T(\d{1,9}[HM])*(\d{1,9}(\.\d{1,6})?S)?)?",
    "hexBinary": "[0-9a-fA-F]*",
    "base64Binary": r"[A-Za-z0-9+/\s]*+[=\s]*",
    "XMLLiteral|HTML": "(?s:.*)",
}
_UNSAFE_ENTITY = re.compile(r"""<!ENTITY(?!\s+[^\s%]+\s+("[^"&%]{0,999}"|'[^'&%]{0,999}')\s*>)""")
_SETTING = threading.Lock()


def parse(source: Source) -> Iterator[Entry]:
    rdflib = source.library("rdflib", "rdf")
    if source.options.directed is False:
        raise source.error("RDF cannot be read as undirected")
    text = source.as_saved()
    if "\n" not in text:  # else a carriage return may be part of a literal
        text = text.replace("\r", "\n")
    with _quietly():
        g = attempt(_parsed, rdflib, text, source.format, source)
        if (
            isinstance(g, ReadError)
            and source.format == "turtle"
            and source.inferred
            and "{" in text
        ):
            source.format, g = "trig", _parsed(rdflib, text, "trig", source)
        if isinstance(g, ReadError):
            raise g
        _respell_literals(rdflib, g)
    yield Entry(g)


def _parsed(rdflib: Any, text: str, format: str, source: Source) -> Any:
    if format == "rdfxml":
        if entity := _UNSAFE_ENTITY.search(text):
            message = "an XML entity that refers to a file or to another entity is not read"
            raise source.error(message, line_at(text, entity.start()))
        text = re.sub(r"^\s*(<\?xml[^>]*>)?", "", text)  # it is decoded already
    g = rdflib.Dataset() if format in ("nquads", "trig") else rdflib.Graph()
    base = None if format in ("ntriples", "nquads") else _BASE
    try:
        with _literals_as_written(rdflib):
            g.parse(data=text, format=format.removeprefix("rdf"), publicID=base)
    except MemoryError:
        raise
    except Exception as error:
        line, cause = getattr(error, "lines", None), " ".join(str(error).split())[:160]
        message = f"it is no valid {format}: {cause}"
        raise source.error(message, None if line is None else line + 1) from None
    return g


@contextmanager
def _literals_as_written(rdflib: Any) -> Iterator[None]:
    """rdflib's normal forms drop a date's time zone, among others. Only a global turns them off."""
    with _SETTING:
        before, rdflib.NORMALIZE_LITERALS = rdflib.NORMALIZE_LITERALS, False
        try:
            yield
        finally:
            rdflib.NORMALIZE_LITERALS = before


def _respell_literals(rdflib: Any, g: Any) -> None:
    graphs = list(g.graphs()) if isinstance(g, rdflib.Dataset) else [g]
    for graph in graphs:
        typed = {term for term in graph.objects() if getattr(term, "datatype", None)}
        for old in typed:
            if (new := _respelled(rdflib, old)) != old:
                for subject, predicate in list(graph.subject_predicates(old)):
                    graph.remove((subject, predicate, old)).add((subject, predicate, new))


def _respelled(rdflib: Any, literal: Any) -> Any:
    text, datatype = str(literal), str(literal.datatype)
    if datatype == _XSD + "string":
        return rdflib.Literal(text)
    normal = rdflib.Literal(text, datatype=literal.datatype)
    forms = (form for name, form in _RESPELLED.items() if re.search(f"({name})$", datatype))
    return (
        normal
        if normal == literal or re.fullmatch(next(forms, "(?!)"), text, re.ASCII)
        else literal
    )


@contextmanager
def _quietly() -> Iterator[None]:
    """rdflib logs each odd IRI and ill-typed literal, though it keeps them as they are."""

    def drop(record: logging.LogRecord) -> bool:
        return False

    logger = logging.getLogger("rdflib.term")
    logger.addFilter(drop)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.removeFilter(drop)
