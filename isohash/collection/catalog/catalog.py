"""The public face of the catalog."""

from __future__ import annotations

import errno
import operator
import os
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import closing, contextmanager
from functools import partial
from itertools import repeat
from pathlib import Path
from sqlite3 import Connection
from typing import TYPE_CHECKING, Any, Self, TypeVar, final

from isohash._core.collection.forms.jobs import Form, Job, canonical_form, numbered_incidence
from isohash._core.isomorphism.engine import is_isomorphism
from isohash._core.runtime.call import Call
from isohash._core.runtime.options import Options
from isohash.collection.batches import Prepare, stream_forms
from isohash.collection.catalog import index
from isohash.collection.catalog.admission import Admission
from isohash.collection.catalog.database import Database
from isohash.collection.catalog.index import Name
from isohash.collection.catalog.label_functions import LabelFunctions
from isohash.collection.catalog.queries import Query, classes_holding, classes_near
from isohash.collection.catalog.settings import (
    PARTS,
    Settings,
    check_labels,
    setting,
    stored_settings,
)
from isohash.collection.catalog.store import Addition, Store
from isohash.difference.functions import checked_limit
from isohash.graph.adapters.base import Role
from isohash.graph.labelling import Label
from isohash.graph.numbered import NumberedGraph
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.reading import GraphReader
from isohash.identity.canonical import job_of
from isohash.subgraph.templates import roles_in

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
        A file must be opened with the settings that it was made with. To know a function again, it
        stores what that read of a few nodes or edges.
    timeout : seconds, optional
        The limit for opening, and for each method that is given none. It includes waiting for a
        file that another program is writing.

    Raises
    ------
    ValueError
        If the file is no catalog, is damaged, has a newer format or has other label settings.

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
        self._labels = node_label, edge_label
        self._named = GraphReader(node_label, edge_label).check.asked
        by_part: Iterable[tuple[str, Any]] = zip(PARTS, self._labels, strict=True)
        self._functions = LabelFunctions({part: x for part, x in by_part if callable(x)})
        wanted = [setting(node_label), setting(edge_label)]
        self._database = Database(_file_name(path), partial(index.start, labels=wanted), call)
        self._store = Store(self._database, self._named, self._functions)
        self._admission: Admission | None = None
        try:
            stored = self._database.read(stored_settings, call).labels
            check_labels(self._database.name, stored, wanted)
            self._store.start(call)
            self._current_admission(call)
        except BaseException:
            self.close()
            raise

    def add(
        self, g: AnyGraph, name: Name | None = None, *, timeout: float | None = None
    ) -> tuple[int, bool]:
        """Count a graph into its class. Return the class's id, and whether the class is new.

        `name`, a string or an integer, joins the class's `names`. Outside a `batch`, the graph is
        on disk when it returns.
        """
        call = Call(self._timeout if timeout is None else timeout)
        graph = self._known_admission(call).read(g, call)
        form = canonical_form(call, job_of(graph))
        if self._functions.functions:
            self._functions.watch(g)
        return self._store.add(graph, form, None if name is None else checked_name(name), call)

    @contextmanager
    def batch(self, *, timeout: float | None = None) -> Iterator[None]:
        """Many calls of `add` in one transaction. Each answers at once, and sees the earlier ones.

        Leaving the block commits them. An exception or a kill undoes them, and nothing else. Other
        threads, and other programs that write, wait until it ends. `timeout` is for our own waits.

        Examples
        --------
        >>> catalog = Catalog()
        >>> with catalog.batch():
        ...     [catalog.add(nx.path_graph(n))[1] for n in (2, 3, 2)]
        [True, True, False]
        """
        try:
            with self._store.batch(self._call(timeout)):
                yield
        except BaseException:
            self._admission = None  # it may go by exemplars that are gone
            raise

    def save(
        self, path: str | os.PathLike[str], *, overwrite: bool = False, timeout: float | None = None
    ) -> None:
        """Write a copy to a file, which opens as a catalog. Later additions do not reach it.

        Raises
        ------
        FileExistsError
            If the file exists. `overwrite` replaces it, provided that it is a catalog.
        """
        call, target = self._call(timeout), Path(path)
        with self._database.locked(call):
            if self._store.in_batch:
                raise ValueError("a catalog cannot be saved inside a batch")
            if target.exists() and target.stat().st_size:
                _check_replaceable(target, self._database.path, overwrite, call)
            self._store.flush(call)
            self._database.copy_to(target, call)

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
        stream = stream_forms(
            graphs, self._preparer(Call(timeout)), workers, executor, progress, timeout
        )
        with closing(stream):
            try:
                for graph, form in stream:
                    waiting.append((graph, form, checked_name(next(given, _NO_MORE))))
                    items += 1 + len(graph) + graph._incidence.edge_count
                    if items >= _TRANSACTION_ITEMS:
                        full, waiting, items = waiting, [], 0
                        results += self._store.add_all(full, Call(timeout))
            finally:
                results += self._store.add_all(waiting, Call(timeout)) if waiting else []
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
        graph = self._known_admission(call).read(g, call)
        job = job_of(graph)
        return self._checked_find(graph, job, canonical_form(call, job), call)

    def search(
        self,
        pattern: AnyGraph,
        induced: bool = False,
        *,
        closed: Iterable[Any] = (),
        shared: Iterable[Any] = (),
        timeout: float | None = None,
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
        call = self._call(timeout, Options(induced=induced, closed=closed, shared=shared))
        graph = self._current_admission(call).query(pattern, call, Role.PATTERN)
        roles_in(graph, call.options)  # so that a mistake is raised at once
        return classes_holding(self._query(call), graph)

    def near(
        self, g: AnyGraph, limit: float, *, timeout: float | None = None
    ) -> list[tuple[int, float]]:
        """The ids of the classes within an `edit_distance` of `limit`, each with its distance.

        The nearest come first. `timeout` is for the whole call.
        """
        call = self._call(timeout, Options(exact=True, limit=checked_limit(limit)))
        graph = self._current_admission(call).query(g, call)
        return classes_near(self._query(call), graph)

    def names(self, class_id: int) -> list[Name]:
        """The names that came with a class's graphs, in the order in which they were added."""
        return self._read(lambda sql: index.member_names(sql, _checked_id(sql, class_id)))

    def count(self, class_id: int) -> int:
        """How many graphs were added to a class."""
        return self._read(lambda sql: index.rows(sql, _checked_id(sql, class_id), 1))[0].members

    def close(self) -> None:
        """Release the file. A `with` block does this at its end."""
        self._database.close()

    def __getitem__(self, class_id: int) -> Graph:
        page = self._read(lambda sql: index.page(sql, _checked_id(sql, class_id), 1, self._named))
        return page[0]

    def __iter__(self) -> Iterator[Graph]:
        done = 0
        while exemplars := self._page(done):
            yield from exemplars
            done += len(exemplars)

    def __len__(self) -> int:
        return self._store.class_count(self._call())

    def __contains__(self, g: AnyGraph) -> bool:
        call = self._call()
        graph = self._known_admission(call).read(g, call)
        form = canonical_form(call, job := job_of(graph))
        if (known := self._store.has(form.digest, call)) is not None:
            return known
        return self._checked_find(graph, job, form, call) is not None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()

    def __repr__(self) -> str:
        state = "closed" if self._database.connection is None else f"{len(self)} classes"
        return f"<isohash.Catalog in {self._database.path or 'memory'}: {state}>"

    def _checked_find(
        self, graph: NumberedGraph, job: Job, form: Form, call: Call
    ) -> tuple[int, dict[Any, Any]] | None:
        found = self._store.look_up(form.digest, call)
        if found is None:
            return None
        class_id, stored, exemplar = found
        try:
            places = zip(form.order(), stored.order(), strict=True)
            image = [w for _, w in sorted(places)]
            sound = is_isomorphism(call, numbered_incidence(job), exemplar._incidence, image)
        except (ValueError, TypeError):
            sound = False
        if not sound:
            raise ValueError(f"class {class_id} of {self._database.name} is damaged")
        return class_id, {node: exemplar._nodes[image[v]] for v, node in enumerate(graph._nodes)}

    def _call(self, timeout: float | None = None, options: Options | None = None) -> Call:
        return Call(self._timeout if timeout is None else timeout, options)

    def _read(self, work: Callable[[Connection], Result]) -> Result:
        return self._store.read(work, self._call())

    def _query(self, call: Call) -> Query:
        self._store.flush(call)
        return Query(self._database, self._named, call)

    def _admission_for(self, sql: Connection, settings: Settings) -> Admission:
        if self._admission is None or self._admission.kinds != settings.firsts.keys():
            self._admission = Admission(self._labels, sql, settings)
        return self._admission

    def _current_admission(self, call: Call) -> Admission:
        return self._database.read(
            lambda sql: self._admission_for(sql, self._store.settings(sql)), call
        )

    def _known_admission(self, call: Call) -> Admission:
        """Without a look at the file, once that has shown what its graphs are like."""
        known = self._admission
        return known if known is not None and known.has_edges else self._current_admission(call)

    def _preparer(self, call: Call) -> Prepare[NumberedGraph]:
        """For the graphs that one call adds."""
        admission = self._known_admission(call)
        check = admission.check.copy()

        def prepare(g: AnyGraph, call: Call) -> tuple[Job, NumberedGraph]:
            graph = admission.read(g, call, check)
            job = job_of(graph)
            self._functions.watch(g)
            return job, graph

        return prepare

    def _page(self, start: int) -> list[Graph]:
        def page(sql: Connection) -> list[Graph]:
            count = min(index.PAGE, index.class_count(sql) - start)
            return index.page(sql, start, count, self._named)

        return self._read(page)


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
        raise ValueError(
            "a file is named ':memory:'; give './:memory:' to open it, or no path to stay in memory"
        )
    return None


def _check_replaceable(target: Path, own: Path | None, overwrite: bool, call: Call) -> None:
    if not overwrite:
        raise FileExistsError(errno.EEXIST, "give overwrite=True to replace the file", str(target))
    if own is not None and target.samefile(own):
        raise ValueError(f"{target} is the catalog's own file, which holds all that was added")
    Database(target, lambda sql: None, call).close()  # it refuses any other kind of file


def _checked_id(sql: Connection, class_id: int) -> int:
    number, count = operator.index(class_id), index.class_count(sql)
    if not -count <= number < count:
        raise IndexError(f"the catalog has {count} classes, and none has the id {class_id}")
    return number % count
