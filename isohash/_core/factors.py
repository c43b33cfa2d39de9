"""Writes down the factors of an automorphism group, in terms of the caller's vertices."""

from cython import NULL, pointer
from cython.cimports.isohash._core.ascent import Ascent
from cython.cimports.isohash._core.factors import SEARCHED, SWAPS, Blocks
from cython.cimports.isohash._core.generators import generator_count, move_count, moves_of
from cython.cimports.isohash._core.memory import push
from cython.cimports.isohash._core.run import spend
from cython.cimports.isohash._core.types import Index, Status


def note_swaps(blocks: pointer[Blocks], v: Index, length: Index, count: Index) -> Status:
    """From the block of `v` on, `count` stretches of `length` vertices are interchangeable."""
    if blocks.factors != NULL and count > 1:
        push(blocks.factors, SWAPS)
        push(blocks.factors, blocks.first[v])
        push(blocks.factors, length)
        push(blocks.factors, count)


def note_searched(blocks: pointer[Blocks], ascent: pointer[Ascent]) -> Status:
    """Write the group that a finished ascent found."""
    out, route, strong = blocks.factors, ascent.hunt.route, ascent.strong
    if out == NULL or generator_count(strong) == 0:
        return 0
    push(out, SEARCHED)
    push(out, route.depth)
    for level in range(route.depth):
        push(out, blocks.first[route.path[level]])
        push(out, ascent.orbit_size[level])
    push(out, generator_count(strong))
    for generator in range(generator_count(strong)):
        moves = moves_of(strong, generator)
        push(out, ascent.strong_levels.items[generator])
        push(out, move_count(strong, generator))
        for i in range(move_count(strong, generator)):
            push(out, blocks.first[moves[i].vertex])
            push(out, blocks.first[moves[i].image])
            push(out, blocks.length[moves[i].vertex])
        spend(strong.run, move_count(strong, generator))
