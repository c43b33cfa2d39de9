"""What the plain formats share, which have a line for each node or edge."""

from collections.abc import Callable, Iterator

from isohash.formats.base.directions import heed_comments
from isohash.formats.base.folding import folded
from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.source import ReadError, Source, attempt

Lines = list[tuple[int, str]]


class LineReader:
    """Keeps the line in hand, for messages."""

    def __init__(self, separator: str | None) -> None:
        self.parsed, self.line, self.separator = ParsedGraph({}, []), 1, separator

    def each(self, lines: Lines) -> Iterator[str]:
        for self.line, text in lines:
            yield text

    def join(self, u: object, v: object, data: Attributes) -> None:
        self.parsed.edges.append((u, v, data))
        self.parsed.lines.append(self.line)

    def mention(self, *nodes: object) -> None:
        for node in nodes:
            if node not in self.parsed.nodes:
                self.parsed.nodes[node] = {}

    def declare(self, node: object, data: Attributes) -> None:
        if node in self.parsed.nodes:
            raise ValueError(f"the node {node!r} is declared twice")
        self.parsed.nodes[node] = data


Read = Callable[[LineReader, Lines], None]


def parse_lines(
    read: Read, comments: str, source: Source, opener: str = "", declares: bool = False
) -> Iterator[ParsedGraph | ReadError]:
    """`comments` are the characters that start a comment, and `opener` starts a further graph.

    `declares` is for a format that lists its nodes apart from its edges.
    """
    lines, marks = source.numbered_lines(), comments * (source.options.comments is not False)
    remarks = [row for row in lines if row[1][0] in marks]
    lines = [row for row in lines if row[1][0] not in marks] if remarks else lines
    if not lines:
        raise source.error("it lists no nodes")
    _warn_of_lookalikes(source)
    starts = [i for i, (_, text) in enumerate(lines) if i and text[0] == opener] if opener else []
    for begin, end in zip([0, *starts], [*starts, len(lines)], strict=True):
        yield attempt(_graph, read, lines[begin:end], remarks, source, declares)


def _graph(read: Read, lines: Lines, remarks: Lines, source: Source, declares: bool) -> ParsedGraph:
    reader = LineReader(source.options.separator)
    try:
        read(reader, lines)
    except ValueError as error:
        raise source.error(str(error), reader.line) from None
    if declares:
        reader.parsed.resolve_names(source, lines[0][0])
    heed_comments(reader.parsed, remarks, source)
    return reader.parsed.number_nodes()


def _warn_of_lookalikes(source: Source) -> None:
    """A line's first word declares a node."""
    if source.text().isascii() and source.as_saved().isascii():
        return
    typed: dict[str, str] = {}
    for line, text in enumerate(source.unfolded().split("\n"), 1):
        word = text.replace("\t", " ").replace(",", " ").lstrip(" ").partition(" ")[0]
        if (other := typed.setdefault(folded(word), word)) != word:
            source.warn(f"{other!a} and {word!a} look alike, and are read as one name", line)
            return
