"""Exact counts past 64 bits, without the GIL."""

import cython
from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.conversion import as_bytes
from cython.cimports.isohash._core.runtime.memory import reserve
from cython.cimports.isohash._core.runtime.naturals import Natural
from cython.cimports.isohash._core.runtime.run import Run, spend, vector, zeroed
from cython.cimports.isohash._core.runtime.sorting import payload_of
from cython.cimports.isohash._core.runtime.types import Hash, Index, Indices, Status, Work


def new_naturals(run: pointer[Run], count: Index) -> pointer[Natural]:
    """That many zeros."""
    numbers = cast(pointer[Natural], zeroed(run, count * sizeof(Natural)))
    for i in range(count):
        numbers[i].limbs = vector(run)
    return numbers


@cfunc
@nogil
@cython.exceptval(check=False)
def _limb(a: pointer[Natural], i: Work) -> Hash:
    if a.limbs.length == 0:
        return (a.small >> (32 * i)) & cast(Hash, 0xFFFFFFFF) if i < 2 else 0
    return cast(cython.uint, a.limbs.items[i]) if i < a.limbs.length else 0


@cfunc
@nogil
def _keep(a: pointer[Natural], start: Work, length: Work) -> Status:
    """Make the result that was written after the number's own limbs the number."""
    items = a.limbs.items
    while length > 1 and items[start + length - 1] == 0:
        length -= 1
    for i in range(length):
        items[i] = items[start + i]
    a.limbs.length = length


def add_large(a: pointer[Natural], b: pointer[Natural]) -> Status:
    start = a.limbs.length
    length: Work = max(start, b.limbs.length, 2) + 1
    reserve(a.limbs, length)
    carry: Hash = 0
    for i in range(length):
        carry += _limb(a, i) + _limb(b, i)
        a.limbs.items[start + i] = payload_of(carry)
        carry >>= 32
    _keep(a, start, length)


def multiply_large(run: pointer[Run], a: pointer[Natural], b: pointer[Natural]) -> Status:
    start = a.limbs.length
    ours: Work = max(start, 2)
    theirs: Work = max(b.limbs.length, 2)
    reserve(a.limbs, ours + theirs)
    out: Indices = a.limbs.items + start
    for i in range(ours + theirs):
        out[i] = 0
    for j in range(theirs):
        carry: Hash = 0
        for i in range(ours):
            carry += _limb(a, i) * _limb(b, j) + cast(cython.uint, out[i + j])
            out[i + j] = payload_of(carry)
            carry >>= 32
        out[ours + j] = payload_of(carry)
        spend(run, ours)
    _keep(a, start, ours + theirs)


def as_int(a: pointer[Natural]) -> object:
    if a.limbs.length == 0:
        return a.small
    return int.from_bytes(as_bytes(a.limbs.items, a.limbs.length), "little")
