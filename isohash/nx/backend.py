"""The networkx backend. It works on networkx's own graphs, so nothing is converted."""

from typing import Any

from isohash._core.graph.networkx_dicts import is_networkx
from isohash.nx import functions, similarity
from isohash.nx.info import FUNCTIONS
from isohash.question.question import Question

globals().update({name: (vars(functions) | vars(similarity))[name] for name in FUNCTIONS})

_GRAPH_KEYWORDS = ("G1", "G2", "FG", "SG")
_FEW_NODES = 100  # networkx refuses unequal sizes in less time than it takes to dispatch to us


class _NoCache(dict[Any, Any]):
    """Takes the place of networkx's cache of converted graphs, and stays empty.

    A graph kept there would hold a cycle, and draw a warning of staleness in the next call.
    """

    def __setitem__(self, key: object, graph: object) -> None:
        pass

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, ()  # a pickle of the user's graph must not need isohash


def _graphs(args: Any, kwargs: dict[str, Any]) -> list[Any]:
    return [*args[:2], *(kwargs[name] for name in _GRAPH_KEYWORDS if name in kwargs)]


def can_run(name: str, args: Any, kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why not. networkx asks this before it looks into a graph's cache."""
    for graph in _graphs(args, kwargs):
        if not is_networkx(graph):
            return f"isohash takes networkx graphs here, not {type(graph).__name__}"
        cache = getattr(graph, "__networkx_cache__", None)
        if cache is not None:
            cache.setdefault("backends", {})["isohash"] = _NoCache()
    return True


def should_run(name: str, args: Any, kwargs: dict[str, Any]) -> bool | str:
    """True, or the reason why networkx is the quicker."""
    graphs = _graphs(args, kwargs)
    small = name == "is_isomorphic" and len(graphs) == 2 and max(map(len, graphs)) < _FEW_NODES
    if small and Question(*graphs).node_counts_differ():
        return "the graphs are small, and differ in size"
    return True


def convert_from_nx(graph: Any, *args: Any, **options: Any) -> Any:
    """Hand back the graph itself, so that no answer can come from stale data."""
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result
