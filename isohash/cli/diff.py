"""`isohash diff`"""

import os
import sys
from argparse import Namespace

from isohash.cli.inputs import Inputs
from isohash.cli.output import TROUBLE, json_line, or_best, picture
from isohash.difference.functions import diff
from isohash.difference.result import Diff

_COLOURS = {"-": 31, "+": 32, "~": 33}  # red, green and yellow


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    keywords = {"exact": options.exact, "timeout": options.timeout, **inputs.labels}
    found, finished = or_best(diff, *inputs.two_graphs(), **keywords)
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
        read=[inputs.read(0), inputs.read(1)],
    )
