"""The graphs of a command's files, where each came from, and what its labels left out."""

import os
import sys
import warnings
from argparse import Namespace
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from isohash._core.runtime.call import Call
from isohash._core.runtime.errors import SearchTimeout
from isohash.cli.output import describe, note
from isohash.formats.base.entry import Entry
from isohash.formats.base.source import Options, ReadError, Source
from isohash.formats.reading import checked, read_entries
from isohash.formats.text.graph6 import KeyedLines, KeysOf
from isohash.graph.adapters.base import Outline, names_in
from isohash.graph.adapters.registry import adapt, adapter_class
from isohash.graph.prepared import AnyGraph, Graph
from isohash.graph.reading import GraphReader

# Layout and bookkeeping, which nobody takes for labels.
_NOT_LABELS = {"graphics", "LabelGraphics", "viz", "x", "y", "id", "Id", "index", "root_index"}

_LOOKED_AHEAD = 100


class _File(NamedTuple):
    first_position: int
    name: str
    single: bool  # it holds one graph
    first_number: int = 1  # after a bad record, the rest of a file has an item of its own


class Inputs:
    """Iterate once. A graph's position counts from 0 across all the files."""

    def __init__(self, options: Namespace, keep_going: bool = False) -> None:
        """With `keep_going`, a bad record or file costs a note, and sets `failed`."""
        if [*options.files, getattr(options, "pattern", "")].count("-") > 1:
            raise ValueError("standard input can be read only once")
        self._options, self._keep_going, self.failed = (
            options,
            keep_going or options.skip_errors,
            False,
        )
        self._reading = checked(Options(*(getattr(options, name) for name in Options._fields)))
        self._descriptions: list[dict[str, Any]] = []  # by position, for JSON
        self._wanted: dict[str, list[str]] = {
            "node": options.node_label,
            "edge": options.edge_label,
        }
        self.labels: dict[str, Any] = {
            f"{part}_label": names[0] if len(names) == 1 else names or None
            for part, names in self._wanted.items()
        }
        self._files: list[_File] = []
        self._attributes: dict[str, dict[str, set[Any]]] = {"node": {}, "edge": {}}  # by file
        self._count = 0
        self._ahead: Iterator[Entry] | None = None

    def __iter__(self) -> Iterator[Entry]:
        return self.entries(None)

    def entries(self, keys_of: KeysOf | None) -> Iterator[Any]:
        """With `keys_of`, `KeyedLines` may come among them."""
        entries = chain.from_iterable(self._entries_of(x, keys_of) for x in self._options.files)
        return iter(_with_bar(entries) if sys.stderr.isatty() else entries)

    def only_graph(self, name: str) -> AnyGraph:
        """Read a file of one graph, before the others."""
        keep_going, self._keep_going = self._keep_going, False
        entries = list(islice(self._entries_of(name), 2))
        self._keep_going = keep_going
        if len(entries) != 1:
            raise ValueError(
                f"{name} must hold one graph, but holds {'several' if entries else 'none'}"
            )
        return entries[0].graph()

    def two_graphs(self) -> tuple[AnyGraph, AnyGraph]:
        """From two files of one graph, or from one of two."""
        files, command = self._options.files, self._options.command
        if len(files) > 2:
            raise ValueError(f"{command} takes two files; dedupe --report sorts more into classes")
        graphs = list(islice(self.graphs(), 3))
        numbers = [self._count_in_file(position) for position in range(len(graphs))]
        if len(files) == 1 and numbers != [1, 2]:
            raise ValueError(f"{files[0]} does not hold exactly two graphs, so give a second file")
        if len(files) == 2 and 2 in numbers:
            name = self.place(numbers.index(2))[0]
            raise ValueError(
                f"{name} holds several graphs; dedupe --report sorts them into classes"
            )
        if len(graphs) < 2:
            raise ValueError("there are not two graphs to compare")
        self.check_directions(dict(enumerate(graphs)))
        self.check_labels()
        return graphs[0], graphs[1]

    def graphs(self) -> Iterator[AnyGraph]:
        return map(Entry.graph, self._ahead or self)

    def look_ahead(self) -> None:
        """Read some graphs now, and refuse a label that none has. `graphs` still gives them."""
        entries = iter(self)
        self._ahead = chain(list(islice(entries, _LOOKED_AHEAD)), entries)
        self.check_labels(quietly=True)

    def place(self, position: int) -> tuple[str, int]:
        """The file of a graph, and its number there, from 1."""
        start, name, _, first_number = self._file_at(position)
        return name, position - start + first_number

    def read(self, position: int) -> dict[str, Any]:
        """What was read there. It is kept only for `--json`."""
        return self._descriptions[position]

    def json_fields(self, position: int) -> dict[str, Any]:
        file, number = self.place(position)
        return {"file": file, "graph": number, "read": self.read(position)}

    def answers(self, function: Callable[..., Any]) -> Iterator[Any]:
        """Of a function of one graph, for each. A time-out names its graph."""
        for position, g in enumerate(self.graphs()):
            try:
                yield function(g, timeout=self._options.timeout, **self.labels)
            except SearchTimeout as error:
                raise SearchTimeout(f"{self.name(position)}: {error}") from None

    def name(self, position: int) -> str:
        if not self._files:
            return "the input"
        name, number = self.place(position)
        return name if self._file_at(position).single else f"{name}:{number}"

    def own_name(self, g: Any, position: int) -> str:
        """A molecule's, if its file gives one; else the graph's place."""
        own = g.GetProp("_Name") if hasattr(g, "HasProp") and g.HasProp("_Name") else ""
        return own.strip() or self.name(position)

    def titles(self, *positions: int) -> list[str]:
        return [os.path.basename(self.name(position)) for position in positions]

    def check_directions(self, graphs: dict[int, AnyGraph]) -> None:
        """For graphs by their positions."""
        directions = {_outline(g).directed: position for position, g in graphs.items()}
        if len(directions) == 2:
            raise ValueError(
                f"{self.name(directions[True])} is directed and {self.name(directions[False])} "
                "is undirected; choose with --directed or --undirected"
            )

    def _count_in_file(self, position: int) -> int:
        """Of the graphs read up to this one."""
        starts = (x.first_position for x in self._files if x.first_number == 1)
        return position + 1 - max(start for start in starts if start <= position)

    def _file_at(self, position: int) -> _File:
        return self._files[
            bisect_right(self._files, position, key=lambda file: file.first_position) - 1
        ]

    def _entries_of(self, name: str, keys_of: KeysOf | None = None) -> Iterator[Entry]:
        file = sys.stdin.buffer if name == "-" else name
        sources: list[Source] = []
        entries = read_entries(file, name, self._reading, sources.append, keys_of)
        try:
            first = list(islice(entries, 2))
            if not first:
                note(f"{name} holds no graph")
            self._files.append(_File(self._count, name, len(first) == 1))
            if (
                first
                and isinstance(first[0], Entry)
                and (sources[0].inferred or sys.stderr.isatty())
            ):
                note(_in_words(first[0], sources[0], len(first) == 1))
            yield from self._good_entries(chain(first, entries), sources[0])
        except (ReadError, OSError) as error:
            self._report(error)

    def _good_entries(self, entries: Iterator[Any], source: Source) -> Iterator[Any]:
        labelled, describing = any(self._wanted.values()), self._options.json
        vetting = self._options.skip_errors or (
            self._keep_going and self._options.command != "search"
        )
        for entry in entries:
            if vetting and type(entry) is Entry and source.format in ("smiles", "sdf"):
                entry = self._vetted(entry)
            if isinstance(entry, ReadError):
                self._report(entry, more_follow=not self._files[-1].single)
                _, number = self.place(self._count)
                self._files.append(_File(self._count, source.name, False, number + 1))
                continue
            self._count += _graph_count(entry)
            if describing:
                self._descriptions.append(_description(entry, source))
            bare = isinstance(entry, KeyedLines) or (entry.text and not labelled)
            yield entry if bare else self._surveyed(entry, source.name)

    def _vetted(self, entry: Entry) -> Entry | ReadError:
        """RDKit reads molecules that are not covered here, such as polymers."""
        try:
            with warnings.catch_warnings(action="ignore"):
                GraphReader(**self.labels).read(entry.graph(), Call())
        except ValueError as error:
            return ReadError(f"{self.name(self._count)}: {error}")
        return entry

    def _report(self, error: Exception, more_follow: bool = False) -> None:
        if not self._keep_going:
            advised = more_follow and self._options.command in ("dedupe", "symmetry", "catalog")
            raise ReadError(f"{error}; --skip-errors goes on past it") if advised else error
        note(describe(error))
        self.failed |= not self._options.skip_errors

    def _surveyed(self, entry: Entry, name: str) -> Entry:
        g = entry.graph()
        if adapter_class(g) is not None:
            self._check_adapted_labels(g)
            return entry
        g = g.to_networkx() if isinstance(g, Graph) else g
        for part, items in (("node", g.nodes(data=True)), ("edge", g.edges(data=True))):
            if dicts := [item[-1] for item in items]:
                for label in self._wanted[part]:
                    _match_case(dicts, label)
                self._attributes[part].setdefault(name, set()).update(*dicts)
        return Entry(g, entry.text)

    def _check_adapted_labels(self, g: Any) -> None:
        """Molecules and RDF have labels of their own, so no attribute goes unused."""
        if any(self._wanted.values()):
            adapter = adapt(g)
            names = {
                "node": names_in(adapter.expand(self._wanted["node"])[0]),
                "edge": self._wanted["edge"],
            }
            for part, dicts in (
                ("node", adapter.node_data(None)),
                ("edge", adapter.edge_data(None)),
            ):
                present = set().union(*dicts)
                for label in set(names[part] or ()) - present if dicts else ():
                    raise ValueError(
                        f"no {part} has the attribute {label!r}; there are {_listed(present)}"
                    )

    def check_labels(self, quietly: bool = False) -> None:
        """Once all is read: refuse a label that no file has, and mention those not used."""
        ignored = []
        for part, by_file in self._attributes.items():
            present = set().union(*by_file.values())
            for label in self._wanted[part]:
                lacking = [name for name, found in by_file.items() if label not in found]
                if lacking and label not in present:
                    others = f"there are {_listed(present)}" if present else "there are none"
                    raise ValueError(f"no {part} has the attribute {label!r}; {others}")
                if lacking and not quietly:
                    note(f"no {part} of {_listed(lacking, str)} has the attribute {label!r}")
            if unused := present - _NOT_LABELS - {*self._wanted[part]}:
                ignored.append(f"the {part} attributes {_listed(unused)} (see --{part}-label)")
        if ignored and not quietly:
            note(f"ignored {' and '.join(ignored)}")


def _graph_count(entry: Entry | KeyedLines) -> int:
    return len(entry.lines) if isinstance(entry, KeyedLines) else 1


def _outline(g: Any) -> Outline:
    if adapter_class(g) is not None:
        adapter = adapt(g)
        return Outline(adapter.directed, len(adapter.nodes), len(adapter.links))
    directed = g._directed if isinstance(g, Graph) else g.is_directed()
    return Outline(directed, len(g), g.number_of_edges())


def _description(entry: Entry, source: Source) -> dict[str, Any]:
    directed, nodes, edges = _outline(entry.graph())
    format = source.format
    if format.endswith("6") and entry.text:  # each line tells its own
        format = {b":": "sparse6", b"&": "digraph6"}.get(entry.text[:1], "graph6")
    return {"format": format, "nodes": nodes, "edges": edges, "directed": directed}


def _in_words(entry: Entry, source: Source, single: bool) -> str:
    read = _description(entry, source)
    direction = "directed" if read["directed"] else "undirected"
    graph = f"{read['nodes']:,} nodes, {read['edges']:,} edges, {direction}"
    layout = f" ({source.layout})" if source.layout else ""
    counts = graph if single else f"the first graph has {graph}"
    return f"read {source.name} as {read['format']}{layout}: {counts}"


def _match_case(dicts: list[dict[Any, Any]], label: str) -> None:
    """Let `weight` find Gephi's `Weight`."""
    alike = {name for data in dicts for name in data if str(name).lower() == label.lower()}
    if len(alike) == 1 and (name := alike.pop()) != label:
        for data in dicts:
            if name in data:
                data[label] = data.pop(name)


def _listed(names: Iterable[Any], show: Any = repr) -> str:
    shown = sorted(map(show, names))
    return ", ".join(shown[:8]) + (f" and {len(shown) - 8} more" if len(shown) > 8 else "")


def _with_bar(entries: Iterator[Entry]) -> Iterator[Entry]:
    from tqdm import tqdm

    with tqdm(unit=" graphs", delay=1, leave=False) as bar:
        for entry in entries:
            yield entry
            bar.update(_graph_count(entry))
