"""Wildcards, closed and shared nodes, and the cheapest match."""

import pickle
import random
import time
from math import inf, nan

import differential_templates
import networkx as nx
import numpy as np
import pytest
from rdkit import Chem
from support import templates
from support.shared_data import needs_data

import isohash
from isohash import ANY, AnyOf
from isohash._core.runtime.options import Options
from isohash._core.runtime.tuning import trace, tune
from isohash.question.question import PatternQuestion
from isohash.subgraph.templates import matcher_for

LABELS = {"node_label": "label", "edge_label": "label"}


def test_against_brute_force():
    for seed in range(1500):
        differential_templates.check_templates(random.Random(seed))
        differential_templates.check_cheapest_subgraph(random.Random(seed))


def test_tolls_against_brute_force():
    tune(forced=["tolls"], traces=True)
    for seed in range(2000, 3000):
        differential_templates.check_cheapest_subgraph(random.Random(seed))
    assert trace()["tolls"].turns >= 50


@needs_data
@pytest.mark.unsanitized
@pytest.mark.parametrize("host", ["housekeeping", "minilm", "minilm-simplified"])
def test_real_occurrences(host):
    rng = random.Random(0)
    prepared = isohash.Graph(templates.read(host, rng), **LABELS)
    for row in (x for x in templates.rows("distinct occurrences") if x["host"] == host):
        pattern = templates.read(row["pattern"], rng)
        count = isohash.count_subgraphs(
            pattern, prepared, True, **templates.roles(pattern), **LABELS
        )
        assert count == int(row["answer"]), row["pattern"]


@pytest.mark.parametrize("row", templates.rows("least cost"), ids=lambda row: row["pattern"])
def test_real_layouts(row):
    rng = random.Random(0)
    graphs = templates.read(row["pattern"], rng), templates.read(row["host"], rng)
    layout = isohash.best_subgraph(*graphs, **templates.layout_keywords(*graphs))
    assert templates.layout_cost(*graphs, layout) == pytest.approx(float(row["answer"]), abs=1e-6)


def gates(count, rng, rails):
    """NAND gates on two supply rails, which have these labels."""
    g = nx.MultiGraph()
    for i in range(count):
        a, b = rng.sample(range(i - 20, i), 2)
        up, down = [("p", i, x, "vdd") for x in (a, b)], [("n", i, a, (i,)), ("n", (i,), b, "gnd")]
        for j, (kind, *nets) in enumerate(up + down):
            g.add_node((i, j), label=kind)
            for net, pin in zip([*nets, "vdd" if kind == "p" else "gnd"], "cgcb", strict=True):
                g.add_node(net, label=rails.get(net, "net"))
                g.add_edge((i, j), net, label=pin)
    return g


@pytest.mark.parametrize("rails", [{}, {"vdd": "vdd", "gnd": "gnd"}])
@pytest.mark.parametrize("keywords", [{}, {"shared": ["vdd", "gnd", 0]}])
def test_supply_rails_cost_nothing_extra(rails, keywords):
    def work(count):
        graphs = (gates(n, random.Random(0), rails) for n in (1, count))
        pair = PatternQuestion(*graphs, Options(distinct=True, **keywords, **LABELS)).read()
        assert sum(1 for _ in matcher_for(pair).mappings()) == count
        return pair.call.work() / count

    assert work(4000) < 1.5 * work(500)


def labelled(*labels):
    g = nx.path_graph(len(labels))
    nx.set_node_attributes(g, {v: dict(zip("ab", x, strict=True)) for v, x in enumerate(labels)})
    return g


def test_each_place_of_a_label_may_hold_a_wildcard():
    host = labelled(("C", 0), ("N", 1), ("O", -1), ("N", 0))
    pattern = labelled((AnyOf("N", "C"), ANY), (ANY, AnyOf(-1.0, [2])))
    prepared = [isohash.Graph(g, node_label=["a", "b"]) for g in (pattern, host)]
    for graphs, labels in (((pattern, host), {"node_label": ["a", "b"]}), (prepared, {})):
        images = {(m[0], m[1]) for m in isohash.all_subgraphs(*graphs, **labels)}
        assert images == {(1, 2), (3, 2)} and isohash.is_subgraph(*graphs, **labels)
    assert isohash.count_subgraphs(*pickle.loads(pickle.dumps(prepared))) == 2


def test_wildcards_as_values():
    assert AnyOf(1, "a") == AnyOf("a", 1.0) != AnyOf(1) and hash(AnyOf(1, 2)) == hash(AnyOf(2, 1))
    assert repr([ANY, AnyOf(1, [2])]) == "[ANY, AnyOf(1, [2])]"
    assert pickle.loads(pickle.dumps(ANY)) is ANY


def test_a_closed_atom_has_no_further_bond():
    acetate, carbonyl = map(Chem.MolFromSmiles, ("CC(=O)[O-]", "C(=O)O"))
    assert isohash.is_subgraph(carbonyl, acetate, closed=[1, 2])
    assert not isohash.is_subgraph(carbonyl, acetate, closed=[0])
    assert not isohash.is_subgraph(carbonyl, Chem.MolFromSmiles("CC(=O)OC"), closed=[2])
    best = isohash.best_subgraph(Chem.MolFromSmiles("C[O-]"), acetate, edge_cost=lambda e, f: 1)
    assert best == {0: 1, 1: 3}


def test_an_edge_match_sees_the_loop_of_two_shared_nodes():
    edge, loop = nx.Graph([("a", "b", {"w": 1})]), nx.Graph([(0, 0, {"w": 2})])
    for answer, match in ((1, lambda x, y: x["w"] < y["w"]), (0, lambda x, y: x == y)):
        assert isohash.count_subgraphs(edge, loop, shared=edge, edge_match=match) == answer


def test_a_wildcard_beside_a_predicate_on_parallel_edges():
    pattern, host = (nx.MultiGraph([(0, 1, {"k": k, "w": 1})]) for k in (ANY, "x"))
    match = nx.isomorphism.categorical_multiedge_match("w", 0)
    assert isohash.is_subgraph(pattern, host, edge_label="k", edge_match=match)


def test_a_catalog_s_time_limit_is_for_each_id():
    catalog, pattern = isohash.Catalog(), nx.path_graph(4)
    catalog.add_many(nx.graph_atlas_g()[1:])
    wanted = list(catalog.search(pattern, closed=[0]))
    hits = catalog.search(pattern, closed=[0], timeout=1)
    first = next(hits)
    time.sleep(1.1)
    assert [first, *hits] == wanted
    with pytest.raises(isohash.SearchTimeout):
        list(catalog.search(pattern, closed=[0], timeout=0))


def test_a_matrix_s_entries_as_costs():
    weights, edge = np.array([[0, 3, 0], [3, 0, 1], [0, 1, 0]]), np.array([[0, 1], [1, 0]])
    for pattern in (nx.path_graph(2), edge):
        assert set(isohash.best_subgraph(pattern, weights, edge_cost="weight").values()) == {1, 2}


def test_a_time_out_carries_the_best_layout_so_far():
    ring, grid = nx.cycle_graph(60), nx.grid_2d_graph(20, 20)
    rng = random.Random(0)
    nx.set_node_attributes(grid, {v: rng.random() ** 0.1 for v in grid}, "cost")
    with pytest.raises(isohash.SearchTimeout) as error:
        isohash.best_subgraph(ring, grid, node_cost="cost", timeout=1)
    best = error.value.best
    assert len(set(best.values())) == 60 and all(
        grid.has_edge(best[u], best[v]) for u, v in ring.edges
    )


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"closed": [9]}, ValueError, "closed names 9"),
        ({"shared": 1}, TypeError, "shared must be a list"),
        ({"closed": "ab"}, TypeError, "closed must be a list"),
        ({"fixed": {0: 0, 1: 0}, "shared": [0]}, ValueError, "fixed maps both"),
        ({"node_cost": "price"}, ValueError, "node_cost names 'price', which the host lacks at 0"),
        ({"edge_cost": "price"}, ValueError, r"which the host lacks at \(0, 1\)"),
        ({"node_cost": 3}, TypeError, "node_cost must be the name of an attribute or a function"),
        ({"node_cost": lambda u, v: "1"}, TypeError, "which is not a number"),
        *(
            ({"edge_cost": lambda e, f, x=x: x}, ValueError, "infinity to forbid")
            for x in (nan, -inf, 10**400)
        ),
    ],
)
def test_bad_keywords(keywords, kind, words):
    with pytest.raises(kind, match=words):
        isohash.best_subgraph(nx.path_graph(2), nx.path_graph(3), **keywords)
