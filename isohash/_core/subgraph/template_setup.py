"""Sets up a template: which of the host's labels each of the pattern's stands for."""

from typing import Any

import cython
from cython import NULL, address, bint, cast, cfunc, declare, pointer, sizeof
from cython.cimports.isohash._core.graph.adjacency import LABEL_STEP
from cython.cimports.isohash._core.graph.links import link_words
from cython.cimports.isohash._core.graph.numbering import Numbering
from cython.cimports.isohash._core.runtime.run import Run, filled, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Index, Indices
from cython.cimports.isohash._core.subgraph.index import SubgraphIndex, is_wild
from cython.cimports.isohash._core.subgraph.setup import number_host_labels
from cython.cimports.isohash._core.subgraph.template import (
    Template,
    Wanted,
    edge_ends,
    kind_at,
    loop_link,
)

from isohash._core.graph.wildcards import covers


@cfunc
def _want(run: pointer[Run], wanted: pointer[Wanted], key: Any, theirs: Numbering) -> bint:
    """Return whether any of their labels may fit."""
    if wanted.row != NULL or wanted.label >= 0:
        return True
    if not is_wild(key):
        wanted.label = theirs.find(key)
        return wanted.label != NONE
    wanted.row = cast(cython.p_char, zeroed(run, len(theirs.keys) + 1))
    for label, other in enumerate(theirs.keys):
        wanted.row[cast(Index, label)] = covers(key, other)
        spend(run, 200)
    return True


@cfunc
def _new_wanted(run: pointer[Run], count: Index) -> pointer[Wanted]:
    wanted = cast(pointer[Wanted], zeroed(run, count * sizeof(Wanted)))
    for i in range(count):
        wanted[i].label = NONE
    return wanted


def set_up_template(
    t: pointer[Template], run: pointer[Run], pattern: SubgraphIndex, host: SubgraphIndex
) -> bint:
    """Its two counts of nodes are set. Return whether the host has the labels."""
    g, words = address(pattern.links), declare(Indices)
    t.q.pattern, t.q.host = pattern.links, address(host.links)
    t.role, t.degree = filled(run, g.n, 0), indices(run, g.n)
    t.colours, t.labels = _new_wanted(run, g.colour_count), _new_wanted(run, len(pattern.edge_keys))
    number_host_labels(host)
    possible: bint = g.edge_count <= host.links.edge_count
    for u in range(g.n):
        t.degree[u], colour = edge_ends(g, u, t.our_nodes), g.colour[u]
        possible &= _want(run, t.colours + colour, pattern.node_keys[colour], host.node_numbering)
        possible &= t.colours[colour].label < host.links.colour_count
    for link in range(loop_link(g, g.n)):
        kind = kind_at(g, link)
        for i in range(link_words(g, address(kind), address(words))):
            label: Index = words[i] // LABEL_STEP
            possible &= _want(run, t.labels + label, pattern.edge_keys[label], host.edge_numbering)
    return possible
