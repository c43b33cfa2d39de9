"""The statements on the table of classes. Each runs inside its caller's transaction."""

from collections.abc import Iterable
from sqlite3 import Connection
from typing import Any, NamedTuple

from isohash._core.forms.jobs import Form, canonical_form
from isohash._core.runtime.call import Call
from isohash.collection.catalog.exemplars import COLUMNS, from_row, to_row
from isohash.graph.labelling import Labelling
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import Graph
from isohash.identity import canonical

_INSERT = (
    f"INSERT INTO classes (id, count, digest, canonical_order, {COLUMNS}) VALUES ({'?, ' * 11}?)"
)
_PAGE = 256


class Found(NamedTuple):
    class_id: int
    form: Form
    exemplar: Graph


def settings(sql: Connection) -> dict[str, Any]:
    return dict(sql.execute("SELECT name, value FROM settings"))


def is_current(sql: Connection) -> bool:
    stored = sql.execute("SELECT value FROM settings WHERE name = 'scheme'").fetchone()
    return bool(stored == (canonical.SCHEME,))


def class_count(sql: Connection) -> int:
    return int(sql.execute("SELECT coalesce(max(id) + 1, 0) FROM classes").fetchone()[0])


def page(
    sql: Connection, start: int, named: Labelling | None = None, size: int = _PAGE
) -> list[Graph]:
    query = f"SELECT {COLUMNS} FROM classes WHERE id >= ? ORDER BY id LIMIT ?"
    return [from_row(row, named) for row in sql.execute(query, (start, size))]


def first_with_edges(sql: Connection, named: Labelling) -> list[Graph]:
    query = f"SELECT {COLUMNS} FROM classes WHERE length(edge_ends) ORDER BY id LIMIT 1"
    return [from_row(row, named) for row in sql.execute(query)]


def reindex(sql: Connection, call: Call) -> None:
    """Work out every digest and order anew, if they come from another canonical scheme."""
    if is_current(sql):
        return
    update = "UPDATE classes SET digest = ?, canonical_order = ? WHERE id = ?"
    for start in range(0, class_count(sql), _PAGE):
        call.restart()
        forms = [canonical_form(call, job) for job, _ in map(canonical.ranked, page(sql, start))]
        sql.executemany(update, [(*form, start + i) for i, form in enumerate(forms)])
    sql.execute("UPDATE settings SET value = ? WHERE name = 'scheme'", (canonical.SCHEME,))


def look_up(sql: Connection, digest: bytes) -> Found | None:
    query = f"SELECT id, canonical_order, {COLUMNS} FROM classes WHERE digest = ?"
    row = sql.execute(query, (digest,)).fetchone()
    if row is None:
        return None
    class_id, order, *columns = row
    return Found(class_id, Form(digest, order), from_row(columns))


def record(
    sql: Connection, entries: Iterable[tuple[NumberedGraph, Form]], call: Call
) -> list[tuple[int, bool]]:
    """Count each graph into its class, and return the ids and whether each is new."""
    reindex(sql, call)
    results, next_id = [], class_count(sql)
    for graph, form in entries:
        known = sql.execute("SELECT id FROM classes WHERE digest = ?", [form.digest]).fetchone()
        if known is None:
            sql.execute(_INSERT, (next_id, 1, *form, *to_row(graph)))
            results.append((next_id, True))
            next_id += 1
        else:
            sql.execute("UPDATE classes SET count = count + 1 WHERE id = ?", known)
            results.append((known[0], False))
    return results


def member_count(sql: Connection, class_id: int) -> int:
    return int(sql.execute("SELECT count FROM classes WHERE id = ?", (class_id,)).fetchone()[0])
