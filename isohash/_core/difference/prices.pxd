from isohash._core.graph.adjacency cimport DIRECTION_BITS
from isohash._core.graph.links cimport Links
from isohash._core.runtime.run cimport Run
from isohash._core.runtime.types cimport NONE, Hash, Index, Indices

cdef enum:
    PRICE_SLOTS = 256
    WORK_A_QUOTE = 600   # the steps that a price from the caller counts for
    MOST_UNITS = 1000    # floats would lose the small gains beside greater ones

# What one edit costs at least, for the bounds.
cdef struct LeastPrices:
    double deletion
    double insertion
    double relabelling   # at most the sum of the other two

cdef struct Prices:
    Links* g
    void* caller         # borrowed: an object that knows the prices; NULL if every edit costs 1
    LeastPrices nodes
    LeastPrices edges
    double forbidden     # stands for infinity
    double step          # every total is a multiple of it, or it is 0
    double tolerance     # totals that differ by less are equal
    double unit          # the price of a usual edit
    bint must_pair       # pairing two nodes never costs more than deleting and inserting them

# The caller's latest answers, as one worker remembers them.
cdef struct Quotes:
    Run* run
    Prices* prices
    Hash keys[PRICE_SLOTS]
    double answers[PRICE_SLOTS]

cdef tuple listed_kinds(Links* g, Index kind)
cdef Index bag_distance(Indices a, Index a_count, Indices b, Index b_count) noexcept nogil
cdef double unequal_price(Quotes* quotes, bint of_links, Index ours, Index theirs) except -1 nogil

# These take colours and kinds of link, with NONE for a node or a link that is absent.
cdef inline double node_price(Quotes* quotes, Index ours, Index theirs) except -1 nogil:
    if ours == theirs:
        return 0
    return 1 if quotes.prices.caller == NULL else unequal_price(quotes, False, ours, theirs)

cdef inline double link_price(Quotes* quotes, Index ours, Index theirs) except -1 nogil:
    if ours == theirs:
        return 0
    if quotes.prices.caller == NULL and ours >= NONE and theirs >= NONE:
        return 1 + (ours >= 0 and theirs >= 0 and (ours ^ theirs) & DIRECTION_BITS != 0)
    return unequal_price(quotes, True, ours, theirs)

cdef inline double link_gain(Quotes* quotes, Index ours, Index theirs) except? -1 nogil:
    """What it saves to pair two links."""
    cdef double apart = link_price(quotes, ours, NONE) + link_price(quotes, NONE, theirs)
    return apart - link_price(quotes, ours, theirs)

cdef inline float in_units(double gain, double unit) noexcept nogil:
    return <float>max(-2.0 * MOST_UNITS, min(<double>MOST_UNITS, gain / unit))
