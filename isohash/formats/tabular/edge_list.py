"""Edge lists, CSV and TSV: a row for each edge, with attributes in any further columns."""

import re
from collections import Counter

from isohash._core.graph.graph6 import check_declared
from isohash.formats.base.directions import heed_comments, with_own_directions
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import Source, option
from isohash.formats.tabular.arrows import take_arrows
from isohash.formats.tabular.columns import Pair, choose_columns
from isohash.formats.tabular.edge_rows import read_edges
from isohash.formats.tabular.header import CHOOSE_HEADER, split_heading
from isohash.formats.tabular.table import Cells, Table

_DIRECTIONS = {
    "Type": ("undirected", "directed"),
    "type": ("undirected", "directed"),
    "directed": ("false", "true"),
}
_SEPARATORS = {None: "spaces", "\t": "tabs", ",": "commas", ";": "semicolons"}


def parse_table(table: Table, source: Source, trusted: bool) -> ParsedGraph:
    """`trusted` is for a caller who has said that it is an edge list."""
    if not table.rows:
        raise source.error("it lists no edges")
    table, declared = _take_counts(table, source)
    table, arcs = take_arrows(table, source)
    if not trusted:
        _check_pairs(table, source)
    header, table = ([], table) if arcs else split_heading(table, source)
    if not header and table.separator is None:
        _check_widths(table, source)
    names, ends = choose_columns(header, table, source, trusted or bool(arcs))
    source.layout = _in_words(table, header, ends)
    parsed = read_edges(table, names, ends, source)
    parsed.nodes.update({v: {} for v in declared})
    comments = [(line, " ".join(cells)) for line, cells in table.comments]
    if comments and re.match(r"%\s*bip\b", comments[0][1]):
        return _two_modes(parsed)
    if arcs := arcs or _take_direction_column(parsed):
        return with_own_directions(parsed, arcs, False, source)
    parsed.said_directed = names[ends[0]].lower() in ("subject", "head")
    heed_comments(parsed, comments, source)
    return parsed


def _in_words(table: Table, header: Cells, ends: Pair) -> str:
    first, second = (repr(header[i]) if i < len(header) else i + 1 for i in ends)
    separator = _SEPARATORS.get(table.separator, repr(table.separator))
    return f"ends in columns {first} and {second}, between {separator}"


def _two_modes(listed: ParsedGraph) -> ParsedGraph:
    """KONECT numbers each side from 1."""
    rows, columns = ([edge[side] for edge in listed.edges] for side in (0, 1))
    parsed = ParsedGraph.of_two_modes(rows, columns, listed.edges)
    parsed.lines, parsed.settled = listed.lines, True
    return parsed


def _take_counts(table: Table, source: Source) -> tuple[Table, range]:
    """Take a first row such as '5 7' that counts vertices and edges, and give the vertices."""
    cells, count, header = table.rows[0], len(table.rows) - 1, source.options.header
    counts_edges = cells[-1] == str(count)
    if header is False or not count or len({*cells[:-1]}) > 1 or (cells[1:] and not counts_edges):
        return table, range(0)
    rest = table.below(1)
    if not rest.names or not all(re.fullmatch("[0-9]{1,18}", x) for x in rest.names | {*cells}):
        return table, range(0)
    n, numbers = int(cells[0]), set(map(int, rest.names))
    vertices = range(n) if 0 in numbers else range(1, n + 1)
    counts_vertices = max(numbers) in vertices
    if len(cells) == 1 and n in numbers and not header:
        return table, range(0)
    if not (counts_vertices or (len(cells) == 1 and counts_edges)):
        return table, range(0)
    if len(cells) in (1, len(rest.rows[0])) and not header:
        what = "a node" if len(cells) == 1 else "an edge"
        message = f"this row may be {what} or hold counts; {CHOOSE_HEADER}"
        raise source.error(message, table.lines[0])
    try:
        check_declared(n, count)
    except ValueError as error:
        raise source.error(str(error), table.lines[0]) from None
    headed = table.with_rows([(table.lines[0], ["source", "target", "weight"]), *rest.numbered()])
    return headed, vertices if counts_vertices else range(0)


def _check_pairs(table: Table, source: Source) -> None:
    """Rows of one cell are lone nodes only beside rows of edges."""
    lone = {cells[0] for cells in table.rows if len(cells) == 1} if 1 in table.widths else set()
    paired = [cells for cells in table.rows if len(cells) > 1] if lone else table.rows
    if lone and len(lone.difference(*paired)) > 2 * len(paired):
        marks = [mark for mark in "-:/=_" if all(name.count(mark) == 1 for name in lone)]
        choose = f"{option('separator', *marks[:1])}, or {option('format')}"
        few = "few rows have" if paired else "no row has"
        raise source.error(f"{few} two cells; give {choose}", table.lines[0])


def _take_direction_column(parsed: ParsedGraph) -> list[bool]:
    """Gephi and others give each edge's direction in a column."""
    for name, words in _DIRECTIONS.items():
        if parsed.edges and all(str(data.get(name)).lower() in words for *_, data in parsed.edges):
            return [str(data.pop(name)).lower() == words[1] for *_, data in parsed.edges]
    return []


def _check_widths(table: Table, source: Source) -> None:
    """Between spaces, a longer row may be a name with a space in it, or an adjacency list."""
    if len(table.widths - {1}) > 1:
        widths = Counter(len(cells) for cells in table.rows if len(cells) > 1)
        usual = min(widths, key=lambda width: (-widths[width], width))
        line, cells = next(row for row in table.numbered() if len(row[1]) not in (1, usual))
        raise source.error(
            f"the row has {len(cells)} cells, but others have {usual}; "
            f"quote names that hold spaces, add a header, or say {option('format', 'adjlist')}",
            line,
        )
