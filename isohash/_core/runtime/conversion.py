"""Arrays of indices to and from Python's lists and bytes."""

import cython
from cython import NULL, cast, pointer
from cython.cimports.cpython.bytes import PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cython.cimports.isohash._core.runtime.run import Run, indices
from cython.cimports.isohash._core.runtime.types import Index, Indices, Work


def as_list(items: Indices, count: Work) -> list:
    return [items[i] for i in range(count)]


def as_bytes(items: Indices, count: Work) -> bytes:
    """Four bytes an item, little-endian on every platform."""
    result: bytes = PyBytes_FromStringAndSize(NULL, 4 * count)
    out = cast(cython.p_uchar, PyBytes_AS_STRING(result))
    for i in range(count):
        item = items[i]
        for j in range(4):
            out[4 * i + j] = (item >> 8 * j) & 255
    return result


def copy_list(items: list, out: Indices, bound: Index) -> Indices:
    for i in range(len(items)):
        out[i] = items[i]
        if not 0 <= out[i] < bound:
            raise ValueError(f"{out[i]} is not in the range from 0 to {bound - 1}")
    return out


def from_list(run: pointer[Run], items: list, bound: Index) -> Indices:
    return copy_list(items, indices(run, len(items)), bound)


def from_bytes(run: pointer[Run], data: bytes, bound: Index) -> Indices:
    count = len(data) // 4
    result, source = indices(run, count), cast(cython.p_uchar, PyBytes_AS_STRING(data))
    for i in range(count):
        value: Work = 0
        for j in range(4):
            value |= cast(Work, source[4 * i + j]) << 8 * j
        if value >= bound:
            raise ValueError(f"{value} is not in the range from 0 to {bound - 1}")
        result[i] = cast(Index, value)
    return result
