from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Index, Status

# A whole number of any size: `small` while `limbs` is empty, and else 32 bits to a limb.
cdef struct Natural:
    Hash small
    Vector* limbs

cdef Natural* new_naturals(Run* run, Index count) except NULL nogil
cdef Status add_large(Natural* a, Natural* b) except -1 nogil
cdef Status multiply_large(Run* run, Natural* a, Natural* b) except -1 nogil
cdef object as_int(Natural* a)

cdef inline void set_natural(Natural* a, Hash value) noexcept nogil:
    a.small = value
    a.limbs.length = 0

cdef inline bint is_zero(Natural* a) noexcept nogil:
    return a.small == 0 and a.limbs.length == 0

cdef inline Status add_natural(Natural* a, Natural* b) except -1 nogil:
    if a.limbs.length or b.limbs.length or a.small + b.small < a.small:
        return add_large(a, b)
    a.small += b.small
    return 0

cdef inline Status multiply_natural(Run* run, Natural* a, Natural* b) except -1 nogil:
    if is_zero(a) or is_zero(b):
        set_natural(a, 0)
    elif a.limbs.length or b.limbs.length or <double>a.small * <double>b.small > 1e19:
        multiply_large(run, a, b)
    else:
        a.small *= b.small
    return 0

cdef inline bint reaches(Natural* a, Hash limit) noexcept nogil:
    """A limit of 0 is none. A number with limbs is above 10 ** 19, and no limit is."""
    return limit != 0 and (a.small >= limit or a.limbs.length != 0)
