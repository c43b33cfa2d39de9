"""The public face of the catalog."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from sqlite3 import Connection
from typing import TYPE_CHECKING, Any, Self, TypeVar, final

from isohash._core.engine import is_isomorphism
from isohash._core.forms.jobs import Form, Job, canonical_form
from isohash._core.graph.edge_key import EDGE_KEY
from isohash._core.graph.label_keys import label_key, label_value
from isohash._core.runtime.call import Call
from isohash.collection.batches import stream_forms
from isohash.collection.catalog import index
from isohash.collection.catalog.database import Database
from isohash.graph.adapters.base import names_in
from isohash.graph.caller import warn_caller
from isohash.graph.content_keys import content_key
from isohash.graph.label_bytes import decode_label, encode_label
from isohash.graph.labelling import Label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.reading import GraphReader
from isohash.identity import canonical

if TYPE_CHECKING:
    from concurrent.futures import Executor

Result = TypeVar("Result")
_TRANSACTION_ITEMS = 200_000  # `add_many` commits after this many graphs, vertices and edges


@final
class Catalog:
    """One exemplar for each isomorphism class seen so far, in memory or in an SQLite file.

    Classes are numbered from 0 as they appear. `len`, `in`, iteration and `catalog[id]` work as on
    a list of the exemplars, which are `Graph`s. Threads may share a catalog, and several processes
    may open one file. Files stay readable in every later release.

    Parameters
    ----------
    path : file name, optional
        The file is made if it is absent. Without one, or with `":memory:"`, none is used.
    node_label, edge_label : attribute name, list of names, or function of the attribute dict
        A file must be opened with the settings that it was made with. Of a function it can record
        only that there is one.
    timeout : seconds, optional
        The limit for opening, and for each method that is given none. It includes waiting for a
        file that another program is writing.

    Raises
    ------
    ValueError
        If the file is no catalog, has a newer format or has other label settings.

    Examples
    --------
    >>> catalog = Catalog()
    >>> catalog.add(nx.path_graph("abc")), catalog.add(nx.star_graph(2))
    ((0, True), (0, False))
    >>> class_id, mapping = catalog.find(nx.path_graph(3))
    >>> class_id, mapping[1], catalog.count(class_id)
    (0, 'b', 2)
    """

    __module__ = "isohash"

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        node_label: Label = None,
        edge_label: Label = None,
        *,
        timeout: float | None = None,
    ) -> None:
        call, self._timeout = Call(timeout), timeout
        self._labels, self._check = (
            (node_label, edge_label),
            GraphReader(node_label, edge_label).check,
        )
        self._check.names_apply, self._has_met_exemplar = True, False
        wanted = {"node_label": _setting(node_label), "edge_label": _setting(edge_label)}
        self._database = Database(_file_name(path), {**wanted, "scheme": canonical.SCHEME}, call)
        try:
            _check_settings(self._database, wanted, call)
            self._make_current(call)
        except BaseException:
            self.close()
            raise

    def add(self, g: AnyGraph, *, timeout: float | None = None) -> tuple[int, bool]:
        """Count a graph into its class. Return the class's id, and whether the class is new.

        When it returns, the graph is on disk.
        """
        call = self._call(timeout)
        job, graph = self._prepare(g, call)
        (result,) = self._record([(graph, canonical_form(call, job))], call)
        return result

    def add_many(
        self,
        graphs: Iterable[AnyGraph],
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
        timeout: float | None = None,
    ) -> list[tuple[int, bool]]:
        """`add` each graph, in far fewer transactions. The keywords are those of `classify`.

        If a graph fails, those before it stay added, and the error names its position.
        """
        results: list[tuple[int, bool]] = []
        waiting: list[tuple[NumberedGraph, Form]] = []
        items = 0
        timeout = self._timeout if timeout is None else timeout
        stream = stream_forms(graphs, self._prepare, workers, executor, progress, timeout)
        with closing(stream):
            try:
                for graph, form in stream:
                    waiting.append((graph, form))
                    items += 1 + len(graph) + graph._incidence.edge_count
                    if items >= _TRANSACTION_ITEMS:
                        full, waiting, items = waiting, [], 0
                        results += self._record(full, Call(timeout))
            finally:
                results += self._record(waiting, Call(timeout)) if waiting else []
        return results

    def find(
        self, g: AnyGraph, *, timeout: float | None = None
    ) -> tuple[int, dict[Any, Any]] | None:
        """The id of a graph's class and a checked mapping onto its exemplar, or None."""
        call = self._call(timeout)
        job, graph = self._prepare(g, call)
        form = canonical_form(call, job)
        found = self._look_up(form.digest, call)
        if found is None:
            return None
        class_id, stored, exemplar = found
        try:
            places = zip(form.order(), stored.order(), strict=True)
            image = [w for _, w in sorted(places)]
            sound = is_isomorphism(call, graph._incidence, exemplar._incidence, image)
        except (ValueError, TypeError):
            sound = False
        if not sound:
            raise ValueError(f"class {class_id} of {self._database.name} is damaged")
        return class_id, {node: exemplar._nodes[image[v]] for v, node in enumerate(graph._nodes)}

    def count(self, class_id: int) -> int:
        """How many graphs were added to a class."""
        return self._read(lambda sql: index.member_count(sql, _checked_id(sql, class_id)))

    def close(self) -> None:
        """Release the file. A `with` block does this at its end."""
        self._database.close()

    def __getitem__(self, class_id: int) -> Graph:
        named = self._check.asked
        (exemplar,) = self._read(lambda sql: index.page(sql, _checked_id(sql, class_id), named, 1))
        return exemplar

    def __iter__(self) -> Iterator[Graph]:
        done = 0
        while exemplars := self._page(done):
            yield from exemplars
            done += len(exemplars)

    def __len__(self) -> int:
        return self._read(index.class_count)

    def __contains__(self, g: AnyGraph) -> bool:
        return self.find(g) is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = "closed" if self._database.connection is None else f"{len(self)} classes"
        return f"<isohash.Catalog in {self._database.path or 'memory'}: {state}>"

    def _call(self, timeout: float | None = None) -> Call:
        return Call(self._timeout if timeout is None else timeout)

    def _read(self, work: Callable[[Connection], Result]) -> Result:
        return self._database.read(work, self._call())

    def _prepare(self, g: AnyGraph, call: Call) -> tuple[Job, NumberedGraph]:
        check = self._check
        if not self._has_met_exemplar:  # which shows how earlier programs labelled their graphs
            for exemplar in self._database.read(
                partial(index.first_with_edges, named=check.asked), call
            ):
                check.meet(exemplar)
            self._has_met_exemplar = True
        graph = GraphReader(*self._labels, check).read(g, call)
        if graph._labelling != check.last:
            check.meet(graph)
            check.warn_if_not_recorded(graph)
        return canonical.ranked(graph)

    def _page(self, start: int) -> list[Graph]:
        return self._read(lambda sql: index.page(sql, start, self._check.asked))

    def _record(
        self, entries: list[tuple[NumberedGraph, Form]], call: Call
    ) -> list[tuple[int, bool]]:
        return self._database.write(lambda sql: index.record(sql, entries, call), call)

    def _make_current(self, call: Call) -> None:
        if not self._database.read(index.is_current, call):
            self._database.write_or_copy(lambda sql: index.reindex(sql, call), call)

    def _look_up(self, digest: bytes, call: Call) -> index.Found | None:
        # Another release may share the file, and re-index it at any time.
        while True:
            current, found = self._database.read(
                lambda sql: (index.is_current(sql), index.look_up(sql, digest)), call
            )
            if current:
                return found
            self._make_current(call)


def _file_name(path: str | os.PathLike[str] | None) -> str | os.PathLike[str] | None:
    if path is None or os.fspath(path) != ":memory:":
        return path
    if os.path.exists(path):
        warn_caller("this catalog is in memory; to open the file of that name, give './:memory:'")
    return None


def _checked_id(sql: Connection, class_id: int) -> int:
    number, count = operator.index(class_id), index.class_count(sql)
    if not -count <= number < count:
        raise IndexError(f"the catalog has {count} classes, and none has the id {class_id}")
    return number % count


def _setting(label: Label) -> bytes:
    if callable(label):
        return b"function"
    if EDGE_KEY in (names := names_in(label) or ()):
        others = tuple(None if name is EDGE_KEY else name for name in names)
        return b"K%d," % names.index(EDGE_KEY) + _setting(None if label is EDGE_KEY else others)
    key = label_key(tuple(label) if isinstance(label, list) else label)
    return encode_label(content_key(key, set()))


def _check_settings(database: Database, wanted: dict[str, bytes], call: Call) -> None:
    stored = database.read(index.settings, call)
    if not {*wanted, "scheme"} <= stored.keys():
        raise ValueError(f"{database.name} is damaged: its settings are missing")
    for keyword, setting in wanted.items():
        if stored[keyword] != setting:
            raise ValueError(
                f"{database.name} was made with {keyword}={_shown(stored[keyword])}, "
                f"so it cannot be opened with {keyword}={_shown(setting)}"
            )


def _shown(setting: bytes) -> str:
    if setting.startswith(b"K"):
        return f"{_shown(setting.partition(b',')[2])}, with isohash.EDGE_KEY for None"
    return "<a function>" if setting == b"function" else repr(label_value(decode_label(setting)))
