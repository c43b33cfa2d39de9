"""Predicates of every kind over the attributes `c` and `w`, and networkx's answers under them."""

from networkx.algorithms import isomorphism as iso

PREDICATES = {
    "categorical": None,
    "numerical": None,
    "equal": lambda a, b: a == b,
    "asymmetric": lambda a, b: a <= b,
    "non-transitive": lambda a, b: abs(a - b) <= 1,
    "wildcard": lambda a, b: 0 in (a, b) or a == b,
    "irreflexive": lambda a, b: a != b,
}


def on_nodes(name):
    if name == "categorical":
        return iso.categorical_node_match("c", 0)
    if name == "numerical":
        return iso.numerical_node_match("c", 0, atol=1)
    return name and (lambda a, b: PREDICATES[name](a["c"], b["c"]))


def on_edges(name, multi):
    if name == "categorical":
        return (iso.categorical_multiedge_match if multi else iso.categorical_edge_match)("w", 0)
    if name == "numerical":
        return (iso.numerical_multiedge_match if multi else iso.numerical_edge_match)(
            "w", 0, atol=1
        )
    if multi:
        return name and (lambda a, b: PREDICATES[name](a[0]["w"], b[len(b) - 1]["w"]))
    return name and (lambda a, b: PREDICATES[name](a["w"], b["w"]))


def mapping_set(mappings):
    return {frozenset(mapping.items()) for mapping in mappings}


def networkx_mappings(g, h, node_match, edge_match):
    matcher = iso.DiGraphMatcher if g.is_directed() else iso.GraphMatcher
    return mapping_set(matcher(g, h, node_match, edge_match).isomorphisms_iter())
