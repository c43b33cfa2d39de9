"""Tells the title and the header of an edge list from its edges."""

from __future__ import annotations

import re
from collections import Counter

from isohash.formats.source import Source
from isohash.formats.table import Row, Table, split_line

_PAIRS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "destination"),
    ("parent", "child"),
    ("tail", "head"),
    ("start", "end"),
    ("sender", "receiver"),
)
_LONGEST_TITLE = 20
_NUMERIC = re.compile(r"[+-]?\d+([.,]\d+)?([eE][+-]?\d+)?")
_CHOOSE = "say which with header=, --header or --no-header"


def end_columns(cells: list[str]) -> tuple[int, int] | None:
    """The columns of the source and the target, if the cells name them."""
    words = [re.sub(r"node|vertex|id$|name$|[\W_]", "", cell.lower()) for cell in cells]
    for first, second in _PAIRS:
        if first in words and second in words:
            return words.index(first), words.index(second)
    return None


def split_heading(table: Table, source: Source) -> tuple[list[str], list[Row]]:
    """The names of the columns, if the file has any, and the rows below them."""
    rows, wanted = table.rows, source.options.header
    for i, row in enumerate(rows[:_LONGEST_TITLE] if wanted is not False else ()):
        if end_columns(row.cells) and not _recurs(row, [r for r in rows if r.cells != row.cells]):
            _check_title(rows[:i], rows[i + 1 :], source)
            return row.cells, [other for other in rows[i + 1 :] if other.cells != row.cells]
    rows = _below_title(rows, source) if wanted is not False else rows
    if rows and (wanted or (wanted is None and _is_header(rows, source))):
        return rows[0].cells, [row for row in rows[1:] if row.cells != rows[0].cells]
    return _commented_header(table, rows), rows


def is_numeric(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell) is not None


def _recurs(row: Row, others: list[Row]) -> bool:
    """Whether the row's first two cells are both nodes of other rows."""
    return set(row.cells[:2]) <= _names(others)


def _names(rows: list[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells[:2]}


def _check_title(title: list[Row], body: list[Row], source: Source) -> None:
    names = _names(body) if title else set()
    for row in title:
        ends = row.cells[:2]
        if len(ends) == 2 and (all(map(is_numeric, ends)) or set(ends) <= names):
            raise source.error("this row looks like an edge, but it is above the header", row.line)


def _below_title(rows: list[Row], source: Source) -> list[Row]:
    """Drop the first rows while they have neither the shape nor the names of the others."""
    if len(rows) < 2:
        return rows
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    start = 0
    while start < min(_LONGEST_TITLE, len(rows) - 1):
        row, rest = rows[start], rows[start + 1 :]
        names = _names(rest)
        if is_numeric(row.cells[0]) or row.cells[0] in names:
            break
        above_numbers = all(map(is_numeric, _names(rest[1:]))) and not any(
            map(is_numeric, rest[0].cells)
        )
        if len(row.cells) > 1 and not (above_numbers and rest[1:] and not names & {*row.cells}):
            fits = len(row.cells) in (width, width - 1, width + 1) and (
                len(row.cells) == width or width > 2
            )
            if fits or (names & {*row.cells} and not all(map(is_numeric, names))):
                break
        if not above_numbers and not all(map(is_numeric, names)):
            source.warn("this line is taken for a title, not for nodes", row.line)
        start += 1
    return rows[start:]


def _shape(name: str) -> str:
    """Names such as n1 and n27 share a shape, and so do single letters."""
    return "?" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def _is_header(rows: list[Row], source: Source) -> bool:
    first, rest = rows[0].cells, rows[1:]
    if not rest:
        return False
    ends, names = first[:2], _names([row for row in rest if row.cells != first] or rest)
    numbered = all(map(is_numeric, names))
    if first in (["0", "1"], ["0", "1", "2"]) and not any(map(is_numeric, names)):
        return True  # pandas numbers columns that have no names
    indexed = first[0] == "" and len(first) > 2  # pandas leaves its index column unnamed
    if indexed or _heads_numbers(first, rest):
        return True
    if (
        all(map(is_numeric, ends))
        or len(first) < 2
        or "" in ends
        or any(map(is_numeric, first[2:]))
    ):
        return False
    shapes = set(map(_shape, names))
    if not numbered and (names & {*ends} or all(_shape(end) in shapes for end in ends)):
        return False
    if re.fullmatch(r"(.+?)[ _]?(1,\1[ _]?2|a,\1[ _]?b)", ",".join(ends).lower()):
        return True
    raise source.error(
        f"{ends[0]!r} and {ends[1]!r} may be a header or an edge; {_CHOOSE}", rows[0].line
    )


def _heads_numbers(first: list[str], rest: list[Row]) -> bool:
    """Whether a row of text stands over a column of numbers."""
    if any(map(is_numeric, first)) or _names(rest) & {*first[:2]}:
        return False
    columns = (
        [row.cells[i] for row in rest if i < len(row.cells) and row.cells[i]]
        for i in range(len(first))
    )
    return any(cells and all(map(is_numeric, cells)) for cells in columns)


def _commented_header(table: Table, rows: list[Row]) -> list[str]:
    above = [comment for comment in table.comments if rows and comment.line < rows[0].line]
    if not above:
        return []
    cells = [cell for cell in (cell.lstrip("#%/ ") for cell in above[-1].cells) if cell]
    cells = split_line(cells[0], None) if len(cells) == 1 else cells
    return cells if end_columns(cells) and len(cells) == len(rows[0].cells) else []
