from isohash._core.homomorphisms.ranking cimport Ranked
from isohash._core.homomorphisms.residues cimport Residues
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices, Status, Work
from isohash._core.runtime.wide cimport Marks

# The images that a pattern vertex may have, each with the number of ways that stand behind it.
cdef struct Spread:
    Indices members      # in no order; NULL for a table over all vertices
    Index count
    Hashes values        # per vertex, and 0 outside the members; NULL if each member has 1
    Marks marks          # NULL for a table of ones
    bint is_marked       # whether `marks` holds the members; else it is empty
    Work rows            # what it costs to read the members' rows, or -1 if that is not known
    Work higher_rows

# One worker's means to narrow spreads.
cdef struct Spreader:
    Run* run
    Ranked* g
    Residues residues
    bint wide
    Indices places

# A pattern link, by the values of the host's arcs. Both tables are NULL if each arc has 1.
cdef struct Passage:
    Hashes along         # from the source's image
    Hashes against
    Index power          # so many like links lead from equal sources
    Index below          # only lower images are wanted

cdef Status start_spread(Spreader* s, Spread* x, Index most, bint has_values) except -1 nogil
cdef void empty_spread(Spread* x) noexcept nogil
cdef Marks marks_of(Spreader* s, Spread* x) noexcept nogil
cdef Status narrow(Spreader* s, Spread* x, Spread* base, Spread* source, Passage* link) except -1 nogil

cdef inline Hash value_at(Hashes values, Work place) noexcept nogil:
    return 1 if values == NULL else values[place]

cdef inline void put_member(Spread* x, Index v, Hash value) noexcept nogil:
    """It is not yet one, and stays out if the value is 0."""
    x.members[x.count] = v
    x.count += value != 0
    if x.values != NULL:
        x.values[v] = value
