"""Tells the title and the header of an edge list from its edges."""

import re
from collections import Counter
from collections.abc import Iterable

from isohash.formats.base.source import Source
from isohash.formats.tabular.cells import Row, Table, cells_in_column, split_line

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
    ("sender", "receiver"),
    ("subject", "object"),
)
# These may be a first edge, so they name the ends only in a row that is known for a header.
_SHORT_PAIRS = (("u", "v"), ("i", "j"), ("s", "t"), ("s", "o"), ("h", "t"))
_TWINS = re.compile(r"(.{0,99}[^\W\d_])[ _]?1,\1[ _]?2|(.{1,99})[ _]a,\2[ _]b|(node|vertex)a,\3b")
LONGEST_TITLE = 20
_NUMERIC = re.compile(r"[+-]?\d+([.,]\d+)?([eE][+-]?\d+)?")
CHOOSE_HEADER = "say which with header=, --header or --no-header"


def end_columns(cells: list[str], sure: bool = False) -> tuple[int, int] | None:
    """The columns of the source and the target, if named. `sure` says it is a header."""
    words = [re.sub(r"node|vertex|id$|name$|[\W_]", "", cell.lower()) for cell in cells]
    if {"head", "tail"} <= {*words} and {"relation", "rel", "predicate"} & {*words}:
        return words.index("head"), words.index("tail")  # a knowledge graph's way round
    found = _pair_in(words, _PAIRS)
    if found is None and "parent" in words and "" in words and cells[words.index("")]:
        found = words.index("parent"), words.index("")  # an id, and its parent's
    if found is None and sure:
        twins = (
            i for i in range(len(cells) - 1) if _TWINS.fullmatch(",".join(cells[i : i + 2]).lower())
        )
        found = next(((i, i + 1) for i in twins), None) or _pair_in(words, _SHORT_PAIRS)
    return found or _pair_in(words, [("start", "end")])


def _pair_in(words: list[str], pairs: Iterable[tuple[str, str]]) -> tuple[int, int] | None:
    present = (pair for pair in pairs if pair[0] in words and pair[1] in words)
    return next(((words.index(first), words.index(second)) for first, second in present), None)


def split_heading(table: Table, source: Source) -> tuple[list[str], list[Row]]:
    """The names of the columns, if the file has any, and the rows below them."""
    rows, wanted = table.rows, source.options.header
    names = {name for name in source.options.columns or () if not str(name).isdecimal()}
    if table.ruled or (names and wanted is None):
        at = next((i for i, row in enumerate(rows[:LONGEST_TITLE]) if names <= {*row.cells}), 0)
        return rows[at].cells, rows[at + 1 :]
    for i, row in enumerate(rows[:LONGEST_TITLE] if wanted is not False else ()):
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
    if len(rows) < 2 or is_numeric(rows[0].cells[0]):
        return rows
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    start = 0
    while start < min(LONGEST_TITLE, len(rows) - 1):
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
    if not rest or first[-1].startswith("{"):  # networkx's dict of attributes
        return False
    unnamed = first in (["0", "1"], ["0", "1", "2"])  # pandas numbers columns that have no names
    if all(map(is_numeric, first)) and not unnamed:
        return False
    ends, names = first[:2], _names([row for row in rest if row.cells != first] or rest)
    numbered = all(map(is_numeric, names))
    if source.options.columns:  # only those can hold nodes
        places = [int(column) - 1 for column in source.options.columns if str(column).isdecimal()]
        if all(i < len(first) for i in places) and len(places) == 2:
            ends = [first[i] for i in places]
            names = {cell for row in rest for i in places for cell in row.cells[i : i + 1]}
            numbered = all(map(is_numeric, names))
    if unnamed and not any(map(is_numeric, names)):
        return True
    indexed = first[0] == "" and len(first) > 2  # pandas leaves its index column unnamed
    if indexed or _heads_numbers(first, rest):
        return True
    if (
        all(map(is_numeric, ends))
        or len(first) < 2
        or "" in ends
        or any(map(is_numeric, first[2:] if not source.options.columns else first))
    ):
        return False
    shapes = set(map(_shape, names))
    suspect = (ends[0].lower(), ends[1].lower()) in _SHORT_PAIRS[:2]
    if not numbered and (
        names & {*ends} or (all(_shape(end) in shapes for end in ends) and not suspect)
    ):
        return False
    if suspect and "?" not in shapes:
        return True
    if re.fullmatch(r"(.{1,99}?)[ _]?(1,\1[ _]?2|a,\1[ _]?b)", ",".join(ends).lower()):
        return True
    raise source.error(
        f"{ends[0]!r} and {ends[1]!r} may be a header or an edge; {CHOOSE_HEADER}", rows[0].line
    )


def _heads_numbers(first: list[str], rest: list[Row]) -> bool:
    """Whether a row of text stands over a column of numbers."""
    if any(map(is_numeric, first)) or _names(rest) & {*first[:2]}:
        return False
    columns = (cells_in_column(rest, i) for i in range(len(first)))
    return any(cells and all(map(is_numeric, cells)) for cells in columns)


def _commented_header(table: Table, rows: list[Row]) -> list[str]:
    above = [comment for comment in table.comments if rows and comment.line < rows[0].line]
    if not above:
        return []
    cells = [cell for cell in (cell.lstrip("#%/ ") for cell in above[-1].cells) if cell]
    cells = split_line(cells[0], None) if len(cells) == 1 else cells
    return cells if end_columns(cells) and len(cells) == len(rows[0].cells) else []
