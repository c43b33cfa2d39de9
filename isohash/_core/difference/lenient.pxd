from isohash._core.difference.alignment cimport Alignment
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Hashes, Index, Indices, Status, Work

# A stretch of `members`, with vertices of both graphs. It is also used for a fragment of a cell.
cdef struct JointCell:
    Index begin
    Index end
    Index ours           # how many are of the first graph
    Index touched        # how many at its end have a link to the splitter; 0 between splitters
    bint waits           # it is in a queue

cdef struct Lenient:
    Alignment* a
    Indices members
    Indices position     # in `members`
    Indices cell_of
    JointCell* cells
    Index cell_count
    Vector* queue[2]     # splitters whose sides are equal, and the others
    Work taken[2]
    Vector* touched_cells
    Hashes heard         # per vertex: a hash of its links to the splitter, above their number; or 0
    Indices doubt        # per vertex: NONE, or for a suspect, how often it may yet refuse a split
    Index suspect_count
    Indices splitter     # a copy of its members, which move while it is read
    JointCell* fragments
    Index fragment_count

cdef Lenient* new_lenient(Alignment* a, Index most_suspects) except NULL nogil
cdef Status individualise_pair(Lenient* p, Index v, Index w) except -1 nogil
cdef Status refine_leniently(Lenient* p, Index most_suspects) except -1 nogil
cdef Status copy_cells(Lenient* target, Lenient* source) except -1 nogil

cdef inline Index lack_of(JointCell* cell) noexcept nogil:
    """How many more it has of theirs than of ours."""
    return cell.end - cell.begin - 2 * cell.ours

cdef inline bint is_nearly_even(JointCell* cell) noexcept nogil:
    return 4 * max(lack_of(cell), -lack_of(cell)) <= cell.end - cell.begin
