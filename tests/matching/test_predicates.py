import random
from collections import Counter

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from networkx.algorithms import isomorphism as iso
from support import families
from support.predicates import PREDICATES, mapping_set, networkx_mappings, on_edges, on_nodes
from support.specs import scrambled_networkx
from support.strategies import spec_pairs

import isohash
from isohash.predicates import colouring, search, tracing

predicate_names = st.sampled_from([None, *PREDICATES])


@pytest.fixture(params=["tabulated", "guessed", "never-tabulated", "traced"])
def any_limits(request, monkeypatch):
    """Small graphs reach the stages for large classes only when the limits are lowered."""
    if request.param == "traced":
        monkeypatch.setattr(tracing, "FEW_VALUES", 0)
    elif request.param != "tabulated":
        monkeypatch.setattr(colouring.settle, "__defaults__", (0, False))
    if request.param == "never-tabulated":
        monkeypatch.setattr(search, "THOROUGH", 0)


def check_against_networkx(g, h, node_match, edge_match):
    wanted = networkx_mappings(g, h, node_match, edge_match)
    keywords = {"node_match": node_match, "edge_match": edge_match}
    found = list(isohash.all_mappings(g, h, **keywords))
    assert (mapping_set(found), len(found)) == (wanted, len(wanted))
    assert isohash.count_mappings(g, h, **keywords) == len(wanted)
    assert isohash.is_isomorphic(g, h, **keywords) == bool(wanted)
    for mapping in list(isohash.all_mappings(g, h))[:6]:
        assert isohash.verify_mapping(g, h, mapping, **keywords) == (
            mapping_set([mapping]) <= wanted
        )


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("multi", [False, True])
@given(data=st.data(), node_name=predicate_names, edge_name=predicate_names)
def test_same_mappings_as_networkx(any_limits, directed, multi, data, node_name, edge_name):
    a, b = data.draw(spec_pairs(directions=[directed], multi=multi, most_vertices=5))
    g, h = a.networkx(directed, multi), b.networkx(directed, multi)
    check_against_networkx(g, h, on_nodes(node_name), on_edges(edge_name, multi))


def test_symmetric_graphs_with_random_values(any_limits):
    outcomes = Counter()
    for seed in range(250):
        g, h, node_match, edge_match = families.predicate_case(random.Random(seed))
        mapping = isohash.find_mapping(g, h, node_match=node_match, edge_match=edge_match)
        wanted = networkx_mappings(g, h, node_match, edge_match)
        assert mapping_set([mapping]) <= wanted if wanted else mapping is None, seed
        outcomes[bool(wanted)] += 1
    assert min(outcomes[True], outcomes[False]) > 40


def with_values(g, values, name="c"):
    nx.set_node_attributes(g, dict(zip(g, values, strict=True)), name)
    return g


def test_asked_once_for_each_pair_of_values_and_only_inside_classes():
    g = with_values(nx.star_graph(40), ["hub"] + ["a", "b"] * 20)
    asked = []

    def match(a, b):
        asked.append((a["c"], b["c"]))
        return a["c"] == b["c"]

    assert isohash.are_isomorphic(g, scrambled_networkx(g, random.Random(0)), node_match=match)
    assert sorted(asked) == [("a", "a"), ("a", "b"), ("b", "a"), ("b", "b"), ("hub", "hub")]


def test_equal_values_of_other_types_are_asked_apart():
    g, h = with_values(nx.empty_graph(3), [1, True, 1.0]), with_values(nx.empty_graph(3), [1, 1, 1])
    assert not isohash.is_isomorphic(g, h, lambda a, b: type(a["c"]) is type(b["c"]))


def test_categorical_helpers_keep_their_meaning():
    nan = with_values(nx.empty_graph(1), [float("nan")])
    assert not isohash.is_isomorphic(nan, nan, iso.categorical_node_match("c", None))
    assert not isohash.is_isomorphic(nan, nan, iso.categorical_node_match(["c"], [None]))
    one = with_values(nx.empty_graph(1), [1])
    assert isohash.is_isomorphic(one, nx.empty_graph(1), iso.categorical_node_match("c", 1))
    assert isohash.is_isomorphic(one, nx.empty_graph(1), iso.categorical_node_match(["c"], [1]))
    rrb, rbb = (nx.MultiGraph([(0, 1, {"c": c}) for c in colours]) for colours in ("rrb", "rbb"))
    assert isohash.is_isomorphic(rrb, rbb, edge_match=iso.categorical_multiedge_match("c", None))


def test_categorical_helpers_are_not_called(monkeypatch):
    monkeypatch.setattr("isohash.matching.matcher.PredicateSearch", None)
    g = with_values(nx.path_graph(3), "abc")
    matches = iso.categorical_node_match("c", None), iso.categorical_edge_match(["w"], [0])
    assert isohash.is_isomorphic(g, g, *matches)


@pytest.mark.parametrize("error", [KeyError("c"), StopIteration(), KeyboardInterrupt()])
@pytest.mark.parametrize("function", [isohash.are_isomorphic, isohash.count_mappings])
@pytest.mark.parametrize("keyword", ["node_match", "edge_match"])
def test_a_predicates_exception_arrives_unchanged(error, function, keyword):
    def fail(a, b):
        raise error

    with pytest.raises(type(error)) as caught:
        function(nx.path_graph(3), nx.path_graph(3), **{keyword: fail})
    assert caught.value is error


def test_predicates_combine_with_labels_and_fixed():
    g = with_values(with_values(nx.cycle_graph(6), [0, 1] * 3), [0, 0, 1, 1, 2, 2], "size")
    close = {"node_match": lambda a, b: abs(a["size"] - b["size"]) <= 1}
    every = networkx_mappings(g, g, close["node_match"], None)
    wanted = {m for m in every if dict(m)[0] == 2}
    assert mapping_set(isohash.all_mappings(g, g, node_label="c", fixed={0: 2}, **close)) == wanted
    assert 0 < len(wanted) < len(every)
    assert "node_match" in isohash.compare(g, g, node_match=lambda a, b: False).reason


def test_misuse():
    g = nx.path_graph(2)
    with pytest.raises(TypeError, match="goes in node_label"):
        isohash.are_isomorphic(g, g, node_match="element")
    with pytest.raises(TypeError, match="need networkx graphs"):
        isohash.are_isomorphic(g, isohash.Graph.from_networkx(g), edge_match=lambda a, b: True)


def alkane(carbons, branch_at=None):
    g = nx.path_graph(carbons if branch_at is None else carbons - 1)
    g.add_edges_from([] if branch_at is None else [(branch_at, carbons - 1)])
    nx.set_node_attributes(g, "C", "element")
    for carbon in range(carbons):
        for _ in range(4 - g.degree(carbon)):
            g.add_edge(carbon, len(g))
            g.nodes[len(g) - 1]["element"] = "H"
    return g


def mixture(molecules, rng):
    g = scrambled_networkx(nx.disjoint_union_all(molecules), rng)
    return with_values(g, [rng.random() for _ in g], "x")


@pytest.mark.parametrize("tolerant", [False, True])
def test_a_mixture_with_coordinates_takes_few_questions(tolerant):
    rng = random.Random(0)
    molecules = [alkane(1 + i % 8) for i in range(200)]
    changed = alkane(8)
    changed.nodes[len(changed) - 1]["element"] = "F"
    g, asked = mixture(molecules, rng), Counter()

    def match(a, b):
        asked["questions"] += 1
        return a["element"] == b["element"] and not (
            tolerant and a["x"] > 0.9 > 0.1 > b["x"] > 0.09
        )

    for last, wanted in ((alkane(8), True), (alkane(8, 2), False), (changed, False)):
        h = mixture([*molecules[:-1], last], rng)
        assert isohash.are_isomorphic(g, h, node_match=match, timeout=60) == wanted
    assert asked["questions"] < 200 * len(g)


def test_a_shortage_among_twins_is_found_without_trying_their_orders():
    g = with_values(nx.complete_graph(30), [0] * 10 + [1] * 10 + [2] * 10)
    h = with_values(nx.complete_graph(30), [0] * 11 + [1] * 10 + [2] * 9)
    assert not isohash.are_isomorphic(g, h, node_match=lambda a, b: a["c"] <= b["c"], timeout=60)
    assert isohash.are_isomorphic(h, g, node_match=lambda a, b: a["c"] <= b["c"], timeout=60)


def test_one_large_class_of_distinct_values_is_not_tabulated():
    rng, asked = random.Random(0), Counter()
    g = with_values(nx.cycle_graph(3000), rng.choices("ab", k=3000))
    g, h = (with_values(scrambled_networkx(g, rng), range(3000), "id") for _ in range(2))

    def match(a, b):
        asked["questions"] += 1
        return a["c"] == b["c"]

    assert isohash.are_isomorphic(g, h, node_match=match)
    assert asked["questions"] < 10 * len(g)
