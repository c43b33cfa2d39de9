from isohash._core.homomorphisms.ranking cimport Ranked
from isohash._core.homomorphisms.residues cimport Residues
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hash, Hashes, Index, Indices
from isohash._core.runtime.wide cimport Marks

cdef enum:
    LARGEST_CLIQUE = 256 # it bounds the recursion

# Counts the cliques of one size among a vertex's higher neighbours.
cdef struct Cliques:
    Run* run
    Ranked* g
    Residues* residues
    bint wide
    Index size
    Indices members      # the neighbours in hand
    Marks marks          # the same; empty between counts
    Indices bit          # per member
    Indices places
    Index words
    Hashes rows          # of the members' adjacency matrix
    Hashes sets          # one for each depth
    Hashes binomials     # at [n * (size + 1) + k]
    Indices exact_below  # per k: the first n whose binomial has wrapped

cdef Cliques* new_cliques(Run* run, Ranked* g, Residues* residues, Index size, bint wide) except NULL nogil
cdef Hash cliques_above(Cliques* c, Index v, Marks allowed) except? 0xFFFFFFFFFFFFFFFFULL nogil
