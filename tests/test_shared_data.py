import random
from itertools import combinations_with_replacement

import networkx as nx
import pytest
from support import shared_data
from support.oracles import is_mapping
from support.specs import Spec, scrambled_networkx

import isohash

pytestmark = shared_data.needs_data


def check_mapping(g, h):
    mapping, place = isohash.find_mapping(g, h, timeout=120), {w: i for i, w in enumerate(h)}
    assert is_mapping(Spec.of(g), Spec.of(h), [place[mapping[v]] for v in g])


@pytest.mark.parametrize("name", ["iso_m2D_m196", "iso_r01_m200"])
def test_mivia_pairs(name):
    check_mapping(shared_data.mivia(f"{name}.A00"), shared_data.mivia(f"{name}.B00"))


def test_mivia_strangers():
    g, h = shared_data.mivia("iso_r01_m200.A00"), shared_data.mivia("iso_r01_m200.B01")
    assert not isohash.are_isomorphic(g, h)


@pytest.mark.parametrize("name", ["sr16622", "sr251256", "sr261034", "sr281264", "sr291467"])
@pytest.mark.unsanitized
def test_all_pairs_of_strongly_regular_graphs(name):
    graphs, rng = shared_data.graph6(f"srg/{name}.g6"), random.Random(0)
    for g, h in combinations_with_replacement(graphs, 2):
        assert isohash.are_isomorphic(g, scrambled_networkx(h, rng)) == (g is h)


@pytest.mark.parametrize("name", shared_data.NETWORKS)
@pytest.mark.unsanitized
def test_networks_map_onto_scrambled_copies(name):
    g = shared_data.network(name)
    check_mapping(g, scrambled_networkx(g, random.Random(0)))


def test_brec_pairs_differ():
    graphs = shared_data.graph6("brec/brec_400_pairs.g6")
    assert len(graphs) == 800
    assert not any(map(isohash.are_isomorphic, graphs[::2], graphs[1::2]))


@pytest.mark.slow
@pytest.mark.parametrize("name", shared_data.hard_answers())
def test_hard_pairs(name):
    g, h = shared_data.hard_pair(name)
    if shared_data.hard_answers()[name]:
        check_mapping(nx.Graph(g), nx.Graph(h))
    else:
        assert not isohash.are_isomorphic(g, h, timeout=120)
