"""Cuts one line into cells."""

import csv
import re

from isohash.formats.tabular.table import Cells

BLANKS = " \t\u200b\u3000"
OPENING = re.compile("[\"'({]")
_WORD = re.compile(r""""(?:[^"]|"")*+"(?!\S)|'[^']*'(?!\S)|\([^()]*\)(?!\S)|\S+""")
_DICT_OR_WORD = re.compile(r"\{.*|" + _WORD.pattern)


def split_line(line: str, separator: str | None) -> Cells:
    if separator is None:
        line = line.strip(BLANKS).rstrip(",;")
        if not OPENING.search(line):
            return line.split() if line.isascii() else trimmed(line.split())
        words = (_DICT_OR_WORD if line.endswith("}") else _WORD).findall(line)
        return trimmed(list(map(_unquoted, words)))
    try:
        return trimmed(next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        return [line]


def _unquoted(word: str) -> str:
    quoted = len(word) > 1 and word[0] == word[-1] and word[0] in "\"'"
    return word[1:-1].replace('""', '"') if quoted else word


def trimmed(cells: Cells) -> Cells:
    cells = [cell.strip(BLANKS) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells
