"""Files in which each edge may state a direction of its own."""

from collections.abc import Sequence
from typing import Any

from isohash.formats.base.parsed_graph import CHOOSE_DIRECTION, Edge, ParsedGraph
from isohash.formats.base.source import Source

MIXED = f"it mixes directed and undirected edges; {CHOOSE_DIRECTION}"
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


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
    if parsed.directed:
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


def by_source(parsed: ParsedGraph) -> ParsedGraph:
    """Put the edges in the order in which networkx reads them."""
    rows: dict[Any, dict[Any, list[Edge]]] = {node: {} for node in parsed.nodes}
    for edge in parsed.edges:
        rows[edge[0]].setdefault(edge[1], []).append(edge)
    parsed.edges = [edge for row in rows.values() for alike in row.values() for edge in alike]
    return parsed
