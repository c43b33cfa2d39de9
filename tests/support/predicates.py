"""Predicates of every kind over the attributes `c` and `w`, and networkx's answers under them."""

from itertools import permutations
from operator import itemgetter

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


class Judges:
    """Random keywords for the searches for differences, and the same for `support.edits`.

    A part has a label, a predicate, or both: then the label is the attribute's parity.
    """

    def __init__(self, rng, multi):
        self.keywords, self.accepts, self.readers = {}, {}, {}
        ways = rng.choice([("match", "label"), ("label", "match"), ("match", "match")])
        for part, name, way in zip(("node", "edge"), "cw", ways, strict=True):
            self.readers[part] = lambda label: label
            if way == "label":
                self.keywords[f"{part}_label"] = name
            else:
                self._add_predicate(rng, part, name, multi and part == "edge")

    def _add_predicate(self, rng, part, name, bundled):
        test, has_label = rng.choice([*filter(None, PREDICATES.values())]), rng.random() < 0.25

        def of_bundles(a, b):
            ours, theirs = ([data[name] for data in bundle.values()] for bundle in (a, b))
            return any(all(map(accepts, ours, order)) for order in permutations(theirs))

        def accepts(x, y):
            return test(x, y) and not (has_label and (x - y) % 2)

        self.keywords[f"{part}_match"] = (
            of_bundles if bundled else lambda a, b: test(a[name], b[name])
        )
        self.accepts[f"accept_{part}"], self.readers[part] = accepts, itemgetter(name)
        if has_label:
            self.keywords[f"{part}_label"], self.readers[part] = lambda x: x[name] % 2, None

    def costs(self, costs):
        """For isohash and for the oracle. A function gets attributes where there is no label."""
        readers = {key: self.readers[key[-4:]] for key in costs}
        plain = {key: x for key, x in costs.items() if readers[key] or not callable(x)}
        ours = {key: _reading(x, readers[key]) if callable(x) else x for key, x in plain.items()}
        return ours, plain | self.accepts


def _reading(cost, read):
    return lambda *labels: cost(*map(read, labels))


def mapping_set(mappings):
    return {frozenset(mapping.items()) for mapping in mappings}


def networkx_mappings(g, h, node_match, edge_match):
    matcher = iso.DiGraphMatcher if g.is_directed() else iso.GraphMatcher
    return mapping_set(matcher(g, h, node_match, edge_match).isomorphisms_iter())
