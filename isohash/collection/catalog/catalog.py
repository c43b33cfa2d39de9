"""The public face of the catalog."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import closing, suppress
from functools import partial
from itertools import repeat
from sqlite3 import Connection
from typing import TYPE_CHECKING, Any, Self, TypeVar, final

from isohash._core.engine import is_isomorphism
from isohash._core.forms.jobs import Job, canonical_form
from isohash._core.runtime.call import Call
from isohash.collection.batches import stream_forms
from isohash.collection.catalog import index
from isohash.collection.catalog.database import Database
from isohash.collection.catalog.index import Addition, Name
from isohash.collection.catalog.queries import Query, classes_holding, classes_near
from isohash.collection.catalog.settings import check_settings, setting
from isohash.difference.functions import checked_limit
from isohash.graph.adapters.base import Role
from isohash.graph.caller import warn_caller
from isohash.graph.labelling import Label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.reading import GraphReader
from isohash.identity import canonical
from isohash.subgraph.matcher import checked_flag

if TYPE_CHECKING:
    from concurrent.futures import Executor

Result = TypeVar("Result")
_NO_MORE = object()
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
        wanted = {"node_label": setting(node_label), "edge_label": setting(edge_label)}
        self._database = Database(_file_name(path), {**wanted, "scheme": canonical.SCHEME}, call)
        named = self._check.asked
        try:
            check_settings(self._database, wanted, call)
            if not self._database.read(index.is_up_to_date, call):
                with suppress(OSError):  # a file that cannot be written is served as it is
                    self._database.write(lambda sql: index.bring_up_to_date(sql, named, call), call)
                call.restart()
            self._make_current(call)
        except BaseException:
            self.close()
            raise

    def add(
        self, g: AnyGraph, name: Name | None = None, *, timeout: float | None = None
    ) -> tuple[int, bool]:
        """Count a graph into its class. Return the class's id, and whether the class is new.

        `name`, a string or an integer, joins the class's `names`. When it returns, the graph is on
        disk.
        """
        call = self._call(timeout)
        job, graph = self._prepare(g, call)
        (result,) = self._record(
            [Addition(graph, canonical_form(call, job), checked_name(name))], call
        )
        return result

    def add_many(
        self,
        graphs: Iterable[AnyGraph],
        names: Iterable[Name | None] | None = None,
        *,
        workers: int | None = None,
        executor: Executor | None = None,
        progress: bool = False,
        timeout: float | None = None,
    ) -> list[tuple[int, bool]]:
        """`add` each graph, in far fewer transactions. The keywords are those of `classify`.

        `names` has one for each graph. If a graph fails, those before it stay added, and the
        error names its position.
        """
        results: list[tuple[int, bool]] = []
        waiting: list[Addition] = []
        items, given = 0, _names_for(graphs, names)
        timeout = self._timeout if timeout is None else timeout
        stream = stream_forms(graphs, self._prepare, workers, executor, progress, timeout)
        with closing(stream):
            try:
                for graph, form in stream:
                    waiting.append(Addition(graph, form, checked_name(next(given, _NO_MORE))))
                    items += 1 + len(graph) + graph._incidence.edge_count
                    if items >= _TRANSACTION_ITEMS:
                        full, waiting, items = waiting, [], 0
                        results += self._record(full, Call(timeout))
            finally:
                results += self._record(waiting, Call(timeout)) if waiting else []
        if names is not None and next(given, _NO_MORE) is not _NO_MORE:
            raise ValueError(
                f"there are more names than the {len(results):,} graphs, which were added"
            )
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

    def search(
        self, pattern: AnyGraph, induced: bool = False, *, timeout: float | None = None
    ) -> Iterator[int]:
        """The ids of the classes that hold the pattern, as `is_subgraph` has it; lazily, in order.

        A molecule matches as a fragment. `timeout` is for the wait for each further id.

        Examples
        --------
        >>> catalog = Catalog()
        >>> _ = catalog.add_many([nx.cycle_graph(4), nx.complete_graph(4), nx.path_graph(9)])
        >>> list(catalog.search(nx.cycle_graph(4))), list(catalog.search(nx.path_graph(3), True))
        ([0, 1], [0, 2])
        """
        call = self._call(timeout)
        graph, query = self._graph(pattern, call, Role.PATTERN), self._query(call)
        return classes_holding(query, graph, checked_flag(induced))

    def near(
        self, g: AnyGraph, limit: float, *, timeout: float | None = None
    ) -> list[tuple[int, float]]:
        """The ids of the classes within an `edit_distance` of `limit`, each with its distance.

        The nearest come first. `timeout` is for the whole call.
        """
        call = self._call(timeout)
        return classes_near(self._query(call), self._graph(g, call), checked_limit(limit))

    def names(self, class_id: int) -> list[Name]:
        """The names that came with a class's graphs, in the order in which they were added."""
        return self._read(lambda sql: index.member_names(sql, _checked_id(sql, class_id)))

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

    def _query(self, call: Call) -> Query:
        return Query(self._database, self._check.asked, call)

    def _prepare(self, g: AnyGraph, call: Call) -> tuple[Job, NumberedGraph]:
        return canonical.ranked(self._graph(g, call))

    def _graph(self, g: AnyGraph, call: Call, role: Role = Role.WHOLE) -> NumberedGraph:
        check = self._check
        if not self._has_met_exemplar:  # which shows how earlier programs labelled their graphs
            for exemplar in self._database.read(
                partial(index.first_with_edges, named=check.asked), call
            ):
                check.meet(exemplar)
            self._has_met_exemplar = True
        graph = GraphReader(*self._labels, check).read(g, call, role)
        if graph._labelling != check.last:
            check.meet(graph)
            check.warn_if_not_recorded(graph, role)
        return graph

    def _page(self, start: int) -> list[Graph]:
        return self._read(lambda sql: index.page(sql, start, self._check.asked))

    def _record(self, additions: list[Addition], call: Call) -> list[tuple[int, bool]]:
        named = self._check.asked
        return self._database.write(lambda sql: index.record(sql, additions, named, call), call)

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


def checked_name(name: Any) -> Name | None:
    if name is _NO_MORE:
        raise ValueError("there are fewer names than graphs")
    if isinstance(name, str):
        return name.encode(errors="backslashreplace").decode()  # a file's name may hold surrogates
    if hasattr(name, "__index__") and not isinstance(name, bool) and abs(int(name)) < 2**63:
        return operator.index(name)
    if name is not None:
        raise TypeError(f"a name must be a string or an integer of 64 bits, not {name!r}")
    return None


def _names_for(graphs: Any, names: Any) -> Iterator[Any]:
    if isinstance(names, (str, bytes)):
        raise TypeError("names must have a name for each graph, and not be one string")
    if isinstance(graphs, Sized) and isinstance(names, Sized) and len(graphs) != len(names):
        raise ValueError(f"there are {len(names):,} names for {len(graphs):,} graphs")
    return repeat(None) if names is None else iter(names)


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
