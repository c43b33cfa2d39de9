"""`isohash catalog add`, `find` and `search`"""

import errno
import os
from argparse import Namespace
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from isohash._core.runtime.call import Call
from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line
from isohash.cli.patterns import role_keywords, with_wildcards
from isohash.collection.catalog.catalog import Catalog
from isohash.collection.catalog.settings import stored_names
from isohash.graph.printable import plain


def run(options: Namespace) -> int:
    exists = _exists(options.catalog)
    if not exists and options.action != "add":
        raise FileNotFoundError(errno.ENOENT, "there is no such catalog", options.catalog)
    if exists and not options.node_label and not options.edge_label:
        options.node_label, options.edge_label = stored_names(
            options.catalog, Call(options.timeout)
        )
    inputs = Inputs(options, keep_going=options.action == "find")
    with opened(options, inputs) as catalog:
        done = {"add": _add, "find": _find, "search": _search}[options.action](
            catalog, inputs, options
        )
    return TROUBLE if inputs.failed else 0 if done else 1


def _exists(path: str) -> bool:
    return os.path.exists(path) and os.path.getsize(path) > 0


@contextmanager
def opened(options: Namespace, inputs: Inputs) -> Iterator[Catalog]:
    """A command that fails leaves no new catalog, which would be bound to its labels."""
    path, is_new = os.path.realpath(options.catalog), not _exists(options.catalog)
    with Catalog(options.catalog, **inputs.labels, timeout=options.timeout) as catalog:
        try:
            yield catalog
        except BaseException:
            if is_new and not len(catalog):
                catalog.close()
                with suppress(OSError):
                    os.remove(path)
            raise


def _add(catalog: Catalog, inputs: Inputs, options: Namespace) -> bool:
    waiting: deque[str] = deque()

    def graphs() -> Iterator[Any]:
        for position, g in enumerate(inputs.graphs()):
            waiting.append(inputs.own_name(g, position))
            yield g

    def names() -> Iterator[str]:
        while waiting:
            yield waiting.popleft()

    with catalog.batch():
        results = catalog.add_many(graphs(), names(), workers=options.workers)
        inputs.check_labels()
    new = sum(is_new for _, is_new in results)
    if options.json:
        for position, (class_id, is_new) in enumerate(results):
            print(json_line(id=class_id, new=is_new, **inputs.json_fields(position)))
    else:
        print(f"{len(results):,} graphs added, {new:,} new classes, {len(catalog):,} in all")
    return True


def _find(catalog: Catalog, inputs: Inputs, options: Namespace) -> bool:
    some = False
    for position, g in enumerate(inputs.graphs()):
        if (found := catalog.find(g)) is not None:
            some, names = True, catalog.names(found[0])
            if options.json:
                print(json_line(id=found[0], names=names, **inputs.json_fields(position)))
            else:
                print(plain(inputs.own_name(g, position)), found[0], *map(plain, names), sep="\t")
    inputs.check_labels()
    return some


def _with_bar(ids: Iterator[int], count: int) -> Iterator[int]:
    """On a terminal, once the search has taken a second."""
    from tqdm import tqdm

    with tqdm(total=count, unit=" classes", delay=1, leave=False, disable=None) as bar:
        for class_id in ids:
            bar.update(class_id + 1 - bar.n)
            yield class_id


def _search(catalog: Catalog, inputs: Inputs, options: Namespace) -> bool:
    pattern, some = with_wildcards(inputs.only_graph(*options.files), options), False
    inputs.check_labels()
    hits = catalog.search(pattern, options.induced, **role_keywords(pattern, options))
    for class_id in _with_bar(hits, len(catalog)):
        some, names = True, catalog.names(class_id)
        if options.json:
            print(json_line(id=class_id, names=names))
        else:
            print(class_id, *map(plain, names), sep="\t")
    return some
