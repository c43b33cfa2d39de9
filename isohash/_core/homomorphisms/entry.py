"""The ways into the counts of homomorphisms. A table is 64 bits for each vertex, or each arc."""

from typing import Any

import cython
from cython import NULL, address, cast, cclass, cfunc, declare, p_char, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import largest_degree
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.graph.links import (
    Links,
    arc_between,
    colour_size,
    link_kind,
    new_links,
)
from cython.cimports.isohash._core.homomorphisms.cliques import LARGEST_CLIQUE
from cython.cimports.isohash._core.homomorphisms.evaluation import (
    MOST_LEVELS,
    Evaluation,
    Formula,
    Operation,
    evaluate_roots,
    start_formula,
)
from cython.cimports.isohash._core.homomorphisms.ranking import Ranked, rank_host
from cython.cimports.isohash._core.homomorphisms.residues import Residues, times
from cython.cimports.isohash._core.runtime.call import Call
from cython.cimports.isohash._core.runtime.conversion import as_list
from cython.cimports.isohash._core.runtime.run import copied, indices, rewind, spend, zeroed
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import enter_stage, is_due
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Hashes, Index, Status, Work
from cython.cimports.isohash._core.runtime.wide import SPARE_PLACES, has_wide
from cython.cimports.isohash._core.subgraph.query import Query, kind_fits, loops_fit
from cython.cimports.isohash._core.subgraph.setup import set_up_query

from isohash._core.subgraph.entry import index_of

MOST_IN_CLIQUE: int = LARGEST_CLIQUE


@cython.final
@cclass
class Network:
    """A ranked host, which threads may share. Its memory is that of its call."""

    call: Call
    graphs: tuple
    query: Query
    g: Ranked

    def __init__(self, call: Call, host: Incidence) -> None:
        run, graph, links = address(call.run), address(host.graph), declare(Links)
        self.call = call
        links.n, links.first, links.head, links.kind = graph.n, graph.first, graph.head, graph.kind
        links.largest_degree = largest_degree(graph)
        with cython.nogil:
            rank_host(
                run, address(links) if graph.simple else new_links(run, graph), address(self.g)
            )

    def order(self) -> list[int]:
        """The host's vertices, in the order of the tables."""
        return as_list(self.g.vertex, self.g.n)

    def sizes(self) -> tuple[int, int, int]:
        """The vertices, the arcs and the largest degree."""
        return self.g.n, self.g.first[self.g.n], self.g.largest_degree

    def set_pattern(self, pattern: Any, host: Any) -> None:
        """For the next three, with two numbered graphs that pass the screens."""
        self.graphs = index_of(pattern, self.call), index_of(host, self.call)
        set_up_query(address(self.query), self.call, self.graphs[0], self.graphs[1])

    def of_colour(self, u: Index) -> bytearray:
        """1 for each vertex with the colour of the pattern's."""
        q, table = address(self.query), bytearray(8 * cast(Work, self.g.n))
        values = _values_in(table)
        for v in range(self.g.n):
            values[v] = q.pattern.colour[u] == q.host.colour[self.g.vertex[v]]
        return table

    def with_loops(self, u: Index) -> bytearray:
        table = bytearray(8 * cast(Work, self.g.n))
        values = _values_in(table)
        for v in range(self.g.n):
            values[v] = loops_fit(address(self.query), u, self.g.vertex[v])
        return table

    def fitting(self, u: Index, x: Index) -> bytearray:
        """1 for each arc that holds the pattern's link."""
        q, g = address(self.query), address(self.g)
        table = bytearray(8 * cast(Work, g.first[g.n]))
        values, ours = (
            _values_in(table),
            link_kind(address(q.pattern), arc_between(address(q.pattern), x, u)),
        )
        for arc in range(g.first[g.n]):
            values[arc] = kind_fits(q, ours, 0 if g.kind_back == NULL else g.kind_back[arc])
            spend(address(self.call.run), 1)
        return table

    def transposed(self, of_arcs: bytearray) -> bytearray:
        run, g, table = address(self.call.run), address(self.g), bytearray(len(of_arcs))
        mark, values, given = run.arena, _values_in(table), _values_in(of_arcs)
        back = copied(run, g.first, g.n)
        for arc in range(g.first[g.n]):
            values[back[g.head[arc]]] = given[arc]
            back[g.head[arc]] += 1
            spend(run, 1)
        rewind(run, mark)
        return table


def what_hosts_tell_apart(call: Call, pattern: Any, host: Any) -> tuple[bool, bool, bool]:
    """Whether the host has several colours, may have loops, and has links that may not fit."""
    q = declare(Query)
    set_up_query(address(q), call, index_of(pattern, call), index_of(host, call))
    is_one_colour = colour_size(q.host, q.host.colour[0]) == q.host.n
    return not is_one_colour, q.host.loops != NULL, not q.plain


def table_product(a: bytearray, b: bytearray, modulus: Hash) -> tuple[bytearray, bool]:
    """Also whether a value wrapped."""
    r, table = Residues(modulus=modulus, wrapped=False), bytearray(len(a))
    values, first, second = _values_in(table), _values_in(a), _values_in(b)
    for i in range(min(len(a), len(b)) // 8):
        values[i] = times(address(r), first[i], second[i])
    return table, bool(r.wrapped)


@cfunc
def _values_in(table: bytearray | None) -> Hashes:
    return NULL if table is None else cast(Hashes, cast(p_char, table))


@cython.final
@cclass
class Evaluator:
    """One worker's share of a table. Its memory is that of its call."""

    held: tuple
    table: Hashes
    evaluation: Evaluation
    result: pointer[Formula]

    def __init__(
        self, network: Network, steps: list, modulus: Hash, table: bytearray, call: Call
    ) -> None:
        """Each step reads earlier ones by their places, and the last is the result."""
        run, s = address(call.run), address(self.evaluation.spreader)
        self.held, self.table = (call, network, steps, table), _values_in(table)
        s.run, s.g, s.residues.modulus = run, address(network.g), modulus
        s.wide = has_wide() and is_due(run, Stage.VECTOR_INSTRUCTIONS, True)
        enter_stage(run, Stage.HOMOMORPHISMS)
        s.places = indices(run, s.g.largest_degree + SPARE_PLACES)
        formulas = cast(pointer[Formula], zeroed(run, len(steps) * sizeof(Formula)))
        for place in range(len(steps)):
            self.result = formulas + cast(Index, place)
            _read_step(self.result, steps[place], formulas)
            start_formula(address(self.evaluation), self.result)

    def count(self, begin: Index, end: Index) -> None:
        """For this stretch of the roots, from the highest on."""
        n = self.evaluation.spreader.g.n
        with cython.nogil:
            evaluate_roots(address(self.evaluation), self.result, n - end, n - begin, self.table)

    def has_wrapped(self) -> bool:
        return bool(self.evaluation.spreader.residues.wrapped)


@cfunc
def _read_step(f: pointer[Formula], step: Any, formulas: pointer[Formula]) -> Status:
    f.operation, f.level, f.number = (
        cast(Operation, cast(Index, step.operation)),
        step.level,
        step.number,
    )
    assert 0 <= f.level < MOST_LEVELS - 1
    f.first = NULL if step.first is None else formulas + cast(Index, step.first)
    f.second = NULL if step.second is None else formulas + cast(Index, step.second)
    f.ceiling = NONE if step.ceiling is None else step.ceiling
    f.link.power = cast(Index, f.number)
    f.link.along, f.link.against = _values_in(step.table), _values_in(step.table_back)
    if f.operation == Operation.TABLE:
        f.spread.values = f.link.along
