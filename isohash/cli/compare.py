"""`isohash compare`"""

from __future__ import annotations

from argparse import Namespace
from dataclasses import asdict
from itertools import islice
from pathlib import PurePath
from typing import Any

from isohash.cli.inputs import Inputs
from isohash.cli.output import json_line, save_figure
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
        _plot(options.plot, graphs, comparison, inputs)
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


def _plot(
    path: str, graphs: tuple[AnyGraph, AnyGraph], comparison: Comparison, inputs: Inputs
) -> None:
    from isohash.drawing import draw_comparison, new_figure

    figure = new_figure(on_screen=False)
    titles = [PurePath(inputs.name(position)).name for position in range(2)]
    draw_comparison(figure, graphs, comparison, inputs.labels, titles)
    save_figure(figure, path)
