"""`isohash search`"""

from argparse import Namespace
from collections.abc import Iterable
from decimal import Decimal
from itertools import islice
from typing import Any

from isohash._core.runtime.errors import SearchTimeout
from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, mapping_lines, note, picture
from isohash.cli.patterns import role_keywords, with_wildcards
from isohash.graph.printable import plain
from isohash.subgraph.counts import heeded
from isohash.subgraph.functions import all_subgraphs, count_subgraphs, find_subgraph


def run(options: Namespace) -> int:
    inputs = Inputs(options, keep_going=True)
    pattern = with_wildcards(inputs.only_graph(options.pattern), options)
    keywords = {"induced": options.induced, "timeout": options.timeout, **inputs.labels}
    keywords |= role_keywords(pattern, options)
    found = False
    for position, host in enumerate(inputs.graphs(), 1):
        try:
            inputs.check_directions({0: pattern, position: host})
            holds = _report(options, (pattern, host), keywords, inputs, position)
        except (SearchTimeout, ValueError) as error:
            late = isinstance(error, SearchTimeout)
            name = inputs.name(position)
            note(str(error) if name in str(error) else f"{name}: {error}")
            inputs.failed, holds = inputs.failed or late or not options.skip_errors, False
        if holds and options.plot and not found:
            from isohash.drawing.pairs import draw_match

            mapping = find_subgraph(pattern, host, workers=options.workers, **keywords) or {}
            with picture(options.plot) as figure:
                draw_match(
                    figure, (pattern, host), mapping, inputs.labels, inputs.titles(0, position)
                )
        found |= holds
    inputs.check_labels()
    return TROUBLE if inputs.failed else 0 if found else 1


def _report(
    options: Namespace,
    graphs: tuple[Any, Any],
    keywords: dict[str, Any],
    inputs: Inputs,
    position: int,
) -> bool:
    """Print what is asked about one host, and return whether it holds the pattern."""
    name, place = plain(inputs.name(position)), inputs.json_fields(position) if options.json else {}
    if options.count:
        more = {"limit": options.limit, "workers": options.workers, "progress": options.progress}
        count = count_subgraphs(*graphs, options.distinct, **(keywords | more))
        text = str(Decimal(count))  # `str` refuses an int of over 4,300 digits
        print(json_line(**place, count=text) if options.json else f"{text}  {name}")
        return count > 0
    mappings: Iterable[dict[Any, Any] | None]
    if options.list:
        mappings = islice(
            all_subgraphs(*graphs, options.distinct, **keywords), heeded(options.limit) or None
        )
    else:
        mappings = [find_subgraph(*graphs, workers=options.workers, **keywords)]
    holds = False
    for mapping in mappings:
        if mapping is None:
            continue
        holds = True
        if options.json:
            print(json_line(**place, mapping=list(mapping.items())))
        elif options.list:
            print(f"{name}  " + ", ".join(mapping_lines(mapping)))
        else:
            print(name)
    return holds
