from isohash._core.runtime.types cimport Hash, Index, Work

# Both lists are in the order of `stage_table.py`, which says what each stage is for.
cdef enum Option:
    LABELS
    PREDICATES
    FIXED
    INDUCED
    DISTINCT
    CONNECTED
    EXACT
    COSTS
    LIMIT
    HOST_FIRST
    HINT
    CLOSED
    SHARED
    WHOLE_RINGS
    AT_LEAST
    PAIR_COST

cdef enum Stage:
    TOLD_APART_UNREAD
    PLAIN_PAIR
    PREDICATES_AS_LABELS
    READING
    GREEDY_MATCH
    REFINEMENT
    BOUNDED_SEARCH
    PAIR_REDUCTION
    DEPTH_FIRST
    PAIR_DEEPENING
    SWAPPED_SIDES
    PLANNING
    TARGET_SYMMETRY
    FAILURE_RECORD
    RANDOM_WALKS
    TINY_KEYS
    RENUMBERING
    RING_GROUP
    REDUCTION
    PARITY
    STABILISER_CHAIN
    DEEPENING
    CANONICAL_LEAF
    PREPARED_LOOK
    CORNER
    WHOLE_PATTERN
    CATALOG_SCREEN
    CATALOG_SCAN
    SIGNATURES
    DEGREE_COUNTS
    ODD_CYCLES
    SEPARATE_EDGES
    SYMMETRY_BREAKING
    CANDIDATES
    SHORT_CYCLES
    NEIGHBOUR_MATCHING
    DOMAINS
    SINGLE_ROWS
    SHARING_LAYERS
    NEARBY_LAYERS
    CROWDING
    BACKTRACKING
    ORDERED_BACKTRACKING
    PROBES
    SYSTEMATIC_SEARCH
    PACKING
    LOCAL_SEARCH
    COUNTED_LEAVES
    COUNTED_PARTS
    RIVAL_COUNTS
    NEARBY_MAPPINGS
    HOMOMORPHISMS
    VECTOR_INSTRUCTIONS
    TEMPLATE_SEARCH
    CHEAPEST_SEARCH
    TOLLS
    NEAR_SCREEN
    PREDICATES_AS_CLASSES
    GUIDES
    GROWTH
    HUBS
    FAR_APART
    HURRIED_STARTS
    STAR_BOUND
    SHORT_EDIT_SEARCH
    REGROW_ALL_CONFLICTS
    LENIENT_REFINEMENT
    REGROW_EVERYTHING
    REGROW_SOME_CONFLICTS
    NEIGHBOURHOODS
    SYMMETRIC_EDIT_SEARCH
    CORE_START
    ANNEALING
    EDIT_SEARCH
    LABEL_COUNTS
    SMALLER_IN_LARGER
    SHORT_COMMON_SEARCH
    CONNECTED_BY_EDITS
    COMMON_SEARCH
    WORK_SHARING
    STAGE_COUNT

cdef struct StageState:
    Hash heeded          # the options to which it applies; it stands aside for any other
    bint off
    bint forced          # it runs wherever it can, and not only where it should pay
    Work turns           # these three are only kept while `Tuning.traces`
    Work work
    Index rank           # among the stages, by their first turns

cdef struct Tuning:
    Hash hash_mask       # all ones; tests clear bits to force collisions
    Index coder_budget   # deeper generations may cost this many passes over the graph
    Work work_unit       # about a millisecond's work, by which the first turns are measured
    Hash strange_options # tests give these to every call
    bint traces
    Index traced_count
    StageState* stages


cdef inline bint is_wanted(Tuning* tuning, Stage stage, Hash options, bint by_default) noexcept nogil:
    cdef StageState* state = tuning.stages + <int>stage
    return (by_default or state.forced) and not state.off and not options & ~state.heeded


cdef inline void count_turn(Tuning* tuning, Stage stage) noexcept nogil:
    cdef StageState* state = tuning.stages + <int>stage
    if state.turns == 0:
        state.rank = tuning.traced_count
        tuning.traced_count += 1
    state.turns += 1
