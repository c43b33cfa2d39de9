"""What networkx's functions have in common: their check of the graphs, and `backend`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import networkx as nx

from isohash._core.graph.networkx_dicts import is_networkx
from isohash.nx.originals import DISPATCHERS

Result = TypeVar("Result")


def check_directions(G1: Any, G2: Any) -> bool:
    """Whether both graphs are directed."""
    if not (is_networkx(G1) and is_networkx(G2)):
        raise TypeError(
            f"expected a networkx graph, not {type(G2 if is_networkx(G1) else G1).__name__}"
        )
    directed: bool = G1.is_directed()
    if directed != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type: only one is directed.")
    return directed


def takes_backend(function: Callable[..., Result]) -> Callable[..., Result]:
    """A call that names another backend goes to networkx's dispatcher."""
    name = function.__name__

    @wraps(function)
    def dispatching(*args: Any, backend: str | None = None, **kwargs: Any) -> Any:
        if backend is None or backend == "isohash":
            return function(*args, **kwargs)
        if name not in DISPATCHERS:
            raise NotImplementedError(f"this networkx has no {name}, so only isohash can run it")
        return DISPATCHERS[name](*args, backend=backend, **kwargs)

    return dispatching
