"""The statements on the table of classes. Each runs inside its caller's transaction."""

from collections.abc import Iterable, Iterator
from sqlite3 import Connection
from typing import Any, NamedTuple

from isohash._core.forms.jobs import Form, canonical_form
from isohash._core.runtime.call import Call
from isohash.collection.catalog import screen
from isohash.collection.catalog.database import add_tables, format_of
from isohash.collection.catalog.exemplars import COLUMNS, from_row, to_row
from isohash.graph.labelling import Labelling
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import Graph, assemble
from isohash.graph.recognition import recognised
from isohash.identity import canonical

_INSERT = (
    f"INSERT INTO classes (id, count, digest, canonical_order, {COLUMNS}) VALUES ({'?, ' * 11}?)"
)
PAGE = 256


Name = str | int


class Addition(NamedTuple):
    graph: NumberedGraph
    form: Form
    name: Name | None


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
    sql: Connection, start: int, named: Labelling | None = None, size: int = PAGE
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
    for start in range(0, class_count(sql), PAGE):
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


def is_up_to_date(sql: Connection) -> bool:
    return screen.is_current(sql) and screen.screened_count(sql) == class_count(sql)


def bring_up_to_date(sql: Connection, named: Labelling, call: Call) -> None:
    """Migrate an older format, and screen the classes that an older release added."""
    add_tables(sql)
    if not screen.is_current(sql):
        screen.start_anew(sql)
    if (start := screen.screened_count(sql)) < class_count(sql):
        screen.append(sql, _readable(sql, start, named, call), call)


def _readable(sql: Connection, start: int, named: Labelling, call: Call) -> Iterator[Graph | None]:
    """One damaged row must not lock a user out of the others."""
    for class_id in range(start, class_count(sql)):
        call.restart()
        try:
            yield from page(sql, class_id, named, 1)
        except ValueError:
            yield None


def record(
    sql: Connection, additions: Iterable[Addition], named: Labelling, call: Call
) -> list[tuple[int, bool]]:
    """Count each graph into its class, and return the ids and whether each is new."""
    reindex(sql, call)
    bring_up_to_date(sql, named, call)
    results, next_id, exemplars = [], class_count(sql), []
    for graph, form, name in additions:
        known = sql.execute("SELECT id FROM classes WHERE digest = ?", [form.digest]).fetchone()
        if known is None:
            sql.execute(_INSERT, (next_id, 1, *form, *to_row(graph)))
            exemplars.append(graph)
            results.append((next_id, True))
            next_id += 1
        else:
            sql.execute("UPDATE classes SET count = count + 1 WHERE id = ?", known)
            results.append((known[0], False))
        if name is not None:
            sql.execute("INSERT INTO names VALUES (?, ?)", (results[-1][0], name))
    if exemplars:
        screen.append(sql, (_as_read_back(graph, named) for graph in exemplars), Call())
    return results


def _as_read_back(graph: NumberedGraph, named: Labelling) -> Graph:
    return assemble(graph._incidence, *graph._fields(), recognised(graph, named))


def member_names(sql: Connection, class_id: int) -> list[Name]:
    query = "SELECT name FROM names WHERE class_id = ? ORDER BY rowid"
    return [name for (name,) in sql.execute(query, (class_id,))] if format_of(sql) > 1 else []


def member_count(sql: Connection, class_id: int) -> int:
    return int(sql.execute("SELECT count FROM classes WHERE id = ?", (class_id,)).fetchone()[0])
