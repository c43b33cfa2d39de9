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

_AMPLE_BYTES = cython.declare(cython.size_t, 64 << 20)


@cfunc
@nogil
def _fail(size: cython.size_t) -> Status:
    with cython.gil:
        raise MemoryError(f"isohash could not allocate {size} bytes")


@cfunc
@nogil
@cython.exceptval(check=False)
def _free_later_chunks(chunk: pointer[Chunk]) -> cython.void:
    while chunk.next != NULL:
        later = chunk.next
        chunk.next = later.next
        free(later)


@cfunc
@nogil
def _new_chunk(size: cython.size_t, wish: cython.size_t) -> pointer[Chunk]:
    room: cython.size_t = max(size, min(wish, _AMPLE_BYTES))
    chunk = cast(pointer[Chunk], malloc(sizeof(Chunk) + room))
    if chunk == NULL:
        room, chunk = size, cast(pointer[Chunk], malloc(sizeof(Chunk) + size))
    if chunk == NULL:
        _fail(size)
    ask_huge_pages(chunk, room)
    chunk[0] = Chunk(next=NULL, room=room)
    return chunk


@cfunc
@nogil
def _advance(arena: pointer[Arena], size: cython.size_t) -> Status:
    """Chunks double, so that large ones hold whole huge pages. Untouched room costs nothing."""
    previous = arena.chunk
    if previous.next == NULL or previous.next.room < size:
        _free_later_chunks(previous)
        previous.next = _new_chunk(size, max(4 * size, 2 * previous.room) if CHUNK_BYTES else 0)
    arena.chunk = previous.next
    arena.free, arena.room = cast(cython.p_char, arena.chunk + 1), arena.chunk.room


def allocate(arena: pointer[Arena], size: cython.size_t) -> cython.p_void:
    if CHUNK_BYTES:
        size = (size + 7) & ~cast(cython.size_t, 7)
    if size >= arena.room:
        _advance(arena, size)
    arena.free += size
    arena.room -= size
    return arena.free - size


def release(arena: pointer[Arena], mark: Arena) -> cython.void:
    """Chunks are kept for reuse, since fresh pages are slow, until the arena is nearly empty."""
    while arena.vectors != mark.vectors:
        free(arena.vectors.items)
        arena.vectors = arena.vectors.previous
    if mark.chunk == arena.first or not CHUNK_BYTES:
        _free_later_chunks(mark.chunk)
    arena[0] = mark


def open_arena(arena: pointer[Arena]) -> Status:
    """Start a zeroed arena."""
    arena.chunk = _new_chunk(CHUNK_BYTES, 0)
    arena.first, arena.room = arena.chunk, CHUNK_BYTES
    arena.free = cast(cython.p_char, arena.chunk + 1)


def close_arena(arena: pointer[Arena]) -> cython.void:
    first = arena.first
    if first != NULL:
        release(arena, Arena(first=NULL, chunk=first, free=NULL, room=0, vectors=NULL))
        free(first)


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
        ask_huge_pages(items, capacity * sizeof(Index))
        vector.items = items
        vector.capacity = capacity
