"""What a graph keeps once it has been a pattern or a host: its links and its signatures."""

from typing import Any

import cython
from cython import NULL, address, cast, pointer, sizeof
from cython.cimports.isohash._core.graph.incidence import Incidence
from cython.cimports.isohash._core.graph.links import Links, lay_links, link_count, words_of_links
from cython.cimports.isohash._core.runtime.run import Run, rewind
from cython.cimports.isohash._core.runtime.types import (
    CACHED_COUNT,
    Hash,
    Hashes,
    Index,
    Indices,
    Work,
)
from cython.cimports.isohash._core.subgraph.signatures import Signature, sign, sign_core
from cython.cimports.libc.stdlib import calloc, free

from isohash._core.graph.wildcards import WILD_TYPES

_WILD_TYPES = cython.declare(tuple, WILD_TYPES)
_HUB_DEGREE = cython.declare(Index, 512)


class SubgraphIndex:
    """Immutable but for what is made on first use, so threads may share it."""

    if not cython.compiled:  # for type checkers; the .pxd declares them
        links: Links
        signatures: pointer[Signature]
        screen: Hashes
        has_wildcards: bool
        hub_colours: Hash
        memory: cython.p_void
        incidence: Incidence
        node_keys: object
        edge_keys: object

    def __dealloc__(self) -> None:
        free(self.memory)


def is_wild(key: object) -> cython.bint:
    kind = type(key)
    if kind is tuple:
        for item in cast(tuple, key):
            if is_wild(item):
                return True
    return kind is _WILD_TYPES[0] or kind is _WILD_TYPES[1]


def any_is_wild(keys: Any) -> cython.bint:
    for key in keys:
        if is_wild(key):
            return True
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _hub_colours(g: pointer[Links]) -> Hash:
    """Those with a tenth of their links at hubs, as the nets of a chip have at its supply rails."""
    colours: Hash = 0
    if g.largest_degree <= _HUB_DEGREE:
        return colours
    for colour in range(g.colour_count):
        at_hubs: Work = 0
        total: Work = 0
        for i in range(g.colour_start[colour], g.colour_start[colour + 1]):
            links = link_count(g, g.by_colour[i])
            total, at_hubs = total + links, at_hubs + (links if links > _HUB_DEGREE else 0)
        colours |= cast(Hash, 10 * at_hubs > total) << (colour & 63)
    return colours


def new_index(
    run: pointer[Run], incidence: Incidence, node_keys: object, edge_keys: object
) -> SubgraphIndex:
    index: SubgraphIndex = SubgraphIndex.__new__(SubgraphIndex)
    index.incidence, index.node_keys, index.edge_keys = incidence, node_keys, edge_keys
    graph, g, mark = address(incidence.graph), address(index.links), run.arena
    size: cython.size_t = graph.n * sizeof(Signature) + words_of_links(graph) * sizeof(Index)
    index.memory = calloc(size, 1)
    if index.memory == NULL:
        raise MemoryError(f"isohash could not allocate {size} bytes")
    signatures = cast(pointer[Signature], index.memory)
    if graph.n < CACHED_COUNT:
        lay_links(run, graph, g, cast(Indices, signatures + graph.n))
    else:
        with cython.nogil:
            lay_links(run, graph, g, cast(Indices, signatures + graph.n))
    g.edge_count, index.hub_colours = incidence.edge_count, _hub_colours(g)
    index.has_wildcards = any_is_wild(node_keys) or any_is_wild(edge_keys)
    if sign(run, graph, node_keys, edge_keys, signatures, index.screen):
        index.signatures = signatures
        sign_core(run, g, signatures, index.screen)
    rewind(run, mark)
    return index
