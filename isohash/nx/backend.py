"""The networkx backend. It works on networkx's own graphs, so nothing is converted."""

from typing import Any

from isohash.nx.functions import (
    is_isomorphic,
    vf2pp_all_isomorphisms,
    vf2pp_is_isomorphic,
    vf2pp_isomorphism,
)

__all__ = ["is_isomorphic", "vf2pp_all_isomorphisms", "vf2pp_is_isomorphic", "vf2pp_isomorphism"]


def convert_from_nx(graph: Any, *args: Any, **options: Any) -> Any:
    """Hand back the graph itself, so that no answer can come from stale data."""
    # Left in place, networkx's cache would hold a cycle and warn of staleness on the next call.
    cache = getattr(graph, "__networkx_cache__", None) or {}
    cache.get("backends", {}).pop("isohash", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result
