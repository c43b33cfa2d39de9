"""The stored screen: each exemplar's features and a small copy of it, in blocks.

It is derived from the exemplars, and is made anew if its tag differs. Each function runs inside its
caller's transaction.
"""

from collections.abc import Iterable
from sqlite3 import Connection
from typing import Any, NamedTuple

from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash._core.screening.entry import FEATURE_BYTES, features_of, record_of
from isohash.graph.adapters.base import Role
from isohash.graph.label_bytes import encode_label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.reading import GraphReader

# Any change to the features, the records or a molecule's labels as a host needs a new tag.
TAG = "s1"
_MOST_GRAPHS, _MOST_BYTES = 512, 1 << 16  # of a block, which each `add` writes again


class Block(NamedTuple):
    first: int  # the id of its first class
    features: bytes
    records: bytes

    def end(self) -> int:
        return self.first + len(self.features) // FEATURE_BYTES


class LabelNumbers(dict[Any, int]):
    """The catalog's number for each label key. A new label gets the next, and may be stored."""

    def __init__(self, sql: Connection, storing: bool) -> None:
        self.sql, self.storing = sql, storing
        self.count = sql.execute("SELECT coalesce(max(number) + 1, 0) FROM labels").fetchone()[0]

    def __missing__(self, key: Any) -> int:
        value = encode_label(key)
        row = self.sql.execute("SELECT number FROM labels WHERE value = ?", (value,)).fetchone()
        if row is None:
            row, self.count = (self.count,), self.count + 1
            if self.storing:
                self.sql.execute("INSERT INTO labels VALUES (?, ?)", (*row, value))
        return self.setdefault(key, row[0])

    def of(self, keys: Iterable[Any]) -> list[int]:
        return list(map(self.__getitem__, keys))

    def renumbered(self, graph: NumberedGraph) -> Incidence:
        return graph._incidence.renumbered(self.of(graph._node_keys), self.of(graph._edge_keys))


def is_current(sql: Connection) -> bool:
    return bool(
        sql.execute("SELECT value FROM settings WHERE name = 'screen'").fetchone() == (TAG,)
    )


def start_anew(sql: Connection) -> None:
    sql.execute("DELETE FROM screen")
    sql.execute("DELETE FROM labels")
    sql.execute("INSERT OR REPLACE INTO settings VALUES ('screen', ?)", (TAG,))


def screened_count(sql: Connection) -> int:
    query = "SELECT first + length(features) / ? FROM screen ORDER BY first DESC LIMIT 1"
    return int((sql.execute(query, (FEATURE_BYTES,)).fetchone() or [0])[0])


def blocks_from(sql: Connection, start: int, count: int) -> list[Block]:
    """From the one that holds the class `start`."""
    query = """SELECT first, features, records FROM screen
        WHERE first >= (SELECT max(first) FROM screen WHERE first <= ?) ORDER BY first LIMIT ?"""
    blocks = list(map(Block._make, sql.execute(query, (start, count))))
    if not all(type(block.features) is type(block.records) is bytes for block in blocks):
        raise ValueError("the catalog's screen is damaged")
    return [block for block in blocks if block.end() > start]


def append(sql: Connection, exemplars: Iterable[NumberedGraph | None], call: Call) -> None:
    """Screen the next classes. None stands for a damaged one, which no search may pass over."""
    numbers, count = LabelNumbers(sql, storing=True), screened_count(sql)
    first, *parts = (blocks_from(sql, count - 1, 1) or [Block(0, b"", b"")])[0]
    features, records = map(bytearray, parts)
    store = "INSERT OR REPLACE INTO screen VALUES (?, ?, ?)"
    for exemplar in exemplars:
        if count - first >= _MOST_GRAPHS or len(records) >= _MOST_BYTES:
            sql.execute(store, (first, features, records))
            first, features, records = count, bytearray(), bytearray()
        if exemplar is None:
            features += b"\xff" * FEATURE_BYTES
            records += record_of(call, None, [])
        else:
            host = numbers.renumbered(GraphReader(None, None).read(exemplar, call, Role.HOST))
            features += features_of(call, host, True)
            records += record_of(call, host, whole_colours(exemplar, numbers))
        count += 1
    if features:
        sql.execute(store, (first, features, records))


def whole_colours(graph: NumberedGraph, numbers: LabelNumbers) -> list[int]:
    by_colour = numbers.of(graph._node_keys)
    return [by_colour[colour] for colour in graph._incidence.colours()[: len(graph)]]
