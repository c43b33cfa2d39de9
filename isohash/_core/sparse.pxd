from isohash._core.checking cimport Checker
from isohash._core.cursor cimport Cursor
from isohash._core.generators cimport Generators
from isohash._core.route cimport Route
from isohash._core.types cimport Index, Indices

cdef struct Guess:
    Checker* checker     # its image is the identity between guesses
    Indices preimage     # likewise
    Indices support
    Index support_size

cdef Guess* new_guess(Cursor* cursor) except NULL nogil
cdef bint guess_automorphism(Guess* guess, Cursor* cursor, Route* route, Index fork, Generators* group) except -1 nogil
