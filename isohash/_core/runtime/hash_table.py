"""A map from hashes to indices. It grows in the arena, so no `rewind` may enclose an insert."""

from cython import cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.hash_table import HashTable
from cython.cimports.isohash._core.runtime.run import Run, filled, hashes, scramble, spend, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Status


@cfunc
@nogil
def _slot(table: pointer[HashTable], key: Hash) -> Index:
    slot = cast(Index, scramble(key) & (table.capacity - 1))
    while table.values[slot] != NONE and table.keys[slot] != key:
        slot = (slot + 1) & (table.capacity - 1)
    return slot


@cfunc
@nogil
def _resize(table: pointer[HashTable], capacity: Index) -> Status:
    old = table[0]
    table.keys = hashes(table.run, capacity)
    table.values = filled(table.run, capacity, NONE)
    table.capacity = capacity
    table.count = 0
    for slot in range(old.capacity):
        if old.values[slot] != NONE:
            insert(table, old.keys[slot], old.values[slot])


def new_hash_table(run: pointer[Run]) -> pointer[HashTable]:
    table = cast(pointer[HashTable], zeroed(run, sizeof(HashTable)))
    table.run = run
    _resize(table, 64)
    return table


def look_up(table: pointer[HashTable], key: Hash) -> Index:
    """The value stored under `key`, or NONE."""
    return table.values[_slot(table, key)]


def insert(table: pointer[HashTable], key: Hash, value: Index) -> Status:
    """Store `value` unless `key` has one already."""
    slot = _slot(table, key)
    spend(table.run, 4)
    if table.values[slot] == NONE:
        table.keys[slot] = key
        table.values[slot] = value
        table.count += 1
        if 2 * table.count > table.capacity:
            _resize(table, 2 * table.capacity)
