"""Lets domains serve a large sparse host, in memory that is linear in it."""

import cython
from cython import address, bint, cast, cfunc, exceptval, nogil, pointer, sizeof
from cython.cimports.isohash._core.graph.links import link_count
from cython.cimports.isohash._core.runtime.bits import empty_sets, flip_bit
from cython.cimports.isohash._core.runtime.run import filled, hashes, indices, spend, zeroed
from cython.cimports.isohash._core.runtime.types import NONE, Hash, Index, Status
from cython.cimports.isohash._core.subgraph.layers import flip_shared
from cython.cimports.isohash._core.subgraph.model import Model
from cython.cimports.isohash._core.subgraph.short_cycles import Shared, count_shared_neighbours
from cython.cimports.isohash._core.subgraph.single_rows import SingleRows
from cython.cimports.libc.string import memset


def new_single_rows(m: pointer[Model]) -> pointer[SingleRows]:
    run = m.run
    rows = cast(pointer[SingleRows], zeroed(run, sizeof(SingleRows)))
    rows.image, rows.adjacent, rows.apart = NONE, empty_sets(run, 1, m.words), hashes(run, m.words)
    memset(rows.apart, 0xFF, m.words * sizeof(Hash))
    for layer in range(m.layer_count):
        rows.layers[1 + layer] = empty_sets(run, 1, m.words)
    rows.shared = Shared(count=filled(run, m.size, 0), met=indices(run, m.size + 1), met_count=0)
    return rows


@cfunc
@nogil
@exceptval(check=False)
def _flip_links(m: pointer[Model], rows: pointer[SingleRows]) -> cython.void:
    flip_bit(rows.apart, rows.image)
    for arc in range(m.kept.first[rows.image], m.kept.first[rows.image + 1]):
        flip_bit(rows.adjacent, m.kept.head[arc])
        if m.q.induced:
            flip_bit(rows.apart, m.kept.head[arc])


def load_rows(m: pointer[Model], rows: pointer[SingleRows], v: Index, with_layers: bint) -> Status:
    """Without `with_layers`, those stay as they were."""
    if rows.image != NONE:
        _flip_links(m, rows)
    rows.image = v
    _flip_links(m, rows)
    if with_layers:
        flip_shared(m, address(rows.shared), rows.layers, 0)
        count_shared_neighbours(m.run, address(m.kept), v, address(rows.shared))
        flip_shared(m, address(rows.shared), rows.layers, 0)
    return spend(m.run, link_count(address(m.kept), v))
