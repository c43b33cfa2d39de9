"""The parts of label keys that are not the labels' own values."""

from enum import Enum
from typing import Any


class Tag(Enum):
    """Stands for NaN, or opens the tuple for a list, a dict, a numpy time or an RDF term."""

    NAN = "nan"
    LIST = "list"
    DICT = "dict"
    TIME = "time"
    RDF = "rdf"  # then the term's class name, text, language and datatype

    __hash__ = object.__hash__  # Enum's own is Python code


def tag_of(key: tuple[Any, ...]) -> Tag | None:
    return key[0] if key and type(key[0]) is Tag else None
