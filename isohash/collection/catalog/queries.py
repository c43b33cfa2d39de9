"""Searches a catalog's classes by its screen, and reads only the exemplars that it leaves open."""

from collections.abc import Callable, Iterator
from functools import partial
from sqlite3 import Connection
from typing import Any

from isohash._core.collection.screen.entry import NearScan, PatternScan, features_of, record_of
from isohash._core.difference.entry import Aligner
from isohash._core.graph.incidence import Incidence
from isohash._core.runtime.call import Call
from isohash.collection.catalog import index, screen
from isohash.collection.catalog.database import Database
from isohash.collection.catalog.screen import Block, LabelNumbers, ScreenDamage
from isohash.collection.catalog.settings import stored_settings, tag_of
from isohash.difference.distance import DistanceSearch
from isohash.difference.problem import Problem
from isohash.graph.adapters.base import Role
from isohash.graph.labelling import Labelling
from isohash.graph.numbered import NumberedGraph
from isohash.graph.reading import GraphReader
from isohash.graph.rows import has_rows
from isohash.question.pair import GraphPair
from isohash.subgraph.templates import is_template, matcher_for, plain_part

_BLOCKS_A_READ = 8
_SMALL, _SHORT_SEARCH = 64, 200_000  # nodes and steps


class Query:
    """It sees the classes that the catalog has when it starts."""

    def __init__(self, database: Database, named: Labelling, call: Call) -> None:
        self.database, self.named, self.call = database, named, call
        self.count: int | None = None

    def numbers(self, sql: Connection) -> LabelNumbers:
        settings = stored_settings(sql)
        if tag_of(sql, "screen") != screen.TAG:
            raise ScreenDamage
        self.count = settings.class_count if self.count is None else self.count
        return LabelNumbers(sql, settings.label_count, storing=False)

    def read(self, work: Callable[[Connection], Any]) -> Any:
        return self.database.read(work, self.call)

    def blocks(self, start: int) -> Iterator[Block]:
        """From the one that holds this class."""
        while start < (self.count or 0):
            blocks = self.read(partial(screen.blocks_from, start=start, count=_BLOCKS_A_READ))
            yield from blocks
            start = blocks[-1].end()

    def exemplar(self, class_id: int) -> NumberedGraph:
        exemplar: NumberedGraph = self.read(lambda sql: index.page(sql, class_id, 1, self.named))[0]
        return exemplar

    def scanned(
        self, new_scan: Callable[[LabelNumbers], Any]
    ) -> Iterator[tuple[Any, Block, range]]:
        """Each block, with a scan and the ids that are due. A damaged screen is made anew."""
        start, is_remade = 0, False
        while True:
            try:
                scan = self.read(lambda sql: new_scan(self.numbers(sql)))
                for block in self.blocks(start):
                    yield scan, block, range(start, self.count or 0)
                    start = block.end()
                return
            except ScreenDamage:
                if is_remade:
                    raise ValueError(f"{self.database.name} is damaged, in its screen") from None
            remake = partial(index.remake_screen, named=self.named, call=self.call)
            self.database.write_or_copy(remake, self.call)
            is_remade = True


def classes_holding(query: Query, pattern: NumberedGraph) -> Iterator[int]:
    def in_exemplar(exemplar: NumberedGraph) -> bool:
        call = query.call.alongside()  # so that each search's memory is freed
        host = GraphReader(None, None).read(exemplar, call, Role.HOST)
        return matcher_for(GraphPair(call, pattern, host)).find() is not None

    query.call.restart()  # the wait for the first id starts when the caller asks for it
    for sure_ids, open_ids in _screened(query, pattern):
        if sure_ids:
            yield from sure_ids
            query.call.restart()
        for class_id in open_ids:
            if in_exemplar(query.exemplar(class_id)):
                yield class_id
                query.call.restart()


def _screened(query: Query, pattern: NumberedGraph) -> Iterator[tuple[Any, Any]]:
    """Ids that hold the pattern, and ids that may. The screen knows only plain patterns."""
    call, options = query.call, query.call.options
    may_meet_rows = has_rows(pattern) or not pattern._incidence.edge_count
    is_part = is_template(pattern, options) or (options.induced and may_meet_rows)
    if is_part:  # it is not induced; reading the blocks and exemplars keeps the time limit
        pattern, call = plain_part(pattern, options), Call()
    if not len(pattern._incidence):
        every = range(query.read(index.class_count))
        yield ((), every) if is_part else (every, ())
        return
    for scan, block, ids in query.scanned(partial(_pattern_scan, call, pattern)):
        for sure_ids, open_id in scan.hits(*block, ids.start, ids.stop):
            open_ids = () if open_id is None else (open_id,)
            yield ((), (*sure_ids, *open_ids)) if is_part else (sure_ids, open_ids)


def _pattern_scan(call: Call, pattern: NumberedGraph, numbers: LabelNumbers) -> PatternScan:
    of_nodes, of_edges = numbers.of(pattern._node_keys), numbers.of(pattern._edge_keys)
    features = features_of(call, numbers.renumbered(pattern), False)
    own = pattern._incidence.renumbered(list(range(len(of_nodes))), of_edges)
    return PatternScan(call, own, of_nodes, features)


def classes_near(query: Query, graph: NumberedGraph) -> list[tuple[int, float]]:
    found, limit = [], query.call.options.limit
    for class_id, exemplar in _near_candidates(query, graph, limit):
        pair = GraphPair(query.call.alongside(), graph, exemplar)
        pair.put_in_common_terms()
        search = DistanceSearch(Problem(pair))
        search.run()
        if (cost := search.cost_within(limit)) is not None:
            found.append((class_id, cost))
    return sorted(found, key=lambda item: item[::-1])


def _near_candidates(
    query: Query, graph: NumberedGraph, limit: float
) -> Iterator[tuple[int, NumberedGraph]]:
    def new_scan(numbers: LabelNumbers) -> NearScan:
        colours = screen.whole_colours(graph, numbers)
        record = record_of(query.call, numbers.renumbered(graph), colours)
        return NearScan(query.call, record, nodes_count)

    own = graph._labelling or Labelling()
    nodes_count = own.molecule or not own.by_default  # an RDF term comes and goes for nothing
    for scan, block, ids in query.scanned(new_scan):
        if not query.call.is_due("near_screen"):
            stretch = range(ids.start, min(ids.stop, block.end()))
            yield from ((class_id, query.exemplar(class_id)) for class_id in stretch)
            continue
        for class_id, theirs in scan.candidates(block.first, block.records, limit):
            far = nodes_count and theirs and _is_far(query.call, scan.graph, theirs, limit)
            if class_id in ids and not far:
                yield class_id, query.exemplar(class_id)


def _is_far(call: Call, ours: Incidence, theirs: Incidence, limit: float) -> bool:
    """By a short search on the screen's copy, whose distance without stereochemistry is no more."""
    aligner = Aligner(call.alongside(), ours, theirs, {}, False)
    if max(len(ours), len(theirs)) > _SMALL:
        return aligner.lower_bound() > limit
    aligner.adopt([-1] * len(ours))
    return aligner.search(limit, _SHORT_SEARCH) and aligner.cost() > limit
