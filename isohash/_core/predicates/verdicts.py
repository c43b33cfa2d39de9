"""Asks a predicate about numbered values, once for each pair."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
from cython import address
from cython.cimports.isohash._core.runtime.run import Call, spend
from cython.cimports.isohash._core.runtime.types import Work

_LONGEST_MEMORY = cython.declare(cython.Py_ssize_t, 1 << 22)


class Stopped(Exception):
    """Carries a predicate's StopIteration through generators, which would replace it."""


class Verdicts:
    if not cython.compiled:  # for type checkers; the .pxd declares it
        answers: dict[int, bool]

    def __init__(
        self, call: Call, predicate: Callable[[Any, Any], Any], ours: list, theirs: list
    ) -> None:
        self.call, self.predicate, self.ours, self.theirs = call, predicate, ours, theirs
        self.answers = {}

    def allow(self, a: Work, b: Work) -> cython.bint:
        spend(address(self.call.run), 16)
        key = a * len(self.theirs) + b
        answer = self.answers.get(key)
        if answer is None:
            try:
                answer = bool(self.predicate(self.ours[a], self.theirs[b]))
            except StopIteration as stop:
                raise Stopped from stop
            if len(self.answers) < _LONGEST_MEMORY:
                self.answers[key] = answer
            spend(address(self.call.run), 16384)  # a predicate may be slow
        return answer
