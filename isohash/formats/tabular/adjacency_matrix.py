"""Adjacency matrices, with or without names, as pandas, R and numpy save them."""

import io
import re
from collections.abc import Iterator, Sequence
from math import isfinite
from typing import Any, NamedTuple

from isohash.formats.base.parsed_graph import Edge, ParsedGraph
from isohash.formats.base.source import Source, option
from isohash.formats.base.values import whole_number
from isohash.formats.tabular.cells import Row, Table, read_table
from isohash.formats.tabular.header import LONGEST_TITLE, end_columns

_TRUTHS = {"true": 1.0, "false": 0.0, "": 0.0}
_EITHER = f"say which with {option('format', 'edgelist')}, or {option('format', 'matrix')}"


class Layout(NamedTuple):
    entries: list[list[float]]
    names: Sequence[str] | None
    certain: bool  # nothing but a matrix is laid out so


def parse(source: Source) -> Iterator[ParsedGraph]:
    if source.starts_with(b"\x93NUMPY"):
        yield _parsed_graph(Layout(_saved_array(source), None, True))
        return
    rows = read_table(source).rows
    layout = _layout(rows, source)
    if layout is None:
        raise source.error("it is no square matrix of numbers", rows[0].line if rows else None)
    yield _parsed_graph(layout)


def recognised(table: Table, source: Source) -> ParsedGraph | None:
    """The matrix that the table is, or None if it can be an edge list and no matrix."""
    rows = table.rows
    if not rows or end_columns(rows[0].cells):
        return None
    layout = _layout(rows, source)
    if layout is None:
        _refuse_rectangle(rows, source)
        return _below_title(rows, source)
    if layout.certain or _is_plainly_a_matrix(layout.entries):
        return _parsed_graph(layout)
    if len(layout.entries) < 3 or not _may_be_a_matrix(layout.entries):
        return None
    body = rows[-len(layout.entries) :]
    ends = {tuple(row.cells[:2]) for row in body}
    if len(ends) < len(body) and len(body) > 3:
        return _parsed_graph(layout)
    if source.options.header is not None and len(body[0].cells) == len(body) < 5:
        return None
    raise source.error(f"it may be an edge list or an adjacency matrix; {_EITHER}", rows[0].line)


def _is_symmetric(entries: list[list[float]]) -> bool:
    return entries == [list(column) for column in zip(*entries, strict=True)]


def _has_no_loops(entries: list[list[float]]) -> bool:
    return not any(row[i] for i, row in enumerate(entries))


def _is_plainly_a_matrix(entries: list[list[float]]) -> bool:
    if len(entries) < 3:
        return False
    if all({*row} <= {0, 1} for row in entries):
        return True
    return _has_no_loops(entries) + _is_symmetric(entries) + (len(entries) > 3) >= 2


def _may_be_a_matrix(entries: list[list[float]]) -> bool:
    if _has_no_loops(entries) or _is_symmetric(entries):
        return True
    fractional = any(x % 1 for row in entries for x in row[:2])
    return (
        fractional
        or len(entries) > 5
        or (len(entries) > 3 and any(0 in row[2:] for row in entries))
    )


def _refuse_rectangle(rows: list[Row], source: Source) -> None:
    body = (row.cells[1:] for row in rows[1:])
    if len(rows) > 2 and all(len(cells) > 3 and {*cells} <= {"0", "1"} for cells in body):
        raise source.error(
            "it looks like a matrix, but is not square; list its edges, "
            f"or say {option('format', 'edgelist')}",
            rows[0].line,
        )


def _below_title(rows: list[Row], source: Source) -> ParsedGraph | None:
    """A row that repeats the names of the rows below it heads a matrix, be it a damaged one."""
    for at, (line, header) in enumerate(rows[:LONGEST_TITLE]):
        names = {cell.lower() for cell in header if _number(cell) is None}
        body = [row.cells for row in rows[at + 1 : at + 2 * len(header)]]
        named = [cells for cells in body if cells[0].lower() in names and len(cells) > 2]
        if len({cells[0] for cells in named}) < max(2, len(body) - 2, len(named)):
            continue
        if 2 * sum(None not in map(_number, cells[1:3]) for cells in named) < len(named):
            continue
        layout = _named_both_ways([row.cells for row in rows[at:]])
        if layout is None:
            raise source.error(
                "it looks like a matrix, but its rows and columns differ or an entry is no number; "
                f"mend it, or say {option('format', 'edgelist')}",
                line,
            )
        source.warn("the lines above this one are taken for a title", line)
        return _parsed_graph(layout)
    return None


def _number(cell: str) -> float | None:
    try:
        number = _TRUTHS[cell.lower()] if cell.lower() in _TRUTHS else float(cell.replace(",", "."))
    except ValueError:
        return None
    return number if isfinite(number) else None


def _square(rows: list[list[str]], padded: bool = False) -> list[list[float]] | None:
    """`padded` allows for empty cells at the ends of rows, which are cut off."""
    size = len(rows)
    if not size or any(len(row) > size or (len(row) < size and not padded) for row in rows):
        return None
    entries: list[list[Any]] = [[*map(_number, row), *[0.0] * (size - len(row))] for row in rows]
    return None if any(None in row for row in entries) else entries


def _layout(rows: list[Row], source: Source) -> Layout | None:
    cells = [row.cells for row in rows]
    counted = len(cells) > 1 and {*cells[0]} == {str(len(cells) - 1)} and len(cells[0]) < 3
    counted = counted and (len(cells[0]) == 1 or len(cells) > 3)
    body = cells[counted:]
    if len(body) > 1 and all(
        len(row) == 1 and re.fullmatch(f"[01]{{{len(body)}}}", row[0]) for row in body
    ):
        return Layout([list(map(float, row[0])) for row in body], None, True)
    if cells and cells[0][0] == "" and (named := _named_both_ways(cells)):
        return named
    if entries := _square(body):
        return Layout(entries, None, counted and len(body) > 2)
    if counted or not cells:
        return None
    return _named_both_ways(cells) or _named_one_way(cells, source)


def _named_both_ways(cells: list[list[str]]) -> Layout | None:
    header, names = cells[0], [row[0] for row in cells[1:]]
    corner = len(header) == len(names) + 1
    columns = header[corner:]
    if (
        len(columns) != len(names)
        or len({*names}) < len(names)
        or 20 * sum(map(len, cells)) < len(names) ** 2 > 10**6
    ):
        return None
    if {*columns} != {*names} and [re.sub("^[VX]", "", name) for name in columns] != names:
        return None
    entries = _square([row[1:] for row in cells[1:]], padded=corner)
    if entries is None or (not corner and len(cells[1]) == len(header)):
        return None
    if {*columns} == {*names}:
        place = {name: i for i, name in enumerate(columns)}
        entries = [[row[place[name]] for name in names] for row in entries]
    marked = not corner or _number(header[0]) is None or header[0] == ""
    return Layout(entries, names, marked and (len(names) > 2 or not corner or header[0] == ""))


def _named_one_way(cells: list[list[str]], source: Source) -> Layout | None:
    header, names = cells[0], [row[0] for row in cells]
    if len({*header}) == len(header) and source.options.header is not False:
        counting = header in ([str(i + first) for i in range(len(header))] for first in (0, 1))
        named = counting or source.options.header or any(_number(name) is None for name in header)
        if named and len(header) == len(cells) - 1 and (entries := _square(cells[1:])):
            numbers_fit = not counting or len(header) > 3 or _is_plainly_a_matrix(entries)
            return Layout(entries, header, False) if numbers_fit else None
    if len({*names}) == len(names) and (entries := _square([row[1:] for row in cells])):
        return Layout(entries, names, False)
    return None


def _saved_array(source: Source) -> list[list[float]]:
    from numpy import dtype, frombuffer, isfinite
    from numpy.lib import format

    stream = io.BytesIO(source.data())
    try:
        old = format.read_magic(stream) == (1, 0)
        read_header = format.read_array_header_1_0 if old else format.read_array_header_2_0
        shape, by_columns, kind = read_header(stream)
        if len(shape) != 2 or shape[0] != shape[1] or dtype(kind).kind not in "biuf":
            raise ValueError(f"it holds {kind} of shape {shape}")
        array = frombuffer(stream.read(), kind).reshape(shape, order="F" if by_columns else "C")
        if not isfinite(array).all():
            raise ValueError("an entry is not finite")
    except Exception as error:
        raise source.error(f"it is no square matrix of numbers: {error}") from None
    return list(array.astype(float).tolist())


def _parsed_graph(layout: Layout) -> ParsedGraph:
    entries, numbers = layout.entries, [whole_number(name) for name in layout.names or ()]
    nodes: Sequence[Any] = layout.names or range(len(entries))
    if numbers and None not in numbers and len({*numbers}) == len(numbers):
        nodes = numbers
    weighted, symmetric = any({*row} - {0, 1} for row in entries), _is_symmetric(entries)
    edges: list[Edge] = [
        (nodes[i], nodes[j], {"weight": x} if weighted else {})
        for i, row in enumerate(entries)
        for j, x in enumerate(row)
        if x and (i <= j or not symmetric)
    ]
    return ParsedGraph({node: {} for node in nodes}, edges, not symmetric, exact=True)
