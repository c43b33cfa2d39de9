"""Pairs of middle size that are no near copies, so that repairs meet deleted vertices."""

import random
from math import inf

import networkx as nx
import pytest
from support import edits
from support.specs import Spec

import isohash


def tree(n, seed):
    rng = random.Random(seed)
    return nx.Graph((v, rng.randrange(max(0, v - 8), v)) for v in range(1, n))


def coloured(n, m, colours, rng):
    edges = Spec.of(nx.gnm_random_graph(n, m, rng)).edges
    return Spec(tuple(rng.randrange(colours) for _ in range(n)), edges)


def circuit_and_revision(n, changes, rng):
    """Gates and nets. The revision resizes some gates and puts buffers before others."""
    gates, nets = [], ["i0", "i1", "i2"]
    for i in range(n):
        inputs = rng.sample(nets[-12:], rng.choice([1, 1, 2, 2, 3]))
        gates.append(
            [f"k{len(inputs)}{rng.randrange(2)}", {**dict(enumerate(inputs)), "out": f"n{i}"}]
        )
        nets.append(f"n{i}")
    new = [[kind, dict(pins)] for kind, pins in gates]
    for i, j in enumerate(rng.sample(range(n), changes)):
        if i % 2:
            new[j][0] += "x"
        else:
            new.append(["buffer", {0: new[j][1][0], "out": f"b{i}"}])
            new[j][1][0] = f"b{i}"
    rng.shuffle(new)
    return netlist(gates), netlist(new)


def netlist(gates):
    number = {}
    ends = [(i, net, pin) for i, (_, pins) in enumerate(gates) for pin, net in pins.items()]
    edges = [
        (i, len(gates) + number.setdefault(net, len(number)), False, pin) for i, net, pin in ends
    ]
    return Spec((*(kind for kind, _ in gates), *["net"] * len(number)), tuple(edges))


def checked_diff(a, b, costs=None):
    a, b = (x if isinstance(x, Spec) else Spec.of(x) for x in (a, b))
    found = isohash.diff(a.prepared(), b.prepared(), costs=costs, effort=0.03)
    assert found.lower_bound <= found.cost == edits.mapping_costs(a, b, costs or {})(found.mapping)
    assert edits.applied(a, found) == edits.as_applied(b)
    return found


@pytest.mark.parametrize("seed", range(3))
def test_different_sizes(seed):
    checked_diff(nx.gnm_random_graph(200, 300, seed), nx.gnm_random_graph(220, 330, seed + 50))
    checked_diff(tree(100, seed), tree(130, seed + 50))
    g, h = nx.gnm_random_graph(100, 150, seed), nx.gnm_random_graph(150, 225, seed + 9)
    assert checked_diff(g, h).lower_bound >= 125  # the missing nodes and edges


@pytest.mark.parametrize("n", [170, 300])
def test_a_clique_and_a_long_path(n):
    found = checked_diff(nx.complete_graph(4), nx.path_graph(n))
    assert found.lower_bound <= 2 * (n - 4) + 3 <= found.cost  # three edges lie on the path


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("n", "colours", "price"), [(200, 30, inf), (300, 900, 3)])
def test_equal_sizes_with_a_dear_relabelling(n, colours, price, seed):
    rng = random.Random(seed)
    a, b = (coloured(n, 300, colours, rng) for _ in range(2))
    mapping = checked_diff(a, b, {"relabel_node": price}).mapping
    assert price < inf or all(a.labels[v] == b.labels[w] for v, w in mapping.items())


@pytest.mark.parametrize("seed", range(3))
def test_a_circuit_with_inserted_buffers(seed):
    # Ten new labels; and ten buffers, each two nodes, two pins and one pin that moves.
    assert checked_diff(*circuit_and_revision(500, 20, random.Random(seed))).lower_bound <= 70


@pytest.mark.parametrize("seed", range(3))
def test_exact_searches_that_run_out_of_time(seed):
    g, h = nx.gnm_random_graph(60, 90, seed), nx.gnm_random_graph(100, 150, seed + 50)
    assert 100 <= next(isohash.optimize_graph_edit_distance(g, h)) <= 400
    assert 100 <= isohash.graph_edit_distance(g, h, timeout=0.5) <= 400
    g, h = tree(100, seed), tree(130, seed + 50)
    assert 60 <= isohash.graph_edit_distance(g, h, timeout=0.5) <= 458
    try:
        mapping = isohash.common_subgraph(g, h, timeout=0.3)
    except isohash.SearchTimeout as error:
        mapping = error.best or {}
    assert len(set(mapping.values())) == len(mapping)


def test_a_small_pattern_and_a_large_host():
    # A grid has no triangle, so it shares one edge with a clique.
    ismags = isohash.ISMAGS(nx.grid_2d_graph(30, 30), nx.complete_graph(4))
    assert len(next(ismags.largest_common_subgraph())) == 2
