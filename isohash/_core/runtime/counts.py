"""The keywords that are whole numbers."""

import operator
import os
from typing import Any


def worker_count(workers: Any) -> int:
    if workers is None:
        return 1
    if isinstance(workers, bool) or not hasattr(workers, "__index__"):
        raise TypeError(f"workers must be an integer or None, not {workers!r}")
    if workers == -1:
        return os.cpu_count() or 1
    if workers < 1:
        raise ValueError(f"workers must be 1 or more, or -1 for every core, not {workers}")
    return operator.index(workers)


def checked_count(count: Any, keyword: str, *others: Any) -> Any:
    """`others` are further values that are allowed."""
    if any(count is other for other in others):
        return count
    if isinstance(count, bool) or not hasattr(count, "__index__"):
        raise TypeError(f"{keyword} must be an integer, not {count!r}")
    if count < 0:
        raise ValueError(f"{keyword} must be zero or more, not {count}")
    return operator.index(count)
