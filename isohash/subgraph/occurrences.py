"""Keeps one allowed mapping for each occurrence, where predicates break the pattern's symmetry."""

from dataclasses import replace

from isohash.predicates.assignment import complete
from isohash.predicates.search import solve
from isohash.predicates.value_graph import Rules, ValueGraph

Link = tuple[int, int]
_MOST_REMEMBERED = 4_000_000  # numbers


class OccurrenceFilter:
    """For mappings that already differ in where they put the pattern's attribute values.

    It remembers the occurrences while they are few. After that, the whole-graph search maps the
    pattern onto each further one in one fixed way, and only the mapping that agrees is kept.
    """

    def __init__(self, rules: Rules, pattern: ValueGraph, host: ValueGraph) -> None:
        self.rules, self.pattern, self.host = rules, pattern, host
        self.link_values = dict(zip(host.links, host.link_values, strict=True))
        self.seen: set[frozenset[int]] = set()
        self.room = _MOST_REMEMBERED // (4 + len(pattern.colours) + len(pattern.links))
        self.size, self.colours = len(host.colours), max(pattern.link_colours, default=0) + 1
        self.edges = list(zip(pattern.links, pattern.link_colours, strict=True))
        linked = {v for link in pattern.links for v in link}
        self.isolated = [v for v in range(len(pattern.colours)) if v not in linked]

    def keeps(self, image: list[int]) -> bool:
        if (key := self._key(image)) in self.seen:
            return False
        if len(self.seen) >= self.room:
            return self._is_chosen(image)
        self.seen.add(key)
        return True

    def _key(self, image: list[int]) -> frozenset[int]:
        """The host's edges and lone vertices. Those fix the labels, and the pins never move."""
        n, colours, directed = self.size, self.colours, self.pattern.directed
        numbers = [~image[v] for v in self.isolated] if self.isolated else []
        for (u, v), colour in self.edges:
            a, b = image[u], image[v]
            numbers.append((a * n + b if directed or a < b else b * n + a) * colours + colour)
        return frozenset(numbers)

    def _is_chosen(self, image: list[int]) -> bool:
        vertices = sorted(image)
        place = {v: i for i, v in enumerate(vertices)}
        ours = [place[v] for v in image]
        # A call's random state steers the search, so each must start from the same.
        rules = replace(self.rules, call=self.rules.call.fresh())
        chosen = complete(solve(rules, self.pattern, self._occurrence(ours, vertices)))
        return chosen is not None and self._spread(chosen) == self._spread(ours)

    def _links(self, image: list[int]) -> list[Link]:
        moved = ((image[u], image[v]) for u, v in self.pattern.links)
        return [(u, v) if self.pattern.directed or u <= v else (v, u) for u, v in moved]

    def _occurrence(self, image: list[int], vertices: list[int]) -> ValueGraph:
        pattern = self.pattern
        colours = [colour for _, colour in sorted(zip(image, pattern.colours, strict=True))]
        links = dict(sorted(zip(self._links(image), pattern.link_colours, strict=True)))
        values = [self.host.values[v] for v in vertices]
        link_values = [self.link_values[vertices[u], vertices[v]] for u, v in links]
        return ValueGraph(
            colours, values, [*links], [*links.values()], link_values, pattern.directed
        )

    def _spread(self, image: list[int]) -> tuple[dict[int, int], dict[Link, int]]:
        nodes = dict(zip(image, self.pattern.values, strict=True))
        return nodes, dict(zip(self._links(image), self.pattern.link_values, strict=True))
