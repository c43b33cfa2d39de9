"""Each row of an edge list, once its columns are known, as an edge or a lone node."""

import ast
import re
from collections.abc import Iterable
from typing import Any

from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.source import DEEPEST_NESTING, Source
from isohash.formats.base.values import without_grouping
from isohash.formats.tabular.cells import Row

_INNER_ARROW = re.compile(r"\S\s(<?--?>|--|→)\s\S")


class RowReader:
    def __init__(
        self, names: list[str], ends: tuple[int, int], source: Source, decimal_comma: bool
    ) -> None:
        self.names, self.ends, self.source = names, ends, source
        self.decimal_comma = decimal_comma
        self.others = [(i, name) for i, name in enumerate(names) if name and i not in ends]
        self.respelled: dict[str, str] = {}

    def add_rows(self, rows: Iterable[Row], parsed: ParsedGraph) -> None:
        (first, second), nodes = self.ends, parsed.nodes
        last_end, width = max(self.ends), len(self.names)
        for line, cells in rows:
            if len(cells) > width:
                message = f"the row has {len(cells)} cells, but the header has {width}"
                raise self.source.error(message, line)
            if len(cells) <= last_end or not ((u := cells[first]) and (v := cells[second])):
                self._add_lone_node(line, cells, parsed)
                continue
            if u not in nodes:
                self._add_node(u, line, parsed)
            if v not in nodes:
                self._add_node(v, line, parsed)
            parsed.edges.append((u, v, self._attributes(line, cells) if len(cells) > 2 else {}))
            parsed.lines.append(line)

    def _add_lone_node(self, line: int, cells: list[str], parsed: ParsedGraph) -> None:
        node = next((cells[i] for i in self.ends if i < len(cells) and cells[i]), None)
        if node is None:
            raise self.source.error("the row names no node", line)
        if node not in parsed.nodes:
            self._add_node(node, line, parsed)
        self.source.warn(f"the row names only {node!r}, which is read as a node with no edge", line)

    def _add_node(self, name: str, line: int, parsed: ParsedGraph) -> None:
        if not name.isalnum():
            _check_name(name, self.source, line)
        parsed.nodes[name] = {}

    def _attributes(self, line: int, cells: list[str]) -> Attributes:
        if len(cells) == 3 and not self.names[0] and cells[2].startswith("{"):
            return _python_dict(cells[2], self.source, line)
        data = {}
        for i, name in self.others:
            if i < len(cells):
                data[name] = self.respelled.get(cells[i]) or self._respell(cells[i], line)
        return data

    def _respell(self, cell: str, line: int) -> str:
        if not cell[-1:].isdigit() or cell.isdigit():
            return cell
        number = without_grouping(cell, self.decimal_comma)
        if number is None:
            self.source.warn(f"{cell} may have thousands or decimals; it is read as it is", line)
            return cell
        self.respelled[cell] = number
        return number


def _check_name(name: str, source: Source, line: int) -> None:
    opened = name[0] in "([{" and not re.search(r"[)\]}]", name)
    if "\n" in name or opened or (name.startswith('"') != name.endswith('"') and name[0] == '"'):
        raise source.error(f"a quote or bracket is left open in the node {name[:40]!r}", line)
    if _INNER_ARROW.search(name) and source.options.format != "edgelist":
        raise source.error(f"the node {name[:40]!r} holds an arrow; list one edge a row", line)


def _python_dict(text: str, source: Source, line: int) -> Attributes:
    if text == "{}":
        return {}
    try:
        if len(text) > 10 * DEEPEST_NESTING and re.search(r"[-+~(\[{]{100}", text):
            raise source.too_deep(line)
        data: Any = ast.literal_eval(re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text))
        return {str(name): value for name, value in data.items()}
    except (SyntaxError, ValueError, TypeError, AttributeError, RecursionError, MemoryError):
        raise source.error("the third cell is no dict of plain values", line) from None
