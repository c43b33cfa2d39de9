"""Directions that single edges or comments state."""

import re
from collections.abc import Sequence
from typing import Any

from isohash.formats.base.parsed_graph import CHOOSE_DIRECTION, ParsedGraph
from isohash.formats.base.source import Source

MIXED = f"it mixes directed and undirected edges; {CHOOSE_DIRECTION}"
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}
_DIRECTED = r"(?<!\w-)(?<!not )(?<!not a )\bdirected\b"
_SAYS_DIRECTED = re.compile(
    r"(?im)^[^\w\n]*+(directed(\W+(true|yes|1))?[^\w\n]*+$|asym\b|directed\s*[,;(])"
    rf"|{_DIRECTED}( \w+)? (multi)?(graph|network|edge|link|arc|path|cycle|tree|star)"
    r"|(\b(is|are)|[:=]) directed\b(?! (by|at|to|against)\b)|\bdirected\s*[:=]\s*(true|yes|1)\b"
)
_MENTIONS_DIRECTED = re.compile(
    rf"(?i)(?<!who ){_DIRECTED}(?! (by|at|to|towards?|against|them|it|the|an?)\b|\W+(false|no|0)\b)"
    r"|\b(multi)?digraph\b"
)


def truth_of(value: Any) -> bool | None:
    return _TRUTHS.get(str(value).strip().lower()) if isinstance(value, (str, int)) else None


def is_mixed(directions: Sequence[bool | None], source: Source) -> bool:
    """Whether the edges disagree, with no option to settle it."""
    return True in directions and False in directions and source.options.directed is None


def apply_directions(parsed: ParsedGraph, directions: Sequence[bool | None]) -> None:
    """One directed edge makes the graph directed, and the other edges then go both ways."""
    if not directions:
        return
    parsed.directed = True in directions
    if parsed.directed and not all(directions):
        others = (
            edge for edge, direction in zip(parsed.edges, directions, strict=True) if not direction
        )
        parsed.edges += [(v, u, dict(data)) for u, v, data in others if u != v]


def with_own_directions(
    parsed: ParsedGraph, arcs: list[bool], default: bool, source: Source
) -> ParsedGraph:
    """For formats that know each edge's line. `default` holds if there is no edge."""
    if is_mixed(arcs, source):
        raise source.error(MIXED, parsed.lines[arcs.index(not arcs[0])] if parsed.lines else None)
    parsed.directed = default
    apply_directions(parsed, arcs)
    return parsed


def heed_comments(parsed: ParsedGraph, comments: list[tuple[int, str]], source: Source) -> None:
    """A comment may call the graph directed."""
    remarks = "\n".join(text for _, text in comments)
    if "undirected" in remarks.lower() or source.options.directed is not None:
        return
    if _SAYS_DIRECTED.search(remarks):
        parsed.said_directed = True
    elif line := next((line for line, text in comments if _MENTIONS_DIRECTED.search(text)), None):
        source.warn(f"this comment seems to call the graph directed; or {CHOOSE_DIRECTION}", line)
        parsed.said_directed = True
