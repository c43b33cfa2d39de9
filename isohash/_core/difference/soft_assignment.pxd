from isohash._core.difference.edit_state cimport EditState
from isohash._core.difference.floats cimport Floats
from isohash._core.difference.support cimport Support
from isohash._core.runtime.types cimport Index, Status, Work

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

cdef Status assign_softly(EditState* e, Work allowance) except -1 nogil
