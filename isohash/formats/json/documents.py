"""The JSON values of a text, one after another."""

import json
import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from isohash.formats.base.folding import folded
from isohash.formats.base.source import DEEPEST_NESTING, ReadError, Source, line_at
from isohash.formats.json.dialects import NOT_FINITE

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]', re.DOTALL)
_OUTSIDE_STRINGS = re.compile(r'("(?:[^"\\]|\\.)*+"?)|[^"]++', re.DOTALL)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_NO_BRACKETS = bytes(set(range(256)) - set(b'"[]{}'))
_STEPS = dict(zip(b"[{]}", (1, 1, -1, -1), strict=True))
_SPACE = re.compile(r"\s*")
_NOT_FINITE = [(NOT_FINITE, word) for word in ("NaN", "Infinity", "-Infinity")]


def documents_in(source: Source, text: str, line: int) -> Iterator[tuple[int, Any]]:
    """Each with its line. Where each has one line, a damaged one comes as a `ReadError`."""
    if not text.isascii():
        text = _OUTSIDE_STRINGS.sub(lambda part: part[1] or folded(part[0]), text)
    decoder, at = json.JSONDecoder(object_pairs_hook=_object), 0
    by_line = text.lstrip().startswith("{") and not re.search(
        r"\n(?![ \t]*+(\{|$|\n))", text.strip()
    )
    _check_depth(source, text, line)
    while (start := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
        line += text.count("\n", at, start)
        try:
            document, at = decoder.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            document = _refusal(source, error, text, start, line, by_line)
            at = text.find("\n", start) + 1 or len(text)
            if not by_line:
                raise document from None
        yield line, document
        line += text.count("\n", start, at)


def _refusal(
    source: Source, error: Exception, text: str, start: int, line: int, by_line: bool
) -> ReadError:
    if not isinstance(error, json.JSONDecodeError):
        return source.error(f"in the graph that starts here, {error}", line)
    further = 0 if by_line else text.count("\n", start, error.pos)
    return source.error(f"it is no valid JSON: {error.msg}", line + further)


def _check_depth(source: Source, text: str, first_line: int) -> None:
    marks = _ESCAPE.sub("", text).encode(errors="replace").translate(None, _NO_BRACKETS)
    brackets = b"".join(marks.replace(b'""', b"").split(b'"')[::2]).replace(b"{}", b"")
    if max(accumulate(map(_STEPS.__getitem__, brackets)), default=0) < DEEPEST_NESTING:
        return
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth = max(0, depth + (token[0] in "[{") - (token[0] in "]}"))
        if depth > DEEPEST_NESTING:
            raise source.too_deep(first_line - 1 + line_at(text, token.start()))


def _object(pairs: list[tuple[str, Any]]) -> Any:
    result = dict(pairs)
    if 1 < len(result) == len(pairs):
        return result
    if len(pairs) == 1 and pairs[0] in _NOT_FINITE:
        return float(pairs[0][1])
    for name, value in pairs:
        if result[name] is not value and result[name] != value:
            raise ValueError(f"an object gives {name!r} twice")
    return result
