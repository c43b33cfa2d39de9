"""Asks a predicate about numbered values, once for each pair."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import cython
from cython import address
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.run import spend
from cython.cimports.isohash._core.runtime.types import Work

_LONGEST_MEMORY = cython.declare(cython.Py_ssize_t, 1 << 22)
_RAISED = cython.declare(object, object())
# These are no fault of the pair that was being asked about, so they end the call at once.
URGENT = (MemoryError, TimeoutError)


class Verdicts:
    if not cython.compiled:  # for type checkers; the .pxd declares them
        answers: dict[int, Any]
        failure: Exception | None
        accepts_on_error: bool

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
            answer = self.ask(a, b)
            if len(self.answers) < _LONGEST_MEMORY:
                self.answers[key] = answer
            spend(address(self.call.run), 16384)  # a predicate may be slow
        return self.accepts_on_error if answer is _RAISED else answer

    def ask(self, a: Work, b: Work) -> object:
        try:
            return bool(self.predicate(self.ours[a], self.theirs[b]))
        except URGENT:
            raise
        except Exception as error:
            if self.failure is None:
                self.failure = error
            return _RAISED
