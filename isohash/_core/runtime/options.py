"""A call's keywords, as one object that travels from the public function to the core."""

from typing import Any

import cython
from cython import bint, cast, cclass, cfunc, exceptval, inline
from cython.cimports.isohash._core.runtime.stages import Option, Stage, count_turn, is_wanted
from cython.cimports.isohash._core.runtime.tuning import current_tuning
from cython.cimports.isohash._core.runtime.types import Hash

from isohash._core.runtime.counts import worker_count

_MOST_WORKERS = 1024


@cfunc
@inline
def _flag(value: Any, keyword: str) -> bint:
    if value is not True and value is not False and value not in (0, 1):
        raise TypeError(f"{keyword} must be True or False, not {value!r}")
    return bool(value)


@cfunc
@inline
def _nodes(value: Any, keyword: str) -> tuple:
    if type(value) is tuple or value is None:
        return value or ()
    if isinstance(value, (str, bytes)) or not hasattr(value, "__iter__"):
        raise TypeError(f"{keyword} must be a list of the pattern's nodes, not {value!r}")
    return tuple(value)


@cfunc
@inline
@exceptval(check=False)
def _bit(option: Option, is_given: bint) -> Hash:
    return cast(Hash, is_given) << cast(cython.int, option)


@cython.freelist(4)
@cclass
class Options:
    """A keyword that can change an answer has a bit in `given`, which keeps ignorant stages away.

    Two fields are for networkx's names. With `as_networkx`, a graph's own attributes mean nothing.
    With `host_first`, predicates and mappings take the host before the pattern.
    """

    def __init__(
        self,
        *,
        node_label: Any = None,
        edge_label: Any = None,
        node_match: Any = None,
        edge_match: Any = None,
        fixed: Any = None,
        timeout: Any = None,
        induced: Any = False,
        distinct: Any = False,
        connected: Any = False,
        exact: Any = False,
        costs: Any = None,
        limit: Any = None,
        hint: Any = None,
        effort: Any = 1,
        workers: Any = None,
        closed: Any = (),
        shared: Any = (),
        whole_rings: Any = False,
        at_least: Any = 0,
        cost: Any = None,
        as_networkx: bint = False,
        host_first: bint = False,
    ) -> None:
        self.node_label, self.edge_label = node_label, edge_label
        self.node_match, self.edge_match = node_match, edge_match
        self.fixed, self.timeout, self.costs, self.limit = fixed, timeout, costs, limit
        self.induced, self.distinct = _flag(induced, "induced"), _flag(distinct, "distinct")
        self.connected, self.exact = _flag(connected, "connected"), _flag(exact, "exact")
        self.hint, self.effort = hint, effort
        self.workers = 1 if workers is None else min(worker_count(workers), _MOST_WORKERS)
        if node_match is not None or edge_match is not None:
            self.workers = 1  # they hold the GIL, and need not be safe for threads
        self.closed, self.shared = _nodes(closed, "closed"), _nodes(shared, "shared")
        self.whole_rings, self.at_least, self.cost = (
            _flag(whole_rings, "whole_rings"),
            at_least,
            cost,
        )
        self.as_networkx, self.host_first = as_networkx, host_first
        self.given = (
            _bit(Option.LABELS, node_label is not None or edge_label is not None)
            | _bit(Option.PREDICATES, node_match is not None or edge_match is not None)
            | _bit(Option.FIXED, fixed is not None)
            | _bit(Option.INDUCED, self.induced)
            | _bit(Option.DISTINCT, self.distinct)
            | _bit(Option.CONNECTED, self.connected)
            | _bit(Option.EXACT, self.exact)
            | _bit(Option.COSTS, bool(costs))
            | _bit(Option.LIMIT, limit is not None)
            | _bit(Option.HOST_FIRST, host_first)
            | _bit(Option.HINT, hint is not None)
            | _bit(Option.CLOSED, len(self.closed) > 0)
            | _bit(Option.SHARED, len(self.shared) > 0)
            | _bit(Option.WHOLE_RINGS, self.whole_rings)
            | _bit(Option.AT_LEAST, bool(at_least))
            | _bit(Option.PAIR_COST, cost is not None)
        )

    def allows(self, stage: Stage, by_default: bint) -> bint:
        """`is_due`, for the shortcuts that are too quick to make a call first."""
        tuning = current_tuning()
        due = is_wanted(tuning, stage, self.given | tuning.strange_options, by_default)
        if due and tuning.traces:
            count_turn(tuning, stage)
        return due
