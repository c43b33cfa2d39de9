"""Which two columns of an edge list hold the ends, and the evidence that they do."""

import re
from functools import cached_property
from itertools import combinations, count, filterfalse, pairwise

from isohash.formats.base.source import Source, option
from isohash.formats.tabular.header import commented_header, end_columns, twin_columns
from isohash.formats.tabular.table import (
    MISSING,
    SAMPLE,
    Cells,
    Table,
    all_numeric,
    is_numeric,
    shape_of,
)

Pair = tuple[int, int]
_ROW_NUMBERS = re.compile(r"(?i)|id|index|#|unnamed: 0|(edge|link|row)[ _]?(id|no|number)?")
_MEASURE = re.compile(
    r"(?i)(?<![a-z])(time(stamp)?|date|year|weight|count|score|rating|amount|duration)(?![a-z])"
)
_WHOLE_NUMBERS = re.compile(r"(?:-?\d++(?:\.0++|\.\d++e\+\d++)?\0)*+")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}$|\d\d?:\d\d")
_MOST_COMPARED = 12
_TELLING = 6  # so many shared numbers are no accident


def choose_columns(
    header: Cells, table: Table, source: Source, trusted: bool
) -> tuple[Cells, Pair]:
    """Every column's name, and the two that hold the ends."""
    width, hints = max(2, *table.widths, len(header)), header or commented_header(table)
    if header and table.widths - {1} == {len(header) + 1} and _counts_rows(table, 0, first=1):
        hints = header = ["", *header]  # R leaves the column of row numbers out of the header
    if len(set(filter(None, header))) < len(list(filter(None, header))) and len(header) > 2:
        raise source.error(f"two columns of the header have the same name: {', '.join(header)}")
    named = _given(hints, width, source) or end_columns(hints, sure=True)
    if not header and (
        end_columns(hints) or (not source.options.columns and named not in (None, (0, 1)))
    ):
        header = hints
    ends = named or ((1, 2) if len(header) > 2 and _ROW_NUMBERS.fullmatch(header[0]) else (0, 1))
    vague = named is None or (named == twin_columns(hints) != (0, 1))
    vague = not trusted and (vague or hints[ends[0]].lower() == "start")
    if vague and table.rows and (doubt := _Evidence(table, hints, ends).doubt()):
        others = f", or say {option('format', 'adjlist')}" * (table.is_keyed() and not header)
        message = f"{doubt}; name the ends with {option('columns')}{others}"
        raise source.error(message, table.lines[0])
    names = header or _unnamed(table, ends, width)
    return names + [""] * (max(ends) + 1 - len(names)), ends


def _given(header: Cells, width: int, source: Source) -> Pair | None:
    places = []
    for column in source.options.columns or ():
        if isinstance(column, str) and column in header:
            places.append(header.index(column))
        elif re.fullmatch("[0-9]{1,9}", str(column)) and 0 < int(column) <= width:
            places.append(int(column) - 1)
        else:
            known = f"the header is {', '.join(header)}" if header else f"there are {width}"
            raise source.error(f"it has no column {column!r}; {known}")
    return (places[0], places[1]) if places else None


def _unnamed(table: Table, ends: Pair, width: int) -> Cells:
    names = ["" if i in ends else f"column{i + 1}" for i in range(width)]
    if width > 2:
        first = next(i for i in range(width) if i not in ends)
        cells = set() if table.numbers(first) else table.distinct(first) - {"inf", "-inf"}
        names[first] = "weight" if all_numeric(cells - MISSING or cells) else "label"
    return names


def _counts_rows(table: Table, at: int, first: int | None = None) -> bool:
    cells = table.column(at)
    if not cells or not re.fullmatch("[0-9]{1,18}", cells[0]):
        return False
    start = int(cells[0]) if first is None else first
    return all(map(str.__eq__, cells, map(str, count(start))))


class _Evidence:
    """Ends hold names, not measurements, and no other pair of columns is better linked."""

    def __init__(self, table: Table, headings: Cells, ends: Pair) -> None:
        self.table, self.headings, self.ends = table, headings, ends
        self.width = min(_MOST_COMPARED, max(2, *table.widths))

    @cached_property
    def linked(self) -> int:
        return len(self.shared(self.ends))

    def doubt(self) -> str | None:
        naming = [i for i in range(self.width) if self.may_name_nodes(i)]
        if naming == sorted(self.ends):
            return None
        for end in self.ends:
            if end not in naming and (len(naming) > 1 or not self.linked):
                return f"column {end + 1} seems to hold measurements or row numbers, not nodes"
        flags = all(self.table.distinct(end) <= {"0", "1"} for end in self.ends)
        if flags and self.headings and len(self.table.rows) > 2:
            return "the first columns seem to hold the entries of a matrix"
        if self.is_relation(self.ends[1], naming):
            return (
                f"column {self.ends[1] + 1} may be an end, or a relation "
                f"as in triples or in {option('format', 'sif')}"
            )
        for i, j in combinations(naming, 2):
            if (i, j) != self.ends and self.is_rival((i, j)):
                first, second = (end + 1 for end in self.ends)
                return f"the ends may be in columns {first} and {second}, or in {i + 1} and {j + 1}"
        return None

    def shared(self, pair: Pair) -> set[str]:
        return self.table.distinct(pair[0]) & self.table.distinct(pair[1])

    def has_numbers(self, at: int) -> bool:
        return all_numeric(self.table.distinct(at) - MISSING)

    def may_name_nodes(self, at: int) -> bool:
        cells = {"".join(row[at : at + 1]) for row in self.table.rows[:SAMPLE]} - MISSING - {""}
        heading = self.headings[at] if at < len(self.headings) else None
        if heading is not None and _MEASURE.search(heading):
            return False
        if heading is not None and _ROW_NUMBERS.fullmatch(heading) and _counts_rows(self.table, at):
            return (at, heading.lower(), self.linked) == (0, "id", 0)  # the nodes' own, perhaps
        if not cells or all(map(_DATE.match, cells)) or all(x[0] == "{" for x in cells):
            return at in self.ends and not cells
        return bool(_WHOLE_NUMBERS.fullmatch("\0".join(cells) + "\0")) or not all_numeric(cells)

    def look_alike(self, pair: Pair) -> bool:
        first, second = (set(map(shape_of, self.table.distinct(i))) for i in pair)
        return not first.isdisjoint(second)

    def is_relation(self, at: int, naming: list[int]) -> bool:
        """Whether words of their own kind stand between two columns of names."""
        if self.linked or at + 1 not in naming or at != self.ends[0] + 1 or self.has_numbers(at):
            return False
        if self.has_numbers(at + 1) and not self.has_numbers(at - 1):
            return False
        relations, objects = len(self.table.distinct(at)), len(self.table.distinct(at + 1))
        alike = self.look_alike(self.ends) and not self.look_alike((at, at + 1))
        repeated = 2 * relations <= len(self.table.rows)
        return not alike and (relations <= objects or (repeated and relations < 2 * objects))

    def is_rival(self, pair: Pair) -> bool:
        shared, (i, j) = self.shared(pair), pair
        if words := len(list(filterfalse(is_numeric, shared - MISSING))):
            numbered = self.has_numbers(self.ends[0])
            counting = any(_counts_rows(self.table, end) for end in self.ends) and words > 1
            return words > self.linked or counting or (numbered and i <= max(self.ends))
        if not (self.has_numbers(i) and self.has_numbers(j)):
            mixed = self.has_numbers(self.ends[0]) != self.has_numbers(self.ends[1])
            return mixed and i in self.ends and self.look_alike(pair)
        if j == i + 1 and i > self.ends[0] == self.ends[1] - 1 and self.has_edge_ids(len(shared)):
            return True
        better = len(shared) > self.linked and len(self.table.distinct(0)) > 1
        if j == i + 1 and better and (self.headings or (not self.linked and len(shared) > 1)):
            return True
        union = len(self.table.distinct(i) | self.table.distinct(j))
        star = min(len(self.table.distinct(end)) for end in self.ends) == 1
        return not star and len(shared) >= max(_TELLING, 2 * self.linked + 1, union / 3)

    def has_edge_ids(self, shared_later: int) -> bool:
        """Whether the first end may only number the rows. A path's or a star's does too."""
        first, second = self.ends
        if not self.table.is_keyed() or len(self.table.rows) < 2:
            return False
        if not self.has_numbers(first):
            return shared_later > 0 and self.has_numbers(second)
        steps = zip(self.table.column(second), pairwise(self.table.column(first)), strict=False)
        if all(cell == following for cell, (_, following) in steps):
            return False
        varied = len(self.table.distinct(second)) > 1 and len(self.table.rows) > 2
        return varied and _counts_rows(self.table, first) and (shared_later > 0 or not self.linked)
