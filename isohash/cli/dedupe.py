"""`isohash dedupe`"""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, groupby
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

from isohash._core.forms.jobs import Job
from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash.cli.inputs import Inputs
from isohash.cli.line_keys import line_keys
from isohash.cli.output import json_line, replacing
from isohash.collection.batches import stream_forms
from isohash.collection.class_keys import ClassKeys, stream_keys
from isohash.collection.classes import SharedLabels
from isohash.formats.base.entry import Entry
from isohash.formats.base.recognition import format_by_extension
from isohash.formats.text.graph6 import KeyedLines, KeysOf
from isohash.graph.adapters.registry import adapter_class
from isohash.graph.numbered import NumberedGraph
from isohash.graph.printable import plain

if TYPE_CHECKING:
    from isohash.collection.catalog.pending import PendingAdditions


class KeyedEntry(NamedTuple):
    entry: Entry
    key: bytes  # of its class
    new: bool = True  # to the catalog, if there is one


Sorted: TypeAlias = Generator[KeyedEntry | KeyedLines, None, None]
# The formats that hold many graphs, and the bytes that a line of graph6's family starts with there.
_MARKS: dict[str | None, bytes] = {
    "graph6": bytes(range(63, 127)),
    "sparse6": b":",
    "digraph6": b"&",
    "json": b"",
}


def run(options: Namespace) -> int:
    inputs, reporting = Inputs(options), options.report or options.json
    format = None if reporting else _output_format(options)
    with ExitStack() as stack:
        pending = _open_catalog(options, inputs, stack) if options.catalog else None
        if pending is None:
            graphs = _keyed(inputs, options, line_keys(options, _MARKS.get(format)))
        else:
            graphs = _keyed_by_catalog(inputs, options, pending)
        stack.enter_context(closing(graphs))
        with replacing(options.output) as out:
            if reporting:
                _report(graphs, inputs, options.json, pending, out)
            else:
                _write_firsts(graphs, format, inputs.name, out)
        # Only now, so that a run which fails marks no graph as seen.
        if pending is not None:
            pending.commit()
    return 0


def _output_format(options: Namespace) -> str | None:
    format = format_by_extension(options.output or "")
    if format in ("smiles", "sdf"):
        return None  # molecules keep their own text
    if format not in (None, *_MARKS):
        raise ValueError(f"{options.output}: dedupe writes .g6, .s6, .d6 or .jsonl files")
    if format not in (None, "json") and (options.node_label or options.edge_label):
        raise ValueError(f"{options.output}: {format} cannot hold labels; write a .jsonl file")
    return format


def _open_catalog(options: Namespace, inputs: Inputs, stack: ExitStack) -> PendingAdditions:
    from isohash.collection.catalog.catalog import Catalog
    from isohash.collection.catalog.pending import PendingAdditions

    if options.output and os.path.realpath(options.output) == os.path.realpath(options.catalog):
        raise ValueError("the output would replace the catalog")
    return PendingAdditions(
        stack.enter_context(Catalog(options.catalog, **inputs.labels, timeout=options.timeout))
    )


def _keyed(inputs: Inputs, options: Namespace, keys_of: KeysOf | None) -> Sorted:
    labels, keys, position = SharedLabels(**inputs.labels), ClassKeys(options.timeout), 0

    def prepare(entry: Entry, call: Call) -> tuple[Job, Entry]:
        if isinstance(entry.content, Incidence):
            return Job(entry.content), entry
        job, _ = labels.prepare(entry.content, call)
        return job, entry

    for kind, stretch in _stretches(inputs.entries(keys_of), keys_of is not None):
        if kind is KeyedLines:
            for block in stretch:
                position += len(block.lines)
                yield block
            continue
        keyed = stream_keys(
            stretch, prepare, options.workers, None, False, keys, inputs.name, position
        )
        for entry, key in keyed:
            position += 1
            yield KeyedEntry(entry, key)
    inputs.check_labels()


def _stretches(entries: Iterator[Any], mixed: bool) -> Iterable[tuple[type, Iterator[Any]]]:
    return groupby(entries, type) if mixed else [(Entry, entries)]


def _keyed_by_catalog(inputs: Inputs, options: Namespace, pending: PendingAdditions) -> Sorted:
    def prepare(entry: Entry, call: Call) -> tuple[Job, tuple[Entry, NumberedGraph]]:
        job, graph = pending.prepare(entry.graph(), call)
        return job, (entry, graph)

    settings = options.workers, None, False, options.timeout
    forms = stream_forms(inputs, prepare, *settings, inputs.name)
    for position, ((entry, graph), form) in enumerate(forms):
        name = inputs.own_name(entry.content, position)
        yield KeyedEntry(entry, form.digest, pending.add(graph, form, name))
    inputs.check_labels()


def _write_firsts(
    graphs: Sorted, format: str | None, name: Callable[[int], str], out: IO[bytes]
) -> None:
    seen: set[bytes] = set()
    position = 0
    for item in graphs:
        if isinstance(item, KeyedLines):
            out.write(b"\n".join([*_first_lines(item, seen), b""]))
            position += len(item.lines)
            continue
        entry, key, new = item
        if new and key not in seen:
            seen.add(key)
            try:
                line = _line_of(entry, format)
            except ValueError as error:
                raise ValueError(f"{name(position)}: {error}") from None
            out.write(line + b"\n")
        position += 1


def _first_lines(block: KeyedLines, seen: set[bytes]) -> list[bytes]:
    firsts = []
    for line, key in zip(block.lines, block.keys, strict=True):
        if key not in seen:
            seen.add(key)
            firsts.append(line)
    return firsts


def _line_of(entry: Entry, format: str | None) -> bytes:
    """A graph keeps its own line, unless the output's extension calls for another format."""
    line, marks = entry.text, _MARKS.get(format)
    if line is not None and (marks is None or line[0] in marks):
        return line
    from isohash.formats.writing import line_of

    if adapter_class(entry.content) is not None:
        raise ValueError("it cannot be written in this format; --report lists the classes")
    return line_of(entry.graph(), format or "json")


def _report(
    graphs: Sorted, inputs: Inputs, as_json: bool, pending: PendingAdditions | None, out: IO[bytes]
) -> None:
    classes: dict[bytes, list[int]] = {}
    keys = (item.keys if isinstance(item, KeyedLines) else [item.key] for item in graphs)
    for position, digest in enumerate(chain.from_iterable(keys)):
        classes.setdefault(digest, []).append(position)
    for digest, positions in classes.items():
        known = pending.known_id(digest) if pending else None
        if as_json:
            members = list(map(inputs.json_fields, positions))
            line = json_line(count=len(positions), members=members, catalog_id=known)
        else:
            names = [plain(inputs.name(position)) for position in positions]
            status = [] if pending is None else ["new" if known is None else f"class {known}"]
            line = "\t".join([str(len(positions)), *status, *names])
        out.write(line.encode(errors="backslashreplace") + b"\n")
