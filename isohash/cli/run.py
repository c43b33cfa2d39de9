"""`isohash run`: a Python program under `patch_networkx()`. Its errors and status are its own."""

import os
import runpy
import sys

from isohash.cli.output import TROUBLE, note
from isohash.nx.patch import patch_networkx


def run(words: list[str]) -> int:
    module = words[:1] == ["-m"]
    if not (arguments := words[module:]):
        note("run needs a script, or -m and a module")
        return TROUBLE
    if not module and not os.path.exists(arguments[0]):
        note(f"{arguments[0]}: No such file or directory")
        return TROUBLE
    sys.argv = arguments
    folder = os.getcwd() if module else os.path.dirname(os.path.realpath(arguments[0]))
    if not sys.flags.safe_path:
        sys.path[0] = folder  # as `python` would have it
    patch_networkx()
    if module:
        runpy.run_module(arguments[0], run_name="__main__", alter_sys=True)
    else:
        runpy.run_path(arguments[0], run_name="__main__")
    return 0
