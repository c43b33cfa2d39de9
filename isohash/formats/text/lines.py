"""What the plain formats share, which have a line for each node or edge."""

from collections.abc import Callable, Iterator

from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.source import Source

Lines = list[tuple[int, str]]


class LineReader:
    """Keeps the line in hand, for messages."""

    def __init__(self, separator: str | None) -> None:
        self.parsed, self.line, self.separator = ParsedGraph({}, []), 1, separator

    def each(self, lines: Lines) -> Iterator[str]:
        for self.line, text in lines:
            yield text

    def join(self, u: object, v: object, data: Attributes, declared: bool = False) -> None:
        for node in (u, v):
            if declared and node not in self.parsed.nodes:
                raise ValueError(f"the edge's end {node!r} is not a node")
            self.parsed.nodes.setdefault(node, {})
        self.parsed.edges.append((u, v, data))
        self.parsed.lines.append(self.line)

    def declare(self, node: object, data: Attributes) -> None:
        if node in self.parsed.nodes:
            raise ValueError(f"the node {node!r} is declared twice")
        self.parsed.nodes[node] = data


def parse_lines(
    read: Callable[[LineReader, Lines], None], comments: str, source: Source, opener: str = ""
) -> Iterator[ParsedGraph]:
    """`comments` are the characters that start a comment, and `opener` starts a further graph."""
    lines = source.numbered_lines(comments if source.options.comments is not False else "")
    if not lines:
        raise source.error("it lists no nodes")
    starts = [i for i, (_, text) in enumerate(lines) if i and text[0] == opener]
    for begin, end in zip([0, *starts], [*starts, len(lines)], strict=True):
        reader = LineReader(source.options.separator)
        try:
            read(reader, lines[begin:end])
        except ValueError as error:
            raise source.error(str(error), reader.line) from None
        reader.parsed.number_nodes()
        yield reader.parsed
