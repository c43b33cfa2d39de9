"""The matcher: seed both graphs' classes, dive, reduce, and search what is left.

Each graph is reduced on its own. Isomorphic graphs reduce alike, so any pairing of their pieces
is an isomorphism; when the assembled mapping fails its check, the graphs differ.
"""

import cython
from cython import NULL, cfunc, nogil, pointer
from cython.cimports.isohash._core.adjacency import ALL_BITS, DIRECTION_BITS, Adjacency, arc_count
from cython.cimports.isohash._core.bundles import bundled
from cython.cimports.isohash._core.checking import maps_all, maps_orders, new_checker
from cython.cimports.isohash._core.dive import Side, dive, roots_agree
from cython.cimports.isohash._core.hunt import FOUND, PAUSED
from cython.cimports.isohash._core.ordering import order_tied_pieces
from cython.cimports.isohash._core.pair_search import search_pair
from cython.cimports.isohash._core.pieces import (
    DEEPEST_NESTING,
    Pieces,
    piece_graph,
    piece_size,
    reduce_to_pieces,
    reorder_piece,
    unfold_pieces,
)
from cython.cimports.isohash._core.run import Run, copy_into, indices, rewind
from cython.cimports.isohash._core.seeds import root_partition
from cython.cimports.isohash._core.sorting import end_of_tie
from cython.cimports.isohash._core.types import Index, Indices


@cfunc
@nogil
def _pair_piece(
    a: pointer[Pieces], b: pointer[Pieces], at: Index, end: Index, nesting: Index
) -> cython.bint:
    """Find a partner for piece `a.order[at]` among `b.order[at:end]`, and move it to `at`."""
    run = a.folding.run
    mark = run.arena
    graph = piece_graph(a, a.order[at])
    image = indices(run, graph.n)
    found: cython.bint = False
    for other in range(at, end):
        found = pair_graphs(run, graph, piece_graph(b, b.order[other]), nesting + 1, image)
        if found:
            reorder_piece(b, b.order[other], image)
            b.order[at], b.order[other] = b.order[other], b.order[at]
            break
    rewind(run, mark)
    return found


@cfunc
@nogil
def _pair_tied_pieces(
    a: pointer[Pieces], b: pointer[Pieces], begin: Index, end: Index, nesting: Index
) -> cython.bint:
    """Match few pieces pairwise, which is quicker on hard ones; sort many by canonical form."""
    if end - begin > max(2, min(16, piece_size(a, a.order[begin]) // 16)):
        order_tied_pieces(a, begin, end, nesting)
        order_tied_pieces(b, begin, end, nesting)
        return True
    for at in range(begin, end):
        if not _pair_piece(a, b, at, end, nesting):
            return False
    return True


@cfunc
@nogil
def _pair_pieces(a: pointer[Pieces], b: pointer[Pieces], nesting: Index) -> cython.bint:
    if a == NULL or b == NULL or a.count != b.count:
        return False
    for i in range(a.count):
        if a.invariant[a.order[i]] != b.invariant[b.order[i]]:
            return False
    begin: Index = 0
    while begin < a.count:
        end = end_of_tie(a.order, begin, a.count, a.invariant)
        if not _pair_tied_pieces(a, b, begin, end, nesting):
            return False
        begin = end
    return True


@cfunc
@nogil
def _pair_reduced(source: Side, target: Side, nesting: Index, image: Indices) -> cython.bint:
    run, n = source.root.run, source.graph.n
    if nesting >= DEEPEST_NESTING:
        return search_pair(source, target, image)
    a = reduce_to_pieces(source.root, source.graph, NULL)
    b = reduce_to_pieces(target.root, target.graph, NULL)
    if a == NULL and b == NULL:
        return search_pair(source, target, image)
    if not _pair_pieces(a, b, nesting):
        return False
    order, checker = indices(run, n), new_checker(run, source.graph, target.graph)
    unfold_pieces(a, order)
    unfold_pieces(b, image)
    found = maps_orders(checker, order, image)
    copy_into(image, checker.image, n)
    return found


@cfunc
@nogil
def _pair_bundled(source: Side, target: Side, nesting: Index, image: Indices) -> cython.bint:
    run, a, b = source.root.run, source.graph, target.graph
    if not pair_graphs(run, bundled(run, a), bundled(run, b), nesting + 1, image):
        return False
    checker = new_checker(run, a, b)
    copy_into(checker.image, image, a.n)
    return maps_all(checker)


@cfunc
@nogil
def _pair_seeded(source: Side, target: Side, nesting: Index, image: Indices) -> cython.bint:
    if not roots_agree(source, target):
        return False
    outcome = dive(source, target, image)
    if outcome != PAUSED:
        return outcome == FOUND
    if not source.graph.simple:
        return _pair_bundled(source, target, nesting, image)
    return _pair_reduced(source, target, nesting, image)


def pair_graphs(
    run: pointer[Run], a: pointer[Adjacency], b: pointer[Adjacency], nesting: Index, image: Indices
) -> cython.bint:
    """Whether `a` and `b` are isomorphic. If so, `image` is a checked mapping."""
    if a.n != b.n or arc_count(a) != arc_count(b) or a.simple != b.simple:
        return False
    if a.n == 0:
        return True
    mark = run.arena
    kind_bits: Index = ALL_BITS if nesting else DIRECTION_BITS
    source = Side(graph=a, root=root_partition(run, a, kind_bits, NULL))
    target = Side(graph=b, root=root_partition(run, b, kind_bits, source.root.space))
    if nesting == 0:
        run.classes = source.root.cell_count
    found = _pair_seeded(source, target, nesting, image)
    rewind(run, mark)
    return found
