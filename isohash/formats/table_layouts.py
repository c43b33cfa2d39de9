"""Rows of cells: an edge list, or one of the formats that can pass for one."""

import re
from collections.abc import Iterator
from typing import Any

from isohash.formats.base.recognition import is_graph6, is_smiles, parse_as_recognised
from isohash.formats.base.source import Source, option
from isohash.formats.tabular import adjacency_matrix, edge_list
from isohash.formats.tabular.cells import Row, Table, read_table
from isohash.formats.tabular.header import LONGEST_TITLE, end_columns

_HEADS_A_LIST = re.compile(r"[^\s,;|{]+ ?:( |$)")
_FIRST_ROW = re.compile(r"(?m)^[^\S\n]*+([^\s#%].*)")
_LONE_HASH = re.compile(r"(?m)^[^\S\n]*+#[^\S\n]*+$")
AS_EDGES = option("format", "edgelist")


def parse(source: Source) -> Iterator[Any]:
    options = source.options
    trusted = options.format == "edgelist" or options.columns is not None
    other = None if trusted or options.separator else _told_by_lines(source)
    if other is None:
        table = read_table(source)
        if not trusted and (matrix := adjacency_matrix.recognised(table, source)) is not None:
            source.format = "matrix"
            return iter([matrix])
        other = None if trusted else _told_by_rows(table, source)
        if other is None:
            source.format = "edgelist"
            return iter([edge_list.parse_table(table, source, trusted)])
    source.format = other
    return parse_as_recognised(source)


def _either(source: Source, what: str, format: str, line: int) -> Exception:
    return source.error(
        f"it may be an edge list or {what}; say which with {AS_EDGES}, "
        f"or {option('format', format)}",
        line,
    )


def _may_be_told_by_lines(text: str) -> bool:
    """A quick look, which spares most edge lists being split twice."""
    first = _FIRST_ROW.search(text)
    cells = first[1].split(None, 2) if first else []
    if not cells or ("#" in text and _LONE_HASH.search(text)):
        return True
    counts = len(cells) == 1 and cells[0].isdigit()
    return counts or is_smiles(cells[0]) or bool(_HEADS_A_LIST.match(" ".join(cells[:2])))


def _told_by_lines(source: Source) -> str | None:
    if not _may_be_told_by_lines(source.text()):
        return None
    lines = source.numbered_lines("%")
    rows = [line.split() for _, line in lines]
    if ["#"] in rows[1:] and _is_tgf(rows, source, lines[0][0]):
        return "tgf"
    rows = [cells for cells in rows if not cells[0].startswith("#")]
    if rows and all(_HEADS_A_LIST.match(" ".join(cells[:2])) for cells in rows):
        return "adjlist"
    if len(rows) > 1 and rows[0] == [str(len(rows) - 1)]:
        return "lad" if all(cells[0] == str(len(cells) - 1) for cells in rows[1:]) else None
    if rows and all(is_smiles(cells[0]) for cells in rows):
        return _smiles_or_names(rows, source, lines[0][0])
    return None


def _is_tgf(rows: list[list[str]], source: Source, line: int) -> bool:
    at = rows.index(["#"], 1)
    nodes, edges = rows[:at], rows[at + 1 :]
    ids = {cells[0] for cells in nodes}
    if len(ids) < at or any(name.startswith("#") for name in ids):
        return False
    if not all(len(cells) > 1 and {*cells[:2]} <= ids for cells in edges):
        return False
    if all(len(cells) > 1 for cells in nodes) and any(cells[1] in ids for cells in nodes):
        raise _either(source, "TGF", "tgf", line)
    return bool(edges) or all(name.isdigit() for name in ids)


def _smiles_or_names(rows: list[list[str]], source: Source, line: int) -> str | None:
    names = [cells[1] for cells in rows if len(cells) > 1]
    if not names:
        return "smiles"
    if any(map(is_smiles, names)) or all(len(cells[0]) == 1 for cells in rows):
        return None
    if not all(cells[0].isalpha() for cells in rows):
        return "smiles"
    raise _either(source, "SMILES with names", "smiles", line)


def _told_by_rows(table: Table, source: Source) -> str | None:
    rows = table.rows
    if not rows or end_columns(rows[0].cells):
        return None
    if _has_smiles_column(rows):
        return "smiles"
    firsts = {row.cells[0] for row in rows}
    if all(name and is_graph6(name) and len(name) > 1 for name in firsts) and firsts.isdisjoint(
        cell for row in rows for cell in row.cells[1:]
    ):
        raise source.error(
            f"it looks like graph6 with names; remove them, or say {AS_EDGES}", rows[0].line
        )
    if all(
        len(row.cells) == 1 and "-" not in row.cells[0] and "→" not in row.cells[0] for row in rows
    ):
        raise source.error(
            f"no row has two cells; give {option('separator')}, or {option('format')}", rows[0].line
        )
    return "adjlist" if _is_adjacency_list(rows, firsts, source) else None


def _has_smiles_column(rows: list[Row]) -> bool:
    """Below a title the word may be a node's name, so the cells under it must bear it out."""
    for at, (_, cells) in enumerate(rows[:LONGEST_TITLE]):
        column = next((i for i, cell in enumerate(cells) if "smiles" in cell.lower()), None)
        if column is None:
            continue
        if at == 0:
            return len(rows) > 1 or (len(cells) > 2 and cells[column].lower() == "smiles")
        below = ["".join(row.cells[column : column + 1]) for row in rows[at + 1 :]]
        return all(map(is_smiles, below)) and any(len(cell) > 1 for cell in below)
    return False


def _is_adjacency_list(rows: list[Row], firsts: set[str], source: Source) -> bool:
    """There each node starts one row. With two cells at most, both readings are the same."""
    widths = {len(row.cells) for row in rows}
    if max(widths) < 3 or len(firsts) < len(rows) or source.options.header is not None:
        return False
    if not all(firsts.issuperset(row.cells) for row in rows):
        return False
    if len(widths) == 1 and all(len({*row.cells}) == len(row.cells) for row in rows):
        raise _either(source, "an adjacency list", "adjlist", rows[0].line)
    return len(widths) > 1
