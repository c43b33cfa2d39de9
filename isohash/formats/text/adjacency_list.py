"""Adjacency lists: each line is a node, and then its neighbours."""

import re
from functools import partial

from isohash.formats.base.source import option
from isohash.formats.text.lines import LineReader, Lines, parse_lines

_QUOTED_NAME = r""""([^"]*)"|'([^']*)'"""


def _read(reader: LineReader, lines: Lines) -> None:
    colons = all(re.match(r"\S+\s?:(\s|$)", text) for _, text in lines)
    lines = [(line, re.sub(r"\s#(\s.*)?$", "", text)) for line, text in lines]
    marks = re.escape(reader.separator) if reader.separator else _separators(reader, lines)
    name = re.compile(rf"(?=\S)(?:{_QUOTED_NAME}|([^{marks}]+))")
    for text in reader.each(lines):
        if colons:
            text = (reader.separator or " ").join(re.split(r":(?:\s|$)", text, maxsplit=1))
        if "{" in text:
            raise ValueError("an adjacency list with attributes is not read; write an edge list")
        names = ["".join(match).strip() for match in name.findall(text)]
        if not names:
            raise ValueError("the row names no node")
        reader.parsed.nodes.setdefault(names[0], {})
        for neighbour in names[1:]:
            reader.join(names[0], neighbour, {})


def _separators(reader: LineReader, lines: Lines) -> str:
    """Where commas and bare spaces both occur, one of them may be part of a name."""
    bare = [(line, re.sub(_QUOTED_NAME, "q", text)) for line, text in lines]
    marked = [(line, word) for line, text in bare for word in text.split() if {*word} & {*",;"}]
    if not marked or not any(re.search(r"[^\s,;:\[]\s+[^\s,;:\[\]]", text) for _, text in bare):
        return r"\s,;\[\]"
    heads = {text.split()[0] for _, text in bare}
    if all(word in heads and word[-1] not in ",;" for _, word in marked):
        return r"\s"
    reader.line = marked[0][0]
    raise ValueError(f"spaces or commas may separate; say which with {option('separator')}")


parse = partial(parse_lines, _read, "#%")
