"""The keyword `costs`: checked, and put in terms of label numbers."""

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product, zip_longest
from math import gcd, inf
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from isohash._core.runtime.assignment import cheapest_assignments
from isohash._core.runtime.call import Call

Costs: TypeAlias = Mapping[str, float | Callable[..., float]] | None
KindPairs: TypeAlias = list[tuple[int | None, int | None]]

KEYS = tuple(f"{a}_{part}" for part in ("node", "edge") for a in ("delete", "insert", "relabel"))
LABEL_STEP = 4  # a kind of edge is this times its label's number, plus its direction
_LARGEST = 1e100
_HUGE_RATIO = 1e4
_MOST_TABLED = 20_000  # pairs of labels that a function is asked about in advance


def checked_costs(costs: Any) -> dict[str, Any]:
    if costs is None:
        return {}
    if not isinstance(costs, Mapping):
        raise TypeError(f"costs must be a dict with keys such as 'insert_edge', not {costs!r}")
    for key in costs:
        if key not in KEYS:
            raise ValueError(f"costs has the key {key!r}; its keys are {', '.join(KEYS)}")
    return {k: x if callable(x) else checked_cost(x, f"costs[{k!r}]") for k, x in costs.items()}


def checked_cost(cost: Any, source: str) -> float:
    cost = cost.item() if set(getattr(cost, "shape", [0])) <= {1} else cost
    if not isinstance(cost, Real):
        raise TypeError(f"{source} must be a number, not {cost!r}")
    if cost < 0 or not cost <= inf:
        raise ValueError(f"{source} is {cost}; a cost must be zero or more, or infinity to forbid")
    if cost < inf and not cost <= _LARGEST:
        raise ValueError(f"{source} is too large; use infinity to forbid")
    return int(cost) if isinstance(cost, int) else float(cost)


class Labels(NamedTuple):
    """Those of the nodes or of the edges."""

    values: Sequence[Any]  # by number
    ours: set[int]  # the numbers that each graph uses
    theirs: set[int]
    accepts: Callable[[int, int], bool] | None  # a predicate, by which two labels may be as one


class PartPrices:
    """Of the nodes or of the edges. Keeping a label costs nothing, nor does an accepted pair."""

    def __init__(self, costs: dict[str, Any], part: str, labels: Labels, call: Call) -> None:
        self.costs, self.part, self.values, self.call = costs, part, labels.values, call
        self.accepts, self.is_graded = labels.accepts, callable(costs.get(f"relabel_{part}"))
        self.keys = [key for key in KEYS if key.endswith(part)]
        self.known: dict[tuple[int | None, int | None], float] = {}
        self.deletions = self._all(call, "delete", [(a, None) for a in labels.ours])
        self.insertions = self._all(call, "insert", [(None, b) for b in labels.theirs])
        removable = inf not in self.deletions | self.insertions
        few = len(labels.ours) * len(labels.theirs) <= _MOST_TABLED or not removable
        pairs = ((a, b) for a, b in product(labels.ours, labels.theirs) if a != b)
        single = len(labels.values) < 2
        self.relabellings = set() if single else self._all(call, "relabel", pairs if few else None)
        if self.accepts and self.relabellings is not None:
            self.relabellings.add(0)

    def is_free(self, old: int | None, new: int | None) -> bool:
        """Whether it takes no edit."""
        if self.accepts is None or old is None or new is None:
            return old == new
        return self.accepts(old, new)

    def _all(self, call: Call, action: str, pairs: Any) -> set[float] | Any:
        """Every price that occurs, or None if there are too many to ask for."""
        cost = self.costs.get(f"{action}_{self.part}", 1)
        if not callable(cost):
            return {cost}
        return None if pairs is None else {self.price(*pair) for pair in call.paced(pairs)}

    def price(self, old: int | None, new: int | None) -> float:
        key = self.keys[0 if new is None else 1 if old is None else 2]
        cost: float = self.costs.get(key, 1)
        if old == new or (self.accepts and self.is_free(old, new)):
            return 0
        if not callable(cost):
            return cost
        if (old, new) not in self.known:
            self.call.check()
            labels = [self.values[number] for number in (old, new) if number is not None]
            price = cost(*labels)
            if type(price) not in (float, int) or not 0 <= price <= _LARGEST:
                price = checked_cost(price, f"costs[{key!r}]({repr(labels)[1:-1]})")
            self.known[old, new] = price
        return self.known[old, new]

    def least(self, forbidden: float) -> tuple[float, float, float]:
        deletion, insertion = (
            min([forbidden, *x]) for x in (self.deletions or {0}, self.insertions or {0})
        )
        relabelling = 0 if self.relabellings is None else min(self.relabellings, default=inf)
        return deletion, insertion, min(relabelling, deletion + insertion, forbidden)

    def cheapest_edit(self, forbidden: float) -> float:
        deletion, insertion, relabelling = self.least(forbidden)
        if self.accepts and not self.is_graded:
            relabelling = self.costs.get(f"relabel_{self.part}", 1)
        return min(deletion, insertion, relabelling)

    def all(self) -> set[float]:
        return self.deletions | self.insertions | (self.relabellings or set())


class Prices:
    """What the core asks for, where not every edit costs 1. See `prices.pxd`."""

    def __init__(self, nodes: PartPrices, edges: PartPrices, others: set[float], size: int) -> None:
        self.nodes, self.edges, self.size, self.of_nodes = nodes, edges, size, nodes.price
        self.by_label = any(callable(cost) for key, cost in edges.costs.items() if "edge" in key)
        self.by_label |= edges.accepts is not None
        self._settle({x for x in nodes.all() | edges.all() | others if 0 < x < inf} or {1})

    def drop_huge(self, ceiling: float) -> bool:
        """If some price is far above this, forbid all that are above it, and return True."""
        ceiling = max(ceiling, min(self.finite))
        if self.step or max(self.finite) <= _HUGE_RATIO * ceiling:
            return False
        self._settle({price for price in self.finite if price <= ceiling})
        return True

    def _settle(self, finite: set[float]) -> None:
        nodes, edges, size, self.finite = self.nodes, self.edges, self.size, finite
        self.forbidden = 4.0 * (size + 1) * max(finite)
        complete = nodes.relabellings is not None and edges.relabellings is not None
        self.step = _common_divisor(finite) if complete else 0
        self.tolerance = self.step / 1024 or min(finite) * 1e-9 + max(finite) * size * 1e-14
        self.least_of_nodes, self.least_of_edges = (x.least(self.forbidden) for x in (nodes, edges))
        dearest = inf if nodes.relabellings is None else max(nodes.relabellings, default=0)
        self.must_pair = dearest <= sum(self.least_of_nodes[:2]) and dearest < inf
        self.unit = _usual_price(edges) or _usual_price(nodes) or min(finite)
        self.pair_edges = cache(self._pair_edges)

    def of_edge(self, old: int | None, new: int | None) -> float:
        """For kinds of edge."""
        return self.edges.price(*(None if x is None else x // LABEL_STEP for x in (old, new)))

    def keeps_edge(self, old: int | None, new: int | None) -> bool:
        return self.edges.is_free(*(None if x is None else x // LABEL_STEP for x in (old, new)))

    def of_links(self, ours: tuple[int, ...], theirs: tuple[int, ...]) -> float:
        if len(ours) + len(theirs) == 1:
            return self.of_edge(ours[0], None) if ours else self.of_edge(None, theirs[0])
        if len(ours) == len(theirs) == 1 and (ours[0] - theirs[0]) % LABEL_STEP == 0:
            old, new, price = ours[0] // LABEL_STEP, theirs[0] // LABEL_STEP, self.edges.price
            return min(price(old, new), price(old, None) + price(None, new))
        return self._total(self.pair_edges(ours, theirs))

    def _pair_edges(self, ours: tuple[int, ...], theirs: tuple[int, ...]) -> KindPairs:
        """The cheapest edits between two bundles."""
        return [pair for sides in _by_direction(ours, theirs) for pair in self._pair_alike(*sides)]

    def _pair_alike(self, ours: Counter[int], theirs: Counter[int]) -> KindPairs:
        """For edges of one direction."""
        lost, gained = ours - theirs, theirs - ours
        rows, columns = [*lost.elements()], [*gained.elements()]
        if not (self.by_label and ours and theirs) or ours.total() == theirs.total() == 1:
            pairs: KindPairs = list(zip_longest(rows, columns))
        else:
            # A label that both have may be a cheap step between two others, once for each of those.
            most = len(rows) + len(columns)
            steps = [x for x, count in (ours & theirs).items() for _ in range(min(count, most))]
            pairs = self._cheapest_pairs(rows + steps, columns + steps)
        return [edit for old, new in pairs if old != new for edit in self._cheaper_way(old, new)]

    def _cheapest_pairs(self, ours: list[int], theirs: list[int]) -> KindPairs:
        if not (padded := list(zip_longest(ours, theirs))):
            return []
        (rows, columns), call = zip(*padded, strict=True), self.edges.call
        row_of = {}
        for old in call.paced(set(rows)):
            prices = {new: self._total(self._cheaper_way(old, new)) for new in set(columns)}
            row_of[old] = array("d", map(prices.__getitem__, columns)).tobytes()
        chosen = cheapest_assignments(
            call.alongside(), b"".join(map(row_of.__getitem__, rows)), len(rows)
        )
        return [
            (old, columns[j]) for old, j in zip(rows, memoryview(chosen).cast("i"), strict=True)
        ]

    def _cheaper_way(self, old: int | None, new: int | None) -> KindPairs:
        """One edit, or a deletion and an insertion."""
        if old is None or new is None:
            return [(old, new)]
        if self.keeps_edge(old, new):
            return [(old, new)]
        return min([(old, new)], [(old, None), (None, new)], key=self._total)

    def _total(self, edits: KindPairs) -> float:
        return sum(min(self.of_edge(*edit), self.forbidden) for edit in edits)


def _usual_price(part: PartPrices) -> float:
    """The mean of a deletion and an insertion, or 0 if either is mostly forbidden."""
    deletions, insertions = sorted(part.deletions or {0}), sorted(part.insertions or {0})
    price: float = (deletions[len(deletions) // 2] + insertions[len(insertions) // 2]) / 2
    return price if price < inf else 0


def _by_direction(
    ours: tuple[int, ...], theirs: tuple[int, ...]
) -> Iterator[tuple[Counter[int], Counter[int]]]:
    """No one edit changes a direction."""
    for direction in sorted({kind % LABEL_STEP for kind in ours + theirs}):
        first, second = (
            Counter(k for k in x if k % LABEL_STEP == direction) for x in (ours, theirs)
        )
        yield first, second


def pair_edges(ours: tuple[int, ...], theirs: tuple[int, ...]) -> KindPairs:
    """The fewest edits between two bundles."""
    return [
        pair
        for first, second in _by_direction(ours, theirs)
        for pair in zip_longest((first - second).elements(), (second - first).elements())
    ]


def _common_divisor(prices: set[float]) -> float:
    """0 unless they are all multiples of some modest fraction."""
    scaled = [round(price * 720_000) for price in prices]
    if any(
        abs(whole - price * 720_000) > 1e-7 * min(1, price)
        for whole, price in zip(scaled, prices, strict=True)
    ):
        return 0
    step = gcd(*scaled) / 720_000
    return step if step * 1e7 > max(prices) else 0
