from isohash._core.digests.md5 cimport Hasher
from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Hashes, Index, Status

cdef struct Writer:
    Hasher* hasher
    Adjacency* graph
    char* edge_labels    # a digest for each label number
    char** far_codes     # per arc of the vertex in hand; the caller sets them
    Hashes items         # those arcs in the order of their entries, and room to sort them

cdef Writer* new_writer(Run* run, Adjacency* graph, char* edge_labels) except NULL nogil
cdef Status write_message(Writer* writer, char letter, char* subject, Index v, char* code) except -1 nogil
