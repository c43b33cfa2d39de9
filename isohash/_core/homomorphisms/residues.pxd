from isohash._core.runtime.types cimport Hash

# Sums and products modulo a number between 2 ** 62 and 2 ** 63. They are exact until `wrapped` is
# set. A value may equal the modulus, so that a sum of values other than 0 is never 0.
cdef struct Residues:
    Hash modulus
    bint wrapped

cdef inline Hash plus(Residues* r, Hash a, Hash b) noexcept nogil:
    if a + b <= r.modulus:
        return a + b
    r.wrapped = True
    return a + b - r.modulus

cdef inline Hash times(Residues* r, Hash a, Hash b) noexcept nogil:
    cdef Hash product = 0
    cdef int bit
    if (a | b) >> 31 == 0 or <double>a * <double>b < 4e18:
        return a * b
    for bit in range(62, -1, -1):
        product = plus(r, plus(r, product, product), a * (b >> bit & 1))
    return product
