"""`isohash diff`"""

import os
import sys
from argparse import Namespace

from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, or_best, picture
from isohash.difference.functions import diff
from isohash.difference.result import Diff
from isohash.graph.prepared import Graph

_COLOURS = {"-": 31, "+": 32, "~": 33, "@": 36}  # red, green, yellow and cyan


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    keywords = {"exact": options.exact, "timeout": options.timeout, **inputs.labels}
    keywords |= {"effort": options.effort, "show": options.show, "workers": options.workers}
    graphs = inputs.two_graphs()
    if options.hint_names:
        ours, theirs = (Graph(g).nodes for g in graphs)
        keywords["hint"] = {node: node for node in set(ours).intersection(theirs)}
    found, finished = or_best(diff, *graphs, **keywords)
    if options.plot:
        from isohash.drawing.edits import draw_edits

        with picture(options.plot) as figure:
            draw_edits(figure, found)
    if options.json:
        print(_as_json(found, inputs))
    else:
        colours = _COLOURS if _wants_colour() else {}
        for line in found._lines(None):
            print(f"\x1b[{colours[line[0]]}m{line}\x1b[0m" if line[0] in colours else line)
    return int(bool(found)) if finished else TROUBLE


def _wants_colour() -> bool:
    on_terminal = sys.stdout.isatty() and os.environ.get("TERM") != "dumb"
    return not os.environ.get("NO_COLOR") and (on_terminal or bool(os.environ.get("FORCE_COLOR")))


def _as_json(found: Diff, inputs: Inputs) -> str:
    return json_line(
        isomorphic=not found,
        cost=found.cost,
        lower_bound=found.lower_bound,
        edits=list(map(vars, found.edits)),
        mapping=list(found.mapping.items()),
        sure=list(found.sure.items()),
        read=[inputs.read(0), inputs.read(1)],
    )
