import random
import tracemalloc
from math import inf, nan

import differential
import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from support import families, molecules
from support.predicates import networkx_mappings

import isohash


def test_against_brute_force(any_tuning):
    for seed in range(200):
        differential.check_best_mapping(random.Random(seed))


def test_with_predicates_and_fixed():
    for seed in range(60):
        rng = random.Random(seed)
        g, h, node_match, edge_match = families.predicate_case(rng)
        cost = {(u, v): rng.randrange(-9, 9) for u in g for v in h}
        allowed = networkx_mappings(g, h, node_match, edge_match)
        fixed = dict([min(min(allowed, key=sorted))]) if allowed and seed % 2 else {}
        wanted = min((sum(map(cost.get, m)) for m in allowed if fixed.items() <= m), default=None)
        best = isohash.best_mapping(
            g,
            h,
            lambda *pair, cost=cost: cost[pair],
            node_match=node_match,
            edge_match=edge_match,
            fixed=fixed,
        )
        assert wanted == (best and sum(map(cost.get, best.items())))


def test_twins_are_an_assignment_problem():
    cost = np.random.default_rng(0).normal(size=(300, 300))
    best = isohash.best_mapping(nx.complete_graph(300), nx.complete_graph(300), cost)
    assert list(best.values()) == linear_sum_assignment(cost)[1].tolist()


@pytest.mark.parametrize(
    "g",
    [
        molecules.peptide(50, random.Random(0)),
        nx.balanced_tree(3, 4),
        next(molecules.from_smiles(["C1" + "c2ccc(cc2)C" * 23 + "c2ccc1cc2"])),
        nx.disjoint_union_all([nx.petersen_graph()] * 8),
    ],
)
def test_a_planted_mapping_is_found_among_astronomically_many(g):
    rng, generators = random.Random(0), isohash.automorphisms(g).generators
    planted = list(range(len(g)))
    for moves in rng.choices(generators, k=500):
        planted = [moves.get(v, v) for v in planted]
    cost = np.random.default_rng(0).uniform(1, 2, (len(g), len(g)))
    cost[range(len(g)), planted] = 0.99
    assert list(isohash.best_mapping(g, g, cost, timeout=60).values()) == planted


def test_corner_cases_and_mistakes():
    g = nx.path_graph(2)
    assert isohash.best_mapping(nx.Graph(), nx.Graph(), []) == {}
    assert isohash.best_mapping(g, g, [[inf, 0], [inf, 0]]) is None
    assert isohash.best_mapping(g, nx.path_graph(3), np.zeros((2, 3))) is None
    for cost, error, words in [
        ([[0, nan], [0, 0]], ValueError, r"cost\[0, 1\] is nan"),
        ([[0, -inf], [0, 0]], ValueError, "-inf"),
        (lambda u, v: nan, ValueError, r"cost\(\d, \d\) is nan"),
        (lambda u, v: None, TypeError, "no number"),
        (np.zeros((3, 3)), ValueError, r"shape \(2, 2\)"),
        ([[0], [0, 0]], ValueError, "shape"),
        ("weight", TypeError, "real numbers"),
    ]:
        with pytest.raises(error, match=words):
            isohash.best_mapping(g, g, cost)


@pytest.mark.parametrize(("count", "length"), [(3, 2), (6, 3), (30, 2), (12, 5)])
def test_equal_strands_are_an_assignment_problem(count, length):
    strands = np.arange(2, 2 + count * length).reshape(count, length)
    g = nx.empty_graph(2 + strands.size)
    for strand in strands.tolist():
        nx.add_path(g, [0, *strand, 1])
    cost, totals = np.random.default_rng(count).random((len(g), len(g))), []
    for hubs, images in (([0, 1], strands), ([1, 0], strands[:, ::-1])):
        matrix = cost[strands[:, None, :], images[None, :, :]].sum(axis=2)
        totals.append(cost[[0, 1], hubs].sum() + matrix[linear_sum_assignment(matrix)].sum())
    best = isohash.best_mapping(g, g, cost, timeout=60)
    assert sum(cost[pair] for pair in best.items()) == pytest.approx(min(totals))


@pytest.mark.unsanitized
def test_memory_follows_the_orbits_and_not_all_pairs():
    def cost(u, v):
        return (7 * u + 13 * v) % 101

    g = nx.convert_node_labels_to_integers(nx.grid_2d_graph(70, 71))
    tracemalloc.start()
    best = isohash.best_mapping(g, g, cost)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    totals = [sum(map(cost, m, m.values())) for m in (best, *isohash.all_mappings(g, g))]
    assert totals[0] == min(totals) and peak < 20e6
