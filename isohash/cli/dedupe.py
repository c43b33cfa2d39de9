"""`isohash dedupe`"""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Callable, Generator
from contextlib import ExitStack, closing
from typing import IO, TYPE_CHECKING, TypeAlias, cast

from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.run import Call
from isohash.cli.inputs import Inputs
from isohash.cli.output import json_line, replacing
from isohash.collection.batches import stream_forms
from isohash.collection.classes import SharedLabels
from isohash.formats.graph6 import Entry, graph_of
from isohash.formats.recognition import format_by_extension
from isohash.graph.adapters.registry import adapter_class
from isohash.graph.numbered import NumberedGraph
from isohash.graph.printable import plain
from isohash.identity.canonical import Job

if TYPE_CHECKING:
    from isohash.collection.catalog.staging import Staging

# Each graph's entry, its class's digest, and whether the class is new.
Sorted: TypeAlias = Generator[tuple[Entry, bytes, bool], None, None]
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
        staging = _open_catalog(options, inputs, stack) if options.catalog else None
        graphs = stack.enter_context(closing(_sorted_graphs(inputs, options, staging)))
        with replacing(options.output) as out:
            if reporting:
                _report(graphs, inputs, options.json, staging, out)
            else:
                _write_firsts(graphs, format, inputs.name, out)
        # Only now, so that a run which fails marks no graph as seen.
        if staging is not None:
            staging.commit()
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


def _open_catalog(options: Namespace, inputs: Inputs, stack: ExitStack) -> Staging:
    from isohash.collection.catalog.catalog import Catalog
    from isohash.collection.catalog.staging import Staging

    if options.output and os.path.realpath(options.output) == os.path.realpath(options.catalog):
        raise ValueError("the output would replace the catalog")
    return Staging(stack.enter_context(Catalog(options.catalog, **inputs.labels)))


def _sorted_graphs(inputs: Inputs, options: Namespace, staging: Staging | None) -> Sorted:
    labels, settings = (
        SharedLabels(**inputs.labels),
        (options.workers, None, False, options.timeout),
    )

    def prepare(entry: Entry, call: Call) -> tuple[Job, Entry]:
        if isinstance(entry[0], Incidence):
            return (entry[0], None), entry
        return labels.prepare(entry[0], call)[0], entry

    def prepare_to_store(entry: Entry, call: Call) -> tuple[Job, tuple[Entry, NumberedGraph]]:
        job, graph = cast("Staging", staging).prepare(graph_of(entry), call)
        return job, (entry, graph)

    if staging is None:
        seen: set[bytes] = set()
        for entry, (digest, _) in stream_forms(inputs, prepare, *settings, inputs.name):
            yield entry, digest, digest not in seen
            seen.add(digest)
    else:
        for (entry, graph), form in stream_forms(inputs, prepare_to_store, *settings, inputs.name):
            yield entry, form[0], staging.add(graph, form)
    inputs.check_labels()


def _write_firsts(
    graphs: Sorted,
    format: str | None,
    name: Callable[[int], str],
    out: IO[bytes],
) -> None:
    """A graph keeps its own line, unless the output's extension calls for another format."""
    marks = _MARKS.get(format)
    for position, (entry, _, new) in enumerate(graphs):
        if not new:
            continue
        line = entry[1]
        if line is None or (marks is not None and line[0] not in marks):
            from isohash.formats.writing import line_of

            try:
                if adapter_class(entry[0]) is not None:
                    raise ValueError(
                        "it cannot be written in this format; --report lists the classes"
                    )
                line = line_of(graph_of(entry), format or "json")
            except ValueError as error:
                raise ValueError(f"{name(position)}: {error}") from None
        out.write(line + b"\n")


def _report(
    graphs: Sorted,
    inputs: Inputs,
    as_json: bool,
    staging: Staging | None,
    out: IO[bytes],
) -> None:
    classes: dict[bytes, list[int]] = {}
    for position, (_, digest, _) in enumerate(graphs):
        classes.setdefault(digest, []).append(position)
    for digest, positions in classes.items():
        known = staging.known_id(digest) if staging else None
        if as_json:
            members = [
                dict(zip(("file", "graph"), inputs.place(p), strict=True), read=inputs.read(p))
                for p in positions
            ]
            line = json_line(count=len(positions), members=members, catalog_id=known)
        else:
            names = [plain(inputs.name(position)) for position in positions]
            status = [] if staging is None else ["new" if known is None else f"class {known}"]
            line = "\t".join([str(len(positions)), *status, *names])
        out.write(line.encode(errors="backslashreplace") + b"\n")
