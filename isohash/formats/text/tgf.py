"""The Trivial Graph Format: nodes, a line with `#`, and edges."""

from functools import partial

from isohash.formats.text.lines import LineReader, Lines, parse_lines


def _read(reader: LineReader, lines: Lines) -> None:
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


parse = partial(parse_lines, _read, "")
