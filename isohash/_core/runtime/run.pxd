from libc.string cimport memcpy, memset

from isohash._core.runtime.board cimport Board
from isohash._core.runtime.memory cimport (
    Arena,
    Vector,
    allocate,
    new_vector,
    push,
    release,
    reserve,
)
from isohash._core.runtime.stages cimport Stage, Tuning
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define isohash_raise_flag(flag) __atomic_store_n(flag, 1, __ATOMIC_RELAXED)
    #define isohash_is_raised(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
    #else
    #define isohash_raise_flag(flag) (*(volatile int *)(flag) = 1)
    #define isohash_is_raised(flag) (*(volatile int *)(flag))
    #endif
    """
    void raise_flag "isohash_raise_flag" (int* flag) noexcept nogil
    bint is_raised "isohash_is_raised" (int* flag) noexcept nogil

cdef struct Run:
    Arena arena
    Tuning* tuning       # shared by all calls
    Hash hash_mask       # its copy, for the inner loops
    Hash options         # a bit for each `Option` that the call was given
    Stage stage          # the latest that was entered, and the work before it
    Work stage_began
    Hash random          # state of the seeded generator
    Work work            # steps so far; budgets count these, never seconds
    Work next_poll
    Work allowance       # if positive, `poll` raises OverBudget once the work exceeds it
    double seconds       # the limit, for the message
    double deadline      # on the monotonic clock
    double signals_due
    int cancelled        # set by another thread, so only through `raise_flag` and `is_raised`
    void* watcher        # NULL, or a borrowed function that gets `share` now and then
    double share         # of a count, that is done
    Index workers
    Board* board         # NULL outside a crew
    Hash held            # a bit for each track on which this worker has a job
    Hash wanted          # the board's, as of the last poll
    double bound         # likewise; alone, the least that it has posted
    Index classes        # the statistics that `compare` reports
    Index coder_depth
    Work candidates
    Work backtracks
    Work checked         # the steps that the checked build has spent on its checks
    Vector* tried        # see `Call.tried_pairs`; or NULL

cdef Status start_clock(Run* run) except -1 nogil
cdef Status time_out(Run* run) except -1
cdef Status poll(Run* run) except -1 nogil

cdef inline Status spend(Run* run, Work steps) except -1 nogil:
    run.work += steps
    if run.work >= run.next_poll:
        poll(run)
    return 0

cdef inline Index items_between_polls(Run* run) noexcept nogil:
    """For Python objects such as labels, any one of which may be slow. It is a power of two."""
    return 16 if run.seconds >= 0 else 2048

cdef inline Status note_tried(Run* run, Index v, Index w) except -1 nogil:
    if run.tried != NULL:
        push(run.tried, v)
        push(run.tried, w)
    return 0

cdef inline Hash scramble(Hash x) noexcept nogil:
    x += <Hash>0x9E3779B97F4A7C15ULL
    x = (x ^ (x >> 30)) * <Hash>0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * <Hash>0x94D049BB133111EBULL
    return x ^ (x >> 31)

cdef inline Hash stir(Hash x) noexcept nogil:
    """Weaker and cheaper than `scramble`, for terms of a sum that is mixed afterwards."""
    x *= <Hash>0x9E3779B97F4A7C15ULL
    return x ^ (x >> 29)

cdef inline Hash mix(Run* run, Hash x) noexcept nogil:
    return scramble(x) & run.hash_mask

cdef inline Index random_below(Run* run, Index bound) noexcept nogil:
    run.random += 1
    return <Index>(((scramble(run.random) >> 32) * <Hash>bound) >> 32)

cdef inline void* zeroed(Run* run, size_t size) except NULL nogil:
    return memset(allocate(&run.arena, size), 0, size)

cdef inline Indices indices(Run* run, Work count) except NULL nogil:
    return <Indices>allocate(&run.arena, count * sizeof(Index))

cdef inline Hashes hashes(Run* run, Work count) except NULL nogil:
    return <Hashes>allocate(&run.arena, count * sizeof(Hash))

cdef inline Indices filled(Run* run, Work count, Index value) except NULL nogil:
    cdef Indices items = indices(run, count)
    cdef Work i
    for i in range(count):
        items[i] = value
    spend(run, count >> 2)
    return items

cdef inline Indices identity(Run* run, Index count) except NULL nogil:
    cdef Indices items = indices(run, count)
    cdef Index i
    for i in range(count):
        items[i] = i
    spend(run, count >> 2)
    return items

cdef inline void copy_into(Indices target, Indices source, Work count) noexcept nogil:
    if count:
        memcpy(target, source, count * sizeof(Index))

cdef inline Indices copied(Run* run, Indices source, Work count) except NULL nogil:
    cdef Indices items = indices(run, count)
    copy_into(items, source, count)
    spend(run, count >> 2)
    return items

cdef inline Vector* vector(Run* run) except NULL nogil:
    return new_vector(&run.arena)

cdef inline Status assign_vector(Vector* target, Vector* source) except -1 nogil:
    target.length = 0
    reserve(target, source.length)
    copy_into(target.items, source.items, source.length)
    target.length = source.length
    return 0

cdef inline void rewind(Run* run, Arena mark) noexcept nogil:
    release(&run.arena, mark)
