"""Tells the title and the header of an edge list from its edges."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from unicodedata import normalize

from isohash.formats.base.source import Source
from isohash.formats.tabular.cells import split_line
from isohash.formats.tabular.table import (
    LONGEST_TITLE,
    MISSING,
    Cells,
    Comment,
    Table,
    all_numeric,
    is_numeric,
    shape_of,
)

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
_FIRST_TWIN = re.compile(r"(.{0,99}[^\W\d_][ _]?)1|(.{1,99}[ _]|node|vertex)a")
CHOOSE_HEADER = "say which with header=, --header or --no-header"


def end_columns(cells: Cells, sure: bool = False) -> tuple[int, int] | None:
    """The columns of the source and the target, if named. `sure` says it is a header."""
    words = [
        re.sub(r"node|vertex|id$|name$|[\W_]", "", normalize("NFKC", cell).lower())
        for cell in cells
    ]
    if {"head", "tail"} <= {*words} and {"relation", "rel", "predicate"} & {*words}:
        return words.index("head"), words.index("tail")  # a knowledge graph's way round
    found = _pair_in(words, _PAIRS)
    if found is None and "parent" in words and "" in words and cells[words.index("")]:
        found = words.index("parent"), words.index("")  # an id, and its parent's
    if found is None and sure:
        found = twin_columns(cells) or _pair_in(words, _SHORT_PAIRS)
    return found or _pair_in(words, [("start", "end")])


def twin_columns(cells: Cells) -> tuple[int, int] | None:
    """Headings such as `gene1` and `gene2`, or `Interactor A` and `Interactor B`."""
    lower = [cell.lower() for cell in cells[:100]]
    firsts = filter(_FIRST_TWIN.fullmatch, lower)
    return _pair_in(lower, ((x, x[:-1] + ("2" if x[-1] == "1" else "b")) for x in firsts))


def _pair_in(words: list[str], pairs: Iterable[tuple[str, str]]) -> tuple[int, int] | None:
    present = (pair for pair in pairs if pair[0] in words and pair[1] in words)
    return next(((words.index(first), words.index(second)) for first, second in present), None)


def split_heading(table: Table, source: Source) -> tuple[Cells, Table]:
    """The names of the columns, if a row has them, and the rows below."""
    wanted, top = source.options.header, table.rows[:LONGEST_TITLE]
    names = {name for name in source.options.columns or () if not str(name).isdecimal()}
    if table.ruled or (names and wanted is None):
        at = next((i for i, cells in enumerate(top) if names <= {*cells}), None)
        if at is None and names <= {*commented_header(table)}:
            return commented_header(table), table
        _check_title(table, at or 0, source)
        return top[at or 0], table.below((at or 0) + 1)
    if wanted is False:
        return [], table
    for i, cells in enumerate(top):
        if end_columns(cells):
            body = table.below(i + 1).without(cells)
            if not {*cells[:2]} <= body.names.union(*(title[:2] for title in top[:i])):
                _check_title(table, i, source)
                marked = cells[0] in ("#", "%") and body.widths == {len(cells) - 1}
                return cells[marked:], body
    if wanted is None and end_columns(commented_header(table)) and _fits_its_columns(table):
        return [], table
    table = _below_title(table, source)
    if wanted or _is_header(table, source):
        return table.rows[0], table.below(1).without(table.rows[0])
    return [], table


def _fits_its_columns(table: Table) -> bool:
    """Whether the first row has a number, or a cell that recurs."""
    first = table.rows[0]
    return any(map(is_numeric, first)) or not table.below(1).names.isdisjoint(first)


def _check_title(table: Table, count: int, source: Source) -> None:
    for line, cells in zip(table.lines, table.rows[:count], strict=False):
        ends = cells[:2]
        if len(ends) == 2 and (all_numeric(ends) or set(ends) <= table.below(count + 1).names):
            raise source.error("this row looks like an edge, but it is above the header", line)
        table.comments.append(Comment(line, ["#", *cells]))
    if count:
        source.warn("the lines above this one are taken for a title", table.lines[count])


def _below_title(table: Table, source: Source) -> Table:
    """Drop the first rows while they have neither the shape nor the names of the others."""
    start = 0
    while start < min(LONGEST_TITLE, len(table.rows) - 1) and _is_title(table, start):
        line, cells = table.lines[start], table.rows[start]
        table.comments.append(Comment(line, ["#", *cells]))
        if len(cells) > 1 or "://" not in cells[0] or not all_numeric(table.below(start + 1).names):
            source.warn("this line is taken for a title, not for nodes", line)
        start += 1
    return table.below(start)


def _is_title(table: Table, at: int) -> bool:
    cells = table.rows[at]
    if len(table.widths) == 1 < len(cells) and any(map(is_numeric, table.rows[at + 1])):
        return False
    if is_numeric(cells[0]) or (rest := table.below(at + 1)).mentions(cells[0]):
        return False
    shared = not rest.names.isdisjoint(cells)
    headed = len(rest.rows) > 1 and not any(map(is_numeric, rest.rows[0]))
    if len(cells) == 1 or (headed and not shared and _are_numbered(rest.rows[1:])):
        return True
    width = Counter(map(len, reversed(table.rows))).most_common(1)[0][0]
    fits = len(cells) == width or (width > 2 and abs(len(cells) - width) == 1)
    return not fits and (not shared or all_numeric(rest.names))


def _are_numbered(rows: Sequence[Cells]) -> bool:
    return all(all_numeric(cells[:2]) for cells in rows)


def _is_header(table: Table, source: Source) -> bool:
    first = table.rows[0]
    if len(table.rows) == 1 or first[-1].startswith("{"):  # networkx's dict of attributes
        return False
    unnamed = first == list(map(str, range(len(first)))) and len(first) > 1  # as pandas has them
    if all_numeric(first) and not unnamed:
        return False
    if not unnamed and first[0] and not source.options.columns and any(map(_is_value, first[2:])):
        return False
    rest = table.below(1).without(first)
    rest = rest if rest.rows else table.below(1)
    places = [int(x) - 1 for x in source.options.columns or () if str(x).isdecimal()]
    places = places if len(places) == 2 and max(places) < len(first) else [0, 1]
    ends = [first[i] for i in places if i < len(first)]
    names = rest.distinct(places[0]) | rest.distinct(places[1])
    if unnamed:
        return not any(map(is_numeric, names))
    if first[0] == "" and len(first) > 2:  # pandas leaves its index column unnamed
        return True
    if any(map(_is_value, first if source.options.columns else first[2:])):
        return False
    if _heads_numbers(first, rest) or (twin_columns(first) and _are_new(first, rest)):
        return True
    if all_numeric(ends) or len(first) < 2 or "" in ends:
        return False
    return _are_headings(ends, names, source, table.lines[0])


def _is_value(cell: str) -> bool:
    return is_numeric(cell) or cell in MISSING


def _are_new(cells: Cells, rest: Table) -> bool:
    """Whether no cell is like those below it."""
    shapes = (set(map(shape_of, rest.distinct(i))) for i in range(min(len(cells), 12)))
    return not any(shape_of(cell) in below for cell, below in zip(cells, shapes, strict=False))


def _are_headings(ends: Cells, names: set[str], source: Source, line: int) -> bool:
    if not names.isdisjoint(ends) and not all_numeric(names):
        return False
    shapes = set(map(shape_of, names))
    suspect = tuple(sorted(map(str.lower, ends))) in _SHORT_PAIRS[:2]
    if not suspect and not all_numeric(names) and all(shape_of(end) in shapes for end in ends):
        return False
    if suspect and "?" not in shapes:
        return True
    if re.fullmatch(r"(.{1,99}?)[ _]?(1,\1[ _]?2|a,\1[ _]?b)", ",".join(ends).lower()):
        return True
    raise source.error(
        f"{ends[0]!r} and {ends[1]!r} may be a header or an edge; {CHOOSE_HEADER}", line
    )


def _heads_numbers(first: Cells, rest: Table) -> bool:
    """Whether a row of text stands over a column of numbers."""
    if any(map(is_numeric, first)) or not rest.names.isdisjoint(first[:2]):
        return False
    columns = (rest.distinct(i) - MISSING for i in range(len(first)))
    return any(cells and all_numeric(cells) for cells in columns)


def commented_header(table: Table) -> Cells:
    """The last comment above the rows, if it has a cell for each column."""
    above = [
        cells for line, cells in sorted(table.comments) if table.rows and line < table.lines[0]
    ]
    cells = [cell for cell in (cell.lstrip("#%/ ") for cell in above[-1]) if cell] if above else []
    cells = split_line(cells[0], None) if len(cells) == 1 else cells
    return cells if cells and len(cells) == len(table.rows[0]) else []
