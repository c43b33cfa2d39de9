"""The way into the searches for a pattern with wildcards, closed or shared nodes, or costs."""

from collections.abc import Iterator
from typing import Any

import cython
from cython import NULL, address, bint, cclass, cfunc, pointer
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import as_list, from_list, update_mapping
from cython.cimports.isohash._core.runtime.naturals import as_int, is_zero
from cython.cimports.isohash._core.runtime.run import copy_into, filled, indices, start_clock
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage
from cython.cimports.isohash._core.runtime.types import FOUND, NONE, Hash, Indices, Status
from cython.cimports.isohash._core.subgraph.cheapest_search import Incumbent, search_cheapest
from cython.cimports.isohash._core.subgraph.cost_tables import (
    table_edge_function,
    table_edge_values,
    table_node_function,
    table_node_values,
)
from cython.cimports.isohash._core.subgraph.counting import count_placements
from cython.cimports.isohash._core.subgraph.placed import Placement
from cython.cimports.isohash._core.subgraph.placement import checked_cost, start_placement
from cython.cimports.isohash._core.subgraph.query import start_worker, unconstrained
from cython.cimports.isohash._core.subgraph.setup import add_pins, add_predicates, constraints_of
from cython.cimports.isohash._core.subgraph.template import CLOSED_ROLE, SHARED_ROLE, Template
from cython.cimports.isohash._core.subgraph.template_search import (
    TemplateSearch,
    new_template_search,
    place_template,
)
from cython.cimports.isohash._core.subgraph.template_setup import set_up_template
from cython.cimports.libc.math import INFINITY
from cython.cimports.libc.stdint import INT64_MAX

from isohash._core.subgraph.entry import index_of


@cython.final
@cclass
class TemplateQuery:
    """Its memory is that of its call. `floors` and `twins` are as `break_symmetry` gives them."""

    call: Call
    indexes: tuple
    rules: object
    template: Template
    checker: Placement
    search: pointer[TemplateSearch]
    image: Indices
    best: Incumbent
    possible = cython.declare(bint, visibility="readonly")

    def __init__(
        self, call: Call, pattern: Any, host: Any, pins: dict, roles: list, has_rows: bint
    ) -> None:
        """`roles` has the closed vertices, and then the shared ones."""
        run, t = address(call.run), address(self.template)
        self.call, self.indexes = call, (index_of(pattern, call), index_of(host, call))
        t.our_nodes, t.their_nodes, t.q.induced = len(pattern), len(host), call.options.induced
        t.has_rows = has_rows
        self.possible = set_up_template(t, run, self.indexes[0], self.indexes[1])
        for side in range(2):
            vertices = from_list(run, roles[side], t.q.pattern.n)
            for i in range(len(roles[side])):
                t.role[vertices[i]] |= SHARED_ROLE if side else CLOSED_ROLE
        t.has_shared = bool(roles[1])
        self.possible &= t.q.pattern.n - max(0, len(roles[1]) - 1) <= t.q.host.n
        if pins:
            add_pins(address(t.q), run, pins)
        start_placement(address(self.checker), run, t, unconstrained())
        self.image = indices(run, t.q.pattern.n)
        self.best.image, self.best.cost = indices(run, t.q.pattern.n), INFINITY

    def add_predicates(self, ours: Any, theirs: Any, rules: Any) -> None:
        self.rules, q = rules, address(self.template.q)
        add_predicates(q, self.call, ours, theirs, rules)
        start_worker(address(self.checker.worker), self.checker.run, q)

    def start(self, floors: dict, twins: dict) -> None:
        """For a pattern with a vertex, which is `possible`."""
        constraints = constraints_of(address(self.checker.worker), floors, twins)
        enter_stage(self.checker.run, Stage.TEMPLATE_SEARCH)
        self.search = new_template_search(self.checker.run, address(self.template), constraints)

    @cfunc
    def advance(self) -> bint:
        found: bint
        with cython.nogil:
            found = place_template(self.search, INT64_MAX, self.image) == FOUND
        if found:
            self.check(self.image)
        return found

    def next_image(self) -> list[int] | None:
        return as_list(self.image, self.template.q.pattern.n) if self.advance() else None

    def listed_dicts(self, keys: Any, values: Any) -> Iterator[dict]:
        """Each has the whole time limit."""
        names, run = list(keys), self.checker.run
        shown, mapping = filled(run, len(names), NONE), dict.fromkeys(names)
        while self.advance():
            update_mapping(mapping, names, values, shown, self.image)
            yield mapping.copy()
            start_clock(run)

    def count(self, limit: Hash) -> int:
        """A limit of 0 is none. The count may pass it."""
        with cython.nogil:
            count = count_placements(self.search, limit, NULL)
        return as_int(count)

    def any_image(self) -> list[int] | None:
        """In place of a listing. It is shared among the workers."""
        with cython.nogil:
            count = count_placements(self.search, 1, self.image)
        if is_zero(count):
            return None
        self.check(self.image)
        return as_list(self.image, self.template.q.pattern.n)

    @cfunc
    def check(self, image: Indices) -> Status:
        if checked_cost(address(self.checker), image) == INFINITY:
            raise RuntimeError("a mapping failed its check; did a predicate change its answer?")

    def set_costs(self, of_nodes: Any, of_edges: Any) -> None:
        """Each is None, a function or a list. See `cost_tables`."""
        p = address(self.checker)
        if callable(of_nodes):
            table_node_function(p, of_nodes)
        elif of_nodes is not None:
            table_node_values(p, of_nodes)
        if callable(of_edges):
            table_edge_function(p, of_edges)
        elif of_edges is not None:
            table_edge_values(p, of_edges)

    def improve(self, start: list, floors: dict, twins: dict) -> None:
        """Search for the cheapest mapping. `start` is any one, which the costs may forbid."""
        p, t = address(self.checker), address(self.template)
        copy_into(self.best.image, from_list(p.run, start, t.q.host.n), t.q.pattern.n)
        self.best.cost = checked_cost(p, self.best.image)
        constraints = constraints_of(address(p.worker), floors, twins)
        enter_stage(p.run, Stage.CHEAPEST_SEARCH)
        with cython.nogil:
            search_cheapest(p.run, t, constraints, address(self.best))

    def cheapest(self) -> list[int] | None:
        """So far."""
        if self.best.cost == INFINITY:
            return None
        self.check(self.best.image)
        return as_list(self.best.image, self.template.q.pattern.n)
