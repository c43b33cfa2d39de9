"""The keyword `backend`, which networkx's dispatcher adds to its functions."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from isohash.nx.originals import DISPATCHERS

Result = TypeVar("Result")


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
