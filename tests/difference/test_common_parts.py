"""Whole rings, costs, cut-offs and cores: their arguments, time-outs, and real series."""

import pickle
import random
from math import inf
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from differential_common import check_common_core, check_common_keywords
from rdkit import Chem
from support import ligands, shared_data

import isohash
from isohash._core.runtime.tuning import trace, tune

common = isohash.common_subgraph
WHOLE = {"connected": True, "whole_rings": True}


def molecules(*texts):
    return list(map(Chem.MolFromSmiles, texts))


@pytest.mark.parametrize(
    ("check", "count"), [(check_common_keywords, 150), (check_common_core, 40)]
)
def test_against_brute_force(check, count):
    for seed in range(count):
        check(random.Random(seed))


def test_a_link_between_two_rings_of_one_system_is_no_cycle():
    fluorene, opened = molecules("C1CCC2C(C1)CC1CCCCC12", "C1CCC2C(C1)CCC1CCCCC12")
    assert len(common(fluorene, opened, connected=True)) == 13
    assert len(common(fluorene, opened, **WHOLE)) == 6
    assert len(common(fluorene, opened, whole_rings=True)) == 12


def test_pins_that_no_whole_ring_joins():
    ring, path, pins = nx.cycle_graph(4), nx.path_graph(4), {0: 0, 1: 1}
    for keywords in (WHOLE, {"induced": True, "whole_rings": True}):
        with pytest.raises(ValueError, match="fixed"):
            common(ring, path, fixed=pins, **keywords)
    assert common(ring, path, fixed=pins, whole_rings=True) == pins


def test_a_cut_off_refuses_by_counts_alone():
    tune(traces=True)
    assert common(*molecules("CCCCCCO", "NCCNCCN"), at_least=3) is None
    assert common(nx.star_graph(9), nx.cycle_graph(10), at_least=6) is None
    assert set(trace()) == {"reading", "label_counts"}


def test_a_cost_is_asked_only_about_equal_labels():
    ethanol, asked = Chem.MolFromSmiles("CCO"), set()
    common(ethanol, ethanol, cost=lambda v, w: asked.add((v, w)) or 0)
    assert asked == {(0, 0), (0, 1), (1, 0), (1, 1), (2, 2)}


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"at_least": -1}, ValueError, "at_least must be"),
        ({"at_least": 2.5}, TypeError, "at_least must be"),
        ({"whole_rings": "yes"}, TypeError, "whole_rings must be"),
        ({"cost": np.zeros((2, 2)), "at_least": 9}, ValueError, "shape"),
        ({"cost": lambda v, w: float("nan")}, ValueError, "must be a number"),
        ({"cost": lambda v, w: inf, "fixed": {0: 0}}, ValueError, "cost forbids"),
    ],
)
def test_bad_keywords(keywords, error, cause):
    with pytest.raises(error, match=cause):
        common(nx.path_graph(3), nx.path_graph(4), **keywords)


@pytest.mark.parametrize(
    ("graphs", "keywords", "error", "cause"),
    [
        ([], {}, ValueError, "at least one"),
        (nx.path_graph(3), {}, TypeError, "not one Graph"),
        ([nx.Graph(), nx.DiGraph()], {}, ValueError, "directed"),
        ([nx.path_graph(2)], {"share": 0}, ValueError, "share must be"),
        ([nx.path_graph(2)], {"share": 80}, ValueError, "share must be"),
        ([nx.path_graph(2)], {"share": "all"}, TypeError, "share must be"),
        ([nx.path_graph(2)] * 2, {"node_label": "elment"}, ValueError, "elment"),
        (molecules("C[C@H](N)O"), {"node_label": ["element", "stereo"]}, ValueError, "stereo"),
    ],
)
def test_a_bad_series(graphs, keywords, error, cause):
    with pytest.raises(error, match=cause):
        isohash.common_core(graphs, **keywords)


def test_a_core_is_a_pattern_for_its_series():
    series = molecules("Cc1ccccc1C(=O)[O-]", "OC(=O)c1ccccc1", "NC(=O)c1ccccc1Cl", "C1CCCCC1")
    for given in (series, list(map(isohash.Graph, series))):
        core = isohash.common_core(iter(given), share=0.75, whole_rings=True)
        assert repr(core) == "<core of 8 nodes and 8 edges, in 3 of 4 graphs>"
        assert [isohash.is_subgraph(core.graph, g) for g in given] == [True, True, True, False]
        catalog = isohash.Catalog()
        catalog.add_many(given)
        assert list(catalog.search(core.graph)) == [0, 1, 2]


def test_a_core_keeps_names_and_directions():
    graphs = [nx.DiGraph([("a", "b"), ("b", "c"), ("d", "c")]), nx.DiGraph([(2, 1), (1, 0)])]
    for g in graphs:
        nx.set_node_attributes(g, "x", "kind")
    core = isohash.common_core(graphs, node_label="kind")
    assert sorted((core.mappings[0][u], core.mappings[0][v]) for u, v in core.edges) == [
        ("a", "b"),
        ("b", "c"),
    ]
    assert isohash.is_subgraph(core.graph, graphs[1], node_label="kind")
    nothing = isohash.common_core([nx.empty_graph(2), nx.path_graph(2)])
    assert not nothing and nothing.mappings == [{}, {}]


def test_a_stored_core_opens():
    fresh = isohash.common_core([nx.path_graph("abc"), nx.star_graph(3), nx.Graph()], share=0.5)
    stored = (Path(__file__).parents[1] / "data" / "core-v1.pickle").read_bytes()
    for core in map(pickle.loads, (stored, pickle.dumps(fresh))):
        assert (core.edges, core.mappings[2]) == ([(0, 1), (1, 2)], None)
        assert core.mappings[0][1] == "b" and isohash.are_isomorphic(core.graph, nx.path_graph(3))


def test_a_time_out_has_the_best_so_far():
    graphs = [nx.gnm_random_graph(40, 120, seed) for seed in range(3)]
    with pytest.raises(isohash.SearchTimeout) as caught:
        isohash.common_core(graphs, timeout=1)
    core = caught.value.best
    assert all(
        g.has_edge(at[u], at[v])
        for g, at in zip(graphs, core.mappings, strict=True)
        for u, v in core.edges
    )
    assert core
    with pytest.raises(isohash.SearchTimeout) as caught:
        common(*graphs[:2], **WHOLE, timeout=0.5)
    assert len(caught.value.best) > 2


@shared_data.needs_data
@pytest.mark.unsanitized
def test_the_simulated_pairs():
    for a, b, row in ligands.simulated_pairs(random.Random(1)):
        assert ligands.common_bonds(a, b, common(a, b, **WHOLE), **WHOLE) == int(row["typed bonds"])
        costs = ligands.squared_distances(a, b)
        found = common(a, b, **WHOLE, **ligands.SKELETON, cost=costs)
        assert ligands.common_bonds(a, b, found, False, **WHOLE) == int(row["skeleton bonds"])
        least = pytest.approx(float(row["skeleton least cost"]), abs=1e-4)
        assert costs[[*found], [*found.values()]].sum() == least


@shared_data.needs_data
@pytest.mark.unsanitized
def test_the_cores_of_the_series():
    rng = random.Random(1)
    for row in ligands.rows("CORES"):
        series = [ligands.scrambled(m, rng) for m in ligands.series(row["series"]).values()]
        keywords = {"share": float(row["share"]), "whole_rings": row["whole rings"] == "True"}
        core = isohash.common_core(series, **keywords)
        assert ligands.is_core(core, series, **keywords) and len(core.edges) >= int(
            row["best known"]
        )


@shared_data.needs_data
@pytest.mark.unsanitized
def test_the_cut_off_finds_every_hit():
    rng, hits = random.Random(1), 0
    for row in ligands.rows("CUTOFF"):
        places = (row[side].split("/", 1) for side in ("first", "second"))
        a, b = (ligands.scrambled(ligands.series(name)[own], rng) for name, own in places)
        needed, theirs = int(row["bonds needed"]), int(row["RascalMCES"] or 0)
        found = common(a, b, at_least=needed)
        assert (
            theirs < needed
            if found is None
            else ligands.common_bonds(a, b, found) >= max(needed, theirs)
        )
        hits += found is not None
    assert hits >= 19
