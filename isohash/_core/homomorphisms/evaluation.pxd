from isohash._core.homomorphisms.cliques cimport Cliques
from isohash._core.homomorphisms.spreads cimport Passage, Spread, Spreader
from isohash._core.runtime.types cimport Hash, Hashes, Index, Status, Work

cdef enum:
    MOST_LEVELS = 16

# In the order of `Operation` in `plans.py`, which says what each does.
cdef enum Operation:
    TABLE
    BOUND
    NARROW
    BELOW
    WEIGH
    SUM
    AT_ROOT
    CLIQUES
    PRODUCT
    ADDITION

# One step of a plan, with its latest result. That holds while the vertex of its level stays bound.
cdef struct Formula:
    Operation operation
    Formula* first
    Formula* second
    Index level          # the deepest on whose vertex it depends
    Index ceiling        # the level whose vertex must be higher, or NONE
    Hash number
    Passage link
    Cliques* cliques
    Work stamp
    Hash value
    Spread spread

# One worker's state. A vertex is bound at each level; the root's is 0.
cdef struct Evaluation:
    Spreader spreader
    Index bound[MOST_LEVELS]
    Work stamps[MOST_LEVELS]
    Work clock

cdef Status start_formula(Evaluation* e, Formula* f) except -1 nogil
cdef Status evaluate_roots(Evaluation* e, Formula* f, Index begin, Index end, Hashes table) except -1 nogil
