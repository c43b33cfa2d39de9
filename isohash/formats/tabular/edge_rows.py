"""The rows of an edge list, once its columns are known, as edges and lone nodes."""

import re
from typing import Any

from isohash._core.graph.plain_numbers import plain_numbers
from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.python_dicts import plain_dicts, python_dict
from isohash.formats.base.source import Source
from isohash.formats.base.values import Column, settle_values, whole_number, without_grouping
from isohash.formats.tabular.columns import Pair
from isohash.formats.tabular.table import SAMPLE, Cells, Table, all_numeric

_INNER_ARROW = re.compile(r"\S\s(<?--?>|--|→)\s\S")
_SUSPECT = re.compile(r'[\s"(\[{]')
_NO_PARENT = ("", "null", "none", "na", "nan", "-1")


def read_edges(table: Table, names: Cells, ends: Pair, source: Source) -> ParsedGraph:
    if max(table.widths, default=0) > len(names):
        line, cells = next(row for row in table.numbered() if len(row[1]) > len(names))
        raise source.error(f"the row has {len(cells)} cells, but the header has {len(names)}", line)
    tails, heads = map(table.column, ends)
    # In a table of ids and their parents, a row with no parent is only a node.
    rooted = "parent" in names[ends[0]].lower() and names[ends[1]].lower().endswith("id")
    if rooted:
        tails = ["" if parent.lower() in _NO_PARENT else parent for parent in tails]
    listed = [""] * (2 * len(tails))
    listed[::2], listed[1::2] = tails, heads
    order, both = _nodes_and_ends(listed, table, source)
    if not (all(tails) and all(heads)):
        table = table.where(kept := _edge_rows(table, tails, heads, rooted, source))
        both = [end for at, end in enumerate(both) if kept[at // 2]]
    nodes: dict[Any, Attributes] = {v: {} for v in dict.fromkeys(order)}
    in_turn = iter(both)
    edges = zip(in_turn, in_turn, _attributes(table, names, ends, source), strict=True)
    return ParsedGraph(nodes, list(edges), lines=list(table.lines), settled=True)


def _nodes_and_ends(listed: Cells, table: Table, source: Source) -> tuple[list[Any], list[Any]]:
    """The nodes in the order of the file, perhaps repeated, and the node of each listed name."""
    if numbers := plain_numbers(listed, whole=True):
        return numbers, numbers
    seen: dict[str, str] = {}
    listed = list(map(seen.setdefault, listed, listed))  # equal names become one object
    distinct = list(filter(None, seen))
    order = _nodes_named(distinct, table, source)
    if order is distinct:
        return order, listed
    return order, list(map(dict(zip(distinct, order, strict=True)).get, listed))


def _edge_rows(
    table: Table, tails: Cells, heads: Cells, rooted: bool, source: Source
) -> list[bool]:
    for line, u, v in zip(table.lines, tails, heads, strict=True):
        if not (u or v):
            raise source.error("the row names no node", line)
        if not v or not (u or rooted):
            source.warn(
                f"the row names only {u or v!r}, which is read as a node with no edge", line
            )
    return [bool(u and v) for u, v in zip(tails, heads, strict=True)]


def _nodes_named(names: Cells, table: Table, source: Source) -> list[Any]:
    """Integers if all names spell one, or else `names` itself. Words among numbers are suspect."""

    def line_of(name: str) -> int:
        return next(line for line, cells in table.numbered() if name in cells)

    for name in filter(_SUSPECT.search, names) if _SUSPECT.search("".join(names)) else ():
        if fault := _fault_of(name, source):
            raise source.error(fault, line_of(name))
    if list(map(whole_number, names[:SAMPLE])).count(None) > 2:
        return names
    numbers = list(map(whole_number, names))
    words = numbers.count(None)
    if 0 < words <= 2 and len(names) > 3 * words:
        word = names[numbers.index(None)]
        source.warn(f"{word!r} is read as a node, though the others are numbers", line_of(word))
    return names if words else numbers


def _fault_of(name: str, source: Source) -> str | None:
    opened = name[0] in "([{" and not re.search(r"[)\]}]", name)
    if opened or (name[0] == '"' and name.count('"') == 1):
        return f"a quote or bracket is left open in the node {name[:40]!r}"
    if _INNER_ARROW.search(name) and source.options.format != "edgelist":
        return f"the node {name[:40]!r} holds an arrow; list one edge a row"
    return None


def _attributes(table: Table, names: Cells, ends: Pair, source: Source) -> list[Attributes]:
    if len(names) == 3 and not names[0] and _has_dicts(table, source):
        return _dicts(table, names[2], source)
    data: list[Attributes] = []
    for at, name in enumerate(names):
        # pandas writes its index first, with no heading.
        if at in ends or (not (at or name) and all_numeric(table.column(at))):
            continue
        values = _values(table, at, name := name or f"column{at + 1}", source)
        if not data:
            data = [{name: value} if value != "" else {} for value in values]
            continue
        for attributes, value in zip(data, values, strict=True):
            if value != "":
                attributes[name] = value
    return data or [{} for _ in table.lines]


def _has_dicts(table: Table, source: Source) -> bool:
    return "{" in source.text() and any(cell.startswith("{") for cell in table.column(2))


def _values(table: Table, at: int, name: str, source: Source) -> list[Any]:
    column, cells, decimal_comma = Column(name, source), table.column(at), table.separator == ";"
    if not decimal_comma and (numbers := table.numbers(at)):
        return numbers
    spelled = {x: without_grouping(x, decimal_comma) for x in table.distinct(at)}
    if None in spelled.values():
        for line, cell in zip(table.lines, cells, strict=True):
            if spelled.get(cell, cell) is None:
                source.warn(f"{cell} may have thousands or decimals; it is read as it is", line)
    if any(cell != number for cell, number in spelled.items()):
        cells = [spelled.get(cell) or cell for cell in cells]
    return list(map(column.__getitem__, cells))


def _dicts(table: Table, name: str, source: Source) -> list[Attributes]:
    data = plain_dicts(table.column(2)) or []
    for line, cell in () if data else zip(table.lines, table.column(2), strict=True):
        try:
            data.append(python_dict(cell) if cell.startswith("{") else {name: cell})
        except ValueError as error:
            raise source.error(str(error), line) from None
    settle_values(data, source)
    return data
