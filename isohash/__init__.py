"""Exact, fast graph isomorphism for networkx graphs of every kind."""

from isohash._core.errors import SearchTimeout
from isohash.canonical import canonical_graph, canonical_hash, canonical_order
from isohash.comparison import Comparison, Stats
from isohash.graph import Graph
from isohash.hashing import graph_hash, vertex_classes, vertex_hashes
from isohash.matching import (
    all_mappings,
    are_isomorphic,
    compare,
    count_mappings,
    find_mapping,
    verify_mapping,
)
from isohash.symmetry import Group, automorphisms

__all__ = [
    "Comparison",
    "Graph",
    "Group",
    "SearchTimeout",
    "Stats",
    "all_mappings",
    "are_isomorphic",
    "automorphisms",
    "canonical_graph",
    "canonical_hash",
    "canonical_order",
    "compare",
    "count_mappings",
    "find_mapping",
    "graph_hash",
    "verify_mapping",
    "vertex_classes",
    "vertex_hashes",
]
