"""Seeded cases against independent oracles: `python tests/differential.py COUNT [FIRST SEED]`.

A case is a graph built to break solvers, a scrambled copy or near miss, a kind of label, a kind of
container, a tuning of the search, and one group of public functions.
"""

import io
import random
import sys
import time
import traceback
import warnings
from collections import Counter
from fractions import Fraction
from itertools import islice
from math import inf

import networkx as nx
import numpy as np
from differential_common import check_common_core, check_common_keywords
from differential_counts import check_counts, check_motifs_by_algebra, check_workers
from differential_edits import (
    LATE_STAGES,
    check_common_subgraphs,
    check_common_subgraphs_under_predicates,
    check_edits,
    check_edits_under_predicates,
    check_molecule_edits,
    check_statement_edits,
)
from differential_groups import check_group_operations
from differential_relations import (
    check_biadjacency,
    check_catalog_of_relations,
    check_common_rows,
    check_edits_of_rows,
    check_groups_of_relations,
    check_patterns_of_rows,
    check_relations,
)
from differential_subgraphs import check_larger_host, check_subgraph_predicates, check_subgraphs
from differential_templates import check_cheapest_subgraph, check_templates
from support import families, gadgets, reference_coder, stages
from support.oracles import (
    bliss_group,
    bliss_isomorphic,
    bliss_mappings,
    bliss_plain_group,
    brute_force_mappings,
    is_mapping,
)
from support.predicates import mapping_set, networkx_mappings
from support.specs import Spec

import isohash
from isohash._core.runtime.tuning import tune

# Each kind spells the labels 0, 1 and 2 in two ways that must count as equal.
LABEL_KINDS = [
    ([0, 1, 2], [0, 1, 2]),
    ([0, 1, 2], [-0.0, True, np.float32(2)]),
    (["C", "1", 1], [np.str_("C"), "1", Fraction(1)]),
    ([None, float("nan"), ""], [None, np.float64("nan"), ""]),
    ([[1, 2], (1, 2), {1, 2}], [np.array([1, 2]), (1.0, 2), frozenset({2, 1})]),
    ([{"a": 1, "b": []}, b"x", 0.5], [{"b": [], "a": 1.0}, bytearray(b"x"), Fraction(1, 2)]),
]
TUNINGS = [{}] * 3 + [
    stages.NO_QUICK_MATCH,
    stages.SHORT_TURNS,
    stages.NO_SHORTCUTS,
    stages.NO_SHORTCUTS | {"coder_budget": 0},
    stages.NO_SHORTCUTS | {"hash_bits": 8},
]
LABEL_FORMS = [
    {"node_label": "c", "edge_label": "w"},
    {"node_label": ["c"], "edge_label": ["w"]},
    {"node_label": lambda data: data["c"], "edge_label": lambda data: data["w"]},
]


class Case:
    def __init__(self, rng, small=False):
        self.rng = rng
        self.a = families.random_spec(rng, rng.randint(0, 5)) if small else tricky(rng)
        self.b = families.partner(self.a, rng)
        spellings = rng.choice(LABEL_KINDS)
        specs = list(map(respelled, (self.a, self.b), spellings))
        directions = self.a.directions()
        if len(directions) < 2 and rng.random() < 0.3:
            multi = has_repeats(self.a) or has_repeats(self.b) or rng.random() < 0.3
            self.g, self.h = (spec.networkx(True in directions, multi) for spec in specs)
            self.labels = rng.choice(LABEL_FORMS)
        else:
            (self.g, self.h), self.labels = (spec.prepared() for spec in specs), {}

    def of_pair(self, function, *more, **keywords):
        return function(self.g, self.h, *more, **self.labels, **keywords)

    def of_each(self, function, **keywords):
        return [function(graph, **self.labels, **keywords) for graph in (self.g, self.h)]

    def isomorphic(self):
        return bliss_isomorphic(self.a, self.b)


def tricky(rng):
    spec = families.tricky_spec(rng)
    while len(spec.edges) > 150 and rng.random() < 0.9:  # the oracle's time goes into the large
        spec = families.tricky_spec(rng)
    return spec


def respelled(spec, spelling):
    edges = tuple((u, v, directed, spelling[label]) for u, v, directed, label in spec.edges)
    return Spec(tuple(spelling[label] for label in spec.labels), edges)


def has_repeats(spec):
    return len({frozenset(edge[:2]) for edge in spec.edges}) < len(spec.edges)


def check_matching(rng):
    case = Case(rng)
    if rng.random() < 0.2:
        comparison = case.of_pair(isohash.compare)
        mapping = comparison.mapping
        assert (comparison.reason is None) == (mapping is not None)
    else:
        mapping = case.of_pair(isohash.find_mapping)
    assert not case.isomorphic() if mapping is None else is_mapping(case.a, case.b, mapping)
    assert case.of_pair(isohash.are_isomorphic) == (mapping is not None)
    assert mapping is None or case.of_pair(isohash.verify_mapping, mapping)


def check_fixed(rng):
    case = Case(rng)
    ours, theirs = (rng.sample(range(case.a.n), min(case.a.n, 2)) for _ in range(2))
    if rng.random() < 0.7 and (guide := case.of_pair(isohash.find_mapping)):
        theirs = [guide[v] for v in ours]
    a, b = case.a.pinned(ours), case.b.pinned(theirs)
    count = case.of_pair(isohash.count_mappings, fixed=dict(zip(ours, theirs, strict=True)))
    assert count == (bliss_group(a)[0] if bliss_isomorphic(a, b) else 0)


def check_group(rng):
    case = Case(rng)
    group = isohash.automorphisms(case.g, **case.labels)
    assert (group.order, group.orbits) == bliss_group(case.a)
    for moves in rng.sample(group.generators, min(1, len(group.generators))):
        assert is_mapping(case.a, case.a, [moves.get(v, v) for v in range(case.a.n)])


def check_all_mappings(rng):
    case = Case(rng, small=True)
    found = [tuple(mapping.values()) for mapping in case.of_pair(isohash.all_mappings)]
    assert sorted(found) == sorted(brute_force_mappings(case.a, case.b))
    image = rng.sample(range(case.a.n), case.a.n)
    assert case.of_pair(isohash.verify_mapping, dict(enumerate(image))) == (tuple(image) in found)


def check_best_mapping(rng):
    case = Case(rng, small=rng.random() < 0.3)
    while bliss_group(case.a)[0] > 2000:
        case = Case(rng)
    values = rng.choice([[0, 1], [-3, 0, 2, 7], [0, 1, 2, inf], range(-50, 1000)])
    cost = [[rng.choice(values) for _ in range(case.b.n)] for _ in range(case.a.n)]
    if case.a.n <= 5:
        images = brute_force_mappings(case.a, case.b)
    else:
        images = bliss_mappings(case.a, case.b)
    least = min((sum(cost[v][w] for v, w in enumerate(image)) for image in images), default=inf)
    best = case.of_pair(
        isohash.best_mapping, cost if rng.random() < 0.7 else lambda v, w: cost[v][w]
    )
    assert least == (inf if best is None else sum(cost[v][w] for v, w in best.items()))
    assert best is None or (least < inf and is_mapping(case.a, case.b, best))


def check_canonical(rng):
    case = Case(rng)
    ours, theirs = case.of_each(isohash.canonical_hash)
    if ours != theirs:
        assert not case.isomorphic()
    else:
        orders = case.of_each(isohash.canonical_order)
        assert is_mapping(case.a, case.b, dict(zip(*orders, strict=True)))


def check_canonical_graph(rng):
    case = Case(rng, small=True)
    ours, theirs = (
        repr((list(g.nodes(data=True)), list(g.edges(data=True))))
        for g in map(isohash.canonical_graph, (case.a.prepared(), case.b.prepared()))
    )
    assert (ours == theirs) == bool(brute_force_mappings(case.a, case.b))


def check_scrambles(g, rng):
    specs = [Spec.of(g).scrambled(rng) for _ in range(4)]
    copies = [spec.prepared() for spec in specs]
    assert is_mapping(*specs[:2], isohash.find_mapping(*copies[:2]))
    assert len(set(map(isohash.canonical_hash, copies))) == 1
    group = isohash.automorphisms(copies[0])
    assert (group.order, group.orbits) == bliss_plain_group(specs[0].networkx(False, False))


def check_deep_search(rng):
    check_scrambles(families.deceptive(rng), rng)


def check_product(rng):
    check_scrambles(families.product_graph(rng), rng)


def check_closed_form(rng):
    a = rng.choice([gadgets.parity_system, gadgets.necklace])(rng).scrambled(rng)
    b = families.partner(a, rng)
    group = isohash.automorphisms(a.prepared())
    assert (group.order, group.orbits) == bliss_group(a)
    mappings = list(islice(isohash.all_mappings(a.prepared(), b.prepared()), 8))
    assert len(mappings) == (min(8, group.order) if bliss_isomorphic(a, b) else 0)
    assert all(is_mapping(a, b, mapping) for mapping in mappings[-2:])
    assert len({isohash.canonical_hash(spec.prepared()) for spec in (a, b)}) == 1 + (not mappings)


def check_hashes(rng):
    case, depth = Case(rng, small=True), rng.choice([None, None, 1, 2, 3])
    codes = isohash.vertex_hashes(case.a.prepared(), depth).values()
    assert list(codes) == [code.hex() for code in reference_coder.vertex_codes(case.a, depth)]
    assert isohash.graph_hash(case.a.prepared(), depth) == reference_coder.graph_code(case.a, depth)
    if brute_force_mappings(case.a, case.b):
        assert len(set(case.of_each(isohash.graph_hash, depth=depth))) == 1
        ours, theirs = case.of_each(isohash.vertex_classes, depth=depth)
        assert sorted(map(len, ours)) == sorted(map(len, theirs))


def check_collections(rng):
    case = Case(rng)
    graphs, same = [case.g, case.h, case.g], case.isomorphic()
    workers = 2 if rng.random() < 0.05 else None
    classes = isohash.classify(graphs, workers=workers, **case.labels)
    assert classes == ([[0, 1, 2]] if same else [[0, 2], [1]])
    assert list(isohash.unique(graphs, **case.labels)) == graphs[: 2 - same]


def check_catalog(rng):
    case = Case(rng)
    with isohash.Catalog(**case.labels) as catalog:
        assert catalog.add(case.h) == (0, True)
        found = catalog.find(case.g)
        assert not case.isomorphic() if found is None else is_mapping(case.a, case.b, found[1])


def check_predicates(rng):
    g, h, *predicates = families.predicate_case(rng)
    while len(g) > 6:
        g, h, *predicates = families.predicate_case(rng)
    wanted = networkx_mappings(g, h, *predicates)
    name = "Multi" * g.is_multigraph() + "Di" * g.is_directed() + "GraphMatcher"
    assert mapping_set(getattr(isohash, name)(g, h, *predicates).isomorphisms_iter()) == wanted
    assert isohash.is_isomorphic(g, h, *predicates) == bool(wanted)
    keywords = dict(zip(("node_match", "edge_match"), predicates, strict=True))
    assert isohash.count_mappings(g, h, **keywords) == len(wanted)


def check_vf2pp(rng):
    spec, directed = families.random_spec(rng, rng.randint(1, 6)), rng.random() < 0.5
    g, h = (s.networkx(directed) for s in (spec, families.partner(spec, rng)))
    wanted = networkx_mappings(g, h, lambda a, b: a["c"] == b["c"], None)
    assert mapping_set(isohash.vf2pp_all_isomorphisms(g, h, "c")) == wanted
    assert isohash.vf2pp_is_isomorphic(g, h, "c") == bool(wanted)
    assert (isohash.vf2pp_isomorphism(g, h, "c") is not None) == bool(wanted)


def check_matrices_and_files(rng):
    spec = families.random_spec(rng, rng.randint(1, 8))
    g, h = (s.networkx(False) for s in (spec, families.partner(spec, rng)))
    wanted = bliss_isomorphic(Spec.of(g), Spec.of(h))
    read = isohash.read_graphs(io.BytesIO(nx.to_sparse6_bytes(g) + nx.to_sparse6_bytes(h)))
    assert isohash.are_isomorphic(*islice(read, 2)) == wanted
    counted = (isohash.Graph.from_adjacency(nx.to_numpy_array(x)) for x in (g, h))
    assert isohash.are_isomorphic(*counted) == wanted


CHECKS = {
    check_matching: 28,
    check_canonical: 22,
    check_group: 12,
    check_all_mappings: 10,
    check_fixed: 5,
    check_best_mapping: 3,
    check_collections: 5,
    check_hashes: 5,
    check_catalog: 3,
    check_canonical_graph: 3,
    check_deep_search: 2,
    check_product: 2,
    check_closed_form: 3,
    check_vf2pp: 2,
    check_matrices_and_files: 2,
    check_predicates: 1,
    check_subgraphs: 25,
    check_larger_host: 1,
    check_counts: 8,
    check_motifs_by_algebra: 1,
    check_workers: 2,
    check_common_keywords: 8,
    check_common_core: 4,
    check_group_operations: 6,
    check_subgraph_predicates: 5,
    check_templates: 12,
    check_cheapest_subgraph: 8,
    check_edits: 12,
    check_edits_under_predicates: 8,
    check_common_subgraphs_under_predicates: 6,
    check_common_subgraphs: 12,
    check_molecule_edits: 1,
    check_statement_edits: 3,
    check_relations: 4,
    check_groups_of_relations: 3,
    check_patterns_of_rows: 8,
    check_catalog_of_relations: 2,
    check_edits_of_rows: 4,
    check_common_rows: 3,
    check_biadjacency: 4,
}


def run_case(seed):
    rng = random.Random(seed)
    (check,) = rng.choices(list(CHECKS), list(CHECKS.values()))
    late = rng.choice([{}] * 5 + [*LATE_STAGES.values()])
    tune(**stages.combined(rng.choice(TUNINGS), late, stages.at_random(rng, rng.choice([0, 0, 8]))))
    check(rng)
    return check.__name__


def main(count, first=0):
    warnings.simplefilter("error")
    warnings.filterwarnings("ignore", category=DeprecationWarning, module="rdflib")  # its own calls
    done, start = Counter(), time.monotonic()
    for seed in range(first, first + count):
        try:
            done[run_case(seed)] += 1
        except Exception:
            sys.exit(f"{traceback.format_exc()}Seed {seed} failed.")
        if done.total() % 20_000 == 0:
            print(f"{done.total():,} cases in {time.monotonic() - start:.0f} s", flush=True)
    print(f"All {count:,} cases agree: {dict(done)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:] or [1_000_000]))
