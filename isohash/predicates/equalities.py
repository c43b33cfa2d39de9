"""Recognises predicates that only compare attributes, so that those can serve as labels."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache
from types import CellType, CodeType, FunctionType
from typing import Any

from isohash._core.graph.compared import REQUIRED, Compared, NotPlainEquality

_PLAIN_TYPES = frozenset([str, int, bool, float, bytes, type(None)])
# Code made of these cannot loop, reach a global, or test a value other than through its methods.
_HARMLESS = (
    *("RESUME", "NOP", "NOT_TAKEN", "COPY", "SWAP", "POP_TOP", "RETURN_VALUE", "RETURN_CONST"),
    *("LOAD_FAST", "STORE_FAST", "LOAD_CONST", "LOAD_SMALL_INT", "LOAD_DEREF", "BUILD_TUPLE"),
    *("LOAD_ATTR", "LOAD_METHOD", "PRECALL", "CALL", "BINARY_SUBSCR", "BINARY_OP", "COMPARE_OP"),
    *("TO_BOOL", "UNARY_NOT", "JUMP_FORWARD", "JUMP_IF_FALSE_OR_POP", "JUMP_IF_TRUE_OR_POP"),
    *("POP_JUMP_IF_FALSE", "POP_JUMP_IF_TRUE", "LOAD_COMMON_CONSTANT"),
    *("POP_JUMP_FORWARD_IF_FALSE", "POP_JUMP_FORWARD_IF_TRUE"),
)
_MOST_REMEMBERED = 256
_by_address: dict[int, tuple[CodeType, Compared | None]] = {}


def compared_by(predicate: object) -> Compared | None:
    """The attributes whose equality is the whole of the predicate's answer, if that is provable."""
    if type(predicate) is not FunctionType:
        return None
    if predicate.__closure__ is None:
        code = predicate.__code__
        known = _by_address.get(id(code))  # hashing code takes as long as matching a tiny graph
        if known is None:
            if len(_by_address) >= _MOST_REMEMBERED:
                _by_address.clear()
            known = _by_address[id(code)] = code, _analyse(code)
        return known[1]
    cells = _cells(predicate)
    if cells and _PLAIN_TYPES.issuperset(map(type, cells)):
        return _analyse(predicate.__code__, *cells)
    return _categorical(predicate, "categorical_node_match")  # the edge factory shares its code


def bundle_function(predicate: object) -> Callable[[Any], Any] | None:
    """The set that a categorical multiedge factory compares."""
    compared = _categorical(predicate, "categorical_multiedge_match")
    if compared is None:
        return None
    entries = list(zip(*compared, strict=True))
    return lambda bundle: frozenset(
        tuple([_plain(data.get(*entry)) for entry in entries]) for data in bundle.values()
    )


def _plain(value: Any) -> Any:
    if type(value) not in _PLAIN_TYPES or value != value:
        raise NotPlainEquality
    return value


def _cells(predicate: FunctionType) -> list[Any]:
    try:
        return [cell.cell_contents for cell in predicate.__closure__ or ()]
    except ValueError:  # a variable that has no value yet
        return []


@cache
def _codes(factory_name: str) -> set[CodeType]:
    from networkx.algorithms import isomorphism

    factory = getattr(isomorphism, factory_name)
    return {factory("a", None).__code__, factory(["a"], [None]).__code__}


def _categorical(predicate: object, factory_name: str) -> Compared | None:
    if type(predicate) is not FunctionType or predicate.__code__ not in _codes(factory_name):
        return None
    closure = dict(zip(predicate.__code__.co_freevars, _cells(predicate), strict=True))
    if closure.keys() == {"attr", "default"}:
        return Compared((closure["attr"],), (closure["default"],))
    if closure.keys() == {"attrs"} and closure["attrs"]:
        return Compared(*zip(*closure["attrs"], strict=True))
    return None


@lru_cache(maxsize=_MOST_REMEMBERED, typed=True)
def _analyse(code: CodeType, *cells: object) -> Compared | None:
    """Run the code on symbols: once with all its comparisons true, and once with each false."""
    from dis import get_instructions

    harmless = all(step.opname.startswith(_HARMLESS) for step in get_instructions(code))
    if not harmless or code.co_argcount != 2 or not set(code.co_names) <= {"get"}:
        return None
    function = FunctionType(code, {}, closure=tuple(map(CellType, cells)))
    try:
        whole = _Trial(function, -1)
        trials = [_Trial(function, i) for i in range(len(whole.compared))]
    except Exception:
        return None
    conjunction = all(not t.answer and len(t.compared) == i + 1 for i, t in enumerate(trials))
    read = {entry for trial in [whole, *trials] for entry in trial.read}
    if not (whole.answer and trials and conjunction and read == set(whole.compared)):
        return None
    return Compared(*zip(*whole.compared, strict=True))


class _Trial:
    """One run, in which only the comparison numbered `failing` is false."""

    def __init__(self, function: FunctionType, failing: int) -> None:
        self.failing = failing
        self.read: list[tuple[Any, Any]] = []
        self.compared: list[tuple[Any, Any]] = []
        self.answer = bool(function(_Attributes(self, 0), _Attributes(self, 1)))


class _Symbol:
    def __init__(self, trial: _Trial, side: int, entry: tuple[Any, Any] = (None, None)) -> None:
        self.trial, self.side, self.entry = trial, side, entry

    def __bool__(self) -> bool:
        raise NotPlainEquality

    def __eq__(self, other: object) -> bool:
        raise NotPlainEquality


class _Attributes(_Symbol):
    def __getitem__(self, name: object) -> _Value:
        return self.get(name, REQUIRED)

    def get(self, name: object, default: object = None, /) -> _Value:
        self.trial.read.append((_plain(name), default if default is REQUIRED else _plain(default)))
        return _Value(self.trial, self.side, self.trial.read[-1])


class _Value(_Symbol):
    def __eq__(self, other: object) -> bool:
        if type(other) is not _Value or other.side == self.side or other.entry != self.entry:
            raise NotPlainEquality
        self.trial.compared.append(self.entry)
        return len(self.trial.compared) - 1 != self.trial.failing
