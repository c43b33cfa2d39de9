"""Reduces a graph to independent pieces, and assembles an order of the whole from theirs."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.adjacency import Adjacency, arc_count, degree, new_adjacency
from cython.cimports.isohash._core.factors import Blocks, note_swaps
from cython.cimports.isohash._core.folding import (
    Folding,
    block_length,
    is_live,
    new_folding,
    unfold,
)
from cython.cimports.isohash._core.joins import without_dense_joins
from cython.cimports.isohash._core.partition import Partition, members
from cython.cimports.isohash._core.pendants import fold_pendants
from cython.cimports.isohash._core.pieces import Pieces, piece_size
from cython.cimports.isohash._core.run import (
    copy_into,
    filled,
    hashes,
    identity,
    indices,
    mix,
    spend,
    zeroed,
)
from cython.cimports.isohash._core.sorting import keyed, sort_by_hash
from cython.cimports.isohash._core.twins import fold_twins
from cython.cimports.isohash._core.types import NONE, Hash, Index, Indices, Status


@cfunc
@nogil
def _add_piece(pieces: pointer[Pieces], root: Index) -> Status:
    f, graph = pieces.folding, pieces.folding.graph
    vertices = pieces.vertices + pieces.start[pieces.count]
    vertices[0], pieces.local[root] = root, 0
    size: Index = 1
    done: Index = 0
    invariant: Hash = 0
    while done < size:
        v = vertices[done]
        done += 1
        invariant += mix(f.run, keyed(f.p.cell_of[v], f.live_degree[v]))
        for arc in range(graph.first[v], graph.first[v + 1]):
            far = graph.head[arc]
            if pieces.local[far] == NONE and is_live(f, far):
                vertices[size], pieces.local[far] = far, size
                size += 1
        spend(f.run, 1 + degree(graph, v))
    pieces.invariant[pieces.count] = invariant
    pieces.start[pieces.count + 1] = pieces.start[pieces.count] + size
    pieces.count += 1


@cfunc
@nogil
def _find_pieces(f: pointer[Folding]) -> pointer[Pieces]:
    run, n = f.run, f.graph.n
    pieces = cast(pointer[Pieces], zeroed(run, sizeof(Pieces)))
    pieces.folding, pieces.vertices, pieces.local = f, indices(run, n), filled(run, n, NONE)
    pieces.start, pieces.invariant = indices(run, n // 2 + 1), hashes(run, n // 2)
    pieces.start[0] = 0
    for v in range(n):
        if pieces.local[v] == NONE and f.live_degree[v] > 0:
            _add_piece(pieces, v)
    pieces.order = identity(run, pieces.count)
    sort_by_hash(run, pieces.order, pieces.count, pieces.invariant)
    return pieces


def reduce_to_pieces(
    p: pointer[Partition], graph: pointer[Adjacency], blocks: pointer[Blocks]
) -> pointer[Pieces]:
    """Reduce a simple graph whose colours `p` respects. NULL, with `p` intact, if nothing gives.

    Every step is invariant, so isomorphic graphs have isomorphic pieces. `blocks` may be NULL.
    """
    thinned = without_dense_joins(p, graph)
    f = new_folding(p, thinned, blocks)
    fold_pendants(f)
    fold_twins(f)
    pieces = _find_pieces(f)
    whole: cython.bint = pieces.count == 1 and piece_size(pieces, 0) == graph.n
    return NULL if whole and arc_count(thinned) == arc_count(graph) else pieces


def piece_graph(pieces: pointer[Pieces], piece: Index) -> pointer[Adjacency]:
    """A piece as a graph of its own, coloured by cell."""
    f, graph = pieces.folding, pieces.folding.graph
    vertices, size = pieces.vertices + pieces.start[piece], piece_size(pieces, piece)
    arcs: Index = 0
    for i in range(size):
        arcs += f.live_degree[vertices[i]]
    result = new_adjacency(f.run, size, arcs, graph.kind != NULL)
    arcs = 0
    for i in range(size):
        v = vertices[i]
        for arc in range(graph.first[v], graph.first[v + 1]):
            if is_live(f, graph.head[arc]):
                result.head[arcs] = pieces.local[graph.head[arc]]
                if graph.kind != NULL:
                    result.kind[arcs] = graph.kind[arc]
                arcs += 1
        result.first[i + 1], result.colour[i] = arcs, f.p.cell_of[v]
        spend(f.run, 1 + degree(graph, v))
    return result


def reorder_piece(pieces: pointer[Pieces], piece: Index, order: Indices) -> Status:
    """Put a piece's vertices in an order of its graph, for good. `order` is used up."""
    vertices = pieces.vertices + pieces.start[piece]
    for i in range(piece_size(pieces, piece)):
        order[i] = vertices[order[i]]
    copy_into(vertices, order, piece_size(pieces, piece))


@cfunc
@nogil
def _unfold_loners(f: pointer[Folding], cell: Index, order: Indices) -> Index:
    """Write the chains of a cell's vertices that have no live arcs; they are interchangeable."""
    written: Index = 0
    loners: Index = 0
    for i in range(f.p.size[cell]):
        if f.live_degree[members(f.p, cell)[i]] == 0:
            written += unfold(f, members(f.p, cell)[i], order + written)
            loners += 1
    if loners:
        note_swaps(cython.address(f.blocks), order[0], block_length(f, order[0]), loners)
    return written


def unfold_pieces(pieces: pointer[Pieces], order: Indices) -> Status:
    """Write every vertex: those in no piece by cell, then the pieces as `pieces.order` has them."""
    f = pieces.folding
    for cell in range(f.p.cell_count):
        order += _unfold_loners(f, cell, order)
    for i in range(pieces.count):
        for at in range(pieces.start[pieces.order[i]], pieces.start[pieces.order[i] + 1]):
            order += unfold(f, pieces.vertices[at], order)
    spend(f.run, f.p.n)
