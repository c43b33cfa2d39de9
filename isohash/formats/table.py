"""Cuts the text of an edge list into rows of cells, whatever separates them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from isohash.formats.source import Source

_BLANKS = " \t\u200b\u3000"
# A spreadsheet's #REF! is no comment.
_COMMENT = re.compile(r"\s*(#(?!N/A|[A-Z/0]+[!?])|%|//|```)")
_TRAILING_COMMENT = re.compile(r"\s+#(\s[^\"]*)?$")
_WORD = re.compile(r"""\{.*\}$|"(?:[^"]|"")*"(?!\S)|'[^']*'(?!\S)|\([^()]*\)(?!\S)|\S+""")
# What networkx writes: two nodes, which may be tuples, and perhaps a dict.
_NETWORKX_ROW = re.compile(r"""\([^()]*\)\s+\([^()]*\)(\s|$)|(("[^"]*"|\S+)\s+){2}\{.*\}$""")
_TWO_NUMBERS = re.compile(r"\d+\s+\d+(\s+\d+)?")
_SAMPLE = 300


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass
class Table:
    rows: list[Row]  # none is empty, or ends in an empty cell
    comments: list[Row]  # those above the first edge may name the columns or the direction
    separator: str | None  # None: any white space


def read_table(source: Source) -> Table:
    lines = source.text().split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\W*', lines[0])
    if declared:
        lines[0] = ""
    comments = {i: line for i, line in enumerate(lines) if _COMMENT.match(line)}
    for i, line in enumerate(lines):
        if i in comments or "#" in line:
            lines[i] = "" if i in comments else _TRAILING_COMMENT.sub("", line)
    separator = declared[1] if declared else _separator(lines)
    table = Table(list(_rows(source, lines, separator)), [], separator)
    _sort_comments(table, comments)
    return table


def _sort_comments(table: Table, comments: dict[int, str]) -> None:
    """A line that starts with a node's name, such as a hashtag, is no comment."""
    marked = {cell for row in table.rows for cell in row.cells[1:2] if _COMMENT.match(cell)}
    for i, line in comments.items():
        cells = split_line(line, table.separator)
        hashtag = bool(marked) and len(cells) > 1 and re.match(r"#\w", cells[0]) is not None
        (table.rows if hashtag or cells[0] in marked else table.comments).append(Row(i + 1, cells))
    table.rows.sort(key=lambda row: row.line)


def _separator(lines: list[str]) -> str | None:
    filled = [line.strip(" ") for line in lines if line.strip(_BLANKS + ",;")]
    sample = filled[min(len(filled) // 2, 10) :][-_SAMPLE:]  # clear of any title
    if sample and all(_NETWORKX_ROW.match(line) for line in sample):
        return None
    return next((mark for mark in "\t;,|" if _separates(mark, sample)), None)


def _separates(mark: str, sample: list[str]) -> bool:
    rows = [split_line(line, mark) for line in sample]
    pairs = [cells for cells in rows if len(cells) > 1]
    if 2 * len(pairs) < len(rows) or not pairs:
        return any(mark in line for line in sample) and all(map(_is_one_word, rows))
    if any(_TWO_NUMBERS.fullmatch(cells[0]) for cells in rows if cells):
        return False
    spaced = any(" " in cell for cells in pairs for cell in cells)
    aligned = any("" in cells[:2] for cells in pairs) or len(pairs) < len(rows)
    return mark != "\t" or spaced or not aligned


def _is_one_word(cells: list[str]) -> bool:
    return len(cells) != 1 or not re.search(r"[\s,;|]", cells[0])


def split_line(line: str, separator: str | None) -> list[str]:
    if separator is None:
        line = line.strip(_BLANKS).rstrip(",;")
        if not any(mark in line for mark in "\"'({"):
            return _trimmed(line.split())
        return _trimmed([_unquoted(word) for word in _WORD.findall(line)])
    try:
        return _trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return [line]


def _unquoted(word: str) -> str:
    quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "\"'"
    return word[1:-1].replace('""', '"') if quoted else word


def _trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip(_BLANKS) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _rows(source: Source, lines: list[str], separator: str | None) -> Iterator[Row]:
    if separator is None:
        rows = (Row(number, split_line(line, None)) for number, line in enumerate(lines, 1))
        yield from (row for row in rows if row.cells)
        return
    number = 1
    try:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
        for cells in map(_trimmed, reader):
            if cells and cells[-1].endswith("\n") and reader.line_num == len(lines):
                raise source.error("a quote never closes", number)
            if cells:
                yield Row(number, cells)
            number = reader.line_num + 1
    except (csv.Error, TypeError) as error:
        raise source.error(f"the row cannot be cut into cells: {error}", number) from None
