"""Writes down the factors of an automorphism group, in terms of the caller's vertices."""

from cython import NULL, pointer
from cython.cimports.isohash._core.group.factors import SWAPS, Blocks
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.types import Index, Status


def note_swaps(blocks: pointer[Blocks], v: Index, length: Index, count: Index) -> Status:
    """From the block of `v` on, `count` stretches of `length` vertices are interchangeable."""
    if blocks.factors != NULL and count > 1:
        push(blocks.factors, SWAPS)
        push(blocks.factors, blocks.first[v])
        push(blocks.factors, length)
        push(blocks.factors, count)
