"""The keyword `workers`."""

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
