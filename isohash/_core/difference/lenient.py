"""Partition refinement of two graphs together, which forgives a few edits.

One edit would soon set every vertex apart from its counterpart. So a vertex that would end in a
fragment of one graph alone becomes a suspect, and joins a fragment that lacks it.
"""

import cython
from cython import bint, cast, cfunc, declare, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.difference.alignment import Alignment
from cython.cimports.isohash._core.difference.lenient import (
    JointCell,
    Lenient,
    is_nearly_even,
    lack_of,
)
from cython.cimports.isohash._core.difference.relations import FREE
from cython.cimports.isohash._core.graph.links import link_count, link_kind
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import (
    copy_into,
    filled,
    identity,
    indices,
    scramble,
    spend,
    vector,
    zeroed,
)
from cython.cimports.isohash._core.runtime.sorting import sort_by_hash
from cython.cimports.isohash._core.runtime.types import (
    NONE,
    Hash,
    Hashes,
    Index,
    Status,
)
from cython.cimports.libc.string import memcpy, memset

_COUNT_BITS = declare(cython.int, 24)
_HOMELESS = declare(Hash, 1)  # in place of what they heard
_MOST_REFUSALS = declare(Index, 3)
_MOST_EDITS_A_VERTEX = declare(Index, 2)  # and an eighth of a hub's links
_MOST_FRAGMENTS_SEARCHED = declare(Index, 64)


@cfunc
@nogil
@exceptval(check=False)
def _is_one_sided(cell: pointer[JointCell]) -> bint:
    return cell.ours == 0 or cell.ours == cell.end - cell.begin


@cfunc
@nogil
def _enqueue(p: pointer[Lenient], number: Index) -> Status:
    cell = p.cells + number
    if not cell.waits and is_nearly_even(cell):
        cell.waits = True
        push(p.queue[lack_of(cell) != 0], number)


@cfunc
@nogil
def _touch(p: pointer[Lenient], v: Index, term: Hash) -> Status:
    cell = p.cells + p.cell_of[v]
    if cell.end - cell.begin <= 2:
        return 0
    if p.position[v] < cell.end - cell.touched:
        if cell.touched == 0:
            push(p.touched_cells, p.cell_of[v])
        cell.touched += 1
        other = p.members[cell.end - cell.touched]
        p.members[p.position[v]], p.position[other] = other, p.position[v]
        p.members[cell.end - cell.touched], p.position[v] = v, cell.end - cell.touched
    p.heard[v] += (term << _COUNT_BITS) + 1


@cfunc
@nogil
def _list_fragments(p: pointer[Lenient], cell: pointer[JointCell]) -> Status:
    """The first holds those that heard nothing, and may be empty."""
    begin: Index = cell.end - cell.touched
    sort_by_hash(p.a.run, p.members + begin, cell.touched, p.heard)
    silent = p.fragments
    silent.begin, silent.end, silent.ours, p.fragment_count = cell.begin, begin, cell.ours, 1
    for at in range(begin, cell.end):
        v, last = p.members[at], p.fragments + p.fragment_count - 1
        p.position[v] = at
        if p.heard[v] == 0:
            silent.end += 1
            continue
        if last == silent or p.heard[v] != p.heard[p.members[at - 1]]:
            last, p.fragment_count = last + 1, p.fragment_count + 1
            last.begin, last.ours = at, 0
        last.end = at + 1
        last.ours += v < p.a.q.split
        silent.ours -= v < p.a.q.split
    spend(p.a.run, 8 + 4 * cell.touched)


@cfunc
@nogil
@exceptval(check=False)
def _refuses(p: pointer[Lenient], fragment: pointer[JointCell]) -> bint:
    """Whether a suspect waits for more evidence, since this may have come by the edited link."""
    if fragment.end - fragment.begin > 4:
        return False
    for at in range(fragment.begin, fragment.end):
        if p.doubt[p.members[at]] > 0:
            p.doubt[p.members[at]] -= 1
            return True
    return False


@cfunc
@nogil
@exceptval(check=False)
def _links_heard(p: pointer[Lenient], fragment: pointer[JointCell]) -> Index:
    return cast(Index, p.heard[p.members[fragment.begin]] & ((1 << _COUNT_BITS) - 1))


@cfunc
@nogil
@exceptval(check=False)
def _foster_home(p: pointer[Lenient], orphans: pointer[JointCell]) -> pointer[JointCell]:
    """The most similar fragment that lacks vertices of their graph, or NULL."""
    best, links = cast(pointer[JointCell], cython.NULL), _links_heard(p, orphans)
    least: Index = 1 + _MOST_EDITS_A_VERTEX + links // 8
    for i in range(min(p.fragment_count, _MOST_FRAGMENTS_SEARCHED)):
        home = p.fragments + i
        room: Index = lack_of(home) if orphans.ours else -lack_of(home)
        if 2 * room >= orphans.end - orphans.begin:
            gap: Index = max(_links_heard(p, home) - links, links - _links_heard(p, home))
            if gap < least:
                best, least = home, gap
    p.a.run.work += min(p.fragment_count, _MOST_FRAGMENTS_SEARCHED)
    return best


@cfunc
@nogil
@exceptval(check=False)
def _suspect(p: pointer[Lenient], fragment: pointer[JointCell], heard: Hash) -> cython.void:
    for at in range(fragment.begin, fragment.end):
        v = p.members[at]
        p.heard[v] = heard
        if p.doubt[v] == NONE:
            p.doubt[v] = min(_MOST_REFUSALS, link_count(p.a.q.g, v) // 2)
            p.suspect_count += 1


@cfunc
@nogil
@exceptval(check=False)
def _forgive(p: pointer[Lenient], cell: pointer[JointCell]) -> bint:
    """Change what the orphans heard, and return whether there were any.

    Those that find no home go together, for each may be another's edited counterpart.
    """
    changed: bint = False
    silent_count: Index = p.fragments.end - p.fragments.begin
    first: Index = 0 if silent_count <= cell.touched else 1  # many silent ones are no orphans
    for i in range(first, p.fragment_count):
        fragment = p.fragments + i
        if fragment.begin < fragment.end and _is_one_sided(fragment):
            home = _foster_home(p, fragment)
            _suspect(
                p, fragment, _HOMELESS if home == cython.NULL else p.heard[p.members[home.begin]]
            )
            cell.touched, changed = max(cell.touched, cell.end - fragment.begin), True
        elif i and silent_count and _refuses(p, fragment):
            _suspect(p, fragment, p.heard[p.members[cell.begin]])
            changed = True
    return changed


@cfunc
@nogil
def _split(p: pointer[Lenient], number: Index) -> Status:
    """The first fragment keeps the number. All but the largest become splitters."""
    cell = p.cells + number
    _list_fragments(p, cell)
    if _forgive(p, cell):
        _list_fragments(p, cell)
    for at in range(cell.end - cell.touched, cell.end):
        p.heard[p.members[at]] = 0
    cell.touched = 0
    first: Index = p.fragments.begin == p.fragments.end
    largest, added = first, p.cell_count - first - 1
    for i in range(first, p.fragment_count):
        fragment, new = p.fragments + i, p.cells + (number if i == first else added + i)
        new.begin, new.end, new.ours = fragment.begin, fragment.end, fragment.ours
        if new.end - new.begin > p.fragments[largest].end - p.fragments[largest].begin:
            largest = i
        if i > first:
            for at in range(new.begin, new.end):
                p.cell_of[p.members[at]] = added + i
    p.cell_count = added + p.fragment_count
    skipped: Index = NONE if cell.waits else largest
    for i in range(first, p.fragment_count):
        if i != skipped:
            _enqueue(p, number if i == first else added + i)


@cfunc
@nogil
def _split_touched(p: pointer[Lenient]) -> Status:
    for i in range(p.touched_cells.length):
        _split(p, p.touched_cells.items[i])
    p.touched_cells.length = 0


def refine_leniently(p: pointer[Lenient], most_suspects: Index) -> Status:
    """It stops early once there are more suspects."""
    g, splitter = p.a.q.g, p.splitter
    _split_touched(p)
    while p.suspect_count <= most_suspects:
        queue: Index = p.taken[0] == p.queue[0].length
        if p.taken[queue] == p.queue[queue].length:
            break
        cell = p.cells + p.queue[queue].items[p.taken[queue]]
        p.taken[queue], cell.waits = p.taken[queue] + 1, False
        copy_into(splitter, p.members + cell.begin, cell.end - cell.begin)
        for i in range(cell.end - cell.begin):
            v = splitter[i]
            for arc in range(g.first[v], g.first[v + 1]):
                _touch(p, g.head[arc], scramble(link_kind(g, arc)))
            spend(p.a.run, 2 + 2 * link_count(g, v))
        _split_touched(p)
    p.taken[0] = p.taken[1] = p.queue[0].length = p.queue[1].length = 0


def individualise_pair(p: pointer[Lenient], v: Index, w: Index) -> Status:
    """They are in one cell."""
    _touch(p, v, 1)
    _touch(p, w, 1)


def new_lenient(a: pointer[Alignment], most_suspects: Index) -> pointer[Lenient]:
    """With a cell for each label, and for each pair that is already made; then refined."""
    run, g = a.run, a.q.g
    p = cast(pointer[Lenient], zeroed(run, sizeof(Lenient)))
    p.a, p.members, p.position = a, identity(run, g.n), identity(run, g.n)
    p.cell_of, p.doubt, p.cell_count = filled(run, g.n, 0), filled(run, g.n, NONE), 1
    p.cells = cast(pointer[JointCell], zeroed(run, (g.n + 1) * sizeof(JointCell)))
    p.fragments = cast(pointer[JointCell], zeroed(run, (g.n + 1) * sizeof(JointCell)))
    p.heard = cast(Hashes, zeroed(run, g.n * sizeof(Hash)))
    p.queue[0], p.queue[1], p.touched_cells = vector(run), vector(run), vector(run)
    p.splitter = indices(run, g.n)
    p.cells.end, p.cells.ours = g.n, a.q.split
    _enqueue(p, 0)
    for v in range(g.n):
        _touch(p, v, g.colour[v] if a.mate[v] == FREE else -1 - min(v, a.mate[v]))
    refine_leniently(p, most_suspects)
    return p


def copy_cells(target: pointer[Lenient], source: pointer[Lenient]) -> Status:
    """From one that is refined to the end."""
    n = source.a.q.g.n
    copy_into(target.members, source.members, n)
    copy_into(target.position, source.position, n)
    copy_into(target.cell_of, source.cell_of, n)
    copy_into(target.doubt, source.doubt, n)
    memset(target.cells, 0, target.cell_count * sizeof(JointCell))
    memcpy(target.cells, source.cells, source.cell_count * sizeof(JointCell))
    target.cell_count, target.suspect_count = source.cell_count, source.suspect_count
    spend(source.a.run, n)
