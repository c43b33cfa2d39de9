"""Works out a plan's tables in a host, exactly at any size."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import gcd
from typing import Any

import numpy as np

from isohash._core.homomorphisms.entry import Evaluator, Network, table_product
from isohash._core.runtime.call import Call
from isohash.subgraph.algebra.plans import Plan, Step, Table
from isohash.subgraph.root_shares import Advance, RootShares

_KEPT = 12  # tables, so that memory stays linear in the host
_EVALUATED = "by_vertex", "by_arc"


class Tables:
    """Modulo one number. They are exact unless a value has `wrapped`."""

    def __init__(self, plan: Plan, network: Network, shares: RootShares, modulus: int) -> None:
        self.plan, self.network, self.shares, self.modulus = plan, network, shares, modulus
        self.wrapped = False
        self._kept: dict[int, bytearray] = {}

    def values(self, number: int) -> Any:
        return np.frombuffer(self._get(number), np.int64)

    def total(self, number: int) -> int:
        values = self.values(number)
        return (int((values >> 32).sum()) << 32) + int((values & 0xFFFFFFFF).sum())

    def _get(self, number: int) -> bytearray:
        table = self._kept.pop(number) if number in self._kept else self._made(number)
        self._kept[number] = table
        if len(self._kept) > _KEPT:
            del self._kept[next(iter(self._kept))]
        return table

    def _made(self, number: int) -> bytearray:
        source, arguments = self.plan.items[number]
        if source in _EVALUATED:
            return self._evaluated(arguments[0], self.network.sizes()[_EVALUATED.index(source)])
        if source == "product":
            first, second = map(self._get, arguments)
            table, wrapped = table_product(first, second, self.modulus)
            self.wrapped |= wrapped
            return table
        if source == "transposed":
            return self.network.transposed(self._get(*arguments))
        tested: bytearray = getattr(self.network, source)(*arguments)
        return tested

    def _evaluated(self, formula: int, size: int) -> bytearray:
        steps, table = self._steps_of(formula), bytearray(8 * size)
        evaluators = self.shares.run(partial(Evaluator, self.network, steps, self.modulus, table))
        self.wrapped |= any(evaluator.has_wrapped() for evaluator in evaluators)
        return table

    def _steps_of(self, formula: int) -> list[Any]:
        """As an `Evaluator` takes them."""
        steps: list[Any] = []
        place: dict[int | None, int | None] = {None: None}
        for number in sorted(_needed(self.plan, [formula], Step)):
            step, place[number] = self.plan.items[number], len(steps)
            along, back = (t if t is None else self._get(t) for t in (step.table, step.table_back))
            step = step._replace(first=place[step.first], second=place[step.second])
            steps.append(step._replace(table=along, table_back=back))
        return steps


def _needed(plan: Plan, numbers: Iterable[int], *kinds: type) -> set[int]:
    """These items and what they read, as far as it is of those kinds."""
    needed, waiting = set(), list(numbers)
    while waiting:
        item = plan.items.get(number := waiting.pop())
        if number >= 0 and number not in needed and isinstance(item, kinds):
            needed.add(number)
            if isinstance(item, Step):
                read = item.first, item.second, item.table, item.table_back
                waiting += [other for other in read if other is not None]
            else:
                waiting += plan.items[number].arguments
    return needed


class ExactTables:
    """For connected shapes of up to `size` vertices."""

    def __init__(
        self, plan: Plan, network: Network, call: Call, advance: Advance, size: int
    ) -> None:
        n, _, largest_degree = network.sizes()
        self.plan, self.network, self.shares = plan, network, RootShares(call, n, advance)
        self.most = n * largest_degree ** (size - 1)

    def read(self, numbers: list[int], reading: Callable[[Tables, int], Any]) -> list[Any]:
        """If a value wraps, further moduli follow, and Chinese remainders join the results."""
        plan, moduli = self.plan, _coprime_moduli()
        needed = [plan.items[number] for number in _needed(plan, numbers, Step, Table)]
        self.shares.passes = sum(item[0] in _EVALUATED for item in needed)
        tables = Tables(plan, self.network, self.shares, known := next(moduli))
        counts, has_wrapped = [reading(tables, number) for number in numbers], tables.wrapped
        while has_wrapped:
            tables = Tables(plan, self.network, self.shares, modulus := next(moduli))
            for i, number in enumerate(numbers):
                count, residue = _unbounded(counts[i]) % known, _unbounded(reading(tables, number))
                counts[i] = count + (residue - count) * pow(known, -1, modulus) % modulus * known
            known *= modulus
            has_wrapped = known <= self.most
        return counts


def _unbounded(count: Any) -> Any:
    return count if isinstance(count, int) else count.astype(object)


def _coprime_moduli() -> Iterator[int]:
    product = 1
    for modulus in range((1 << 63) - 1, 1 << 62, -1):
        if gcd(modulus, product) == 1:
            product *= modulus
            yield modulus
