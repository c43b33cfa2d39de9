"""The plain formats with a line for each node or edge: adjacency lists, SIF, TGF, LAD and t/v/e."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from isohash.formats.listing import Attributes, Listing
from isohash.formats.source import Source, option
from isohash.formats.values import count_of

Lines = list[tuple[int, str]]
_QUOTED_NAME = r""""([^"]*)"|'([^']*)'"""


class _Reader:
    """Keeps the line in hand, for messages."""

    def __init__(self, separator: str | None) -> None:
        self.listing, self.line, self.separator = Listing({}, []), 1, separator

    def each(self, lines: Lines) -> Iterator[str]:
        for self.line, text in lines:
            yield text

    def join(self, u: object, v: object, data: Attributes, declared: bool = False) -> None:
        for node in (u, v):
            if declared and node not in self.listing.nodes:
                raise ValueError(f"the edge's end {node!r} is not a node")
            self.listing.nodes.setdefault(node, {})
        self.listing.edges.append((u, v, data))
        self.listing.lines.append(self.line)

    def declare(self, node: object, data: Attributes) -> None:
        if node in self.listing.nodes:
            raise ValueError(f"the node {node!r} is declared twice")
        self.listing.nodes[node] = data


def parse(source: Source) -> Iterator[Listing]:
    read, comments = _READERS[source.format]
    lines = source.numbered_lines(comments if source.options.comments is not False else "")
    if not lines:
        raise source.error("it lists no nodes")
    starts = [
        i for i, (_, text) in enumerate(lines) if i and source.format == "tve" and text[0] == "t"
    ]
    for begin, end in zip([0, *starts], [*starts, len(lines)], strict=True):
        reader = _Reader(source.options.separator)
        try:
            read(reader, lines[begin:end])
        except ValueError as error:
            raise source.error(str(error), reader.line) from None
        reader.listing.number_nodes()
        yield reader.listing


def _adjacency_list(reader: _Reader, lines: Lines) -> None:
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
        reader.listing.nodes.setdefault(names[0], {})
        for neighbour in names[1:]:
            reader.join(names[0], neighbour, {})


def _separators(reader: _Reader, lines: Lines) -> str:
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


def _sif(reader: _Reader, lines: Lines) -> None:
    """Tabs separate if there are any. A repeated interaction counts once."""
    separator, seen = "\t" if any("\t" in text for _, text in lines) else None, set()
    for text in reader.each(lines):
        node, *rest = filter(None, (cell.strip() for cell in text.split(separator)))
        if len(rest) == 1:
            raise ValueError("expected a node alone, or a node, an interaction and more nodes")
        reader.listing.nodes.setdefault(node, {})
        for target in rest[1:]:
            if (node, rest[0], target) not in seen:
                seen.add((node, rest[0], target))
                reader.join(node, target, {"interaction": rest[0]})


def _tgf(reader: _Reader, lines: Lines) -> None:
    in_edges = False
    for text in reader.each(lines):
        words = text.split(None, 1 + in_edges)
        if text == "#" and not in_edges:
            in_edges = True
        elif not in_edges:
            reader.declare(words[0], dict(zip(["label"], words[1:], strict=False)))
        elif len(words) < 2:
            raise ValueError("expected the two ends of an edge")
        else:
            reader.join(words[0], words[1], dict(zip(["label"], words[2:], strict=False)), True)


def _lad(reader: _Reader, lines: Lines) -> None:
    texts = reader.each(lines)
    if (count := count_of(next(texts))) != len(lines) - 1:
        raise ValueError(f"it declares {count:,} nodes but lists {len(lines) - 1:,}")
    reader.listing.nodes = {v: {} for v in range(count)}
    for v, text in enumerate(texts):
        degree, *neighbours = map(count_of, text.split())
        if degree != len(neighbours):
            raise ValueError(f"it declares {degree:,} neighbours but lists {len(neighbours):,}")
        for neighbour in neighbours:
            reader.join(v, neighbour, {}, True)


def _tve(reader: _Reader, lines: Lines) -> None:
    """`t` and two counts has a degree after each label; gSpan's `t # n` has labels on edges."""
    counts: list[int] = []
    for text in reader.each(lines):
        letter, *words = text.split()
        if letter == "t":
            counts = list(map(count_of, words)) if len(words) == 2 and words[0] != "#" else []
        elif letter == "v" and len(words) >= 2:
            reader.declare(words[0], {"label": words[1]})
        elif letter == "e" and len(words) in (2, 3):
            reader.join(words[0], words[1], dict(zip(["label"], words[2:], strict=False)), True)
        else:
            raise ValueError("expected 'v', a node and its label, or 'e' and two nodes")
    found = [len(reader.listing.nodes), len(reader.listing.edges)]
    # Some write the graph's number and its count of nodes instead.
    if counts and counts != found and counts[1] != found[0]:
        reader.line = lines[0][0]
        raise ValueError(
            "it declares {:,} nodes and {:,} edges but lists {:,} and {:,}".format(*counts, *found)
        )


# Each format's reader, and the characters that start its comments.
_READERS: dict[str, tuple[Callable[[_Reader, Lines], None], str]] = {
    "adjlist": (_adjacency_list, "#%"),
    "sif": (_sif, ""),
    "tgf": (_tgf, ""),
    "lad": (_lad, "#%"),
    "tve": (_tve, "#%"),
}
