"""LAD: a count of nodes, and for each a count of neighbours and the neighbours."""

from functools import partial

from isohash.formats.base.values import count_of
from isohash.formats.text.lines import LineReader, Lines, parse_lines


def _read(reader: LineReader, lines: Lines) -> None:
    texts = reader.each(lines)
    if (count := count_of(next(texts))) != len(lines) - 1:
        raise ValueError(f"it declares {count:,} nodes but lists {len(lines) - 1:,}")
    reader.parsed.nodes = {v: {} for v in range(count)}
    for v, text in enumerate(texts):
        degree, *neighbours = map(count_of, text.split())
        if degree != len(neighbours):
            raise ValueError(f"it declares {degree:,} neighbours but lists {len(neighbours):,}")
        for neighbour in neighbours:
            reader.join(v, neighbour, {}, True)


parse = partial(parse_lines, _read, "#%")
