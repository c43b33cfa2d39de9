from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport Index, Indices, Status, Work

cdef list as_list(Indices items, Work count)
cdef bytes as_bytes(Indices items, Work count)
cdef Indices from_list(Run* run, list items, Index bound) except NULL
cdef Indices copy_list(list items, Indices out, Index bound) except NULL
cdef Indices from_bytes(Run* run, bytes data, Index bound) except NULL

cdef inline Status update_mapping(dict mapping, list keys, object values, Indices shown, Indices image) except -1:
    """Bring a dict that shows one image up to date with the next, which mostly differs little."""
    cdef Index u
    for u in range(len(keys)):
        if shown[u] != image[u]:
            shown[u] = image[u]
            mapping[keys[u]] = values[image[u]]
    return 0
