"""Membership, stabilisers, restrictions and orbits of sets."""

import random
from itertools import combinations_with_replacement

import networkx as nx
import pytest
from differential_groups import check_group_operations
from rdkit import Chem
from support import shared_data
from support.specs import scrambled_networkx

import isohash


def orbit_count(g, size):
    return sum(1 for _ in isohash.automorphisms(g).subsets(size))


@pytest.mark.parametrize("most_paired", [0, 500])
def test_against_brute_force(most_paired, monkeypatch):
    monkeypatch.setattr("isohash.identity.subsets._MOST_PAIRED", most_paired)
    for seed in range(100):
        check_group_operations(random.Random(seed))


def test_groups_that_are_far_too_large_to_list():
    pentagons = scrambled_networkx(
        nx.disjoint_union_all([nx.cycle_graph(5)] * 30), random.Random(0)
    )
    ways = [1, 2, 2, 3, 3, 4, 5]  # the sizes of the orbits' sets within one pentagon
    for size in (3, 7):
        choices = (
            x for count in range(size + 1) for x in combinations_with_replacement(ways, count)
        )
        assert orbit_count(pentagons, size) == sum(sum(x) == size for x in choices)
    assert orbit_count(nx.complete_graph(60), 30) == 1
    assert orbit_count(nx.cycle_graph(600), 2) == 300


def test_subsets_come_lazily():
    assert len(next(isohash.automorphisms(nx.grid_2d_graph(10, 10)).subsets(30))) == 30


def test_only_a_molecule_s_atoms_are_named():
    chiral, meso = (Chem.MolFromSmiles(f"C[C@H](O)[C@{mark}H](O)C") for mark in ("", "@"))
    swap = {0: 5, 5: 0, 1: 3, 3: 1, 2: 4, 4: 2}
    groups = [isohash.automorphisms(molecule) for molecule in (chiral, meso)]
    assert sorted((swap in group, len(list(group.subsets(1)))) for group in groups) == [
        (False, 6),
        (True, 3),
    ]


def test_mistakes():
    group = isohash.automorphisms(nx.path_graph(["ab", "cd", "ef"]))
    assert {"ab": "ef"} not in group and {} in group
    for wrong, error, cause in [
        (lambda: ["ef", "cd", "ab"] in group, TypeError, "dict"),
        (lambda: {"x": "ab"} in group, ValueError, "'x' is none"),
        (lambda: group.stabilizer("ab"), TypeError, "list of nodes"),
        (lambda: group.restricted_to(["ab"]), ValueError, "'ef' of its orbit"),
        (lambda: group.restricted_to(["cd"]).canonical_subset(["ab"]), ValueError, "'ab' is none"),
        (lambda: group.subsets(-1), ValueError, "k must be"),
    ]:
        with pytest.raises(error, match=cause):
            wrong()


@shared_data.needs_data
def test_the_isomers_of_a_substituted_cage():
    cage = scrambled_networkx(shared_data.fullerene(), random.Random(0))
    assert [orbit_count(cage, size) for size in range(6)] == [1, 1, 23, 303, 4190, 45_718]
    group = isohash.automorphisms(cage)
    assert len(set(map(group.canonical_subset, group.subsets(3)))) == 303
