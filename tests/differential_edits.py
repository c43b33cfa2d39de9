"""The differential run's checks of diffs, edit distances and common subgraphs."""

import random
from contextlib import nullcontext
from math import inf

import networkx as nx
import pytest
import rdflib
from rdkit import Chem
from support import edits, families, molecules
from support.libraries import as_igraph, as_rdf, as_rustworkx, random_statements
from support.oracles import brute_force_mappings
from support.predicates import Judges
from support.specs import Spec

import isohash
from isohash._core.runtime.options import Options
from isohash.difference import common
from isohash.difference.distance import UNLIMITED, symmetry_moves
from isohash.difference.problem import Problem
from isohash.difference.script import Script
from isohash.question.question import Question

KEYS = [f"{a}_{part}" for part in ("node", "edge") for a in ("delete", "insert", "relabel")]
SMILES = """CC(N)O CC(F)(N)O CC=CC CC(F)=CC FC=CF FC(Cl)=CF CC(O)C=C CC(O)CC CC1CC1C CC1OC1C CC1CC1
    CC(O)C(C)O C1CC1 CC(N)[O-] CC=NO CS(=O)N CC=CCO FC1CC1F CCC CC(F)N OC(F)C=CF""".split()  # noqa: SIM905


_SHORT_SEARCHES = ["short_edit_search", "symmetric_edit_search", "short_common_search"]
_REPAIRS = ["regrow_all_conflicts", "regrow_everything", "regrow_some_conflicts", "neighbourhoods"]
_REPAIRS += ["lenient_refinement", "core_start", "annealing"]
# Tiny graphs are settled before a late stage, unless the earlier ones are off and it is forced.
LATE_STAGES = {
    stage: {"forced": [stage], "off": {*_SHORT_SEARCHES, *_REPAIRS} - {stage}}
    for stage in [
        *_REPAIRS,
        "guides",
        "hubs",
        "far_apart",
        "hurried_starts",
        "symmetric_edit_search",
        "connected_by_edits",
    ]
}


def small_pair(rng, most):
    """Unrelated, or a few changes apart, or with much symmetry."""
    a = families.random_spec(rng, rng.randint(0, most))
    if rng.random() < 0.15:
        a = rng.choice([families.circulant, families.tricky_spec])(rng)
        a = Spec(a.labels[:most], tuple(e for e in a.edges if max(e[:2]) < most))
    b = families.random_spec(rng, rng.randint(0, most)) if rng.random() < 0.4 else a
    for _ in range(rng.randrange(4)):
        b = b.near_miss(rng)
    if b.n and rng.random() < 0.3:
        b = Spec(b.labels[:-1], tuple(e for e in b.edges if b.n - 1 not in e[:2]))
    return rng.sample([a, b.scrambled(rng)], 2)


def some_pins(a, b, rng):
    count = min(a.n, b.n, rng.choice([0, 0, 0, 1, 2]))
    return dict(zip(rng.sample(range(a.n), count), rng.sample(range(b.n), count), strict=True))


def some_hint(a, b, rng):
    count = rng.randint(0, min(a.n, b.n))
    pairs = zip(rng.sample(range(a.n), count), rng.sample(range(b.n), count), strict=True)
    return dict(pairs) if rng.random() < 0.4 else None


def some_costs(rng):
    values = rng.choice([[1, 2], [0, 1, 3], [0.5, 1, 2, inf], [0.1, 0.3, 1], [2**-0.5, 1, 7.77]])

    def tabled():
        seed = rng.random()
        return lambda *labels: random.Random(f"{seed}{labels}").choice(values)

    keys = rng.sample(KEYS, rng.randint(1, 6)) if rng.random() < 0.6 else []
    return {key: tabled() if rng.random() < 0.3 else rng.choice(values) for key in keys}


def in_some_library(a, b, rng):
    directions = a.directions() | b.directions()
    if len(directions) == 2 or not (a.edges and b.edges) or rng.random() < 0.6:
        return (a.prepared(), b.prepared()), {}
    ways = rng.choices([lambda g: g, lambda g: g, as_igraph, as_rustworkx], k=2)
    graphs = [way(s.networkx(True in directions)) for way, s in zip(ways, (a, b), strict=True)]
    return graphs, {"node_label": "c", "edge_label": "w"}


def check_diff(found, cost_of, distance):
    assert found.lower_bound <= distance + 1e-9 and distance <= found.cost + 1e-9
    assert found.cost == pytest.approx(cost_of(found.mapping))
    assert found.cost == pytest.approx(sum(edit.cost for edit in found.edits))
    assert bool(found) == bool(found.edits) and str(found)


def check_hint(found, cost_of, hint, fixed):
    assert fixed.items() <= found.sure.items() <= found.mapping.items()
    if hint is not None:
        kept = {v: w for v, w in hint.items() if w not in fixed.values()} | fixed
        assert found.cost <= cost_of(kept) + 1e-9


def read(a, b, **options):
    return Question(a.prepared(), b.prepared(), Options(**options)).read()


def unaided_distance(a, b, costs, fixed):
    """By the exact search with symmetry, without the good guesses that could hide a bad bound."""
    problem = Problem(read(a, b, fixed=fixed, costs=costs))
    aligner = problem.new_aligner()
    aligner.adopt([fixed.get(v, -1) for v in range(a.n)])
    aligner.set_symmetry(symmetry_moves(problem))
    assert aligner.search(inf, UNLIMITED)
    return Script(problem, aligner).cost()


def check_edits(rng, most=5):
    (a, b), costs = small_pair(rng, most), some_costs(rng)
    fixed, (graphs, labels) = some_pins(a, b, rng), in_some_library(a, b, rng)
    distance, keywords = edits.brute_force_distance(a, b, costs, fixed), {"fixed": fixed, **labels}
    isomorphic = any(fixed.items() <= set(enumerate(m)) for m in brute_force_mappings(a, b))
    for exact in (False, True):
        hint = some_hint(a, b, rng)
        found = isohash.diff(*graphs, exact, costs, hint=hint, **keywords)
        check_diff(found, edits.mapping_costs(a, b, costs), distance)
        check_hint(found, edits.mapping_costs(a, b, costs), hint, fixed)
        assert edits.applied(a, found) == edits.as_applied(b)
        assert bool(found) != isomorphic and fixed.items() <= found.mapping.items()
    assert found.cost == found.lower_bound == pytest.approx(distance)
    assert isohash.edit_distance(*graphs, costs, **keywords) == pytest.approx(distance)
    assert unaided_distance(a, b, costs, fixed) == pytest.approx(distance)
    for limit in {rng.uniform(0, 8), distance, max(0, distance - 0.01)}:
        within = pytest.approx(distance) if distance <= limit else None
        assert isohash.edit_distance(*graphs, costs, limit, **keywords) == within


def unaided_size(a, b, kind, fixed):
    problem = Problem(read(a, b, fixed=fixed, induced=kind[0], connected=kind[1]))
    aligner = problem.new_aligner()
    aligner.set_symmetry(symmetry_moves(problem))
    assert aligner.search_common(-1, UNLIMITED)
    return max(0, aligner.best_size())


def unaided_connected_size(a, b, fixed):
    search = common.CommonSearch(
        Problem(read(a, b, fixed=fixed, connected=True), common.LOST_EDGES)
    )
    aligner = search.problem.new_aligner()
    aligner.adopt(search.part.pinned)
    aligner.set_symmetry(symmetry_moves(search.problem))
    assert aligner.search_connected(UNLIMITED)
    return search.part.size(search.part.mended(aligner.image()))


def check_common_subgraphs(rng, most=5):
    a, b = small_pair(rng, most)
    fixed, (graphs, labels) = some_pins(a, b, rng), in_some_library(a, b, rng)
    kind = rng.random() < 0.5, rng.random() < 0.5
    mappings = edits.partial_mappings(a.n, b.n, fixed)
    largest = max(edits.common_size(a, b, mapping, *kind) for mapping in mappings)
    if largest < 0:
        with pytest.raises(ValueError, match="fixed"):
            isohash.common_subgraph(*graphs, *kind, fixed=fixed, **labels)
        return
    found = isohash.common_subgraph(*graphs, *kind, fixed=fixed, **labels)
    assert len(set(found.values())) == len(found) and fixed.items() <= found.items()
    assert edits.common_size(a, b, found, *kind) == largest
    if kind == (False, True):
        assert unaided_connected_size(a, b, fixed) == largest
    if any(kind):
        assert unaided_size(a, b, kind, fixed) == largest


def judged_pair(rng, most):
    """Specs, networkx graphs with an attribute that no predicate reads, and their `Judges`."""
    directed = rng.random() < 0.5
    a, b = (
        Spec(x.labels, tuple((u, v, directed, w) for u, v, _, w in x.edges[:9]))
        for x in small_pair(rng, most)
    )
    multi = any(len(x.networkx(directed, False).edges) < len(x.edges) for x in (a, b))
    graphs = [x.networkx(directed, multi) for x in (a, b)]
    for g in graphs:
        nx.set_node_attributes(g, {v: v for v in g}, "name")
    return a, b, graphs, Judges(rng, multi)


def check_edits_under_predicates(rng, most=5):
    a, b, graphs, judges = judged_pair(rng, most)
    fixed, (costs, of_oracle) = some_pins(a, b, rng), judges.costs(some_costs(rng))
    cost_of, keywords = edits.mapping_costs(a, b, of_oracle), {"fixed": fixed, **judges.keywords}
    distance = edits.brute_force_distance(a, b, of_oracle, fixed)
    isomorphic = edits.brute_force_distance(a, b, judges.accepts, fixed) == 0
    for exact in (False, True):
        hint = some_hint(a, b, rng)
        found = isohash.diff(*graphs, exact, costs, hint=hint, **keywords)
        check_diff(found, cost_of, distance)
        check_hint(found, cost_of, hint, fixed)
        assert bool(found) != isomorphic
    assert found.cost == found.lower_bound == pytest.approx(distance)
    limit = rng.choice([None, distance, rng.uniform(0, 8)])
    within = pytest.approx(distance) if limit is None or distance <= limit else None
    assert isohash.edit_distance(*graphs, costs, limit, **keywords) == within
    with nullcontext() if isomorphic else pytest.raises(AssertionError, match="not isomorphic"):
        assert cost_of(isohash.assert_isomorphic(*graphs, **keywords)) == 0


def check_common_subgraphs_under_predicates(rng, most=5):
    a, b, graphs, judges = judged_pair(rng, most)
    fixed, kind = some_pins(a, b, rng), (rng.random() < 0.5, rng.random() < 0.5)
    mappings = edits.partial_mappings(a.n, b.n, fixed)
    largest = max(edits.common_size(a, b, m, *kind, **judges.accepts) for m in mappings)
    with pytest.raises(ValueError, match="fixed") if largest < 0 else nullcontext():
        found = isohash.common_subgraph(*graphs, *kind, fixed=fixed, **judges.keywords)
        assert len(set(found.values())) == len(found) and fixed.items() <= found.items()
        assert edits.common_size(a, b, found, *kind, **judges.accepts) == largest


def check_molecule_edits(rng):
    names = rng.choices(SMILES, k=2) if rng.random() < 0.6 else [rng.choice(SMILES)] * 2
    isomers = ([m, *molecules.stereoisomers(m)] for m in map(Chem.MolFromSmiles, names))
    first, second = (molecules.renumbered(rng.choice(choices), rng) for choices in isomers)
    cost_of = edits.molecule_costs(first, second)
    distance = min(map(cost_of, edits.partial_mappings(first.GetNumAtoms(), second.GetNumAtoms())))
    graphs = [rng.choice([m, isohash.Graph.from_networkx(m)]) for m in (first, second)]
    found = isohash.diff(*graphs)
    check_diff(found, cost_of, distance)
    assert bool(found) == (Chem.MolToSmiles(first) != Chem.MolToSmiles(second))
    assert isohash.edit_distance(*graphs) == distance


def _quads(g):
    if not isinstance(g, rdflib.Dataset):
        return set(g)
    return {q[: 3 if q[3] in (None, g.default_graph.identifier) else 4] for q in g.quads()}


def check_statement_edits(rng):
    blanks, named = rng.randint(1, 5), rng.random() < 0.4
    pool = random_statements(rng, blanks, rng.randint(2, 9))
    pool = [(s, rng.randrange(blanks) if rng.random() < 0.1 else p, o) for s, p, o in pool]
    names = [None, rdflib.URIRef("urn:example:g"), 0, blanks - 1]
    pool = [(*s, rng.choice(names)) for s in pool] if named else pool
    chosen = [[s for s in pool if rng.random() < 0.8] for _ in range(2)]
    first, second = (as_rdf(s, rng, rdflib.Dataset if named else rdflib.Graph) for s in chosen)
    distance = edits.statement_distance(*chosen, blanks)
    found = isohash.diff(first, second)
    assert found.lower_bound <= distance <= found.cost == len(found.edits)
    assert bool(found) == bool(distance) and str(found)
    kept = _quads(first) - {edit.old for edit in found.edits}
    moved = {tuple(found.mapping.get(term, term) for term in s) for s in kept}
    assert moved | {edit.new for edit in found.edits if edit.new} == _quads(second)
    assert isohash.edit_distance(first, second) == distance
