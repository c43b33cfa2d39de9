"""Additions to a catalog that wait in memory, and then go in as one transaction."""

from collections import Counter

from isohash._core.forms.jobs import Form
from isohash.collection.catalog.catalog import Catalog
from isohash.graph.numbered import NumberedGraph


class PendingAdditions:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog, self.prepare = catalog, catalog._prepare
        self._firsts: dict[bytes, tuple[NumberedGraph, Form]] = {}
        self._known: dict[bytes, int] = {}
        self._counts: Counter[bytes] = Counter()

    def add(self, graph: NumberedGraph, form: Form) -> bool:
        """Whether the graph's class is in neither the catalog nor the graphs added before."""
        digest = form.digest
        self._counts[digest] += 1
        if digest in self._firsts:
            return False
        self._firsts[digest] = graph, form
        found = self._catalog._look_up(digest, self._catalog._call())
        if found is not None:
            self._known[digest] = found.class_id
        return found is None

    def known_id(self, digest: bytes) -> int | None:
        """The id that a class had in the catalog already."""
        return self._known.get(digest)

    def commit(self) -> None:
        entries = [self._firsts[digest] for digest in self._counts.elements()]
        self._catalog._record(entries, self._catalog._call())
