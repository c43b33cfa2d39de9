"""What a predicate is shown, how often, and what becomes of its exceptions."""

import json
import random
from collections import Counter

import networkx as nx
import pytest
from networkx.algorithms import isomorphism as iso
from support import families
from support.predicates import mapping_set, networkx_mappings
from support.specs import scrambled_networkx

import isohash
from isohash.predicates import tracing
from isohash.predicates.equalities import compared_by


def named(g):
    nx.set_node_attributes(g, {v: f"n{v}" for v in g}, "name")
    return g


def ring(size, kind, **edge_data):
    g = nx.Graph()
    g.add_nodes_from(range(size), kind=kind)
    nx.add_cycle(g, range(size), **edge_data)
    return g


@pytest.mark.parametrize("size", [4, 13, 40])
@pytest.mark.parametrize("whole", [False, True])
def test_edge_match_is_not_shown_edges_whose_ends_are_refused(size, whole):
    road, rail = ring(size, "road", lanes=2), ring(size, "rail", gauge=1435)
    g, h = named(nx.disjoint_union(road, rail)), named(nx.disjoint_union(rail, road))
    shown = []

    def node_match(a, b):
        return (dict(a) if whole else a)["kind"] == b["kind"]

    def edge_match(a, b):
        shown.append(a.keys() == b.keys())
        return all(a[k] == b[k] for k in a)

    assert isohash.is_isomorphic(g, h, node_match, edge_match)
    keywords = {"node_match": node_match, "edge_match": edge_match}
    assert isohash.count_mappings(g, h, **keywords) == (2 * size) ** 2
    assert shown and all(shown)


def fragile(predicate, rng):
    """Raises on some pairs of values."""
    salt = rng.randrange(100)

    def wrapped(a, b):
        if random.Random(f"{salt}{dict(a)}{dict(b)}").random() < 0.1:
            raise ZeroDivisionError
        return predicate is None or predicate(a, b)

    return wrapped


def outcome(function, *arguments, **keywords):
    try:
        return function(*arguments, **keywords)
    except ZeroDivisionError:
        return "raised"


def test_a_call_fails_only_where_networkx_fails():
    seen = Counter()
    for seed in range(300):
        rng = random.Random(seed)
        g, h, *predicates = families.predicate_case(rng)
        node_match, edge_match = predicates = [fragile(p, rng) for p in predicates]
        ours = outcome(isohash.is_isomorphic, g, h, *predicates)
        assert outcome(nx.is_isomorphic, g, h, *predicates) in ("raised", ours), seed
        count = outcome(isohash.count_mappings, g, h, node_match=node_match, edge_match=edge_match)
        wanted = outcome(networkx_mappings, g, h, *predicates)
        assert wanted == "raised" or count == len(wanted), seed
        seen[ours] += 1
    assert min(seen[True], seen[False], seen["raised"]) > 10


def test_listing_raises_when_a_mapping_needs_the_failing_pair():
    g = named(nx.path_graph(2))

    def match(a, b):
        return a == b or 1 / 0

    mappings = isohash.all_mappings(g, g, node_match=match)
    assert next(mappings) == {0: 0, 1: 1}
    with pytest.raises(ZeroDivisionError):
        next(mappings)
    with pytest.raises(ZeroDivisionError):
        isohash.count_mappings(g, g, node_match=match)


def test_notes_name_the_pair_and_the_right_helper():
    g, h = nx.DiGraph([("a", "b", {"w": 1})]), nx.DiGraph([("x", "y", {"w": 1})])
    with pytest.raises(KeyError, match="node 'a' of the first graph and node 'x' of the second"):
        isohash.is_isomorphic(g, h, lambda a, b: a["c"] == b["c"])
    words = r"(?s)edge \('a', 'b'\) .* edge \('x', 'y'\).*use categorical_edge_match"
    with pytest.raises(AttributeError, match=words):
        isohash.is_isomorphic(g, h, edge_match=iso.categorical_multiedge_match("w", 0))


@pytest.mark.parametrize("shape", [nx.star_graph, nx.wheel_graph])
def test_unread_attributes_cost_no_questions(shape):
    g, asked = named(shape(10_000)), Counter()
    nx.set_node_attributes(g, {v: "ab"[v % 2] for v in g}, "kind")
    h = scrambled_networkx(g, random.Random(0))

    def match(a, b):
        asked["questions"] += 1
        return isinstance(a, dict) and a["kind"] == b.get("kind")

    assert isohash.is_isomorphic(g, h, match)
    next(data for v, data in h.nodes(data=True) if h.degree(v) < 4)["kind"] = "c"
    assert not isohash.is_isomorphic(g, h, match)
    assert asked["questions"] < 100


SLY = [
    lambda a, b: a == b,
    lambda a, b: len(a) == len(b),
    lambda a, b: ("x" in a) == ("x" in b),
    lambda a, b: a["c"] == b["c"] and (a["c"] == 0 or a.get("x") == b.get("x")),
    lambda a, b: dict.get(a, "x") == dict.get(b, "x"),
    lambda a, b: {**a} == b.copy(),
    lambda a, b: json.dumps(a) == json.dumps(b),
    lambda a, b: str(a) == f"{b}",
    lambda a, b: a | {"c": 0} == b | {"c": 0},
    lambda a, b: type(a) is dict and a["c"] == b["c"],
    lambda a, b: list(a.values())[-1] == list(reversed(b.values()))[:1][0],
    lambda a, b: bool(a) and a.get("x") is b.get("x"),
]


@pytest.mark.parametrize("match", SLY)
def test_learning_what_is_read_changes_no_answer(match, monkeypatch):
    monkeypatch.setattr(tracing, "FEW_VALUES", 0)
    for seed in range(20):
        rng, g = random.Random(seed), nx.star_graph(4)
        for data in g.nodes.values():
            data.update(c=rng.randrange(2), **rng.choice([{}, {"x": 0}, {"x": 1}]))
        h = scrambled_networkx(g, rng)
        wanted = networkx_mappings(g, h, match, None)
        assert mapping_set(isohash.all_mappings(g, h, node_match=match)) == wanted
        assert isohash.count_mappings(g, h, node_match=match) == len(wanted)


def by_statements(a, b):
    """A docstring."""
    if a["c"] != b["c"]:
        return False
    x = a.get("x", 0)
    return b.get("x", 0) == x


def by_name(name):
    return lambda a, b: a[name] == b[name]


def test_plain_comparisons_are_read_as_labels():
    assert compared_by(lambda a, b: a["c"] == b["c"]).names == ("c",)
    assert compared_by(lambda a, b: (a["c"], a["x"]) == (b["c"], b["x"])).names == ("c", "x")
    assert compared_by(by_statements).names == ("c", "x")
    assert [compared_by(by_name(name)).names for name in "cx"] == [("c",), ("x",)]


@pytest.mark.parametrize(
    "match",
    [
        *SLY,
        lambda a, b: a["c"] != b["c"],
        lambda a, b: a["c"] == b["x"],
        lambda a, b: a["c"] == a["c"],
        lambda a, b: a["c"] == b["c"] or a["x"] == b["x"],
        lambda a, b: (a["c"] == b["c"]) == (a["x"] == b["x"]),
        lambda a, b: a["c"] == b["c"] == 1,
        lambda a, b: a["c"] and a["c"] == b["c"],
        lambda a, b: a["c"] is None or a["c"] == b["c"],
        lambda a, b: a.get("c", 0) == b.get("c", 1),
        lambda a, b: (a["x"], a["c"] == b["c"])[1],
        lambda a, b: a["c"] <= b["c"],
        lambda a, b: a["c"][0] == b["c"][0],
    ],
)
def test_nothing_else_is(match):
    assert compared_by(match) is None


def test_a_comparison_keeps_its_meaning_on_odd_values():
    g = nx.Graph()
    g.add_node(0, c=float("nan"))
    assert not isohash.is_isomorphic(g, g, lambda a, b: a["c"] == b["c"])
    g.add_node(0, c=[1])
    assert isohash.is_isomorphic(g, g, lambda a, b: a["c"] == b["c"])
