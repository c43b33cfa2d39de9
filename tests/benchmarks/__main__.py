"""Runs the benchmarks and prints their tables: `python tests/benchmarks [suite ...]`."""

import argparse
import importlib
import sys
from pathlib import Path

sys.path[0] = str(Path(__file__).resolve().parents[1])

SUITES = [
    "everyday",
    "drop_in",
    "predicates",
    "subgraph",
    "subgraph_collections",
    "subgraph_glasgow",
    "large",
    "easy_questions",
    "patterns",
    "diff",
    "exact",
    "ligands",
    "libraries",
    "files",
    "hard",
    "symmetry",
    "hashes",
    "growth",
    "collection",
    "one_by_one",
    "catalog",
    "motifs",
    "command_line",
    "interruption",
    "stages",
]

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("suites", nargs="*", metavar="suite", help=", ".join(SUITES))
parser.add_argument("--limit", type=float, default=20, help="seconds for each call")
parser.add_argument("--seed", type=int, default=0)
parser.add_argument("--only", default="", help="run only the rows whose name contains this")
parser.add_argument("--tiny", action="store_true", help="one small row, to see that a suite runs")
parser.add_argument("--plot", help="draw the everyday suite to this file")
if __name__ == "__main__":
    options = parser.parse_args()
    for suite in options.suites or SUITES:
        if suite not in SUITES:
            parser.error(f"no suite is named {suite}")
        module = importlib.import_module(f"benchmarks.{suite}")
        if options.tiny:
            options.only, options.limit = module.TINY, 0.5
        module.run(options)
