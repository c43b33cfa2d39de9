"""Adjacency lists: each line is a node, and then its neighbours."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import Fit, ReadError, Source, option
from isohash.formats.base.values import is_count, numbers_by_name
from isohash.formats.tabular.header import end_columns
from isohash.formats.tabular.table import Cells, Table, all_numeric, is_numeric, shape_of
from isohash.formats.text.lines import LineReader, Lines, parse_lines

_QUOTED_NAME = r""""([^"]*)"|'([^']*)'"""
_HEADS_A_LIST = re.compile(r"[^\s,;|{]+ ?:( |$)")


def parse(source: Source, table: Table | None = None) -> Iterator[ParsedGraph | ReadError]:
    return parse_lines(partial(_read_table, table) if table else _read, "#%", source)


def fit_of_colons(source: Source) -> Fit:
    def headed(rows: Iterable[Cells]) -> bool:
        return all(_HEADS_A_LIST.match(" ".join(words[:2])) for words in rows)

    sure = headed(source.first_rows("#%")) and headed(
        x.split() for _, x in source.numbered_lines("#%")
    )
    return Fit.SURE if sure else Fit.NO


def fit(table: Table, source: Source) -> Fit:
    """Each node starts one row. With two cells at most, an edge list reads the same."""
    if max(table.widths) < 3 or source.options.header is not None or not table.is_keyed():
        return Fit.NO
    headings = {table.rows[0][end] for end in end_columns(table.rows[0], sure=True) or ()}
    if headings and len(table.widths) == 1 and all(map(headings.isdisjoint, table.rows[1:])):
        return Fit.NO
    further = {cell for cells in table.rows for cell in cells[2:]} - {""}
    ragged = len(table.widths) > 1
    if table.distinct(0) >= further | table.distinct(1):
        if ragged:
            return Fit.SURE
        return Fit.MAYBE if all(len({*cells}) == len(cells) for cells in table.rows) else Fit.NO
    words = {cell for cell in further if not is_numeric(cell)}
    if not table.names.isdisjoint(words) and not table.distinct(0).isdisjoint(table.distinct(1)):
        return Fit.MAYBE
    rest = table.below(1)
    if not is_numeric(table.rows[0][0]) and all_numeric(rest.names):  # a title or a header
        return fit(rest, source) if rest.rows else Fit.NO
    if all_numeric(table.names):
        alike = all(map(is_count, further))
    else:
        shapes = set(map(shape_of, table.names))
        alike = not any(is_numeric(cell) or cell[0] == "{" for cell in further)
        alike &= len(shapes) > 1 or shapes.issuperset(map(shape_of, further))
    return Fit.MAYBE if ragged and alike else Fit.NO


def _read_table(table: Table, reader: LineReader, lines: Lines) -> None:
    _add(reader.parsed, [(line, [*filter(None, cells)]) for line, cells in table.numbered()])


def _read(reader: LineReader, lines: Lines) -> None:
    whole = "\n".join(text for _, text in lines)
    plain = reader.separator in (None, " ") and not any(x in whole for x in "\"'#,;:[]{|\t")
    rows = [(line, text.split()) for line, text in lines] if plain else list(_rows(reader, lines))
    _add(reader.parsed, rows)


def _add(parsed: ParsedGraph, rows: list[tuple[int, Cells]]) -> None:
    names = dict.fromkeys(chain.from_iterable(cells for _, cells in rows))
    node: dict[str, Any] = numbers_by_name(names) or dict[str, Any](zip(names, names, strict=True))
    parsed.nodes, parsed.settled = {v: {} for v in node.values()}, True
    for line, (first, *neighbours) in rows:
        u = node[first]
        parsed.edges += [(u, node[name], {}) for name in neighbours]
        parsed.lines += [line] * len(neighbours)


def _rows(reader: LineReader, lines: Lines) -> Iterator[tuple[int, Cells]]:
    colons = all(re.match(r"\S+\s?:(\s|$)", text) for _, text in lines)
    lines = [(line, re.sub(r"\s#(\s.*)?$", "", text)) for line, text in lines]
    marks = re.escape(reader.separator) if reader.separator else _separators(reader, lines)
    name = re.compile(rf"(?=\S)(?:{_QUOTED_NAME}|([^{marks}]+))")
    for text in reader.each(lines):
        if colons:
            text = (reader.separator or " ").join(re.split(r":(?:\s|$)", text, maxsplit=1))
        if "{" in text:
            other = option("format", "multiline_adjlist")
            raise ValueError(f"an adjacency list has no attributes; write an edge list, or {other}")
        names = ["".join(match).strip() for match in name.findall(text)]
        if not names:
            raise ValueError("the row names no node")
        yield reader.line, names


def _separators(reader: LineReader, lines: Lines) -> str:
    """Where commas and bare spaces both occur, one of them may be part of a name."""
    bare = [(line, re.sub(_QUOTED_NAME, "q", text)) for line, text in lines]
    if any(text.count("\t") > 1 for _, text in bare) and not any(": " in x for _, x in bare):
        return r"\t"
    if not any(re.search(r"[\s,;]", text) for _, text in bare):
        return r"|"
    marked = [(line, word) for line, text in bare for word in text.split() if {*word} & {*",;"}]
    if not marked or not any(re.search(r"[^\s,;:\[]\s+[^\s,;:\[\]]", text) for _, text in bare):
        return r"\s,;\[\]"
    heads = {text.split()[0] for _, text in bare}
    if all(word in heads and word[-1] not in ",;" for _, word in marked):
        return r"\s"
    reader.line = marked[0][0]
    raise ValueError(f"spaces or commas may separate; say which with {option('separator')}")
