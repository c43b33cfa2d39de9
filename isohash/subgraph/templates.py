"""The mappings of a pattern with wildcards, with closed or shared nodes, or of induced rows."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import factorial, prod
from typing import Any

from isohash._core.collection.forms.jobs import Job, canonical_form
from isohash._core.graph.incidence import Incidence, from_lists
from isohash._core.graph.numbering import Numbering
from isohash._core.subgraph.entry import has_wildcards, is_wildcard
from isohash._core.subgraph.template_entry import TemplateQuery
from isohash.graph.numbered import NumberedGraph
from isohash.graph.rows import empty_row_kinds, has_rows
from isohash.identity.factored_group import FactoredGroup
from isohash.question.pair import GraphPair, vertices_of
from isohash.subgraph.counts import heeded
from isohash.subgraph.matcher import SubgraphMatcher, counted
from isohash.subgraph.root_shares import Advance, watched
from isohash.subgraph.symmetry import Constraints, break_symmetry, twin_classes


def matcher_for(pair: GraphPair) -> SubgraphMatcher:
    options = pair.call.options
    if is_template(pair.first, options) or (options.induced and has_rows(pair.second)):
        return TemplateMatcher(pair)
    return SubgraphMatcher(pair)


def is_template(pattern: NumberedGraph, options: Any) -> bool:
    return bool(options.closed or options.shared) or has_wildcards(pattern)


def roles_in(pattern: NumberedGraph, options: Any) -> list[list[int]]:
    """The closed vertices and the shared ones. Rows with shared members may become one row."""
    closed, shared = (
        set(vertices_of(pattern, getattr(options, role), role, "first"))
        for role in ("closed", "shared")
    )
    if shared and has_rows(pattern):
        shared |= {row for row, member, _, _ in pattern._incidence.edges() if member in shared}
    return [sorted(closed), sorted(shared)]


def plain_part(pattern: NumberedGraph, options: Any) -> NumberedGraph:
    """Without its wildcards and shared nodes. Each host of the pattern holds it, if not induced."""
    nodes, edges, shared = Numbering(), Numbering(), set(roles_in(pattern, options)[1])
    keys = [pattern._node_keys[colour] for colour in pattern._incidence.colours()]
    plain = (u for u, key in enumerate(keys) if u not in shared and not is_wildcard(key))
    number = {u: i for i, u in enumerate(plain)}
    kept = [
        ((number[u], number[v]), directed, key)
        for u, v, directed, label in pattern._incidence.edges()
        if u in number and v in number and not is_wildcard(key := pattern._edge_keys[label])
    ]
    colours = nodes.number_keys(keys[u] for u in number)
    labels = edges.number_keys(key for *_, key in kept)
    arrows = [i for i, (_, directed, _) in enumerate(kept) if directed]
    incidence = from_lists(colours, [link for link, *_ in kept], labels, False, arrows)
    return NumberedGraph._of(incidence, None, nodes.keys, edges.keys or None)


class TemplateMatcher(SubgraphMatcher):
    takes_plain_labels = False

    def __init__(self, pair: GraphPair) -> None:
        super().__init__(pair)
        self.roles = self.closed, self.shared = roles_in(self.pattern, self.options)
        # No search comes across a row without members, but it lies among any nodes.
        self.is_refuted = self.options.induced and not (
            empty_row_kinds(self.host) <= empty_row_kinds(self.pattern)
        )
        self.is_trivial = not len(self.pattern._incidence) and not self.is_refuted

    def count(self, advance: Advance = None) -> int:
        limit = self.options.limit
        if self.predicates is not None or not (self.options.distinct and self.shared) or limit == 0:
            return super().count(advance)
        constraints, is_enough = self._constraints_for(True)
        if not is_enough:
            return counted(self._images(True), limit)
        count = self._counted(constraints, heeded(limit), advance)
        return count if limit is None else min(count, limit)

    def mappings(self) -> Iterator[dict[Any, Any]]:
        self.call.restart()
        if self.predicates is None and not self.is_trivial:
            constraints, is_enough = self._constraints_for(self.options.distinct)
            if is_enough:
                if query := self._started(constraints):
                    yield from query.listed_dicts(self.pattern._nodes, self.host._nodes)
                return
        for image in self.checked_images():
            yield self._mapping(image)
            self.call.restart()

    def checked_images(self) -> Iterator[list[int]]:
        if (evaluator := self.predicates) is not None:
            evaluator.stop_learning()
        yield from self._images(self.options.distinct)
        if evaluator is not None and evaluator.failure() is not None:
            evaluator.check_count(self._count(), self._count, self._images)

    def new_query(self) -> TemplateQuery:
        query = TemplateQuery(
            self.call, self.pattern, self.host, self.pins, self.roles, has_rows(self.host)
        )
        if (evaluator := self.predicates) is not None:
            query.add_predicates(evaluator.ours, evaluator.theirs, evaluator.rules)
        return query

    def strict_constraints(self) -> Constraints:
        if not len(self.pattern._incidence):
            return Constraints({}, {}, 1)
        return break_symmetry(self.call, self._whole_pattern(), True, shared=self.shared)

    def _find(self) -> list[int] | None:
        if self.is_trivial:
            return []
        return query.any_image() if (query := self._started(self.strict_constraints())) else None

    def _count(self, limit: int | None = None, advance: Advance = None) -> int:
        constraints = self.strict_constraints()
        needed = -(-heeded(limit) // constraints.multiple)
        return self._counted(constraints, needed, advance) * constraints.multiple

    def _started(self, constraints: Constraints) -> TemplateQuery | None:
        """Unless `is_trivial`. None if it cannot be in the host."""
        if self.is_refuted or not (query := self.new_query()).possible:
            return None
        query.start(constraints.floors, constraints.next_twins)
        return query

    def _counted(self, constraints: Constraints, limit: int, advance: Advance) -> int:
        if self.is_trivial:
            return 1
        with watched(self.call, advance):
            return query.count(limit) if (query := self._started(constraints)) else 0

    def _listed(self, constraints: Constraints) -> Iterator[list[int]]:
        if self.is_trivial:
            yield []
        elif query := self._started(constraints):
            yield from iter(query.next_image, None)

    def _images(self, distinct: bool = False) -> Iterator[list[int]]:
        constraints, is_enough = self._constraints_for(distinct)
        images = self._listed(constraints)
        return images if is_enough else self._first_of_each(images)

    def _constraints_for(self, distinct: bool) -> tuple[Constraints, bool]:
        """Also whether they leave no more mappings than are wanted. Shared twins go in order."""
        if not (distinct and len(self.pattern._incidence)):
            return Constraints({}, {}, 1), True
        floors, twins, multiple = self.strict_constraints()
        if not self.shared and self.predicates is None:
            return Constraints(floors, twins, multiple), True
        classes = twin_classes(FactoredGroup(self.call, self._whole_pattern()))
        ports = [members for members in classes if members[0] in self.shared]
        floors |= {upper: lower for members in ports for lower, upper in pairwise(members)}
        multiple *= prod(factorial(len(members)) for members in ports)
        return Constraints(floors, twins, multiple), multiple == self._order(
            self._labelled_pattern()
        )

    def _first_of_each(self, images: Iterator[list[int]]) -> Iterator[list[int]]:
        """Two mappings are of one occurrence if the patterns coloured by them are isomorphic."""
        pattern, seen = self._labelled_pattern(), set()
        colours = pattern.colours()
        for image in images:
            pairs = list(zip(image, colours, strict=True))
            rank = {pair: i for i, pair in enumerate(sorted(set(pairs)))}
            job = Job(pattern.recoloured([rank[pair] for pair in pairs]), b"")
            if (key := (*rank, canonical_form(self.call, job).digest)) not in seen:
                seen.add(key)
                yield image

    def _labelled_pattern(self) -> Incidence:
        return self._with_roles

    @cached_property
    def _with_roles(self) -> Incidence:
        pattern, closed, shared = super()._labelled_pattern(), set(self.closed), set(self.shared)
        keys = ((colour, u in closed, u in shared) for u, colour in enumerate(pattern.colours()))
        return pattern.recoloured(Numbering().number_keys(keys))
