# The public names. Type checkers read this file, and `__init__.py` loads from it.
from isohash._core.runtime.errors import SearchTimeout as SearchTimeout
from isohash.collection.catalog.catalog import Catalog as Catalog
from isohash.collection.classes import classify as classify
from isohash.collection.classes import unique as unique
from isohash.drawing import draw as draw
from isohash.formats.reading import read_graphs as read_graphs
from isohash.graph.prepared import Graph as Graph
from isohash.identity.automorphisms import Group as Group
from isohash.identity.automorphisms import automorphisms as automorphisms
from isohash.identity.canonical import canonical_graph as canonical_graph
from isohash.identity.canonical import canonical_hash as canonical_hash
from isohash.identity.canonical import canonical_order as canonical_order
from isohash.identity.hashes import graph_hash as graph_hash
from isohash.identity.hashes import vertex_classes as vertex_classes
from isohash.identity.hashes import vertex_hashes as vertex_hashes
from isohash.matching.comparison import Comparison as Comparison
from isohash.matching.comparison import Stats as Stats
from isohash.matching.functions import all_mappings as all_mappings
from isohash.matching.functions import are_isomorphic as are_isomorphic
from isohash.matching.functions import compare as compare
from isohash.matching.functions import count_mappings as count_mappings
from isohash.matching.functions import find_mapping as find_mapping
from isohash.matching.functions import verify_mapping as verify_mapping
from isohash.nx.functions import is_isomorphic as is_isomorphic
from isohash.nx.functions import vf2pp_all_isomorphisms as vf2pp_all_isomorphisms
from isohash.nx.functions import vf2pp_is_isomorphic as vf2pp_is_isomorphic
from isohash.nx.functions import vf2pp_isomorphism as vf2pp_isomorphism
from isohash.nx.matchers import DiGraphMatcher as DiGraphMatcher
from isohash.nx.matchers import GraphMatcher as GraphMatcher
from isohash.nx.matchers import MultiDiGraphMatcher as MultiDiGraphMatcher
from isohash.nx.matchers import MultiGraphMatcher as MultiGraphMatcher
from isohash.nx.patch import patch_networkx as patch_networkx

__version__: str
