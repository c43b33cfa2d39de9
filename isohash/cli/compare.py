"""`isohash compare`"""

from argparse import Namespace
from dataclasses import asdict
from itertools import islice
from typing import Any

from isohash.cli.inputs import Inputs
from isohash.cli.output import json_line, plot
from isohash.graph.prepared import AnyGraph
from isohash.graph.printable import plain
from isohash.matching.comparison import Comparison
from isohash.matching.functions import compare


def run(options: Namespace) -> int:
    if len(options.files) > 2:
        raise ValueError("compare takes two files; dedupe --report sorts more into classes")
    inputs = Inputs(options)
    graphs = _two_graphs(inputs, options.files)
    inputs.check_labels()
    comparison = compare(*graphs, timeout=options.timeout, **inputs.labels)
    if options.plot:
        plot(options.plot, graphs, comparison, inputs.labels, map(inputs.name, (0, 1)))
    if options.json:
        print(_as_json(comparison, inputs))
    elif comparison.mapping is None:
        print(f"not isomorphic\n{plain(comparison.reason)}")
    else:
        pairs = (f"{plain(node)} -> {plain(image)}" for node, image in comparison.mapping.items())
        print("isomorphic", *pairs, sep="\n")
    return 0 if comparison else 1


def _two_graphs(inputs: Inputs, files: list[str]) -> tuple[AnyGraph, AnyGraph]:
    graphs = list(islice(inputs.graphs(), 3))
    numbers = [inputs.place(position)[1] for position in range(len(graphs))]
    if len(files) == 1 and numbers != [1, 2]:
        raise ValueError(f"{files[0]} does not hold exactly two graphs, so give a second file")
    if len(files) == 2 and 2 in numbers:
        name = inputs.place(numbers.index(2))[0]
        raise ValueError(f"{name} holds several graphs; dedupe --report sorts them into classes")
    if len(graphs) < 2:
        raise ValueError("there are not two graphs to compare")
    inputs.check_directions(dict(enumerate(graphs)))
    return graphs[0], graphs[1]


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
