from isohash._core.difference.edit_state cimport EditState
from isohash._core.difference.relations cimport Relations
from isohash._core.difference.symmetry cimport Symmetry
from isohash._core.runtime.assignment cimport Assignment
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# What a node of the search keeps while its children run.
cdef struct EditFrame:
    double* price        # per vertex of theirs, and last for a spare column: the assignment's duals
    Indices partner      # per vertex of ours
    Index vertex         # the one that it branches on
    Indices choices      # its possible mates, DELETED included, by rising bound
    double* bounds
    Index choice_count
    Index next           # the choice before this one is in hand while the children run
    double base          # the state's, before that choice
    Work trail_length

# The workers lock the board to write it.
cdef struct EditResult:
    Indices mate         # in the alignment's numbers
    double cost
    bint has_improved

cdef struct EditSearch:
    Run* run
    EditState* e
    Symmetry* symmetry   # or NULL; in the alignment's numbers
    Relations relations  # those that these vertices take part in
    Vector* targets      # for `look_ahead`
    Assignment* problem
    EditFrame* frames    # by depth, from 1 on; the first holds the duals that the root starts from
    Indices rows         # the undecided vertices, padded with NONE
    Indices columns
    double* column_lanes
    double* loss         # per row and column: what forcing that pair adds to the bound
    double* spread       # per row, then per column: how much searching its choices promise
    Indices orbit
    bint must_pair
    double ceiling       # only a cost up to this is of interest
    EditResult* best
    Vector* job          # for each of the first frames: its vertex, and its choices so far with their count
    Work inherited       # the words of the job in hand
    Vector* decided      # its pairs
    bint is_leader
    Work until           # the work at which it gives up; 0 stops it at once
    Vector* listed       # NULL, or it gets our mates in each mapping within `ceiling`, which then stays
    Work wanted          # the length of `listed` at which the search stops

cdef Index list_undecided(EditSearch* s, Indices counts) except -1 nogil
cdef Status fill_losses(EditSearch* s, Index size, Index row_count, Index column_count) except -1 nogil
cdef double assignment_bound(EditSearch* s, EditFrame* parent, Index size, double spent) except? -1 nogil
cdef Status keep_duals(EditSearch* s, EditFrame* frame, Index size) except -1 nogil
cdef Status rule_out_pairs(EditSearch* s, Index size, Index row_count, Index column_count, double slack) except -1 nogil
cdef Index choose_line(EditSearch* s, Index size, double slack) noexcept nogil
cdef Index list_choices(EditSearch* s, EditFrame* frame, Index size, Index line, double bound) noexcept nogil
