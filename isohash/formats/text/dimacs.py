"""DIMACS, as bliss, nauty and the colouring and shortest-path challenges write it."""

from collections import Counter
from collections.abc import Iterator

from isohash._core.graph.graph6 import check_declared
from isohash.formats.base.directions import with_own_directions
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import ReadError, Source, attempt
from isohash.formats.base.values import count_of

# Comments, and the colouring format's notes on how the graph was made.
_SKIPPED = ("c", "C", "d", "v", "x")


def parse(source: Source) -> Iterator[ParsedGraph | ReadError]:
    """Each `p` line starts a graph."""
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(source.text().split("\n"), 1):
        words = line.split()
        if not words or words[0] in _SKIPPED or words[0][0] in "#%":
            continue
        if words[0] == "p" and rows:
            yield attempt(_graph, source, rows)
            rows = []
        if not rows and words[0] != "p":
            raise source.error("expected a line such as 'p edge 5 4' first", number)
        rows.append((number, words))
    if rows:
        yield attempt(_graph, source, rows)


def _graph(source: Source, rows: list[tuple[int, list[str]]]) -> ParsedGraph:
    parsed = ParsedGraph({}, [])
    number, words = rows[0]
    try:
        if len(words) != 4:
            raise ValueError("expected 'p', a name, and the numbers of vertices and edges")
        n, m = count_of(words[2]), count_of(words[3])
        check_declared(n, len(rows) - 1)
        parsed.nodes = {v: {} for v in range(1, n + 1)}
        for number, words in rows[1:]:
            _add_row(parsed, words, number)
    except ValueError as error:
        raise source.error(str(error), number) from None
    if m != len(parsed.edges) and not _lists_both_ways(parsed, m):
        raise source.error(f"it declares {m:,} edges but lists {len(parsed.edges):,}", rows[0][0])
    if any(parsed.nodes.values()):
        for data in parsed.nodes.values():
            data.setdefault("color", 0)
    arcs = [words[0] == "a" for _, words in rows[1:] if words[0] != "n"]
    if True in arcs:
        return with_own_directions(parsed, arcs, True, source)
    return parsed


def _lists_both_ways(parsed: ParsedGraph, m: int) -> bool:
    """Whether there are m edges, each listed in both directions; loops once or twice."""
    counts = Counter((u, v) for u, v, _ in parsed.edges)
    loops = sum(count for (u, v), count in counts.items() if u == v)
    mirrored = all(counts[v, u] == count for (u, v), count in counts.items())
    return mirrored and 2 * m - len(parsed.edges) in (0, loops)


def _vertex(parsed: ParsedGraph, word: str) -> int:
    if (v := count_of(word)) not in parsed.nodes:
        raise ValueError(f"vertex {v} is not in the range from 1 to {len(parsed.nodes)}")
    return v


def _add_row(parsed: ParsedGraph, words: list[str], number: int) -> None:
    letter, *rest = ["e", *words] if words[0].isdigit() else words
    if letter == "n" and len(rest) == 2:
        if parsed.nodes[_vertex(parsed, rest[0])].setdefault("color", rest[1]) != rest[1]:
            raise ValueError(f"vertex {rest[0]} has another colour already")
    elif letter in ("e", "a") and len(rest) in (2, 3):
        data = {"weight": rest[2]} if len(rest) == 3 else {}
        parsed.edges.append((_vertex(parsed, rest[0]), _vertex(parsed, rest[1]), data))
        parsed.lines.append(number)
    else:
        raise ValueError("expected 'e' or 'a' and two vertices, or 'n', a vertex and its colour")
