"""Every search, filter, bound and shortcut by name, with the options to which it applies.

A stage stands aside for a call with any other option, so a new option makes a call slow and not
wrong until its stages list it. An essential stage cannot stand aside or be switched.
"""

OPTIONS = (
    *("labels", "predicates", "fixed", "induced", "distinct"),
    *("connected", "exact", "costs", "limit", "host_first", "hint", "closed", "shared"),
    *("whole_rings", "at_least", "pair_cost"),
)

ESSENTIAL = None
_OF_PAIRS = {"labels", "predicates", "fixed"}
_OF_COMMON = _OF_PAIRS | {"induced", "connected", "exact", "whole_rings", "at_least", "pair_cost"}
_OF_DIFFERENCES = _OF_COMMON | {"hint", "costs", "limit"}
# The search for a common subgraph also asks whether one graph is in the other.
_OF_PATTERNS = _OF_COMMON | {"distinct", "host_first", "limit"}
_ALL = _OF_PATTERNS | _OF_DIFFERENCES | {"closed", "shared"}

STAGES: dict[str, set[str] | None] = {
    # The way in.
    "told_apart_unread": _OF_PAIRS,
    "plain_pair": {"labels"},
    "predicates_as_labels": _ALL,
    "reading": ESSENTIAL,
    # Two graphs.
    "greedy_match": _ALL,
    "refinement": ESSENTIAL,
    "bounded_search": _ALL,
    "pair_reduction": _ALL,
    "depth_first": ESSENTIAL,
    "pair_deepening": _ALL,
    "swapped_sides": _ALL,
    # The side searches, for two graphs and for a group.
    "planning": _ALL,
    "target_symmetry": _ALL,
    "failure_record": _ALL,
    "random_walks": _ALL,
    # One graph. The essential stages and `refinement` make up scheme c1.
    "tiny_keys": _ALL,
    "renumbering": _ALL,
    "ring_group": _ALL,
    "reduction": ESSENTIAL,
    "parity": _ALL,
    "stabiliser_chain": ESSENTIAL,
    "deepening": ESSENTIAL,
    "canonical_leaf": ESSENTIAL,
    # A pattern in a host: the shortcuts that go round the matcher.
    "prepared_look": {"induced"},
    "corner": {"induced"},
    "whole_pattern": _OF_PAIRS | {"induced", "distinct", "host_first", "limit"},
    "catalog_screen": {"induced"},
    "catalog_scan": {"induced"},
    # Its filters.
    "signatures": _OF_PATTERNS,
    "degree_counts": _OF_PATTERNS,
    "odd_cycles": _OF_PATTERNS,
    "separate_edges": _OF_PATTERNS,
    "symmetry_breaking": _OF_PATTERNS,
    "candidates": _OF_PATTERNS,
    "short_cycles": _OF_PATTERNS,
    "neighbour_matching": _OF_PATTERNS,
    "domains": _OF_PATTERNS,
    "single_rows": _OF_PATTERNS,
    "sharing_layers": _OF_PATTERNS,
    "nearby_layers": _OF_PATTERNS,
    "crowding": _OF_PATTERNS,
    # Its searches.
    "backtracking": ESSENTIAL,
    "ordered_backtracking": _OF_PATTERNS,
    "probes": _OF_PATTERNS,
    "systematic_search": _OF_PATTERNS,
    "packing": _OF_PATTERNS,
    "local_search": _OF_PATTERNS,
    "counted_leaves": _OF_PATTERNS,
    "counted_parts": _OF_PATTERNS,
    "rival_counts": _OF_PATTERNS,
    "nearby_mappings": {"labels", "fixed", "distinct", "limit"},
    "homomorphisms": {"labels", "induced", "distinct", "host_first", "limit"},
    "vector_instructions": _ALL,
    # Wildcards, closed and shared nodes, and costs.
    "template_search": ESSENTIAL,
    "cheapest_search": ESSENTIAL,
    "tolls": _OF_PATTERNS | {"closed", "shared"},
    # diff and the edit distance.
    "near_screen": {"exact", "limit"},
    "predicates_as_classes": _OF_DIFFERENCES,
    "guides": _OF_DIFFERENCES,
    "growth": ESSENTIAL,
    "hubs": _OF_DIFFERENCES,
    "far_apart": _OF_DIFFERENCES,
    "hurried_starts": _OF_DIFFERENCES,
    "star_bound": _OF_DIFFERENCES,
    "short_edit_search": _OF_DIFFERENCES,
    "regrow_all_conflicts": _OF_DIFFERENCES,
    "lenient_refinement": _OF_DIFFERENCES,
    "regrow_everything": _OF_DIFFERENCES,
    "regrow_some_conflicts": _OF_DIFFERENCES,
    "neighbourhoods": _OF_DIFFERENCES,
    "symmetric_edit_search": _OF_DIFFERENCES,
    "core_start": _OF_DIFFERENCES,
    "annealing": _OF_DIFFERENCES,
    "edit_search": ESSENTIAL,
    # Common subgraphs.
    "label_counts": _OF_DIFFERENCES,
    "smaller_in_larger": _OF_DIFFERENCES,
    "short_common_search": _OF_DIFFERENCES,
    "connected_by_edits": _OF_DIFFERENCES - {"whole_rings"},
    "common_search": ESSENTIAL,
    # Every exact search.
    "work_sharing": _ALL,
}
