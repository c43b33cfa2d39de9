"""The ways into the subgraph search. Each releases the GIL while it works."""

from collections.abc import Iterator
from typing import Any

import cython
from cython import NULL, address, cclass, cfunc, pointer
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import as_bytes, as_list, update_mapping
from cython.cimports.isohash._core.runtime.naturals import as_int, reaches
from cython.cimports.isohash._core.runtime.run import filled, indices, spend, start_clock
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage
from cython.cimports.isohash._core.runtime.types import (
    EXHAUSTED,
    FOUND,
    NONE,
    PAUSED,
    Hash,
    Indices,
    Status,
    Work,
)
from cython.cimports.isohash._core.subgraph.backtracking import (
    backtrack,
    new_backtracking,
)
from cython.cimports.isohash._core.subgraph.cheap_ways import first_turn, try_cheap_ways
from cython.cimports.isohash._core.subgraph.checking import embeds
from cython.cimports.isohash._core.subgraph.counting import count_images
from cython.cimports.isohash._core.subgraph.finding import find_image
from cython.cimports.isohash._core.subgraph.index import (
    SubgraphIndex,
    any_is_wild,
    is_wild,
    new_index,
)
from cython.cimports.isohash._core.subgraph.nearby import count_nearby
from cython.cimports.isohash._core.subgraph.packing import Packing
from cython.cimports.isohash._core.subgraph.portfolio import (
    ALL_SEARCHES,
    Portfolio,
    keep_the_best,
    new_portfolio,
    next_image,
)
from cython.cimports.isohash._core.subgraph.query import (
    Constraints,
    Query,
    Worker,
    start_worker,
    unconstrained,
)
from cython.cimports.isohash._core.subgraph.setup import (
    add_pins,
    add_predicates,
    constraints_of,
    set_up_query,
)

from isohash._core.runtime.errors import OverBudget

_MOST_REMEMBERED = cython.declare(Work, 1 << 20)  # words, in the mappings that may come again
_SURE_LOOK = cython.declare(Work, 60_000)
_WORDS_OF_A_KEY = cython.declare(Work, 24)  # what a set spends on each, beyond the mapping


def index_of(graph: Any, call: Call) -> SubgraphIndex:
    """A numbered graph's `SubgraphIndex`, which it keeps."""
    index = graph._index
    if index is None:
        index = graph._index = new_index(
            address(call.run), graph._incidence, graph._node_keys, graph._edge_keys
        )
    return index


def has_wildcards(graph: Any) -> bool:
    """For a numbered graph. It shares its labels with one that was read together with it."""
    return bool(any_is_wild(graph._node_keys) or any_is_wild(graph._edge_keys))


def is_wildcard(key: Any) -> bool:
    """Or a tuple that holds one."""
    return bool(is_wild(key))


def look_briefly(call: Call, pattern: SubgraphIndex, host: SubgraphIndex) -> bool | None:
    """Whether the pattern is in the host; None if that takes more than the cheap ways."""
    search = cython.declare(Search, Search.__new__(Search))
    search.set_up(call, pattern, host)
    outcome = search.try_briefly()
    return None if outcome == PAUSED else outcome == FOUND


@cython.final
@cclass
class Search:
    """One query. Its memory is that of its call, which it must not share with another search."""

    call: Call
    pattern: SubgraphIndex
    host: SubgraphIndex
    rules: object
    query: Query
    worker: Worker
    possible = cython.declare(cython.bint, visibility="readonly")
    image: Indices
    preimage: Indices
    portfolio: pointer[Portfolio]
    packing: pointer[Packing]  # if the cheap ways got that far
    seen: set  # the mappings given so far, while several searches take turns

    def __init__(self, call: Call, pattern: Any, host: Any) -> None:
        self.set_up(call, index_of(pattern, call), index_of(host, call))

    @cfunc
    def set_up(self, call: Call, pattern: SubgraphIndex, host: SubgraphIndex) -> Status:
        self.call, self.pattern, self.host = call, pattern, host
        run = address(call.run)
        self.possible = set_up_query(address(self.query), call, pattern, host)
        start_worker(address(self.worker), run, address(self.query))
        self.image = indices(run, pattern.links.n)
        spend(run, 1)

    def pin(self, pins: dict) -> None:
        if self.possible and pins:
            add_pins(address(self.query), self.worker.run, pins)

    def add_predicates(self, ours: Any, theirs: Any, rules: Any) -> None:
        """Bring in the predicates, for the value graphs of the pattern and of the host."""
        self.rules = rules
        if self.possible:
            add_predicates(address(self.query), self.call, ours, theirs, rules)
            start_worker(address(self.worker), self.worker.run, address(self.query))

    @cfunc
    def check(self) -> Status:
        worker = address(self.worker)
        if self.preimage == NULL:
            self.preimage = filled(worker.run, self.query.host.n, NONE)
        if not embeds(worker, self.image, self.preimage):
            raise RuntimeError("a mapping failed its check; did a predicate change its answer?")

    @cfunc
    def try_briefly(self) -> cython.int:
        worker = address(self.worker)
        if not self.possible or self.query.pattern.n == 0:
            return FOUND if self.possible else EXHAUSTED
        with cython.nogil:
            outcome = try_cheap_ways(worker, self.image, address(self.packing))
        if outcome == FOUND:
            self.check()
        return outcome

    def find(self, symmetry: Any) -> list[int] | None:
        """A checked image. `symmetry()` gives floors and twins; it is called if they may pay."""
        worker = address(self.worker)
        outcome = self.try_briefly()
        if outcome == PAUSED:
            floors, twins, _ = symmetry()
            self.portfolio = new_portfolio(
                worker, constraints_of(worker, floors, twins), False, self.packing
            )
            outcome = FOUND if self.advance() else EXHAUSTED
        return as_list(self.image, self.query.pattern.n) if outcome == FOUND else None

    def find_within(self, allowance: Work) -> list[int] | None:
        """A checked image, if the cheap ways and so much more work give one. None tells nothing."""
        worker = address(self.worker)
        outcome = self.try_briefly()
        if outcome == PAUSED and allowance:
            self.portfolio = new_portfolio(worker, unconstrained(), False, self.packing)
            worker.run.allowance = worker.run.work + allowance
            try:
                outcome = FOUND if self.advance() else EXHAUSTED
            except OverBudget:
                return None
            finally:
                worker.run.allowance = 0
        return as_list(self.image, self.query.pattern.n) if outcome == FOUND else None

    def count_briefly(self, limit: Hash) -> int | None:
        """If a first look gives the count, or reaches the limit. A limit of 0 is none."""
        worker, run = address(self.worker), self.worker.run
        if not self.possible or self.query.pattern.n == 0:
            return int(self.possible)
        with cython.nogil:
            enter_stage(run, Stage.BACKTRACKING)
            s, turn = new_backtracking(worker, unconstrained(), True), first_turn(worker)
            s.limit = limit
            outcome = backtrack(s, run.work + min(turn, _SURE_LOOK + turn // 8) - 1, NULL)
        return as_int(s.count) if outcome == EXHAUSTED or reaches(s.count, limit) else None

    def count(self, constraints: Any, limit: Hash) -> int:
        """After a look. It may pass the limit."""
        worker, (floors, twins, multiple) = address(self.worker), constraints
        kept: Constraints = constraints_of(worker, floors, twins)
        needed: Hash = -(-int(limit) // multiple)
        worker.run.share = 0
        with cython.nogil:
            count = count_images(worker, kept, needed)
        return as_int(count) * multiple

    def count_within(self, constraints: Any, limit: Hash, allowance: Work) -> int | None:
        """None if it takes more work. `share_counted` then tells how far it came."""
        run = self.worker.run
        run.allowance = run.work + allowance
        try:
            return self.count(constraints, limit)
        except OverBudget:
            return None
        finally:
            run.allowance = 0

    def share_counted(self) -> float:
        return self.worker.run.share

    def count_nearby(self, limit: Work) -> int:
        """A lower bound, after `find` gave an image."""
        with cython.nogil:
            count = count_nearby(address(self.worker), self.image, limit)
        return int(count)

    @cfunc
    def advance(self) -> cython.bint:
        found: cython.bint
        with cython.nogil:
            if self.portfolio.listing:
                found = next_image(self.portfolio, self.image, False) == FOUND
            else:
                found = find_image(self.portfolio, self.image)
        if found:
            self.check()
        return found

    def stop(self) -> None:
        """There is nothing more to list."""
        self.portfolio = NULL

    def start_listing(self, floors: dict, twins: dict, skip_last: cython.bint) -> None:
        """For a pattern with a vertex, after `find` gave an image; `skip_last` leaves that out."""
        worker = address(self.worker)
        self.seen = {as_bytes(self.image, self.query.pattern.n)} if skip_last else set()
        packing: pointer[Packing] = NULL if floors else self.packing
        self.portfolio = new_portfolio(worker, constraints_of(worker, floors, twins), True, packing)

    @cfunc
    def list_next(self) -> cython.bint:
        n = self.query.pattern.n
        while self.portfolio != NULL and self.advance():
            if self.portfolio.only != ALL_SEARCHES and not self.seen:
                return True
            key = as_bytes(self.image, n)
            if key in self.seen:
                continue
            if self.portfolio.only == ALL_SEARCHES:
                self.seen.add(key)
                if len(self.seen) * (n + _WORDS_OF_A_KEY) > _MOST_REMEMBERED:
                    keep_the_best(self.portfolio)
            return True
        self.portfolio = NULL
        return False

    def next_listed(self) -> list[int] | None:
        return as_list(self.image, self.query.pattern.n) if self.list_next() else None

    def listed_dicts(self, keys: Any, values: Any) -> Iterator[dict]:
        """The rest of the listing, as `as_mapping` gives each. Each has the whole time limit."""
        names: list = list(keys)
        run = address(self.call.run)
        shown, mapping = filled(run, len(names), NONE), dict.fromkeys(names)
        while self.list_next():
            if self.call.options.host_first:
                yield as_mapping(names, values, as_list(self.image, len(names)), True)
            else:
                update_mapping(mapping, names, values, shown, self.image)
                yield mapping.copy()
            start_clock(run)


def as_mapping(keys: Any, values: Any, image: list, inverse: cython.bint) -> dict:
    """From pattern nodes to host nodes, or back. Auxiliary vertices are left out."""
    mapping: dict = {}
    for i in range(len(keys)):
        if inverse:
            mapping[values[image[i]]] = keys[i]
        else:
            mapping[keys[i]] = values[image[i]]
    return mapping
