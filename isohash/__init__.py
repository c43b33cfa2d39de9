"""Exact, fast graph isomorphism for networkx graphs of every kind.

The names here are the public API. Each loads on first use, because `import networkx` imports this
package to learn about the backend.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from isohash._core.errors import SearchTimeout as SearchTimeout
    from isohash.canonical import canonical_graph as canonical_graph
    from isohash.canonical import canonical_hash as canonical_hash
    from isohash.canonical import canonical_order as canonical_order
    from isohash.catalog.catalog import Catalog as Catalog
    from isohash.collection import classify as classify
    from isohash.collection import unique as unique
    from isohash.comparison import Comparison as Comparison
    from isohash.comparison import Stats as Stats
    from isohash.drawing import draw as draw
    from isohash.formats.reading import read_graphs as read_graphs
    from isohash.graph import Graph as Graph
    from isohash.hashing import graph_hash as graph_hash
    from isohash.hashing import vertex_classes as vertex_classes
    from isohash.hashing import vertex_hashes as vertex_hashes
    from isohash.matching import all_mappings as all_mappings
    from isohash.matching import are_isomorphic as are_isomorphic
    from isohash.matching import compare as compare
    from isohash.matching import count_mappings as count_mappings
    from isohash.matching import find_mapping as find_mapping
    from isohash.matching import verify_mapping as verify_mapping
    from isohash.nx.functions import is_isomorphic as is_isomorphic
    from isohash.nx.functions import vf2pp_all_isomorphisms as vf2pp_all_isomorphisms
    from isohash.nx.functions import vf2pp_is_isomorphic as vf2pp_is_isomorphic
    from isohash.nx.functions import vf2pp_isomorphism as vf2pp_isomorphism
    from isohash.nx.matchers import DiGraphMatcher as DiGraphMatcher
    from isohash.nx.matchers import GraphMatcher as GraphMatcher
    from isohash.nx.matchers import MultiDiGraphMatcher as MultiDiGraphMatcher
    from isohash.nx.matchers import MultiGraphMatcher as MultiGraphMatcher
    from isohash.symmetry import Group as Group
    from isohash.symmetry import automorphisms as automorphisms
else:
    _NAMES_BY_MODULE = {
        "_core.errors": "SearchTimeout",
        "canonical": "canonical_graph canonical_hash canonical_order",
        "catalog.catalog": "Catalog",
        "collection": "classify unique",
        "comparison": "Comparison Stats",
        "drawing": "draw",
        "formats.reading": "read_graphs",
        "graph": "Graph",
        "hashing": "graph_hash vertex_classes vertex_hashes",
        "matching": (
            "all_mappings are_isomorphic compare count_mappings find_mapping verify_mapping"
        ),
        "nx.functions": (
            "is_isomorphic vf2pp_all_isomorphisms vf2pp_is_isomorphic vf2pp_isomorphism"
        ),
        "nx.matchers": "DiGraphMatcher GraphMatcher MultiDiGraphMatcher MultiGraphMatcher",
        "symmetry": "Group automorphisms",
    }
    _HOMES = {name: home for home, names in _NAMES_BY_MODULE.items() for name in names.split()}
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'isohash' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"isohash.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
