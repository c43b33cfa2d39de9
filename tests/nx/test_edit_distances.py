"""networkx's edit distances and ISMAGS, against networkx's own and against brute force."""

import pickle
import random
from itertools import pairwise

import networkx as nx
import pytest
from differential_edits import small_pair
from networkx.algorithms import isomorphism as iso
from support import edits
from support.predicates import mapping_set
from support.specs import Spec

import isohash


def graphs_and_specs(rng, most, simple=False, loops=False):
    directed, multi = rng.random() < 0.4 and not simple, rng.random() < 0.4 and not simple
    specs = [
        Spec(s.labels, tuple(e for e in s.edges[:7] if loops or e[0] != e[1]))
        for s in small_pair(rng, most)
    ]
    graphs = [spec.networkx(directed, multi) for spec in specs]
    labelled = [
        Spec(s.labels, tuple((u, v, directed, w) for u, v, w in g.edges(data="w")))
        for s, g in zip(specs, graphs, strict=True)
    ]
    return graphs, labelled


def some_rules(rng):
    rules = {
        "node_match": lambda a, b: a["c"] <= b["c"],
        "edge_match": lambda a, b: a == b,
        "node_subst_cost": lambda a, b: 0.5 + abs(a["c"] - 2 * b["c"]),
        "edge_subst_cost": lambda a, b: 3 * (a["w"] > b["w"]) + (a["w"] < b["w"]),
        "node_del_cost": lambda a: 1 + a["c"],
        "node_ins_cost": lambda a: 0.25,
        "edge_del_cost": lambda a: a["w"],
        "edge_ins_cost": lambda a: 2 - a["w"] / 2,
        "upper_bound": rng.randrange(8),
    }
    return {name: rule for name, rule in rules.items() if rng.random() < 0.35}


def as_costs(rules):
    """For brute force, on labels that are a side and a value."""
    costs = {}
    for part, name in (("node", "c"), ("edge", "w")):
        match = rules.get(f"{part}_match", lambda a, b: True)
        functions = {
            "relabel": rules.get(f"{part}_subst_cost", lambda a, b, match=match: 1 - match(a, b)),
            "delete": rules.get(f"{part}_del_cost", lambda a: 1),
            "insert": rules.get(f"{part}_ins_cost", lambda a: 1),
        }
        for action, f in functions.items():
            costs[f"{action}_{part}"] = lambda *x, f=f, name=name: f(*({name: v} for _, v in x))
    return costs


def on_side(spec, side):
    edges = tuple((*ends, (side, label)) for *ends, label in spec.edges)
    return Spec(tuple((side, label) for label in spec.labels), edges)


def test_distances_against_brute_force_and_networkx():
    for seed in range(400):
        rng, loops = random.Random(seed), seed % 2
        ((g, h), specs), rules = graphs_and_specs(rng, 4, loops=loops), some_rules(rng)
        pins = [(len(g) - 1, 0)] * (len(g) * len(h) > 0 and rng.random() < 0.3)
        least = edits.brute_force_distance(*map(on_side, specs, "ab"), as_costs(rules), pins)
        wanted = least if least <= rules.get("upper_bound", least) else None
        roots = {"roots": pins[0]} if pins else {}
        assert isohash.graph_edit_distance(g, h, **rules, **roots) == wanted, seed
        if not pins:
            costs = list(isohash.optimize_graph_edit_distance(g, h, **rules))
            assert costs[-1:] == [wanted][: wanted is not None]
            assert all(a > b for a, b in pairwise(costs)) and {*map(type, costs)} <= {float}
        if not loops and not pins and "node_subst_cost" not in rules:
            assert nx.graph_edit_distance(g, h, **rules) == wanted, seed


def test_a_timeout_gives_the_best_so_far():
    g, h = (nx.gnm_random_graph(60, 400, seed) for seed in (1, 2))
    assert 0 < isohash.graph_edit_distance(g, h, timeout=2) < 800
    assert isohash.graph_edit_distance(g, h, timeout=0.3, upper_bound=100) is None
    long = nx.path_graph(5000)
    assert isohash.graph_edit_distance(long, nx.cycle_graph(5000), timeout=60) == 1
    with pytest.raises(nx.NetworkXError, match="greater than 0"):
        isohash.graph_edit_distance(g, h, timeout=0)


def test_bad_costs_are_named():
    with pytest.raises(ValueError, match="node_del_cost is -1"):
        isohash.graph_edit_distance(nx.path_graph(2), nx.Graph(), node_del_cost=lambda data: -1)


def test_the_patch_and_the_backend():
    with isohash.patch_networkx():
        assert nx.isomorphism.ISMAGS is isohash.ISMAGS
        assert nx.graph_edit_distance is isohash.graph_edit_distance
    g, h = nx.path_graph(30), nx.cycle_graph(30)
    assert list(nx.optimize_graph_edit_distance(g, h, backend="isohash"))[-1] == 1


def ismags_case(seed):
    (g, h), specs = graphs_and_specs(rng := random.Random(seed), 5, simple=True)
    matches = iso.categorical_node_match("c", 0), rng.choice([dict.__eq__, lambda a, b: a == b])
    return (g, h, *matches), specs


@pytest.mark.parametrize("symmetry", [False, True])
def test_ismags_gives_networkx_s_mappings(symmetry):
    for seed in range(300):
        arguments, _ = ismags_case(seed)
        ours, theirs = isohash.ISMAGS(*arguments), iso.ISMAGS(*arguments)
        by_vf2 = mapping_set(list(iso.GraphMatcher(*arguments).subgraph_isomorphisms_iter()))
        assert mapping_set(list(ours.find_isomorphisms(False))) == by_vf2, seed
        if nx.__version__.startswith("3.6") and by_vf2 and not list(theirs.find_isomorphisms()):
            continue  # that release's ISMAGS misses these
        for name in ("find_isomorphisms", "isomorphisms_iter", "monomorphisms_iter"):
            if hasattr(theirs, name):
                found, wanted = (list(getattr(x, name)(symmetry)) for x in (ours, theirs))
                assert len(found) == len(wanted) and mapping_set(found) == mapping_set(wanted), seed


def test_every_largest_common_subgraph_once():
    for seed in range(300):
        arguments, (b, a) = ismags_case(seed)
        sizes = [
            (edits.common_size(a, b, m, True, False), m) for m in edits.partial_mappings(a.n, b.n)
        ]
        most = max(size for size, _ in sizes)
        wanted = [m for size, m in sizes if size == most and (size or not a.n)]
        group = list(isohash.all_mappings(a.prepared(), a.prepared()))

        def orbit(mapping, group=group):
            return frozenset(frozenset((g[v], w) for v, w in mapping.items()) for g in group)

        for symmetry, key in ((False, lambda m: frozenset(m.items())), (True, orbit)):
            found = isohash.ISMAGS(*arguments).largest_common_subgraph(symmetry)
            keys = [key({v: w for w, v in mapping.items()}) for mapping in found]
            assert len(keys) == len(set(keys)) and set(keys) == set(map(key, wanted)), seed


def test_the_largest_come_lazily_and_symmetry_is_not_listed():
    g, h = nx.star_graph(14), nx.star_graph(12)
    g.add_edge(1, 2)
    h.add_edge(12, 13)
    assert len(next(isohash.ISMAGS(g, h).largest_common_subgraph(False))) == 13
    g, h = nx.complete_graph(11), nx.complete_graph(12)
    assert len(list(isohash.ISMAGS(g, h).largest_common_subgraph())) == 1


def test_networkx_s_own_tables_are_there_when_wanted():
    matcher = isohash.ISMAGS(nx.cycle_graph(4), nx.path_graph(3))
    assert pickle.loads(pickle.dumps(matcher)).subgraph_is_isomorphic()
    assert matcher._sgn_colors == {0: 0, 1: 0, 2: 0} and not hasattr(matcher, "typo")
