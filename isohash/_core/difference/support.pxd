from isohash._core.difference.edit_state cimport EditState
from isohash._core.difference.floats cimport Floats
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# A port is one of our vertices with a kind of link: all its neighbours by that kind hear the same.
cdef struct Support:
    EditState* e
    Index width          # of a row, which has a place for each vertex of theirs
    Index port_count
    Indices port_vertex
    Indices port_kind    # kinds are numbered from 0 on each side
    Indices port_start   # its neighbours are listeners[port_start[port] ..]
    Indices listeners
    Indices their_kind   # per arc of theirs: the kind of the opposite arc
    Index our_kind_count
    Index their_kind_count
    Floats link_gain     # per kind of ours and of theirs, as a share of `best_gain`
    Floats best_gain     # per kind of ours
    # One block of ports.
    Floats odds          # per kind of theirs and port
    Floats shares        # per vertex of theirs and port
    Floats heard         # per port and vertex of theirs

cdef Support* new_support(EditState* e, Index width, double unit) except NULL nogil
cdef Work support_work(Support* s) noexcept nogil
cdef Status add_support(Support* s, Floats share, float boldness, Floats total) except -1 nogil
