from isohash._core.graph.adjacency cimport Adjacency
from isohash._core.runtime.memory cimport Vector
from isohash._core.runtime.types cimport Indices

cdef struct Task:
    Adjacency* graph     # borrowed from the job
    Indices order
    Vector* certificate
