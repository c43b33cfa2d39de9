"""Orders one graph's vertices and finds its group: refine, reduce, and search what is left."""

import cython
from cython import NULL, address, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.adjacency import ALL_BITS, DIRECTION_BITS, Adjacency
from cython.cimports.isohash._core.bundles import bundled
from cython.cimports.isohash._core.certificate import append_certificate, rank_words
from cython.cimports.isohash._core.factors import Blocks, note_swaps
from cython.cimports.isohash._core.folding import block_length
from cython.cimports.isohash._core.memory import Vector, allocate
from cython.cimports.isohash._core.partition import is_discrete
from cython.cimports.isohash._core.pieces import (
    DEEPEST_NESTING,
    Pieces,
    piece_graph,
    piece_size,
    reduce_to_pieces,
    reorder_piece,
    unfold_pieces,
)
from cython.cimports.isohash._core.run import Run, copied, copy_into, indices, rewind, vector
from cython.cimports.isohash._core.seeds import root_partition
from cython.cimports.isohash._core.self_search import search_self
from cython.cimports.isohash._core.sorting import end_of_tie
from cython.cimports.isohash._core.types import Index, Indices, Status, Work


@cfunc
@nogil
def _order_piece(
    pieces: pointer[Pieces],
    piece: Index,
    canonical: cython.bint,
    nesting: Index,
    certificates: pointer[Vector],
) -> Status:
    run, outer = pieces.folding.run, pieces.folding.blocks
    mark = run.arena
    graph, inner = piece_graph(pieces, piece), outer
    if outer.factors != NULL:
        inner.first, inner.length = indices(run, graph.n), indices(run, graph.n)
        for i in range(graph.n):
            v = pieces.vertices[pieces.start[piece] + i]
            inner.first[i], inner.length[i] = outer.first[v], outer.length[v]
    order = indices(run, graph.n)
    order_graph(run, graph, address(inner), canonical, nesting + 1, order)
    if certificates != NULL:
        append_certificate(run, graph, order, certificates)
    reorder_piece(pieces, piece, order)
    rewind(run, mark)


@cfunc
@nogil
def _note_equal_pieces(pieces: pointer[Pieces], piece: Index, count: Index) -> Status:
    f, vertices = pieces.folding, pieces.vertices + pieces.start[piece]
    length: Index = 0
    for i in range(piece_size(pieces, piece)):
        length += block_length(f, vertices[i])
    note_swaps(address(f.blocks), vertices[0], length, count)


def order_tied_pieces(pieces: pointer[Pieces], begin: Index, end: Index, nesting: Index) -> Status:
    """Order a stretch of `pieces.order` canonically, inside each piece and among them."""
    run, count = pieces.folding.run, end - begin
    mark = run.arena
    tied, certificates = copied(run, pieces.order + begin, count), vector(run)
    bounds = cast(pointer[Work], allocate(address(run.arena), (count + 1) * sizeof(Work)))
    bounds[0] = 0
    for i in range(count):
        _order_piece(pieces, tied[i], True, nesting, certificates)
        bounds[i + 1] = certificates.length
    ranking, rank = indices(run, count), indices(run, count)
    rank_words(run, certificates.items, bounds, count, ranking, rank)
    first_equal: Index = 0
    for i in range(count):
        pieces.order[begin + i] = tied[ranking[i]]
        if i + 1 == count or rank[ranking[i + 1]] != rank[ranking[i]]:
            _note_equal_pieces(pieces, tied[ranking[first_equal]], i + 1 - first_equal)
            first_equal = i + 1
    rewind(run, mark)


@cfunc
@nogil
def _order_pieces(pieces: pointer[Pieces], canonical: cython.bint, nesting: Index) -> Status:
    begin: Index = 0
    while begin < pieces.count:
        end = end_of_tie(pieces.order, begin, pieces.count, pieces.invariant)
        if end - begin == 1:
            _order_piece(pieces, pieces.order[begin], canonical, nesting, NULL)
        else:
            order_tied_pieces(pieces, begin, end, nesting)
        begin = end


def order_graph(
    run: pointer[Run],
    graph: pointer[Adjacency],
    blocks: pointer[Blocks],
    canonical: cython.bint,
    nesting: Index,
    order: Indices,
) -> Status:
    """Fill `order`, canonically if asked, and note the group's factors if `blocks` takes them."""
    if graph.n == 0:
        return 0
    mark = run.arena
    root = root_partition(run, graph, ALL_BITS if nesting else DIRECTION_BITS, NULL)
    if is_discrete(root):
        copy_into(order, root.vertices, graph.n)
    elif not graph.simple:
        rewind(run, mark)
        order_graph(run, bundled(run, graph), blocks, canonical, nesting + 1, order)
    else:
        pieces = reduce_to_pieces(root, graph, blocks) if nesting < DEEPEST_NESTING else NULL
        if pieces == NULL:
            search_self(root, graph, blocks, canonical, order)
        else:
            _order_pieces(pieces, canonical, nesting)
            unfold_pieces(pieces, order)
    rewind(run, mark)
