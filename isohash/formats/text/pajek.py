"""Pajek's networks. networkx's reader merges nodes of one label, and skips the lists in silence."""

import re
from collections.abc import Iterator

from isohash._core.graph.graph6 import check_declared
from isohash.formats.base.directions import with_own_directions
from isohash.formats.base.parsed_graph import Attributes, ParsedGraph
from isohash.formats.base.source import Source
from isohash.formats.base.values import count_of, value_of

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SECTIONS = ("*vertices", "*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


class _Network:
    def __init__(self, room: int) -> None:
        self.parsed, self.room = ParsedGraph({}, [], exact=True), room
        self.arcs: list[bool] = []  # per edge
        self.relation: Attributes = {}
        self.section, self.row, self.has_arcs = "", 0, False

    def open(self, words: list[str]) -> None:
        self.section, self.row = words[0].lower(), 0
        if self.section not in _SECTIONS:
            raise ValueError(f"the section {words[0]} is not read")
        self.has_arcs |= self.section.startswith("*arcs")
        self.relation = {"relation": words[-1]} if words[1:] and words[1][:1] == ":" else {}
        if self.section == "*vertices":
            check_declared(count := count_of("".join(words[1:2])), self.room)
            self.parsed.nodes = {v: {} for v in range(1, count + 1)}

    def add(self, words: list[str], line: int) -> None:
        if self.section == "*vertices":
            self.parsed.nodes[self.vertex(words[0])].update(zip(["label"], words[1:], strict=False))
        elif self.section == "*matrix":
            self.add_matrix_row(words, line)
        elif self.section.endswith("list"):
            for word in words[1:]:
                self.join(words[0], word, {}, line)
        elif self.section and len(words) > 1:
            weighted = len(words) > 2 and not isinstance(value_of(words[2]), str)
            options = words[2 + weighted :]
            data: Attributes = dict(zip(options[::2], options[1::2], strict=False))
            self.join(words[0], words[1], data | ({"weight": words[2]} if weighted else {}), line)
        else:
            raise ValueError("expected *Vertices, or the two ends of an edge")

    def add_matrix_row(self, words: list[str], line: int) -> None:
        self.row += 1
        if len(words) != len(self.parsed.nodes):
            raise ValueError(f"the matrix needs {len(self.parsed.nodes):,} entries in a row")
        for column, word in enumerate(words, 1):
            if float(word):
                self.join(str(self.row), str(column), {"weight": word}, line)

    def vertex(self, word: str) -> int:
        if (v := count_of(word)) not in self.parsed.nodes:
            raise ValueError(f"vertex {v} is not in the range from 1 to {len(self.parsed.nodes)}")
        return v

    def join(self, u: str, v: str, data: Attributes, line: int) -> None:
        self.parsed.edges.append((self.vertex(u), self.vertex(v), data | self.relation))
        self.parsed.lines.append(line)
        self.arcs.append(not self.section.startswith("*edges"))

    def finish(self, source: Source) -> ParsedGraph:
        parsed = with_own_directions(self.parsed, self.arcs, self.has_arcs, source)
        if self.section == "*matrix" and all(self.arcs):
            parsed.directed, parsed.exact, parsed.said_directed = None, False, True
        return parsed.named_by_label()


def parse(source: Source) -> Iterator[ParsedGraph]:
    lines = source.numbered_lines("%#")
    network = _Network(sum(len(text) for _, text in lines))
    for line, text in lines:
        words = ["".join(match) for match in _WORD.findall(text)]
        if words[0].lower() in ("*network", "*vertices") and network.section:
            yield network.finish(source)
            network = _Network(network.room)
        try:
            if not text.startswith("*"):
                network.add(words, line)
            elif words[0].lower() != "*network":
                network.open(words)
        except ValueError as error:
            raise source.error(str(error), line) from None
    if not network.section:
        raise source.error("it has no *Vertices, so it is no Pajek network")
    yield network.finish(source)
