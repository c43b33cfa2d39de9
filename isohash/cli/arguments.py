"""The commands and their flags."""

import argparse
from typing import Any

from isohash import __version__
from isohash.formats.base.recognition import FORMATS

_COMMANDS = {
    "compare": "tell whether two graphs are isomorphic, with a mapping or a reason; see also diff",
    "diff": "list the edits that turn one graph into another",
    "common": "find a largest subgraph that two graphs share, or the core of more",
    "search": "name the graphs that hold a pattern, or count or list its matches",
    "hash": "print a hash for each graph",
    "dedupe": "write the first graph of each isomorphism class",
    "symmetry": "print the order and the orbits of each graph's automorphism group",
}
_CATALOG_ACTIONS = {
    "add": "count each graph into its class, under its name",
    "find": "print the class of each graph that the catalog has, and the names in that class",
    "search": "print the classes that hold a pattern, and their names",
}
_OF_TWO = "compare", "diff"
_STATUS = "Exit status: 0 done, isomorphic or found; 1 not so; 2 trouble or a time-out."


def build_parser() -> argparse.ArgumentParser:
    # Without abbreviations, a new flag can never break a script.
    parser = argparse.ArgumentParser(
        prog="isohash", description="Exact graph isomorphism.", epilog=_STATUS, allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"isohash {__version__}")
    group = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands = {
        name: group.add_parser(
            name, help=text, description=text, epilog=_STATUS, allow_abbrev=False
        )
        for name, text in _COMMANDS.items()
    }
    for name, command in commands.items():
        if name == "search":
            command.add_argument("pattern", metavar="PATTERN", help="a file of one graph")
        what = "two files of one graph, or one of two" if name in _OF_TWO else "graph files"
        command.add_argument(
            "files",
            nargs="+",
            metavar="HOST" if name == "search" else "FILE",
            help=f"{what}; - is standard input",
        )
        _add_reading(command.add_argument_group("reading"))
        _add_running(command)
    commands["compare"].add_argument("--plot", metavar="FILE", help="draw both graphs to a picture")
    commands["hash"].add_argument(
        "--canonical", action="store_true", help="the exact identifier, instead of the paper's hash"
    )
    _add_diff(commands["diff"])
    _add_common(commands["common"])
    _add_dedupe(commands["dedupe"])
    _add_search(commands["search"])
    _add_catalog(group)
    text = "run a Python program with isohash behind networkx's isomorphism functions"
    usage = "isohash run (SCRIPT | -m MODULE) [ARGUMENT ...]"
    group.add_parser("run", help=text, description=text, usage=usage)
    return parser


def _add_catalog(commands: Any) -> None:
    text = "add graphs to a catalog file, look them up in it, or search it for a pattern"
    parser = commands.add_parser("catalog", help=text, description=text, allow_abbrev=False)
    group = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    for name, text in _CATALOG_ACTIONS.items():
        action = group.add_parser(
            name, help=text, description=text, epilog=_STATUS, allow_abbrev=False
        )
        action.add_argument(
            "catalog", metavar="CATALOG", help="its file, which remembers the labels"
        )
        if name == "search":
            action.add_argument("files", nargs=1, metavar="PATTERN", help="a file of one graph")
            _add_pattern(action)
        else:
            action.add_argument("files", nargs="+", metavar="FILE", help="graph files")
        _add_reading(action.add_argument_group("reading"))
        _add_running(action)


def _add_reading(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    for part in ("node", "edge"):
        text = f"an attribute that {part}s must agree in; repeat it for several"
        add(f"--{part}-label", action="append", default=[], metavar="NAME", help=text)
    listed: dict[str, Any] = {"action": "append", "default": [], "metavar": "NAME"}
    add("--optional", **listed, help="a label that a graph may lack wholly")
    add(
        "--nodes",
        action="append",
        default=[],
        metavar="FILE",
        help="a table of nodes; one for each file",
    )
    add("--node-column", metavar="NAME", help="the ids in that table, by name or from 1")
    direction = group.add_mutually_exclusive_group().add_argument
    direction("--directed", action="store_const", const=True, help="read edges as directed")
    direction(
        "--undirected", action="store_const", const=False, dest="directed", help="ignore directions"
    )
    add("--format", choices=FORMATS, metavar="FORMAT", help=", ".join(FORMATS))
    add("--header", action=argparse.BooleanOptionalAction, help="whether an edge list has a header")
    add("--separator", type=_separator, metavar="CHAR", help="between cells; also tab or space")
    add("--columns", nargs=2, metavar=("SOURCE", "TARGET"), help="the ends, by name or from 1")
    add("--comments", action=argparse.BooleanOptionalAction, help="whether # and %% start comments")
    add("--title", type=int, metavar="LINES", help="the number of lines above a table")
    add("--decimal", metavar="MARK", help="the decimal mark, . or ,")
    add(
        "--missing", action="append", metavar="WORD", help="stands for a missing value; '' for none"
    )
    add("--text", **listed, help="an attribute that stays text")
    add("--encoding", help="for text that is neither UTF-8 nor marked, such as cp1251")
    add("--skip-errors", action="store_true", help="report a bad record or file, and go on")


def _add_running(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--timeout", type=_seconds, metavar="SECONDS", help="the limit for each graph or pair")
    text = "threads for many graphs, or for one hard search; -1 for every core"
    add("--workers", type=_workers, metavar="N", help=text)
    add("--stages", action="store_true", help="end with the stages that ran, and the work of each")
    add("--json", action="store_true", help="print one JSON object a line")


def _add_diff(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--exact", action="store_true", help="search until the edits are proven the fewest")
    add("--hint-names", action="store_true", help="start from the nodes that have equal names")
    add("--effort", type=float, default=1, metavar="N", help="spend up to N times the usual work")
    add("--show", metavar="NAME", help="print this attribute beside each node")
    add("--plot", metavar="FILE", help="draw the surroundings of the edits to a picture")


def _add_common(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    text = "the most nodes with the same edges among them, instead of the most edges"
    add("--induced", action="store_true", help=text)
    add("--connected", action="store_true", help="the subgraph must be in one piece")
    add("--whole-rings", action="store_true", help="keep an edge of a ring only on a common cycle")
    add("--at-least", type=_count, default=0, metavar="N", help="print nothing that is smaller")
    add("--closest", action="store_true", help="among the largest, pair the atoms that lie closest")
    text = "the same, by this attribute of the nodes; repeat it for each axis"
    add("--position", action="append", default=[], metavar="NAME", help=text)
    add(
        "--share",
        type=float,
        metavar="PART",
        help="the core need only be in this part of the graphs",
    )
    add("--plot", metavar="FILE", help="draw the graphs to a picture, with the common part marked")


def _add_dedupe(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("-o", "--output", metavar="FILE", help="write here; it is replaced only when complete")
    add("--report", action="store_true", help="list each class's members instead")
    add("--catalog", metavar="FILE", help="skip the classes in this catalog, then add the graphs")


def _add_pattern(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--induced", action="store_true", help="allow no further edge among the matched nodes")
    listed: dict[str, Any] = {"action": "append", "default": [], "metavar": "NODE"}
    add("--closed", **listed, help="a pattern node whose image has no further edge; repeat it")
    add("--shared", **listed, help="a pattern node that may have the image of another such one")
    add("--any", metavar="TEXT", help="in the pattern, a label written so matches every label")


def _add_search(command: argparse.ArgumentParser) -> None:
    add, either = command.add_argument, command.add_mutually_exclusive_group().add_argument
    _add_pattern(command)
    either("-c", "--count", action="store_true", help="print the number of matches in each host")
    either("--list", action="store_true", help="print every match")
    add("--limit", type=_count, metavar="N", help="count or list at most N matches in each host")
    add("--progress", action="store_true", help="show a progress bar for each count")
    add("--distinct", action="store_true", help="count or list each occurrence once")
    add("--plot", metavar="FILE", help="draw the first match in its host to a picture")


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _seconds(text: str) -> float:
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is no number of seconds")


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is no count of 1 or more")
    return int(text)


def _workers(text: str) -> int:
    if text != "-1" and not (text.isdecimal() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is neither a count of threads nor -1")
    return int(text)
