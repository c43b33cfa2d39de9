"""Which two columns of an edge list hold the ends."""

import re
from itertools import combinations, filterfalse

from isohash.formats.base.source import Source, option
from isohash.formats.tabular.cells import Row, cells_in_column
from isohash.formats.tabular.header import end_columns, is_numeric

_ROW_NUMBERS = re.compile(r"(?i)|id|index|#|unnamed: 0|(edge|link|row)[ _]?(id|no|number)?")
_INTERACTIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Cytoscape's, in SIF
_MOST_COMPARED = 12


def choose_columns(
    header: list[str], rows: list[Row], source: Source, trusted: bool
) -> tuple[list[str], tuple[int, int]]:
    """Every column's name, and the two that hold the ends."""
    widths = {len(row.cells) for row in rows} - {1} or {2}
    counting = all(row.cells[0] == str(i) for i, row in enumerate(rows, 1))
    if header and rows and counting and widths == {len(header) + 1}:
        header = ["", *header]  # R leaves the column of row numbers out of the header
    if len(set(filter(None, header))) < len(list(filter(None, header))) and len(header) > 2:
        raise source.error(f"two columns of the header have the same name: {', '.join(header)}")
    named = _given(header, max(len(header), *widths), source) or end_columns(header, sure=True)
    ends = named or ((1, 2) if len(header) > 2 and _ROW_NUMBERS.fullmatch(header[0]) else (0, 1))
    vague = named is None or header[ends[0] : ends[0] + 1] in (["start"], ["Start"])
    if vague and not trusted and max(widths) > 2:
        _check_ends(header, rows, ends, source)
    names = header or _unnamed(rows, ends, max(widths))
    return names + [""] * (max(ends) + 1 - len(names)), ends


def _given(header: list[str], width: int, source: Source) -> tuple[int, int] | None:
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


def _unnamed(rows: list[Row], ends: tuple[int, int], width: int) -> list[str]:
    names = ["" if i in ends else f"column{i + 1}" for i in range(width)]
    if width > 2:
        first = next(i for i in range(width) if i not in ends)
        names[first] = "weight" if all(map(is_numeric, cells_in_column(rows, first))) else "label"
    return names


def _check_ends(header: list[str], rows: list[Row], ends: tuple[int, int], source: Source) -> None:
    """The two ends draw on one set of names, unless the graph is bipartite."""
    width = min(_MOST_COMPARED, max(len(row.cells) for row in rows))
    columns = [cells_in_column(rows, i) for i in range(width)]
    words = [set(filterfalse(is_numeric, column)) for column in columns]
    choose = f"say which with {option('columns')}"
    thirds = [cell for cell in words[2] if not cell.startswith("{")]
    constant = len(columns[1]) == 1 and len(thirds) == len(rows) > 1
    if (
        not header
        and words[1]
        and not words[0] & words[1]
        and (constant or words[1] <= _INTERACTIONS)
    ):
        choose += f", or {option('format', 'sif')}"
        raise source.error(f"the second column may be a relation or an end; {choose}", rows[0].line)
    if max(ends) >= width or words[ends[0]] & words[ends[1]]:
        return
    linked = columns[ends[0]] & columns[ends[1]]
    for i, j in combinations(range(width), 2):
        rivals = (i, j) != ends and words[i] & words[j]
        if rivals and (i < 2 or (header and not linked)):
            raise source.error(
                f"the ends may be in columns {ends[0] + 1} and {ends[1] + 1}, or in {i + 1} and "
                f"{j + 1}, which share names; {choose}",
                rows[0].line,
            )
