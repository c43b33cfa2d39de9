"""`isohash catalog add`, `find` and `search`"""

import errno
import os
from argparse import Namespace
from collections import deque
from collections.abc import Iterator

from isohash._core.runtime.call import Call
from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, note
from isohash.collection.catalog.catalog import Catalog
from isohash.collection.catalog.settings import stored_names
from isohash.graph.prepared import AnyGraph
from isohash.graph.printable import plain


def run(options: Namespace) -> int:
    exists = os.path.exists(options.catalog) and os.path.getsize(options.catalog) > 0
    if not exists and options.action != "add":
        raise FileNotFoundError(errno.ENOENT, "there is no such catalog", options.catalog)
    if exists and not options.node_label and not options.edge_label:
        options.node_label, options.edge_label = stored_names(
            options.catalog, Call(options.timeout)
        )
    inputs = Inputs(options, keep_going=options.action == "find")
    if not exists:
        inputs.look_ahead()  # so that a wrong file or a misspelt label leaves no catalog behind
    with Catalog(options.catalog, **inputs.labels, timeout=options.timeout) as catalog:
        done = {"add": _add, "find": _find, "search": _search}[options.action](
            catalog, inputs, options
        )
    return TROUBLE if inputs.failed else 0 if done else 1


def _add(catalog: Catalog, inputs: Inputs, options: Namespace) -> bool:
    waiting: deque[str] = deque()

    def graphs() -> Iterator[AnyGraph]:
        for position, g in enumerate(inputs.graphs()):
            waiting.append(inputs.own_name(g, position))
            yield g

    def names() -> Iterator[str]:
        while waiting:
            yield waiting.popleft()

    before = len(catalog)
    try:
        results = catalog.add_many(graphs(), names(), workers=options.workers)
    except ValueError:
        note(f"the graphs before this error were added, in {len(catalog) - before:,} new classes")
        raise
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
    pattern, some = inputs.only_graph(*options.files), False
    inputs.check_labels()
    for class_id in _with_bar(catalog.search(pattern, options.induced), len(catalog)):
        some, names = True, catalog.names(class_id)
        if options.json:
            print(json_line(id=class_id, names=names))
        else:
            print(class_id, *map(plain, names), sep="\t")
    return some
