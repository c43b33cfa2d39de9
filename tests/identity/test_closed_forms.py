"""Groups that are found without a search: those of rings, and of parity gadgets."""

import random
from itertools import product

import networkx as nx
import pytest
from hypothesis import settings
from support import families, gadgets
from support.oracles import bliss_group, bliss_mappings, brute_force_mappings, is_mapping
from support.specs import Spec

import isohash
from isohash._core.runtime.call import Call
from isohash.identity.factored_group import FactoredGroup


@pytest.mark.parametrize("family", [gadgets.parity_system, gadgets.necklace])
def test_groups_and_their_elements_against_igraph(any_tuning, family):
    for seed in range(2 * settings().max_examples):
        rng = random.Random(seed)
        a = family(rng).scrambled(rng)
        group = isohash.automorphisms(a.prepared())
        assert (group.order, group.orbits) == bliss_group(a), seed
        for moves in group.generators[:3]:
            assert is_mapping(a, a, [moves.get(v, v) for v in range(a.n)]), seed
        if group.order <= 128:
            b = a.scrambled(rng)
            found = [tuple(m.values()) for m in isohash.all_mappings(a.prepared(), b.prepared())]
            assert sorted(found) == sorted(bliss_mappings(a, b)), seed


@pytest.mark.parametrize("n", [3, 4])
def test_every_small_ring_against_brute_force(n):
    """A link goes forwards, backwards or both ways."""
    for labels, links in product(product((0, 1), repeat=n), product((1, -1, 0), repeat=n)):
        ends = [(v, (v + 1) % n)[:: link or 1] for v, link in enumerate(links)]
        ring = Spec(labels, tuple((*ends[v], links[v] != 0, 0) for v in range(n)))
        graph = ring.prepared()
        found = [tuple(mapping.values()) for mapping in isohash.all_mappings(graph, graph)]
        assert sorted(found) == sorted(brute_force_mappings(ring, ring))


def test_several_cycles_are_not_taken_for_one():
    for a, b in product(range(3, 12), repeat=2):
        g = nx.disjoint_union(nx.cycle_graph(a), nx.cycle_graph(b))
        assert isohash.automorphisms(g).order == 4 * a * b * (2 if a == b else 1)


def test_a_multipede_is_shown_to_be_rigid_in_a_few_passes():
    g, call = families.multipede(1000, random.Random(0)), Call(timeout=60)
    assert FactoredGroup(call, isohash.Graph.from_networkx(g)._incidence).order(call) == 1
    assert call.work() < 200 * len(g.edges)
