"""Finds the SMILES in lines or in a table, and what stands beside each."""

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from isohash.formats.base.recognition import is_molecule, is_smiles
from isohash.formats.base.source import Fit, Source
from isohash.formats.tabular.table import LONGEST_TITLE, Cells, Table
from isohash.formats.text.lines import Lines

_OF_MOLECULES = re.compile(r"(?i).*smiles.*|(iso|can)?_?smi|mol(ecule)?s?|structure|compound")
_OF_NAMES = re.compile(r"(?i)(.*[\W_]|c)?(name|id|title)")
_SAMPLE = 100


class Record(NamedTuple):
    line: int
    text: str
    fields: dict[str, str]


def fit_of_lines(source: Source) -> Fit:
    rows = source.first_rows("#%")
    firsts = [words[0] for words in rows]
    if not _mostly_smiles(firsts) or not any(map(is_molecule, firsts)):
        return Fit.NO
    names = [words[1] for words in rows if len(words) > 1]
    if not names:
        return Fit.SURE
    if any(map(is_smiles, names)) or all(len(words[0]) == 1 for words in rows):
        return Fit.NO
    return Fit.MAYBE if all(words[0].isalpha() for words in rows) else Fit.SURE


def fit(table: Table, source: Source) -> Fit:
    """One column holds SMILES. Two would be a network of molecules."""
    rows = table.rows[:_SAMPLE]
    for at, cells in enumerate(rows[:LONGEST_TITLE]):
        column = next((i for i, cell in enumerate(cells) if "smiles" in cell.lower()), None)
        if column is not None and at == 0:
            alone = len(rows) == 1 and not (len(cells) > 2 and cells[column].lower() == "smiles")
            return Fit.NO if alone else Fit.SURE
        # Below a title the word may be a node's name, so the cells under it must bear it out.
        if column is not None and column in _smiles_columns(rows[at + 1 :]):
            return Fit.SURE
        headed = [i for i, cell in enumerate(cells) if _OF_MOLECULES.fullmatch(cell)]
        below = ["".join(row[headed[0] : headed[0] + 1]) for row in rows[at + 1 :] if headed]
        if len(headed) == 1 and any(len(cell) > 2 and is_molecule(cell) for cell in below):
            return Fit.SURE if 2 * sum(map(is_smiles, below)) >= len(below) else Fit.MAYBE
    columns = _smiles_columns(rows[1:] or rows)
    apart = len(columns) == 1 and table.distinct(0).isdisjoint(table.distinct(1))
    return Fit.MAYBE if apart else Fit.NO


def _mostly_smiles(cells: Cells) -> bool:
    """A collection may have bad records."""
    return 3 * sum(map(is_smiles, cells)) > 2 * len(cells)


def _smiles_columns(rows: Sequence[Cells], shortest: int = 2) -> list[int]:
    width = min(_SAMPLE, max(map(len, rows), default=0))
    columns = (["".join(cells[at : at + 1]) for cells in rows] for at in range(width))
    return [
        at
        for at, cells in enumerate(columns)
        if _mostly_smiles(cells) and any(len(x) >= shortest and is_molecule(x) for x in cells)
    ]


def smiles_records(source: Source) -> Iterator[Record]:
    every = [row for row in source.numbered_lines("`") if row[1].strip(",;\t ")]
    every = [row for row in every if not row[1].startswith("sep=")]
    lines = every if source.options.comments is False else [x for x in every if x[1][0] != "#"]
    at = None if source.options.header is False else _header_place(lines)
    if at:
        source.warn("the lines above this one are taken for a title", lines[at][0])
    lines, headed = lines[at:], at is not None or source.options.header
    if not lines:
        return
    firsts = [text.split()[0] for _, text in lines[:_SAMPLE]]
    if at is None and not source.options.separator and _are_plain(firsts, lines[0][1]):
        # RDKit would take a character beyond ASCII for the end of the string.
        for line, text in lines[bool(headed) :]:
            yield Record(line, text if text.split()[0].isascii() else ascii(text), {})
    else:
        yield from _from_table(source, lines, every, headed)


def _are_plain(firsts: Cells, first_line: str) -> bool:
    """Whether the lines are as RDKit wants them: a SMILES, and then perhaps its name."""
    if is_smiles(firsts[0]) and not any({*word} & {*",;"} for word in firsts):
        return all(map(is_smiles, firsts)) or any(len(x) > 1 and is_smiles(x) for x in firsts)
    return not re.search(r"[\s,;]", first_line) and not _OF_MOLECULES.fullmatch(first_line)


def _header_place(lines: Lines) -> int | None:
    """Beside or below a molecule, the word is only a name."""
    for at, (_, text) in enumerate(lines[:LONGEST_TITLE]):
        # `No` and `N` are SMILES too, but head columns of numbers.
        if all(
            is_smiles(re.split(r"[\s,;]", x, maxsplit=1)[0])
            for _, x in lines[at : at + 1 + (not at)]
        ):
            return None
        if "smiles" in text.lower() or any(map(_OF_MOLECULES.fullmatch, re.split("[\t,;]", text))):
            return at
    return None


def _from_table(
    source: Source, lines: Lines, every: Lines, headed: bool | None
) -> Iterator[Record]:
    texts, bare = source.text().split("\n"), re.sub(r" \|.*\|", "", lines[0][1])
    mark = source.options.separator or next((mark for mark in "\t,;" if mark in bare), " ")
    cells = {line: _cells(texts[line - 1], mark, source, line) for line, _ in every}
    rows = [cells[line] for line, _ in lines]
    column = _column(rows, source, lines[0][0])
    heading = "".join(rows[0][column : column + 1])
    if headed is None and (
        _OF_MOLECULES.fullmatch(heading) or re.fullmatch(r"[A-Za-z_ .]+", heading)
    ):
        headed = source.options.header is None and not is_smiles(heading)
        if headed and not _OF_MOLECULES.fullmatch(heading):
            source.warn("this line is taken for a header", lines[0][0])
    wanted = {line for line, _ in lines[bool(headed) :]}
    for line, row in cells.items():
        text = "".join(row[column : column + 1])
        # A comment with a molecule in its place is a row whose name starts with a #.
        hidden = column and line > lines[0][0] and not source.options.comments and is_smiles(text)
        if line in wanted or (hidden and len(row) == len(rows[0])):
            yield _record(line, row, column, rows[0] if headed else [])


def _cells(text: str, mark: str, source: Source, line: int) -> Cells:
    """An extension such as |&1:1| stays with its SMILES."""
    if mark == " " and '"' not in text:
        return re.findall(r"\S+(?:\s+\|[^|]*\|)?", text)
    try:
        return [x.strip() for x in next(csv.reader([text], delimiter=mark, skipinitialspace=True))]
    except (csv.Error, TypeError) as error:
        raise source.error(f"a row cannot be cut into cells: {error}", line) from None


def _column(rows: Sequence[Cells], source: Source, line: int) -> int:
    headed = source.options.header is not False
    named = [i for i, name in enumerate(rows[0]) if headed and "smiles" in name.lower()]
    sample = [[cell.partition(" |")[0] for cell in cells] for cells in rows[1:_SAMPLE] or rows]
    alike = [i for i, name in enumerate(rows[0]) if headed and _OF_MOLECULES.fullmatch(name)]
    columns = named or _smiles_columns(sample) or _smiles_columns(sample, 1) or alike[:1] or [0]
    if len(columns) > 1 and (named or columns[0]):
        raise source.error("several columns hold SMILES; keep only one", line)
    return columns[0]


def _record(line: int, row: Cells, column: int, header: Cells) -> Record:
    text, *extension = row[column : column + 2] or [""]
    if extension and re.fullmatch(r"\|.*\|", extension[0]):
        text = f"{text} {extension[0]}"
    headings = header + [""] * (len(row) - len(header))
    others = [(headings[i] or f"column{i + 1}", x) for i, x in enumerate(row) if x and i != column]
    names = [x for heading, x in others if not header or _OF_NAMES.fullmatch(heading)]
    fields = dict(others) | ({"_Name": names[0]} if names else {})
    return Record(line, text if text and text.isascii() else ascii(text), fields)
