"""Arenas and growing vectors. An arena owns all of a call's memory, so errors leak nothing."""

import cython
from cython import NULL, cast, cfunc, nogil, pointer, sizeof
from cython.cimports.isohash._core.runtime.memory import (
    CHUNK_BYTES,
    Arena,
    Chunk,
    Vector,
    ask_huge_pages,
)
from cython.cimports.isohash._core.runtime.types import Index, Indices, Status, Work
from cython.cimports.libc.stdlib import free, malloc, realloc


@cfunc
@nogil
def _fail(size: cython.size_t) -> Status:
    with cython.gil:
        raise MemoryError(f"isohash could not allocate {size} bytes")


def allocate(arena: pointer[Arena], size: cython.size_t) -> cython.p_void:
    if CHUNK_BYTES:
        size = (size + 7) & ~cast(cython.size_t, 7)
    if size >= arena.room:
        room: cython.size_t = max(size, CHUNK_BYTES)
        chunk = cast(pointer[Chunk], malloc(sizeof(Chunk) + room))
        if chunk == NULL:
            _fail(size)
        ask_huge_pages(chunk, room)
        chunk.previous = arena.chunk
        arena.chunk = chunk
        arena.free = cast(cython.p_char, chunk + 1)
        arena.room = room
    arena.free += size
    arena.room -= size
    return arena.free - size


def release(arena: pointer[Arena], mark: Arena) -> cython.void:
    while arena.vectors != mark.vectors:
        free(arena.vectors.items)
        arena.vectors = arena.vectors.previous
    while arena.chunk != mark.chunk:
        chunk = arena.chunk
        arena.chunk = chunk.previous
        free(chunk)
    arena[0] = mark


def new_vector(arena: pointer[Arena]) -> pointer[Vector]:
    vector = cast(pointer[Vector], allocate(arena, sizeof(Vector)))
    vector.items = NULL
    vector.length = vector.capacity = 0
    vector.previous = arena.vectors
    arena.vectors = vector
    return vector


def reserve(vector: pointer[Vector], extra: Work) -> Status:
    """Make room for `extra` more items."""
    if vector.length + extra > vector.capacity:
        capacity: Work = max(vector.length + extra, 2 * vector.capacity, 128)
        items = cast(Indices, realloc(vector.items, capacity * sizeof(Index)))
        if items == NULL:
            _fail(capacity * sizeof(Index))
        vector.items = items
        vector.capacity = capacity
