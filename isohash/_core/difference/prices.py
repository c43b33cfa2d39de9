"""What it costs to turn a node or a link into another."""

import cython
from cython import NULL, address, bint, cast, cfunc, declare, double, pointer
from cython.cimports.isohash._core.difference.prices import (
    PRICE_SLOTS,
    WORK_A_QUOTE,
    Prices,
    Quotes,
)
from cython.cimports.isohash._core.graph.links import (
    Links,
    link_words,
    tally_unshared,
)
from cython.cimports.isohash._core.runtime.conversion import as_list
from cython.cimports.isohash._core.runtime.run import scramble
from cython.cimports.isohash._core.runtime.sorting import keyed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices


def bag_distance(a: Indices, a_count: Index, b: Indices, b_count: Index) -> Index:
    """The edits between two sorted lists of kinds. Relabelling keeps the direction."""
    ours, theirs = declare(Index[4]), declare(Index[4])
    for direction in range(4):
        ours[direction] = theirs[direction] = 0
    tally_unshared(a, a_count, b, b_count, ours)
    tally_unshared(b, b_count, a, a_count, theirs)
    total: Index = 0
    for direction in range(4):
        total += max(ours[direction], theirs[direction])
    return total


def listed_kinds(g: pointer[Links], kind: Index) -> tuple:
    words = declare(Indices)
    count = link_words(g, address(kind), address(words))
    return tuple(as_list(words, count))


@cfunc
def _ask_caller(p: pointer[Prices], of_links: bint, ours: Index, theirs: Index) -> double:
    caller = cast(object, p.caller)
    if of_links:
        return caller.of_links(listed_kinds(p.g, ours), listed_kinds(p.g, theirs))
    return caller.of_nodes(None if ours == NONE else ours, None if theirs == NONE else theirs)


def unequal_price(quotes: pointer[Quotes], of_links: bint, ours: Index, theirs: Index) -> double:
    p = quotes.prices
    if p.caller == NULL:
        a, b = declare(Indices), declare(Indices)
        a_count = link_words(p.g, address(ours), address(a))
        b_count = link_words(p.g, address(theirs), address(b))
        return bag_distance(a, a_count, b, b_count)
    key = keyed(ours, theirs)  # never 0, which marks a free slot
    slot: Index = (scramble(key) % (PRICE_SLOTS // 2)) * 2 + of_links
    if quotes.keys[slot] == key:
        return quotes.answers[slot]
    spare: Index = slot ^ 2  # so that two keys of one slot do not drive each other out
    if quotes.keys[spare] == key:
        return quotes.answers[spare]
    if quotes.keys[slot] != 0:
        quotes.keys[spare], quotes.answers[spare] = quotes.keys[slot], quotes.answers[slot]
    with cython.gil:
        quotes.answers[slot] = min(_ask_caller(p, of_links, ours, theirs), p.forbidden)
    quotes.keys[slot] = key
    quotes.run.work += WORK_A_QUOTE
    return quotes.answers[slot]
