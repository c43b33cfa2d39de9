"""`isohash common`"""

from argparse import Namespace
from typing import Any

import numpy as np

from isohash._core.graph.networkx_dicts import is_networkx
from isohash._core.runtime.options import Options
from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, mapping_lines, or_best, picture
from isohash.difference.common import LOST_EDGES
from isohash.difference.common_part import CommonPart
from isohash.difference.core import Core, common_core
from isohash.difference.functions import common_subgraph
from isohash.difference.problem import Problem
from isohash.graph.printable import counted, plain
from isohash.question.question import CommonQuestion


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    graphs = list(inputs.graphs())
    if len(graphs) < 2:
        raise ValueError("there are not two graphs to compare")
    inputs.check_directions(dict(enumerate(graphs)))
    inputs.check_labels()
    is_pair = len(graphs) == 2 and options.share is None
    return (_of_pair if is_pair else _of_series)(options, inputs, graphs)


def _of_pair(options: Namespace, inputs: Inputs, graphs: list[Any]) -> int:
    keywords = {"whole_rings": options.whole_rings, **inputs.labels}
    more = {name: getattr(options, name) for name in ("at_least", "timeout", "workers")}
    if options.closest or options.position:
        more["cost"] = _squared_distances(graphs, options.position)
    flags = options.induced, options.connected
    mapping, finished = or_best(common_subgraph, *graphs, *flags, **keywords, **more)
    read = [inputs.read(0), inputs.read(1)] if options.json else None
    if mapping is None:
        return _too_small(options, mapping=None, read=read)
    pair = CommonQuestion(graphs[0], graphs[1], Options(**keywords)).read().without_auxiliary()
    vertex_of = {node: w for w, node in enumerate(pair.second._nodes)}
    image = [vertex_of[mapping[node]] if node in mapping else -1 for node in pair.first._nodes]
    common = CommonPart(Problem(pair, LOST_EDGES)).kept(image)
    summary = f"{counted(len(mapping), 'node')} and {counted(common.total(), 'edge')} in common"
    if options.plot:
        from isohash.drawing.pairs import draw_common

        with picture(options.plot) as figure:
            draw_common(figure, pair, image, common, [summary, *inputs.titles(0, 1)])
    if options.json:
        sizes = {"nodes": len(mapping), "edges": common.total(), "largest": finished}
        print(json_line(**sizes, mapping=list(mapping.items()), read=read))
    else:
        print(summary, *mapping_lines(mapping), sep="\n")
    return int(not mapping) if finished else TROUBLE


def _too_small(options: Namespace, **fields: Any) -> int:
    wanted = counted(options.at_least, "node" if options.induced else "edge")
    empty = json_line(nodes=None, edges=None, largest=True, **fields)
    print(empty if options.json else f"fewer than {wanted} in common")
    return 1


def _squared_distances(graphs: list[Any], names: list[str]) -> Any:
    ours, theirs = (_positions(g, names) for g in graphs)
    if ours.shape[1] != theirs.shape[1]:
        raise ValueError("the two graphs' positions differ in their number of coordinates")
    return ((ours[:, None] - theirs[None]) ** 2).sum(axis=2)


def _positions(g: Any, names: list[str]) -> Any:
    if not names and hasattr(g, "GetConformer") and g.GetNumConformers():
        return g.GetConformer().GetPositions()
    if not (names and is_networkx(g)):
        raise ValueError(
            "--closest needs molecules with coordinates, or graphs with the attributes that "
            "--position names"
        )
    try:
        rows = [np.hstack([data[name] for name in names]) for data in g.nodes.values()]
        return np.array(rows, float).reshape(len(g), -1 if rows else 1)
    except (KeyError, TypeError, ValueError):
        raise ValueError(f"--position needs numbers in {', '.join(names)} at every node") from None


def _of_series(options: Namespace, inputs: Inputs, graphs: list[Any]) -> int:
    if options.induced or options.closest or options.position:
        raise ValueError("--induced, --closest and --position are for two graphs, without --share")
    keywords = {"whole_rings": options.whole_rings, "timeout": options.timeout, **inputs.labels}
    share = 1 if options.share is None else options.share
    core, finished = or_best(common_core, graphs, share=share, **keywords)
    if finished and len(core.edges) < options.at_least:
        return _too_small(options, core=None, mappings=None)
    names = [inputs.own_name(g, position) for position, g in enumerate(graphs)]
    held = sum(mapping is not None for mapping in core.mappings)
    sizes = f"{counted(len(core.graph), 'node')} and {counted(len(core.edges), 'edge')}"
    summary = f"{sizes} in {held} of {len(graphs)} graphs"
    if options.plot:
        from isohash.drawing.gallery import draw_core

        with picture(options.plot) as figure:
            draw_core(figure, core, graphs, inputs.labels, [summary, *names])
    if options.json:
        print(_as_json(core, inputs, finished))
    else:
        print(summary, *map(_line, names, core.mappings), sep="\n")
    return int(not core) if finished else TROUBLE


def _line(name: str, mapping: dict[int, Any] | None) -> str:
    return f"{plain(name)}  {'lacks it' if mapping is None else ', '.join(mapping_lines(mapping))}"


def _as_json(core: Core, inputs: Inputs, finished: bool) -> str:
    mappings = [
        inputs.json_fields(position) | {"mapping": None if at is None else list(at.items())}
        for position, at in enumerate(core.mappings)
    ]
    sizes = {"nodes": len(core.graph), "edges": len(core.edges), "largest": finished}
    return json_line(**sizes, core=core.edges, mappings=mappings)
