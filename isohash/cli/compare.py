"""`isohash compare`"""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from isohash.cli.inputs import Inputs
from isohash.cli.output import json_line, mapping_lines, note, picture
from isohash.graph.printable import plain
from isohash.matching.comparison import Comparison
from isohash.matching.functions import compare


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    graphs = inputs.two_graphs()
    comparison = compare(*graphs, timeout=options.timeout, **inputs.labels)
    if options.plot:
        from isohash.drawing.pairs import draw_comparison

        with picture(options.plot) as figure:
            draw_comparison(figure, graphs, comparison, inputs.labels, inputs.titles(0, 1))
    if options.json:
        print(_as_json(comparison, inputs))
    elif comparison.mapping is None:
        print(f"not isomorphic\n{plain(comparison.reason)}")
        note("isohash diff shows where they differ")
    else:
        print("isomorphic", *mapping_lines(comparison.mapping), sep="\n")
    return 0 if comparison else 1


def _as_json(comparison: Comparison, inputs: Inputs) -> str:
    pairs: Any = None if comparison.mapping is None else list(comparison.mapping.items())
    return json_line(
        isomorphic=bool(comparison),
        mapping=pairs,
        reason=comparison.reason,
        witness=comparison.witness,
        stats=asdict(comparison.stats),
        read=[inputs.read(0), inputs.read(1)],
    )
