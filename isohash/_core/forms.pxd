from isohash._core.adjacency cimport Adjacency
from isohash._core.memory cimport Vector
from isohash._core.types cimport Indices

cdef struct Task:
    Adjacency* graph     # borrowed from the job
    Indices order
    Vector* certificate
