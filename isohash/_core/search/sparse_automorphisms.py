"""Spots an automorphism that moves few vertices, long before the search reaches a leaf."""

import cython
from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.checking import maps_vertex, new_checker
from cython.cimports.isohash._core.group.generators import Generators, add_generator
from cython.cimports.isohash._core.refinement.partition import Partition
from cython.cimports.isohash._core.runtime.run import identity, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import Index, Status
from cython.cimports.isohash._core.search.first_path import FirstPath
from cython.cimports.isohash._core.search.sparse_automorphisms import SparseGuess
from cython.cimports.isohash._core.search.tree import Cursor


def new_sparse_guess(cursor: pointer[Cursor]) -> pointer[SparseGuess]:
    run, graph = cursor.run, cursor.graph
    guess = cast(pointer[SparseGuess], zeroed(run, sizeof(SparseGuess)))
    guess.checker = new_checker(run, graph, graph)
    guess.preimage, guess.support = identity(run, graph.n), indices(run, graph.n)
    return guess


@cfunc
@nogil
def _add_move(guess: pointer[SparseGuess], v: Index, image: Index) -> Status:
    guess.checker.image[v], guess.preimage[image] = image, v
    guess.support[guess.support_size] = v
    guess.support_size += 1


@cfunc
@nogil
def _pair_singleton(
    guess: pointer[SparseGuess], p: pointer[Partition], first_path: pointer[FirstPath], cell: Index
) -> Status:
    if p.size[cell] == 1:
        v, image = first_path.leaf[p.start[cell]], p.vertices[p.start[cell]]
        if v != image and guess.checker.image[v] == v:
            _add_move(guess, v, image)


@cfunc
@nogil
def _close_chains(guess: pointer[SparseGuess]) -> Status:
    """Make the moves a permutation: the end of each open chain goes back to its start."""
    image = guess.checker.image
    for i in range(guess.support_size):
        start = end = guess.support[i]
        if guess.preimage[start] == start:
            while image[end] != end:
                end = image[end]
            _add_move(guess, end, start)


def guess_automorphism(
    guess: pointer[SparseGuess],
    cursor: pointer[Cursor],
    first_path: pointer[FirstPath],
    fork: Index,
    group: pointer[Generators],
) -> cython.bint:
    """Pair the singletons made since the cursor left the first path at `fork`, and fix all else.

    If that is an automorphism, add it to `group`. At a leaf there is no other candidate.
    """
    p, image = cursor.p, guess.checker.image
    for cell in range(cursor.nodes[fork].cell_count, p.cell_count):
        _pair_singleton(guess, p, first_path, cell)
        _pair_singleton(guess, p, first_path, p.parent[cell])
    spend(cursor.run, p.cell_count - cursor.nodes[fork].cell_count)
    _close_chains(guess)
    found: cython.bint = image[first_path.path[fork]] == cursor.path[fork]
    for i in range(guess.support_size):
        found = found and maps_vertex(guess.checker, guess.support[i])
    if found:
        add_generator(group, image, guess.support, guess.support_size)
    for i in range(guess.support_size):
        image[guess.support[i]] = guess.preimage[guess.support[i]] = guess.support[i]
    guess.support_size = 0
    return found
