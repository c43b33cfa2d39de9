"""`isohash common`"""

from argparse import Namespace

from isohash._core.runtime.options import Options
from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, mapping_lines, or_best, picture
from isohash.difference.common import moved_edges
from isohash.difference.functions import common_subgraph
from isohash.graph.printable import counted
from isohash.question.question import CommonQuestion


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    graphs, flags = inputs.two_graphs(), (options.induced, options.connected)
    keywords = {"timeout": options.timeout, "workers": options.workers, **inputs.labels}
    mapping, finished = or_best(common_subgraph, *graphs, *flags, **keywords)
    pair = CommonQuestion(*graphs, Options(**inputs.labels)).read().without_auxiliary()
    vertex_of = {node: w for w, node in enumerate(pair.second._nodes)}
    image = [vertex_of[mapping[node]] if node in mapping else -1 for node in pair.first._nodes]
    common = moved_edges(pair.source, image) & moved_edges(pair.target, range(len(vertex_of)))
    summary = f"{counted(len(mapping), 'node')} and {counted(common.total(), 'edge')} in common"
    if options.plot:
        from isohash.drawing.pairs import draw_common

        with picture(options.plot) as figure:
            draw_common(figure, pair, image, summary, inputs.titles(0, 1))
    if options.json:
        sizes = {"nodes": len(mapping), "edges": common.total(), "largest": finished}
        read = [inputs.read(0), inputs.read(1)]
        print(json_line(**sizes, mapping=list(mapping.items()), read=read))
    else:
        print(summary, *mapping_lines(mapping), sep="\n")
    return int(not mapping) if finished else TROUBLE
