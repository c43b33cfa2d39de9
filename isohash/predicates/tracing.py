"""Learns which attributes a predicate reads, so that dicts equal in those are asked about once."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from isohash._core.graph.compared import NotPlainEquality
from isohash._core.graph.numbering import Numbering
from isohash._core.predicates.attribute_values import number_values
from isohash._core.predicates.verdicts import URGENT, Verdicts
from isohash._core.runtime.call import Call
from isohash.predicates.equalities import bundle_function

FEW_VALUES = 16  # with no more distinct dicts in a graph, learning costs more than it saves
_MOST_RESTARTS = 12
_ABSENT = object()
_EVERY = object()  # stands for all names
Numbered = tuple[list[int], list[Any]]  # each item's number, and a sample item for each number


class ReadsMore(BaseException):
    """The predicate read an attribute that the numbers ignore. Number the items again."""


class Attributes:
    """What one predicate is shown of the two graphs: attribute dicts, or bundles of them."""

    def __init__(
        self, call: Call, predicate: Any, items: list[list[Any]], bundled: list[bool]
    ) -> None:
        self.call, self.predicate, self.items, self.bundled = call, predicate, items, bundled
        self.whole = [self._number_whole(side) for side in (0, 1)]
        self.restarts = 0
        self.names: dict[Any, None] | None = {} if self._can_learn() else None

    def numbered(self) -> tuple[Verdicts, list[int], list[int]]:
        """Fresh verdicts, and each graph's numbers for them."""
        sides = self.sides()
        if (
            self.names is not None
            and 2 * _most_values(sides) > _most_values(self.whole) > FEW_VALUES > 0
        ):
            self.names, sides = None, self.whole
        samples = [[self.shown(side, item) for item in sides[side][1]] for side in (0, 1)]
        return Verdicts(self.call, self.asker(), *samples), sides[0][0], sides[1][0]

    def sides(self) -> list[Numbered]:
        """By what the predicate is known to read."""
        return self.whole if self.names is None else [self._number_read(side) for side in (0, 1)]

    def asker(self) -> Any:
        """It takes two shown samples, and raises `ReadsMore` once `sides` is out of date."""
        return self.predicate if self.names is None else self._ask

    def shown(self, side: int, item: Any) -> Any:
        return _atlas(item) if self.bundled[side] else item

    def _can_learn(self) -> bool:
        if _most_values(self.whole) <= FEW_VALUES:
            return False
        # These tell a stand-in from a dict without touching it.
        names = getattr(getattr(self.predicate, "__code__", None), "co_names", ())
        return {"type", "id"}.isdisjoint(names) and all(
            type(data) is dict
            for bundled, (_, samples) in zip(self.bundled, self.whole, strict=True)
            for item in samples
            for data in (item.values() if bundled else [item])
        )

    def _number_whole(self, side: int) -> Numbered:
        items = self.items[side]
        key = bundle_function(self.predicate) if self.bundled[side] else None
        if key is not None:
            try:
                return _with_samples(Numbering().number_keys(map(key, items)), items)
            except NotPlainEquality:
                pass
        return number_values(self.call, items)

    def _number_read(self, side: int) -> Numbered:
        names, items = list(self.names or ()), self.items[side]

        def read(data: Any) -> list[Any]:
            return [data.get(name, _ABSENT) for name in names]

        def read_bundle(bundle: Any) -> list[Any]:
            return [(key, read(data)) for key, data in bundle.items()]

        parts = map(read_bundle if self.bundled[side] else read, items)
        return _with_samples(number_values(self.call, parts)[0], items)

    def _ask(self, ours: Any, theirs: Any) -> bool:
        """The answer is the real dicts'. A run on stand-ins shows what it depends on."""
        assert self.names is not None
        read: dict[Any, None] = {}
        stand_ins = self._stand_in(0, ours, read), self._stand_in(1, theirs, read)
        traced = _outcome(self.predicate, *stand_ins)
        if read.keys() <= self.names.keys():
            real = _outcome(self.predicate, ours, theirs)
            if isinstance(real, Exception) and type(real) is type(traced):
                raise real
            if real is traced:
                return bool(real)
            read[_EVERY] = None
        self.restarts += 1
        self.names = None if _EVERY in read or self.restarts > _MOST_RESTARTS else self.names | read
        raise ReadsMore

    def _stand_in(self, side: int, item: Any, read: dict[Any, None]) -> Any:
        if self.bundled[side]:
            return _atlas({key: _Tracer(data, read) for key, data in item.items()})
        return _Tracer(item, read)


def _most_values(sides: list[Numbered]) -> int:
    return max(len(samples) for _, samples in sides)


def _with_samples(numbers: list[int], items: list[Any]) -> Numbered:
    return numbers, list(dict(zip(numbers, items, strict=True)).values())


def _atlas(bundle: Any) -> Any:
    from networkx.classes.coreviews import AtlasView

    return AtlasView(bundle)


def _outcome(predicate: Callable[[Any, Any], Any], ours: Any, theirs: Any) -> bool | Exception:
    try:
        return bool(predicate(ours, theirs))
    except URGENT:
        raise
    except Exception as error:
        return error


class _Tracer(Mapping[Any, Any]):
    """Reads as its dict does. It is no subclass of dict, whose C code would read it unseen."""

    __slots__ = ("_data", "_read")

    def __init__(self, data: dict[Any, Any], read: dict[Any, None]) -> None:
        self._data, self._read = data, read

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return dict

    def __getitem__(self, name: Any) -> Any:
        self._read[name] = None
        return self._data[name]

    def _copy(self) -> dict[Any, Any]:
        self._read[_EVERY] = None
        return dict(self._data)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._copy())

    def __len__(self) -> int:
        return len(self._copy())

    def __repr__(self) -> str:
        return repr(self._copy())

    def __getattr__(self, name: str) -> Any:
        return getattr(self._copy(), name)

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return dict, (self._copy(),)
