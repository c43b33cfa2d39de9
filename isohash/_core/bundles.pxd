from isohash._core.adjacency cimport Adjacency
from isohash._core.memory cimport Vector
from isohash._core.run cimport Run
from isohash._core.types cimport Hashes, Index, Indices, Work

cdef struct Bundler:
    Run* run
    Adjacency* source
    Adjacency* result
    Hashes row
    Hashes spare
    Vector* words        # one word for each bundle: the kinds of its arcs
    Work* bounds
    Index word_count
    Vector* owners       # per word: the arc that it makes, or ~v for the loops of v

cdef Adjacency* bundled(Run* run, Adjacency* graph) except NULL nogil
