"""The cost of relations among any number of vertices."""

from cython import bint, cfunc, double, exceptval, nogil, pointer
from cython.cimports.isohash._core.difference.relations import (
    DELETED,
    FREE,
    KIND_WORD,
    MEMBERS_WORD,
    OWNER_WORD,
    SIZE_WORD,
    Relations,
    member_of,
    our_relation,
    role_of,
)
from cython.cimports.isohash._core.runtime.memory import Vector, push
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices, Status


def index_relations(
    run: pointer[Run], r: pointer[Relations], n: Index, our_words: Index, all_words: Index
) -> Status:
    """`r.words` has ours, and then the listed ones."""
    r.ours, r.our_count = indices(run, our_words // MEMBERS_WORD), 0
    r.first, r.listed = filled(run, n + 2, 0), indices(run, (all_words - our_words) // 2)
    at: Index = 0
    while at < all_words:
        if at < our_words:
            r.ours[r.our_count] = at
            r.our_count += 1
        else:
            for i in range(r.words[at + SIZE_WORD]):
                r.first[member_of(r.words + at, i) + 2] += 1
        at += MEMBERS_WORD + 2 * r.words[at + SIZE_WORD]
    for v in range(n):
        r.first[v + 2] += r.first[v + 1]
    at = our_words
    while at < all_words:
        for i in range(r.words[at + SIZE_WORD]):
            place = r.first + member_of(r.words + at, i) + 1
            r.listed[place[0]] = at
            place[0] += 1
        at += MEMBERS_WORD + 2 * r.words[at + SIZE_WORD]


@cfunc
@nogil
@exceptval(check=False)
def _has_member(relation: Indices, role: Index, v: Index) -> bint:
    begin: Index = 0
    end = relation[SIZE_WORD]
    while begin < end:
        middle: Index = (begin + end) // 2
        pair = relation + MEMBERS_WORD + 2 * middle
        if pair[0] == role and pair[1] == v:
            return True
        if pair[0] < role or (pair[0] == role and pair[1] < v):
            begin = middle + 1
        else:
            end = middle
    return False


@cfunc
@nogil
@exceptval(check=False)
def _may_become(relation: Indices, other: Indices, mate: Indices) -> bint:
    """By the members that have mates."""
    if relation[KIND_WORD] != other[KIND_WORD] or relation[SIZE_WORD] != other[SIZE_WORD]:
        return False
    for i in range(relation[SIZE_WORD]):
        w = mate[member_of(relation, i)]
        if w >= 0 and not _has_member(other, role_of(relation, i), w):
            return False
    return True


@cfunc
@nogil
@exceptval(check=False)
def _rarest_mate(r: pointer[Relations], relation: Indices, mate: Indices) -> Index:
    """The mate that is in the fewest listed ones. DELETED if one member is, or FREE if all are."""
    rarest: Index = FREE
    for i in range(relation[SIZE_WORD]):
        w = mate[member_of(relation, i)]
        if w == DELETED:
            return DELETED
        if w != FREE and (
            rarest == FREE or r.first[w + 1] - r.first[w] < r.first[rarest + 1] - r.first[rarest]
        ):
            rarest = w
    return rarest


@cfunc
@nogil
@exceptval(check=False)
def _undecided_members(relation: Indices, mate: Indices) -> Index:
    count: Index = 0
    for i in range(relation[SIZE_WORD]):
        count += mate[member_of(relation, i)] == FREE
    return count


def is_broken(run: pointer[Run], r: pointer[Relations], relation: Indices, mate: Indices) -> bint:
    """False while that is open, so the cost never falls as a mapping grows."""
    run.work += 2 * relation[SIZE_WORD]
    if not r.needs_members and _undecided_members(relation, mate):
        return False
    if (w := _rarest_mate(r, relation, mate)) < 0:
        return w == DELETED and r.needs_members
    for at in range(r.first[w], r.first[w + 1]):
        run.work += 2
        if _may_become(relation, r.words + r.listed[at], mate):
            return not r.wanted
    return r.wanted


def list_targets(
    run: pointer[Run],
    r: pointer[Relations],
    relation: Indices,
    mate: Indices,
    targets: pointer[Vector],
) -> Index:
    """Those listed ones that it may still become, if it is partly decided.

    Return the number of its undecided members.
    """
    targets.length, undecided = 0, _undecided_members(relation, mate)
    if undecided and (w := _rarest_mate(r, relation, mate)) >= 0:
        for at in range(r.first[w], r.first[w + 1]):
            if _may_become(relation, r.words + r.listed[at], mate):
                push(targets, r.listed[at])
        spend(run, 2 * (r.first[w + 1] - r.first[w]))
    return undecided


def relations_cost(run: pointer[Run], r: pointer[Relations], mate: Indices) -> double:
    total: double = 0
    charged: Index = NONE
    for i in range(r.our_count):
        relation = our_relation(r, i)
        if relation[OWNER_WORD] != charged and is_broken(run, r, relation, mate):
            total, charged = total + r.price[relation[KIND_WORD] >> 1 & 1], relation[OWNER_WORD]
    return total
