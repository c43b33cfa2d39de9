"""Brings the wanted relations that are partly decided into the assignment of an edit search.

Each counts as lost, and its undecided members win back equal shares by going where a listed
relation could still take them. So the search follows the relations as it follows edges.
"""

from cython import address, cast, cfunc, double, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.edit_bound import EditSearch
from cython.cimports.isohash._core.difference.relations import (
    FREE,
    SIZE_WORD,
    list_targets,
    member_of,
    our_relation,
    role_of,
)
from cython.cimports.isohash._core.graph.links import seek
from cython.cimports.isohash._core.runtime.run import spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status, Work
from cython.cimports.libc.string import memset


@cfunc
@nogil
def _line_of(s: pointer[EditSearch], v: Index) -> Index:
    """The row or the column of an undecided vertex of the alignment."""
    return s.orbit[seek(s.e.vertex, 0, s.e.n, v)]


@cfunc
@nogil
def _add_share(
    s: pointer[EditSearch], size: Index, row: Index, role: Index, share: double
) -> Status:
    """To each column that has this role in one of the targets."""
    has_gained = cast(Indices, memset(s.spread, 0, size * sizeof(Index)))
    for at in range(s.targets.length):
        target = s.relations.words + s.targets.items[at]
        for i in range(target[SIZE_WORD]):
            if role_of(target, i) != role or s.e.a.mate[member_of(target, i)] != FREE:
                continue
            column = _line_of(s, member_of(target, i))
            if not has_gained[column]:
                has_gained[column] = True
                place: Work = cast(Work, row) * size + column
                s.loss[place] -= share
                s.problem.costs[place] = min(s.loss[place], 0)
        spend(s.run, target[SIZE_WORD])


def look_ahead(s: pointer[EditSearch], size: Index) -> double:
    """After `fill_losses`. Return the price of those that it counts as lost."""
    r, mate = address(s.relations), s.e.a.mate
    lost: double = 0
    if not r.needs_members:
        return 0
    for line in range(size):
        s.orbit[s.e.n if s.rows[line] == NONE else s.rows[line]] = line
        s.orbit[s.e.n if s.columns[line] == NONE else s.columns[line]] = line
    for number in range(r.our_count):
        relation = our_relation(r, number)
        undecided: Index = list_targets(s.run, r, relation, mate, s.targets)
        if not (undecided and s.targets.length):
            continue
        lost += r.price[0]
        for i in range(relation[SIZE_WORD]):
            v = member_of(relation, i)
            if mate[v] == FREE:
                _add_share(s, size, _line_of(s, v), role_of(relation, i), r.price[0] / undecided)
    return lost
