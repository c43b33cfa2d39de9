"""Edge lists, CSV and TSV: a row for each edge, with attributes in any further columns."""

from __future__ import annotations

import ast
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from isohash._core.graph.graph6 import check_declared
from isohash.formats.headings import end_columns, is_numeric, split_heading
from isohash.formats.listing import CHOOSE_DIRECTION, Attributes, Listing
from isohash.formats.source import DEEPEST_NESTING, Source
from isohash.formats.table import Row, Table, read_table
from isohash.formats.values import value_of, without_grouping

_ARROWS = {"->": True, "→": True, "--": False, "-": False}
_SAYS_DIRECTED = re.compile(r"(?i)(?<!not )(?<!non-)\b(directed|asym)\b(?!\W*(false|no|0)\b)")


def parse(source: Source) -> Iterator[Listing]:
    table, listing = read_table(source), Listing({}, [])
    if not table.rows:
        raise source.error("it lists no edges")
    declared = _take_counts(table, source)
    header, rows = split_heading(table, source)
    if not header and rows and all(len(row.cells) > 2 and row.cells[1] in _ARROWS for row in rows):
        listing.directed = _ARROWS[rows[0].cells[1]]
        rows = [Row(row.line, [row.cells[0], *row.cells[2:]]) for row in rows]
    _refuse_matrix(header, rows, source)
    if not header and table.separator is None:
        _check_widths(rows, source)
    names, ends = _columns(header, rows, source)
    for row in rows:
        _add_row(listing, row, names, ends, source, table.separator)
    _number_nodes(listing, source)
    listing.nodes.update({v: {} for v in declared})
    _read_type_column(listing, source)
    remarks = " ".join(cell for comment in table.comments[:20] for cell in comment.cells)
    listing.said_directed = (
        bool(_SAYS_DIRECTED.search(remarks)) and "undirected" not in remarks.lower()
    )
    yield listing


def _take_counts(table: Table, source: Source) -> range:
    """Take a first row such as '5 7' that counts vertices and edges, and give the vertices."""
    (line, cells), rest = table.rows[0], table.rows[1:]
    if source.options.header is False or len(cells) < 2 or cells[-1] != str(len(rest)) or not rest:
        return range(0)
    ends = {cell for row in rest for cell in row.cells[:2]} | {*cells}
    if len({*cells[:-1]}) > 1 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in ends):
        return range(0)
    n, numbers = int(cells[0]), {int(cell) for row in rest for cell in row.cells[:2]}
    vertices = range(n) if 0 in numbers else range(1, n + 1)
    if max(numbers) not in vertices:
        return range(0)
    as_edge = len(cells) == len(rest[0].cells) and (len(cells) > 2 or len(rest) <= n)
    if (
        as_edge
        and not source.options.header
        and not any(c.cells[0].startswith("%%") for c in table.comments)
    ):
        source.warn(
            "this row is read as an edge; if it holds counts, say header=True or --header", line
        )
        return range(0)
    try:
        check_declared(n, len(rest))
    except ValueError as error:
        raise source.error(str(error), line) from None
    table.rows[0] = Row(line, ["source", "target", "weight"])
    return vertices


def _refuse_matrix(header: list[str], rows: list[Row], source: Source) -> None:
    labelled = len(rows) > 1 and header[1:] == [row.cells[0] for row in rows]
    square = len(rows) > 2 and all(len(row.cells) == len(rows) for row in rows)
    if square and source.options.header is None and not end_columns(header):
        labelled |= len(rows) > 3 or all(set(row.cells) <= {"0", "1"} for row in rows)
        labelled &= all(is_numeric(cell) for row in rows for cell in row.cells)
    if labelled:
        raise source.error("it looks like an adjacency matrix; list one edge a row", rows[0].line)


def _check_widths(rows: list[Row], source: Source) -> None:
    """Between spaces, a longer row may be a name with a space in it, or an adjacency list."""
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    if len(widths) > 1:
        usual = min(widths, key=lambda width: (-widths[width], width))
        line, cells = next(row for row in rows if len(row.cells) not in (1, usual))
        raise source.error(
            f"the row has {len(cells)} cells, but others have {usual}; "
            "quote names that hold spaces, or add a header",
            line,
        )


def _columns(
    header: list[str], rows: list[Row], source: Source
) -> tuple[list[str], tuple[int, int]]:
    """Every column's name, and the two that hold the ends."""
    widths = {len(row.cells) for row in rows if len(row.cells) > 1} or {2}
    counting = all(row.cells[0] == str(i) for i, row in enumerate(rows, 1))
    if header and rows and counting and widths == {len(header) + 1}:
        header = ["", *header]  # R leaves the column of row numbers out of the header
    if not header:
        numeric = all(is_numeric(row.cells[2]) for row in rows if row.cells[2:3] not in ([], [""]))
        extra = [f"column{i + 1}" for i in range(3, max(widths))]
        return ["", "", "weight" if numeric else "label", *extra], (0, 1)
    skipped = len(header) > 2 and header[0].lower() in ("", "id", "index", "edge", "#")
    if len(set(filter(None, header))) < len(list(filter(None, header))) and len(header) > 2:
        raise source.error(f"two columns of the header have the same name: {', '.join(header)}")
    return header, end_columns(header) or ((1, 2) if skipped else (0, 1))


def _add_row(
    listing: Listing,
    row: Row,
    names: list[str],
    ends: tuple[int, int],
    source: Source,
    separator: str | None,
) -> None:
    line, cells = row
    if len(cells) > max(2, len(names)):
        raise source.error(f"the row has {len(cells)} cells, but the header has {len(names)}", line)
    nodes = [cells[i] for i in ends if i < len(cells) and cells[i]]
    for node in nodes:
        if node not in listing.nodes:
            _check_name(node, source, line)
            listing.nodes[node] = {}
    if len(nodes) == 2:
        data = _attributes(row, names, ends, source, separator) if len(cells) > 2 else {}
        listing.edges.append((nodes[0], nodes[1], data))
        listing.lines.append(line)
    elif not nodes:
        raise source.error("the row names no node", line)
    else:
        source.warn(f"the row names only {nodes[0]!r}, which is read as a node with no edge", line)


def _check_name(name: str, source: Source, line: int) -> None:
    opened = name[0] in "([{" and not re.search(r"[)\]}]", name)
    if "\n" in name or opened or (name.startswith('"') != name.endswith('"') and name[0] == '"'):
        raise source.error(f"a quote or bracket is left open in the node {name[:40]!r}", line)


def _attributes(
    row: Row, names: list[str], ends: tuple[int, int], source: Source, separator: str | None
) -> Attributes:
    if len(row.cells) == 3 and not names[0] and row.cells[2].startswith("{"):
        return _python_dict(row, source)
    data = {names[i]: cell for i, cell in enumerate(row.cells) if i not in ends and names[i]}
    for name, cell in data.items():
        if cell[-1:].isdigit() and not cell.isdigit():
            number = without_grouping(cell, decimal_comma=separator == ";")
            if number is None:
                source.warn(f"{cell} may have thousands or decimals; it is read as it is", row.line)
            data[name] = number or cell
    return data


def _python_dict(row: Row, source: Source) -> Attributes:
    text = row.cells[2]
    if text == "{}":
        return {}
    try:
        if len(text) > 10 * DEEPEST_NESTING and re.search(r"[-+~(\[{]{100}", text):
            raise source.too_deep(row.line)
        data: Any = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text))
        return {str(name): value for name, value in data.items()}
    except (SyntaxError, ValueError, TypeError, AttributeError, RecursionError, MemoryError):
        raise source.error("the third cell is no dict of plain values", row.line) from None


def _whole_number(name: str) -> int | None:
    """numpy and pandas write whole numbers as 1.0e+00 or 1.0. A code such as 1E5 is none."""
    value = value_of(name)
    if isinstance(value, float) and re.search(r"\.|[eE][+-]", name) and abs(value) < 2**53:
        return int(value) if value.is_integer() else None
    return value if type(value) is int and name == str(value) else None


def _number_nodes(listing: Listing, source: Source) -> None:
    """Nodes become integers if all are. A few words among many numbers are suspect."""
    number = {name: _whole_number(name) for name in listing.nodes}
    words = [name for name, value in number.items() if value is None]
    if not words:
        listing.nodes = {v: {} for v in number.values()}
        listing.edges = [(number[u], number[v], data) for u, v, data in listing.edges]
    elif len(words) <= 2 and len(listing.nodes) >= 3 * len(words) + 1:
        lines = (
            line for line, e in zip(listing.lines, listing.edges, strict=True) if words[0] in e[:2]
        )
        source.warn(
            f"{words[0]!r} is read as a node, though the others are numbers", next(lines, None)
        )


def _read_type_column(listing: Listing, source: Source) -> None:
    """Gephi gives each edge's direction in a column."""
    for name in ("Type", "type"):
        kinds = {str(data.get(name)).lower() for _, _, data in listing.edges}
        if kinds and kinds <= {"directed", "undirected"}:
            if len(kinds) == 2 and source.options.directed is None:
                raise source.error(f"it mixes directed and undirected edges; {CHOOSE_DIRECTION}")
            listing.directed = "directed" in kinds
            for u, v, data in list(listing.edges):
                if data.pop(name).lower() == "undirected" and listing.directed and u != v:
                    listing.edges.append((v, u, dict(data)))
