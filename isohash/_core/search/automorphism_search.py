"""Searches one graph for its automorphism group, its canonical order, or both."""

import cython
from cython import NULL, address, cfunc, nogil, pointer
from cython.cimports.isohash._core.graph.adjacency import Adjacency
from cython.cimports.isohash._core.group.factors import SEARCHED, Blocks
from cython.cimports.isohash._core.group.generators import (
    generator_count,
    move_count,
    moves_of,
    new_generators,
)
from cython.cimports.isohash._core.hashing.initial_partition import deepen
from cython.cimports.isohash._core.refinement.partition import Partition, is_discrete
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import copy_into, spend
from cython.cimports.isohash._core.runtime.types import Indices, Status
from cython.cimports.isohash._core.search.automorphism_search import AutomorphismSearch
from cython.cimports.isohash._core.search.bounded_search import Side, fresh_cursor
from cython.cimports.isohash._core.search.canonical_leaf import (
    new_canonical_search,
    seek_canonical_leaf,
)
from cython.cimports.isohash._core.search.first_path import (
    MOST_JOINED,
    lay_first_path,
    new_first_path,
)
from cython.cimports.isohash._core.search.random_walks import (
    add_side,
    new_random_walks,
    walk_randomly,
)
from cython.cimports.isohash._core.search.stabiliser_chain import (
    StabiliserChain,
    extend_chain,
    new_chain,
    new_recording_chain,
)


@cfunc
@nogil
def _advance_group(s: pointer[AutomorphismSearch]) -> cython.bint:
    """Give the chain and its helpers a turn, and return whether the group is complete."""
    if s.chain.level < 0:
        return True
    if s.walks == NULL:
        s.walks = new_random_walks(s.run, s.first_path, s.side.graph.n)
        add_side(s.walks, fresh_cursor(s.side), s.group)
        s.recorder = new_recording_chain(fresh_cursor(s.side), s.first_path, s.group)
        s.chain.depth_first.failures = s.recorder.depth_first.failures
    walk_randomly(s.walks, s.allowance // 2)
    if extend_chain(s.recorder, s.allowance // 4):
        s.chain = s.recorder
    s.allowance += s.allowance // 4
    return extend_chain(s.chain, s.allowance // 2)


@cfunc
@nogil
def _canonical_leaf(s: pointer[AutomorphismSearch]) -> Indices:
    # Where every target cell on one path is an orbit, all leaves are alike.
    if s.chain.level < 0 and s.chain.homogeneous:
        return s.first_path.leaf
    search = new_canonical_search(fresh_cursor(s.side), s.group)
    while not seek_canonical_leaf(search, s.allowance):
        _advance_group(s)
    return search.best.leaf


@cfunc
@nogil
def _note_group(blocks: pointer[Blocks], chain: pointer[StabiliserChain]) -> Status:
    """Write the group that a finished chain found, as `factors.pxd` lays it out."""
    out, first_path, strong = blocks.factors, chain.depth_first.first_path, chain.strong
    if out == NULL or generator_count(strong) == 0:
        return 0
    push(out, SEARCHED)
    push(out, first_path.depth)
    for level in range(first_path.depth):
        push(out, blocks.first[first_path.path[level]])
        push(out, chain.orbit_size[level])
    push(out, generator_count(strong))
    for generator in range(generator_count(strong)):
        moves = moves_of(strong, generator)
        push(out, chain.strong_levels.items[generator])
        push(out, move_count(strong, generator))
        for i in range(move_count(strong, generator)):
            push(out, blocks.first[moves[i].vertex])
            push(out, blocks.first[moves[i].image])
            push(out, blocks.length[moves[i].vertex])
        spend(strong.run, move_count(strong, generator))


def search_automorphisms(
    root: pointer[Partition],
    graph: pointer[Adjacency],
    blocks: pointer[Blocks],
    canonical: cython.bint,
    order: Indices,
) -> Status:
    """Fill `order`, canonically if asked, and note the group if `blocks` takes one."""
    s = cython.declare(AutomorphismSearch)
    deepen(root, graph)
    copy_into(order, root.vertices, graph.n)
    if is_discrete(root):
        return 0
    s.run, s.side, s.walks = root.run, Side(graph=graph, root=root), NULL
    s.group, s.first_path = new_generators(s.run), new_first_path(root)
    cursor = fresh_cursor(s.side)
    lay_first_path(s.first_path, cursor, MOST_JOINED)
    s.chain = new_chain(cursor, s.first_path, s.group)
    s.allowance = 4 * s.first_path.cost + s.run.tuning.first_slice
    extend_chain(s.chain, 4 * s.first_path.cost + 8 * graph.n if canonical else s.allowance)
    if canonical:
        copy_into(order, _canonical_leaf(address(s)), graph.n)
    if blocks.factors != NULL:
        while not _advance_group(address(s)):
            pass
        _note_group(blocks, s.chain)
