"""Writes down the factors of an automorphism group, in terms of the caller's vertices."""

from cython import NULL, cast, pointer, sizeof
from cython.cimports.isohash._core.group.factors import SWAPS, Blocks
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import Run, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status


def blocks_of(
    run: pointer[Run], outer: pointer[Blocks], vertices: Indices, count: Index
) -> pointer[Blocks]:
    """The blocks of `vertices`, by their places in that list."""
    if outer.factors == NULL:
        return outer
    inner = cast(pointer[Blocks], zeroed(run, sizeof(Blocks)))
    inner[0] = Blocks(factors=outer.factors, first=indices(run, count), length=indices(run, count))
    for i in range(count):
        inner.first[i], inner.length[i] = outer.first[vertices[i]], outer.length[vertices[i]]
    spend(run, count)
    return inner


def note_swaps(blocks: pointer[Blocks], v: Index, length: Index, count: Index) -> Status:
    """From the block of `v` on, `count` stretches of `length` vertices are interchangeable."""
    if blocks.factors != NULL and count > 1:
        push(blocks.factors, SWAPS)
        push(blocks.factors, blocks.first[v])
        push(blocks.factors, length)
        push(blocks.factors, count)
