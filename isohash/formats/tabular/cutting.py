"""Cuts a text into a table."""

import csv
import re
from collections.abc import Iterator
from itertools import repeat

from isohash.formats.base.source import Source
from isohash.formats.tabular.cells import BLANKS, OPENING, split_line, trimmed
from isohash.formats.tabular.comments import (
    restore_cells,
    take_comments,
    telling_lines,
    with_comments,
)
from isohash.formats.tabular.separator import separator_of
from isohash.formats.tabular.table import Cells, Grid, Table

_RULE = re.compile(r"[\s|:]*---[\s|:-]*")
_QUOTED_CELL = re.compile(r'"(?<![^\s,;|]")(?:[^"]++|"")*+"(?![^\s,;|])')
_WITH_DICT = re.compile(r"""(?:(?:[^\s"'({]++ [^\s"'({]++ \{[^\n]*+(?<=\}))?\n)*+""")


def read_table(source: Source) -> Table:
    text, options = source.text(), source.options
    lines = _records(text)
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0]):
        lines[0] = ""
    commented = options.comments is not False and any(x in text for x in ("#", "%", "//", "```"))
    comments, remarks = take_comments(lines) if commented else ({}, {})
    ruled = options.separator is None and "---" in text and _take_markdown(lines, comments)
    given = options.separator or ("|" if ruled else declared and declared[1])
    if given:
        separator = None if given == " " else given
    else:
        separator = separator_of(telling_lines(lines, remarks) if remarks else lines, source)
    if remarks and separator is not None and options.comments is None:
        restore_cells(lines, remarks, separator, source)
    table = _table(lines, separator, source)
    table.ruled = ruled
    return with_comments(table, comments, source) if comments else table


def _records(text: str) -> list[str]:
    """The lines. Those of a quoted cell are joined, and blank ones keep the numbering."""
    lines, line, at, first = text.split("\n"), 0, 0, dict[int, int]()
    for cell in _QUOTED_CELL.finditer(text) if '"' in text else ():
        if breaks := cell[0].count("\n"):
            line, at = line + text.count("\n", at, cell.start()), cell.start()
            start = first[line + breaks] = first.get(line, line)
            if not re.match(r"\s*([#%]+\s|//)", lines[start]):
                lines[start] = "\n".join([lines[start], *lines[line + 1 : line + breaks + 1]])
                lines[line + 1 : line + breaks + 1] = [""] * breaks
    return lines


def _take_markdown(lines: list[str], comments: dict[int, str]) -> bool:
    """Leave only the cells of a Markdown table, if there is just one. The prose is comment."""
    rules = [i for i, line in enumerate(lines) if i and "|" in line and _RULE.fullmatch(line)]
    if len(rules) != 1:
        return False
    for i, line in enumerate(lines):
        inside = i >= rules[0] - 1 and "|" in line
        lines[i] = line.strip().removeprefix("|") if inside and i != rules[0] else ""
        if line.strip() and not inside:
            comments[i] = f"# {line}"
    return True


def _table(lines: list[str], separator: str | None, source: Source) -> Table:
    text = "\n".join(lines) + "\n"
    if _is_bare(text, separator):
        if (grid := _grid(lines, text, separator)) is not None:
            return grid
        rows = [line.split(separator) if line else [] for line in lines]
    elif separator is None and text.isascii() and _WITH_DICT.fullmatch(text):
        rows = [line.split(None, 2) for line in lines]
    elif separator is None:
        rows = [split_line(line, None) for line in lines]
    else:
        rows = list(_quoted_rows(lines, separator, source))
    while rows and not rows[-1]:
        rows.pop()
    table = Table(rows, range(1, len(rows) + 1), [], separator)
    return table if all(rows) else table.where(list(map(bool, rows)))


def _grid(lines: list[str], text: str, separator: str | None) -> Table | None:
    """If all rows have one width, and no blank line stands between them."""
    body, mark = text.strip("\n"), separator or " "
    first = text.find(body[:1])
    count = body.count("\n") + 1
    counts = set(map(str.count, lines[first : first + count], repeat(mark)))
    if len(counts) != 1 or not (width := counts.pop() + 1) > 1:
        return None
    cells = body.replace("\n", mark).split(mark)
    if separator is None and (not all(cells) or any(x in body for x in "\t\v\f\x1c\x1d\x1e\x1f")):
        return None
    return Table(Grid(cells, width), range(first + 1, first + count + 1), [], separator)


def _is_bare(text: str, separator: str | None) -> bool:
    """Whether nothing is quoted or needs trimming, so that `str.split` gives the cells."""
    if separator is None:
        return text.isascii() and not (OPENING.search(text) or "," in text or ";" in text)
    blanks = [blank for blank in BLANKS if blank != separator and blank in text]
    margins = [pair for x in blanks for y in (separator, "\n") for pair in (x + y, y + x)]
    marks = '"', "}\n", separator + "\n", *margins
    return text[0] not in blanks and not any(mark in text for mark in marks)


def _quoted_rows(lines: list[str], separator: str, source: Source) -> Iterator[Cells]:
    """A row for each line."""
    ready = (_with_dict_quoted(x, separator) if x.endswith("}") else x + "\n" for x in lines)
    number = 1
    try:
        reader = csv.reader(ready, delimiter=separator, skipinitialspace=True)
        for cells in map(trimmed, reader):
            if reader.line_num > number or (
                cells and cells[-1].endswith("\n") and _is_open(lines[number - 1])
            ):
                raise source.error("a quote never closes", number)
            yield cells
            number += 1
    except (csv.Error, TypeError) as error:
        raise source.error(f"the row cannot be cut into cells: {error}", number) from None


def _is_open(line: str) -> bool:
    return line.count('"') % 2 == 1


def _with_dict_quoted(line: str, separator: str) -> str:
    """networkx writes its dict bare, whatever the separator."""
    ends, found, rest = line.partition(separator + "{")
    return ends + separator + '"{' + rest.replace('"', '""') + '"' if found else line
