"""Pairs vertices by guesses and lenient refinement, for repeating structures with hubs.

Growth cannot see through hubs, so in a memory array its guesses contradict each other. Refinement
sees all that follows from one guess before the next is made.
"""

from cython import bint, cast, cfunc, declare, exceptval, nogil, pointer
from cython.cimports.isohash._core.difference.alignment import Alignment, may_pair
from cython.cimports.isohash._core.difference.lenient import (
    JointCell,
    Lenient,
    copy_cells,
    individualise_pair,
    is_nearly_even,
    lack_of,
    new_lenient,
    refine_leniently,
)
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.runtime.run import random_below, rewind, spend
from cython.cimports.isohash._core.runtime.stages import Stage
from cython.cimports.isohash._core.runtime.staging import is_forced
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status, Work

_DRAWS = declare(Index, 32)  # of a cell's members, to find one that is no suspect
_LEAST_GUESSED_CELL = declare(Index, 4)


@cfunc
@nogil
@exceptval(check=False)
def _draw(p: pointer[Lenient], cell: pointer[JointCell], of_theirs: bint) -> Index:
    """A member that is no suspect, or NONE."""
    if not is_nearly_even(cell):
        return NONE
    for _ in range(_DRAWS):
        v = p.members[cell.begin + random_below(p.a.run, cell.end - cell.begin)]
        if p.doubt[v] == NONE and (v >= p.a.q.split) == of_theirs:
            return v
    return NONE


@cfunc
@nogil
def _guess_in_cell(p: pointer[Lenient], cell: pointer[JointCell]) -> bint:
    v, w = _draw(p, cell, False), _draw(p, cell, True)
    spend(p.a.run, _DRAWS)
    if v == NONE or w == NONE:
        return False
    individualise_pair(p, v, w)
    refine_leniently(p, p.a.q.g.n)
    return True


@cfunc
@nogil
def _guess_in_cells(p: pointer[Lenient], least_size: Index) -> Status:
    number: Index = 0
    while number < p.cell_count:
        cell = p.cells + number
        size: Index = cell.end - cell.begin
        while cell.end - cell.begin >= least_size and _guess_in_cell(p, cell):
            if cell.end - cell.begin == size:
                break
            size = cell.end - cell.begin
        number += 1
    spend(p.a.run, p.cell_count)


@cfunc
@nogil
@exceptval(check=False)
def _cleanest_cell(p: pointer[Lenient]) -> pointer[JointCell]:
    """A large one with few strays."""
    best, most = p.cells, cast(Index, 0)
    for number in range(p.cell_count):
        cell = p.cells + number
        score: Index = (cell.end - cell.begin) // (1 + max(lack_of(cell), -lack_of(cell)))
        if score > most:
            best, most = cell, score
    return best


@cfunc
@nogil
def _choose_first_guess(p: pointer[Lenient], until: Work) -> Status:
    """In a ring that is nearly symmetric, one turn fits. It makes many cells and few suspects."""
    a, cell = p.a, _cleanest_cell(p)
    v, trial = _draw(p, cell, False), new_lenient(a, 0)
    best: Index = NONE
    fewest: Index = a.q.g.n
    for at in range(cell.begin, cell.end):
        w = p.members[at]
        if v != NONE and w >= a.q.split and p.doubt[w] == NONE and a.run.work < until:
            copy_cells(trial, p)
            individualise_pair(trial, v, w)
            refine_leniently(trial, fewest)
            unsettled: Index = max(0, a.q.split - trial.cell_count) + trial.suspect_count
            if unsettled < fewest:
                best, fewest = w, unsettled
    if best != NONE:
        individualise_pair(p, v, best)
        refine_leniently(p, a.q.g.n)


@cfunc
@nogil
def _pair_in_cells(p: pointer[Lenient]) -> Index:
    a = p.a
    count: Index = 0
    for number in range(p.cell_count):
        cell = p.cells + number
        if cell.end - cell.begin == 2 and cell.ours == 1:
            v, w = p.members[cell.begin], p.members[cell.begin + 1]
            v, w = min(v, w), max(v, w)
            are_free: bint = a.mate[v] == FREE and a.mate[w] == FREE
            if are_free and p.doubt[v] == p.doubt[w] == NONE and may_pair(a, v, w):
                a.mate[v], a.mate[w], count = w, v, count + 2
    return count


def pair_by_refinement(a: pointer[Alignment], allowance: Work) -> Index:
    """Return how many free vertices got a mate. The allowance is for choosing the first guess.

    Large cells get the first guesses, since the least share of their vertices has strayed.
    """
    mark = a.run.arena
    most_suspects: Index = a.q.g.n if is_forced(a.run, Stage.LENIENT_REFINEMENT) else a.q.g.n // 16
    p = new_lenient(a, most_suspects)
    if p.suspect_count > most_suspects:  # the edits are not few
        rewind(a.run, mark)
        return 0
    if allowance:
        _choose_first_guess(p, a.run.work + allowance)
    least_size: Index = a.q.g.n
    while least_size > _LEAST_GUESSED_CELL:
        least_size = max(_LEAST_GUESSED_CELL, least_size // 4)
        _guess_in_cells(p, least_size)
    count = _pair_in_cells(p)
    rewind(a.run, mark)
    return count
