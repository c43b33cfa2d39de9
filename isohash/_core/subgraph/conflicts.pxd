from isohash._core.runtime.types cimport Index

cdef enum:
    MOST_CONFLICTS = 6

# Earlier levels that cause a level's dead ends: some by name, and all up to `floor`.
cdef struct Conflicts:
    Index floor          # -1 for none
    Index count
    Index levels[MOST_CONFLICTS + 1]  # falling, and above `floor`

cdef inline void note_conflict(Conflicts* c, Index level) noexcept nogil:
    cdef Index i, at = 0
    if level <= c.floor:
        return
    while at < c.count and c.levels[at] > level:
        at += 1
    if at < c.count and c.levels[at] == level:
        return
    for i in range(c.count, at, -1):
        c.levels[i] = c.levels[i - 1]
    c.levels[at] = level
    if c.count == MOST_CONFLICTS:
        c.floor = c.levels[MOST_CONFLICTS]
    else:
        c.count += 1

cdef inline void note_conflicts_up_to(Conflicts* c, Index floor) noexcept nogil:
    if floor > c.floor:
        c.floor = floor
        while c.count and c.levels[c.count - 1] <= floor:
            c.count -= 1

cdef inline Index latest_conflict(Conflicts* c) noexcept nogil:
    """The latest level, or -1."""
    return c.levels[0] if c.count else c.floor

cdef inline void pass_conflicts(Conflicts* c, Conflicts* to_latest) noexcept nogil:
    cdef Index i
    note_conflicts_up_to(to_latest, c.floor if c.count else c.floor - 1)
    for i in range(1, c.count):
        note_conflict(to_latest, c.levels[i])
