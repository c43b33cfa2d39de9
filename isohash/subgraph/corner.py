"""Looks in one corner of a large networkx host, since reading it all may cost far more."""

from collections import deque
from itertools import islice
from typing import Any

from isohash._core.graph.networkx_dicts import induced_part, is_networkx, out_rows
from isohash._core.subgraph.entry import Search, as_mapping
from isohash.question.question import PatternQuestion

_LARGE = 40_000  # nodes
_SAMPLE = 1000
_WORK_PER_NODE = 6  # of the whole host: a small share of what reading it costs


def mapping_in_corner(
    pattern: Any, host: Any, induced: Any, *keywords: Any
) -> dict[Any, Any] | None:
    """None tells nothing. The keywords end with `timeout`. Any other needs the whole host read."""
    if not (is_networkx(host) and len(host) > _LARGE and is_networkx(pattern)):
        return None
    if type(induced) is not bool or any(x is not None for x in keywords[:-1]):
        return None
    least = 100 + 10 * len(pattern)
    for count in (count for count in (least, 3 * least) if 40 * count <= len(host)):
        nodes = _corner(out_rows(host), count, len(pattern))
        pair = PatternQuestion(pattern, induced_part(host, nodes), *keywords).read()
        search = Search(pair.call, pair.first, pair.second, induced)
        if (image := search.find_within(_WORK_PER_NODE * len(host))) is not None:
            return as_mapping(pair.first._nodes, pair.second._nodes, image, False)
    return None


def _corner(rows: Any, count: int, spokes: int) -> dict[Any, None]:
    """A ball round a hub, for rings and bushy patterns; from its rim a trail, for long ones."""

    def degree(node: Any) -> int:
        return len(rows[node])

    hub = max(islice(rows, _SAMPLE), key=degree)
    corner = dict.fromkeys(waiting := deque([hub, *islice(rows[hub], 2 * spokes)]))
    while waiting and len(corner) < count:
        node = waiting.popleft() if 2 * len(corner) < count else waiting.pop()
        fresh = sorted([far for far in islice(rows[node], 16) if far not in corner], key=degree)
        corner.update(dict.fromkeys(fresh[-4:]))
        waiting += fresh[-4:]
    return corner
