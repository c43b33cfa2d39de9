"""Files in which each edge may state a direction of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from isohash.formats.listing import CHOOSE_DIRECTION, Edge, Listing
from isohash.formats.source import Source

MIXED = f"it mixes directed and undirected edges; {CHOOSE_DIRECTION}"
_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def truth_of(value: Any) -> bool | None:
    return _TRUTHS.get(str(value).strip().lower()) if isinstance(value, (str, int)) else None


def is_mixed(ways: Sequence[bool | None], source: Source) -> bool:
    """Whether the edges disagree, with no option to settle it."""
    return True in ways and False in ways and source.options.directed is None


def settle_ways(listing: Listing, ways: Sequence[bool | None]) -> None:
    """One directed edge makes the graph directed, and the other edges then go both ways."""
    if not ways:
        return
    listing.directed = True in ways
    if listing.directed:
        others = (edge for edge, way in zip(listing.edges, ways, strict=True) if not way)
        listing.edges += [(v, u, dict(data)) for u, v, data in others if u != v]


def with_own_directions(
    listing: Listing, arcs: list[bool], default: bool, source: Source
) -> Listing:
    """For formats that know each edge's line. `default` holds if there is no edge."""
    if is_mixed(arcs, source):
        raise source.error(MIXED, listing.lines[arcs.index(not arcs[0])] if listing.lines else None)
    listing.directed = default
    settle_ways(listing, arcs)
    return listing


def by_source(listing: Listing) -> Listing:
    """Put the edges in the order in which networkx reads them."""
    rows: dict[Any, dict[Any, list[Edge]]] = {node: {} for node in listing.nodes}
    for edge in listing.edges:
        rows[edge[0]].setdefault(edge[1], []).append(edge)
    listing.edges = [edge for row in rows.values() for alike in row.values() for edge in alike]
    return listing
