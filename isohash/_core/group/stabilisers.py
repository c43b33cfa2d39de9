"""The known automorphisms that fix each prefix of the current path, worked out on demand."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.group.generators import (
    Generators,
    copy_generator,
    generator_count,
    keep_generators,
    new_generators,
)
from cython.cimports.isohash._core.group.schreier_sims import fix_point, new_schreier_sims
from cython.cimports.isohash._core.group.stabilisers import Base, Listing, Stabilisers
from cython.cimports.isohash._core.runtime.memory import push
from cython.cimports.isohash._core.runtime.run import vector, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Status, Work

_SPARE_GENERATORS = cython.declare(Index, 8)
_LARGEST_POOL = cython.declare(Work, 1 << 26)


def new_stabilisers(base: Base, group: pointer[Generators]) -> pointer[Stabilisers]:
    s = cast(pointer[Stabilisers], zeroed(group.run, sizeof(Stabilisers)))
    s.run, s.base, s.group, s.version, s.born = group.run, base, group, NONE, group.run.work
    return s


def set_floor(s: pointer[Stabilisers], floor: Index) -> cython.void:
    if floor != s.floor:
        s.floor, s.version = floor, NONE


def forget_below(s: pointer[Stabilisers], depth: Index) -> cython.void:
    """The path is about to change after its first `depth` vertices."""
    kept = 2 * (depth - s.floor + 1)
    if s.version != NONE and s.levels.length > kept:
        s.levels.length = kept
        s.lists.length = s.levels.items[kept - 2]
        keep_generators(s.pool, s.levels.items[kept - 1])


@cfunc
@nogil
def _close_level(s: pointer[Stabilisers]) -> Status:
    push(s.levels, cast(Index, s.lists.length))
    push(s.levels, generator_count(s.pool))


@cfunc
@nogil
def _start_over(s: pointer[Stabilisers]) -> Status:
    run = s.run
    if s.pool == NULL:
        s.pool, s.lists, s.levels = new_generators(run), vector(run), vector(run)
        s.schreier = new_schreier_sims(run, s.base.n, s.pool)
    keep_generators(s.pool, 0)
    s.lists.length = s.levels.length = 0
    s.version = generator_count(s.group)
    for generator in range(s.version):
        copy_generator(s.pool, s.group, generator)
        push(s.lists, generator)
    _close_level(s)


@cfunc
@nogil
def _list_begin(s: pointer[Stabilisers], level: Index) -> Index:
    return s.levels.items[2 * level - 2] if level else 0


@cfunc
@nogil
def _add_level(s: pointer[Stabilisers]) -> Status:
    base, level = s.base, cast(Index, s.levels.length // 2 - 1)
    depth, begin = s.floor + level, _list_begin(s, level)
    wanted: Index = max(_SPARE_GENERATORS, cast(Index, s.lists.length - begin - 1))
    cell_start = base.cell_start[depth]
    fix_point(s.schreier, s.lists, begin, base.points[depth], base.position, cell_start, wanted)
    _close_level(s)


@cfunc
@nogil
def _can_afford(s: pointer[Stabilisers]) -> cython.bint:
    """Group theory may take a fixed share of the search's work, so it never dominates."""
    run = s.run
    return 8 * s.spent <= 7 * (run.work - s.born) + run.tuning.first_slice


def stabiliser_at(s: pointer[Stabilisers], depth: Index, listing: pointer[Listing]) -> cython.bint:
    """List generators in `s.pool` that fix the path down to `depth`. False if that must wait."""
    run, level = s.run, depth - s.floor
    listing.count = 0
    while s.version != generator_count(s.group) or s.levels.length <= 2 * level:
        if not _can_afford(s):
            return False
        before = run.work
        if s.version != generator_count(s.group):
            _start_over(s)
        elif s.lists.length == _list_begin(s, cast(Index, s.levels.length // 2 - 1)):
            return True
        elif s.pool.moves.length + s.lists.length > _LARGEST_POOL:
            return False
        else:
            _add_level(s)
        s.spent += run.work - before
    listing.generators = s.lists.items + _list_begin(s, level)
    listing.count = s.levels.items[2 * level] - _list_begin(s, level)
    return True
