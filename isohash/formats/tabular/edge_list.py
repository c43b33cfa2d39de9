"""Edge lists, CSV and TSV: a row for each edge, with attributes in any further columns."""

import re
from collections import Counter
from collections.abc import Iterator

from isohash._core.graph.graph6 import check_declared
from isohash.formats.base.directions import with_own_directions
from isohash.formats.base.parsed_graph import ParsedGraph
from isohash.formats.base.source import Source, option
from isohash.formats.base.values import whole_number
from isohash.formats.tabular.cells import Row, Table
from isohash.formats.tabular.columns import choose_columns
from isohash.formats.tabular.edge_rows import RowReader
from isohash.formats.tabular.header import CHOOSE_HEADER, end_columns, split_heading

_ARROW = re.compile(r"<?[-=]{1,3}>?|[→←↔–—]")  # noqa: RUF001
_JOINED_BY_ARROW = re.compile(r"(<--?>?|--?>|--|[→←↔])")
# Only a statement about the graph counts, not a stray use of the word.
_SAYS_DIRECTED = re.compile(
    r"(?im)^\W*(directed(\W+(true|yes|1))?\W*$|asym\b|directed\s*[,;(])"
    r"|(?<!not )(?<!non-)(?<!not a )\bdirected( \w+)? (multi)?(graph|network|edge|link|arc)"
    r"|(\b(is|are)|[:=]) directed\b(?! (by|at|to|against)\b)|\bdirected\s*[:=]\s*(true|yes|1)\b"
)
_NO_PARENT = ("null", "none", "na", "nan", "-1")
_DIRECTIONS = {
    "Type": ("undirected", "directed"),
    "type": ("undirected", "directed"),
    "directed": ("false", "true"),
}


def parse_table(table: Table, source: Source, trusted: bool) -> ParsedGraph:
    """`trusted` is for a caller who has said that it is an edge list."""
    parsed = ParsedGraph({}, [])
    if not table.rows:
        raise source.error("it lists no edges")
    declared = _take_counts(table, source)
    table.rows, arcs = _take_arrows(table.rows, source)
    header, rows = ([], table.rows) if arcs else split_heading(table, source)
    if not header and table.separator is None:
        _check_widths(rows, source)
    names, ends = choose_columns(header, rows, source, trusted or bool(arcs))
    reader = RowReader(names, ends, source, decimal_comma=table.separator == ";")
    reader.add_rows(_without_roots(rows, names, ends, parsed), parsed)
    _number_nodes(parsed, source)
    parsed.nodes.update({v: {} for v in declared})
    if arcs := arcs or _take_direction_column(parsed):
        with_own_directions(parsed, arcs, False, source)
    remarks = "\n".join(" ".join(comment.cells) for comment in table.comments[:20])
    said = bool(_SAYS_DIRECTED.search(remarks)) and "undirected" not in remarks.lower()
    parsed.said_directed = said or names[ends[0]].lower() in ("subject", "head")
    return parsed


def _take_counts(table: Table, source: Source) -> range:
    """Take a first row such as '5 7' that counts vertices and edges, and give the vertices."""
    (line, cells), rest = table.rows[0], table.rows[1:]
    if source.options.header is False or not rest or len({*cells[:-1]}) > 1:
        return range(0)
    if len(cells) > 1 and cells[-1] != str(len(rest)):
        return range(0)
    ends = {cell for row in rest for cell in row.cells[:2]}
    if not all(re.fullmatch("[0-9]{1,18}", cell) for cell in ends | {*cells}):
        return range(0)
    n, numbers = int(cells[0]), set(map(int, ends))
    vertices = range(n) if 0 in numbers else range(1, n + 1)
    counts_edges, counts_vertices = cells[-1] == str(len(rest)), max(numbers) in vertices
    if len(cells) == 1:
        if not (counts_edges or counts_vertices) or (n in numbers and not source.options.header):
            return range(0)
    elif not counts_vertices:
        return range(0)
    if len(cells) in (1, len(rest[0].cells)) and not source.options.header:
        what = "a node" if len(cells) == 1 else "an edge"
        raise source.error(f"this row may be {what} or hold counts; {CHOOSE_HEADER}", line)
    try:
        check_declared(n, len(rest))
    except ValueError as error:
        raise source.error(str(error), line) from None
    table.rows[0] = Row(line, ["source", "target", "weight"])
    return vertices if counts_vertices else range(0)


def _take_arrows(rows: list[Row], source: Source) -> tuple[list[Row], list[bool]]:
    """Rewrite `a -> b -> c` and the like as plain rows, and say of each edge if it is directed."""
    if all(len(row.cells) == 1 for row in rows):
        rows = [
            Row(line, [x.strip() for x in _JOINED_BY_ARROW.split(cells[0])]) for line, cells in rows
        ]
    arrows = set(filter(_ARROW.fullmatch, {row.cells[1] for row in rows if len(row.cells) > 2}))
    if not arrows or source.options.columns or end_columns(rows[0].cells):
        return rows, []
    plain: list[Row] = []
    arcs: list[bool] = []
    for line, cells in rows:
        if len(cells) == 1:
            plain.append(Row(line, cells))
            continue
        links = list(_links(cells)) if cells[1] in arrows else []
        if not links or any("" in link[:2] for link, _ in links):
            raise source.error("other rows join two nodes with an arrow, but this does not", line)
        plain += (Row(line, link) for link, _ in links)
        arcs += (directed for _, directed in links)
    return plain, arcs


def _links(cells: list[str]) -> Iterator[tuple[list[str], bool]]:
    """Each edge of a chain, and whether it is directed. The last has any further cells."""
    for at in range(1, len(cells) - 1, 2):
        before, arrow, after = cells[at - 1 : at + 2]
        back, forth = arrow[0] in "<←", arrow[-1] in ">→"
        ends = [after, before] if back and not forth else [before, after]
        if at + 3 >= len(cells) or not _ARROW.fullmatch(cells[at + 2]):
            yield ends + cells[at + 2 :], back != forth
            return
        yield ends, back != forth


def _without_roots(
    rows: list[Row], names: list[str], ends: tuple[int, int], parsed: ParsedGraph
) -> Iterator[Row]:
    """In a table of ids and their parents, a row with no parent is only a node."""
    parents = "parent" in names[ends[0]].lower() and names[ends[1]].lower().endswith("id")
    if not parents:
        yield from rows
        return
    for row in rows:
        parent, child = ("".join(row.cells[end : end + 1]) for end in ends)
        if child and parent.lower() in ("", *_NO_PARENT):
            parsed.nodes.setdefault(child, {})
        else:
            yield row


def _take_direction_column(parsed: ParsedGraph) -> list[bool]:
    """Gephi and others give each edge's direction in a column."""
    for name, words in _DIRECTIONS.items():
        if parsed.edges and all(str(data.get(name)).lower() in words for *_, data in parsed.edges):
            return [str(data.pop(name)).lower() == words[1] for *_, data in parsed.edges]
    return []


def _number_nodes(parsed: ParsedGraph, source: Source) -> None:
    """A few words among many numbers are suspect."""
    words = [] if parsed.number_nodes() else [x for x in parsed.nodes if whole_number(x) is None]
    if 0 < len(words) <= 2 and len(parsed.nodes) >= 3 * len(words) + 1:
        lines = (n for n, e in zip(parsed.lines, parsed.edges, strict=True) if words[0] in e[:2])
        source.warn(
            f"{words[0]!r} is read as a node, though the others are numbers", next(lines, None)
        )


def _check_widths(rows: list[Row], source: Source) -> None:
    """Between spaces, a longer row may be a name with a space in it, or an adjacency list."""
    widths = Counter([len(row.cells) for row in rows])
    del widths[1]
    if len(widths) > 1:
        usual = min(widths, key=lambda width: (-widths[width], width))
        line, cells = next(row for row in rows if len(row.cells) not in (1, usual))
        raise source.error(
            f"the row has {len(cells)} cells, but others have {usual}; "
            f"quote names that hold spaces, add a header, or say {option('format', 'adjlist')}",
            line,
        )
