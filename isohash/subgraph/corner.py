"""Looks in one corner of a large networkx host, since reading it all may cost far more."""

from collections import deque
from itertools import islice
from typing import Any

from isohash._core.graph.networkx_dicts import is_networkx
from isohash._core.subgraph.entry import Search, as_mapping
from isohash.question.question import PatternQuestion

_LARGE = 40_000  # nodes


def mapping_in_corner(
    pattern: Any, host: Any, induced: Any, *keywords: Any
) -> dict[Any, Any] | None:
    """None tells nothing. The keywords end with `timeout`. Any other needs the whole host read."""
    if not (is_networkx(host) and len(host) > _LARGE and is_networkx(pattern)):
        return None
    count = 100 + 10 * len(pattern)
    if (
        80 * count > len(host)
        or type(induced) is not bool
        or any(x is not None for x in keywords[:-1])
    ):
        return None
    pair = PatternQuestion(pattern, _part(host, _corner(host, count)), *keywords).read()
    image = Search(pair.call, pair.first, pair.second, induced).find(None)
    return (
        None if image is None else as_mapping(pair.first._nodes, pair.second._nodes, image, False)
    )


def _corner(host: Any, count: int) -> list[Any]:
    """A ball for rings and bushy patterns, and from its rim a trail for long ones."""
    corner = dict.fromkeys(waiting := deque(islice(host, 1)))
    while waiting and len(corner) < count:
        node = waiting.popleft() if 2 * len(corner) < count else waiting.pop()
        fresh = [far for far in islice(host[node], 16) if far not in corner][:4]
        corner.update(dict.fromkeys(fresh))
        waiting += fresh
    return list(corner)


def _part(host: Any, nodes: list[Any]) -> Any:
    """A view would list the nodes in the order of a set, so that results could not repeat."""
    import networkx as nx

    view = host.subgraph(nodes)
    part = (nx.MultiDiGraph if host.is_directed() else nx.MultiGraph)()
    part.add_nodes_from(nodes)
    part.add_edges_from(view.edges(nodes))
    return part
