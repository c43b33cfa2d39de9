"""Motif counts against brute force and igraph; graphlet degrees against brute force and ORCA."""

import random
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from networkx.algorithms import isomorphism as iso
from rdkit.Chem import MolFromSmiles
from support.libraries import as_igraph

import isohash

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def random_graph(rng):
    g, n, labels = rng.choice(KINDS)(), rng.randint(1, 9), rng.choice([1, 1, 2, 5])
    g.add_nodes_from((v, {"c": rng.randrange(labels)}) for v in range(n))
    loops = rng.random() < 0.3 or n == 1
    for _ in range(rng.randint(0, 3 * n)):
        ends = rng.choices(range(n), k=2) if loops else rng.sample(range(n), 2)
        g.add_edge(*ends, w=rng.randrange(rng.choice([1, labels])))
    return g


def as_multigraph(g):
    return nx.MultiDiGraph(g) if g.is_directed() else nx.MultiGraph(g)


def same(a, b, labelled):
    def bundles_agree(x, y):
        return sorted(e["w"] for e in x.values()) == sorted(e["w"] for e in y.values())

    matches = (iso.categorical_node_match("c", None), bundles_agree) if labelled else ()
    return nx.is_isomorphic(a, b, *matches)


@pytest.mark.parametrize("start", range(0, 300, 100))
def test_against_brute_force(start, count=100):
    for seed in range(start, start + count):
        g = random_graph(rng := random.Random(seed))
        size, labelled = rng.randint(1, 7), rng.random() < 0.6
        labels = {"node_label": "c", "edge_label": "w"} if labelled else {}
        found = isohash.count_motifs(g, size, **labels, workers=rng.choice([None, None, 2]))
        assert [count for _, count in found] == sorted(dict(found).values(), reverse=True)
        motifs = [as_multigraph(motif.to_networkx(**labels)) for motif, _ in found]
        counts = Counter()
        for nodes in combinations(g, size):
            if nx.is_connected((part := g.subgraph(nodes)).to_undirected()):
                part = as_multigraph(part)
                (at,) = (i for i, motif in enumerate(motifs) if same(motif, part, labelled))
                counts[at] += 1
                if counts[at] == 1:
                    assert isohash.canonical_hash(part, **labels) == isohash.canonical_hash(
                        found[at][0]
                    )
        assert [counts[i] for i in range(len(found))] == [count for _, count in found], seed


@pytest.mark.parametrize(("directed", "size"), [(0, 3), (0, 4), (0, 5), (0, 6), (1, 3), (1, 4)])
def test_against_igraph(directed, size):
    g = nx.gnm_random_graph(300, 600, 1, directed)
    g.add_edges_from((0, v) for v in range(1, 15))
    ours = {
        as_igraph(motif.to_networkx()).isoclass(): n for motif, n in isohash.count_motifs(g, size)
    }
    assert ours == {i: n for i, n in enumerate(as_igraph(g).motifs_randesu(size)) if n > 0}


def test_molecules_count_by_element_and_bond():
    molecule = MolFromSmiles("C[C@H](N)C(=O)[O-]")
    for g in (molecule, isohash.Graph.from_networkx(molecule)):
        assert [count for _, count in isohash.count_motifs(g, 2)] == [2, 1, 1, 1]
    with pytest.raises(ValueError, match="stereochemistry"):
        isohash.count_motifs(molecule, 2, node_label=["atom", "stereo"])


@pytest.mark.parametrize("function", [isohash.count_motifs, isohash.graphlet_degrees])
def test_arguments(function, capsys):
    g = nx.complete_graph(400)
    for workers in (None, 2):
        with pytest.raises(isohash.SearchTimeout):
            function(g, 5, timeout=0.02, workers=workers)
    for size, error in ((0, ValueError), (17, ValueError), (3.0, TypeError), (True, TypeError)):
        with pytest.raises(error, match="size must be"):
            function(g, size)
    assert len(function(nx.Graph(), 3, workers=2)) == 0
    function(nx.path_graph(7), 3, progress=True)
    assert "100%" in capsys.readouterr().err


def test_each_graphlet_has_its_own_orbits():
    graphlets = [g for g in nx.graph_atlas_g()[3:53] if nx.is_connected(g)]
    seen = []
    for g in graphlets:
        first = {2: 0, 3: 1, 4: 4, 5: 15}[len(g)]
        own = isohash.graphlet_degrees(g, 5)[:, first:].argmax(axis=1) + first
        assert [
            np.flatnonzero(own == own[o[0]]).tolist() for o in isohash.automorphisms(g).orbits
        ] == isohash.automorphisms(g).orbits
        seen += set(own)
    assert sorted(seen) == list(range(73))


@pytest.mark.parametrize("seed", range(12))
def test_graphlet_degrees_against_orca(seed):
    orca = pytest.importorskip("orbit_count")
    g = nx.gnp_random_graph(25, (1 + seed) / 16, seed)
    nx.add_path(g, g)
    wanted = orca.node_orbit_counts(g, 5)
    for size, width in ((3, 4), (4, 15), (5, 73)):
        found = isohash.graphlet_degrees(g, size, workers=[None, 2][seed % 2])
        assert found.tolist() == wanted[:, :width].tolist()


def test_graphlet_degrees_sum_over_subgraphs():
    g = nx.gnp_random_graph(10, 0.45, 3)
    wanted = np.zeros((10, 58), int)
    for nodes in combinations(g, 5):
        wanted[list(nodes)] += isohash.graphlet_degrees(nx.to_numpy_array(g, nodes), 5)[:, 15:]
    noisy = nx.MultiGraph(g)
    noisy.add_edges_from([*g.edges, (0, 0)])
    assert isohash.graphlet_degrees(noisy, 5)[:, 15:].tolist() == wanted.tolist()
    with pytest.raises(ValueError, match="undirected"):
        isohash.graphlet_degrees(g.to_directed(), 3)


def test_edge_orbits_against_networkx():
    for seed in range(150):
        g = as_multigraph(random_graph(random.Random(seed)))
        matcher = iso.MultiDiGraphMatcher if g.is_directed() else iso.MultiGraphMatcher
        if len(g) < 8:
            ends = tuple if g.is_directed() else lambda pair: tuple(sorted(pair))
            mappings = list(matcher(g, g).isomorphisms_iter())
            wanted = {frozenset(ends((m[u], m[v])) for m in mappings) for u, v in g.edges()}
            orbits = isohash.automorphisms(g).edge_orbits
            assert set(map(frozenset, orbits)) == wanted and sum(map(len, orbits)) == g.size()
