from isohash._core.difference.alignment cimport Alignment
from isohash._core.difference.edit_state cimport EditState
from isohash._core.difference.floats cimport Floats
from isohash._core.difference.support cimport Support
from isohash._core.runtime.types cimport Index, Indices, Status, Work

# The matrices are square: a row or column past a side's vertices stands for having no mate.
# Gains are in units, where keeping an edge gains about 2.
cdef struct SoftAssignment:
    EditState* e
    Support* support
    double unit
    Index size
    Index width          # of a row
    Floats own_gain      # by labels and by the links to vertices that keep their mates
    Floats share         # how far each pair is taken; rows and columns sum to about 1
    Floats weight        # each pair's whole gain, and then its exponential
    Floats price         # per column
    Floats row_scale
    Floats column_scale
    Floats demand        # per column

cdef struct SideSize:
    double arcs
    double colours       # that occur
    double kinds

cdef Work least_soft_work(Alignment* a, Indices vertices, Index count) except -1 nogil
cdef Status assign_softly(EditState* e, Work allowance) except -1 nogil
