"""`hint`, `effort`, `show`, predicates and graded costs, and the pairs that are sure."""

import math
import random

import differential_edits
import networkx as nx
import pytest
from support.specs import scrambled_networkx

import isohash
from isohash._core.runtime.tuning import tune


def test_predicates_against_brute_force():
    for seed in range(400):
        differential_edits.check_edits_under_predicates(random.Random(seed))
        differential_edits.check_common_subgraphs_under_predicates(random.Random(seed))


def with_values(g, part, rng):
    g = nx.convert_node_labels_to_integers(g)
    for name, data in enumerate(getattr(g, f"{part}s").values()):
        data.update(x=rng.random(), name=name)
    return g


def drifted(g, part, most, rng):
    """A scrambled copy, and the sum of its values' changes."""
    h, total = g.copy(), 0
    for data in getattr(h, f"{part}s").values():
        change = rng.uniform(-most, most)
        data["x"], total = data["x"] + change, total + abs(change)
    return scrambled_networkx(h, rng), total


SHAPES = {
    "star": nx.star_graph(100),
    "tree": nx.balanced_tree(3, 4),
    "ring": nx.cycle_graph(120),
    "clique": nx.complete_graph(16),
    "long ring": nx.cycle_graph(700),
}


@pytest.mark.unsanitized
@pytest.mark.parametrize("part", ["node", "edge"])
@pytest.mark.parametrize("most", [1e-4, 1e-2])
@pytest.mark.parametrize("shape", SHAPES)
def test_graded_costs_guide_the_mapping(shape, most, part):
    rng = random.Random(0)
    g = with_values(SHAPES[shape], part, rng)
    h, total = drifted(g, part, most, rng)
    costs = {f"relabel_{part}": lambda a, b: abs(a - b)}
    found = isohash.diff(g, h, costs=costs, effort=0.02, **{f"{part}_label": "x"})
    assert found.lower_bound <= found.cost <= 1.05 * total


@pytest.mark.unsanitized
@pytest.mark.parametrize("part", ["node", "edge"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_tolerance(shape, part):
    rng = random.Random(0)
    g = with_values(SHAPES[shape], part, rng)
    h, keywords = drifted(g, part, 1e-3, rng)[0], {f"{part}_match": is_near}
    assert not isohash.diff(g, h, **keywords)
    next(iter(getattr(h, f"{part}s").values()))["x"] = 5
    (edit,) = isohash.diff(g, h, **keywords).edits
    assert (edit.action, edit.part, edit.new_label["x"]) == ("relabel", part, 5)


def is_near(a, b):
    return math.isclose(a["x"], b["x"], abs_tol=1e-3)


def test_isomorphic_bundles_get_no_edits_though_no_single_edge_is_accepted():
    g, h = (nx.MultiGraph([(0, 1, {"w": w}) for w in ws]) for ws in ((1, 4), (2, 3)))

    def equal_sums(a, b):
        return sum(x["w"] for x in a.values()) == sum(x["w"] for x in b.values())

    assert not isohash.diff(g, h, edge_match=equal_sums)
    h.add_node(2)
    assert isohash.edit_distance(g, h, edge_match=equal_sums) == 3


def test_a_predicate_beside_the_keys_of_parallel_edges():
    g, h = (nx.MultiGraph([(0, 1, key, {"x": 1}) for key in keys]) for keys in ("ab", "ac"))
    keywords = {"edge_label": isohash.EDGE_KEY, "edge_match": lambda a, b: is_near(a[0], b[0])}
    (edit,) = isohash.diff(g, h, **keywords).edits
    assert (edit.old_label, edit.new_label) == ("b", "c")


def test_a_rejected_pair_shows_its_attributes_or_says_so():
    g, h = nx.Graph(), nx.Graph()
    g.add_node("a", kind="R", x=1)
    h.add_node("a", kind="R", x=2)
    lines = (str(isohash.diff(g, h, node_label=x, node_match=is_near)) for x in (None, "kind"))
    assert [text.splitlines()[0] for text in lines] == [
        "~ node 'a': {'kind': 'R', 'x': 1} => {'kind': 'R', 'x': 2}",
        "~ node 'a': 'R', but the attributes differ",
    ]


def test_a_predicate_s_exception_reaches_the_caller():
    with pytest.raises(KeyError, match="node_match raised this"):
        isohash.diff(nx.path_graph(3), nx.path_graph(4), node_match=is_near)


def test_a_hint_settles_ties_but_is_no_constraint():
    g, h = nx.cycle_graph(100), nx.cycle_graph(100)
    turned = {v: (v + 7) % 100 for v in g}
    assert isohash.diff(g, h, hint=turned).mapping == turned
    h.add_edge(0, 50)
    assert isohash.diff(g, h, hint=turned).mapping == turned
    assert isohash.diff(g, h, hint={v: 37 * v % 100 for v in g}).cost == 1


def test_an_empty_hint_bounds_the_cost_too():
    tune(**differential_edits.LATE_STAGES["lenient_refinement"])
    differential_edits.check_edits(random.Random(200_073))


@pytest.mark.unsanitized
def test_more_effort_never_ends_worse():
    g, h = (nx.gnm_random_graph(70, 200, seed) for seed in (1, 2))
    usual, more = (isohash.diff(g, h, effort=effort).cost for effort in (1, 4))
    assert more <= usual < isohash.diff(g, h, effort=1e-6).cost


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"hint": [(0, 0)]}, TypeError, "hint must be a mapping"),
        ({"hint": {0: 9}}, ValueError, "hint names 9, which is not a node of the second"),
        ({"hint": {0: 1, 1: 1}}, ValueError, "hint maps both 0 and 1 to 1"),
        ({"hint": {0: 9}, "node_match": lambda a, b: True}, ValueError, "hint names 9"),
        ({"effort": "2"}, TypeError, "effort must be a number"),
        *(({"effort": x}, ValueError, "above zero") for x in (0, -1, math.inf, math.nan)),
        ({"show": "name"}, ValueError, "given as show"),
    ],
)
def test_bad_keywords(keywords, kind, words):
    with pytest.raises(kind, match=words):
        isohash.diff(nx.path_graph(3), nx.path_graph(3), **keywords)


def test_twins_and_guesses_are_not_sure():
    g = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 4), (3, 5)])
    h = nx.Graph([*g.edges, (1, 1)])
    assert isohash.diff(g, h).sure == {v: v for v in range(4)}
    ring, cube = nx.cycle_graph(30), nx.hypercube_graph(5)
    assert isohash.diff(ring, ring).sure == isohash.diff(cube, cube).sure == {}
    assert isohash.diff(ring, nx.path_graph(30)).sure == {}
    assert isohash.diff(ring, ring, fixed={0: 3, 1: 4}).sure == {v: (v + 3) % 30 for v in ring}


def grown_path(leaves):
    """A labelled path, and a copy with so many new leaves at each of some nodes."""
    g = nx.path_graph(60)
    nx.set_node_attributes(g, {v: {"kind": f"k{v}", "line": 100 + v} for v in g})
    h = g.copy()
    for v, count in leaves.items():
        for _ in range(count):
            h.add_node(len(h), kind="new")
            h.add_edge(v, len(h) - 1)
    return g, h


def test_the_printed_form_groups_the_edits_by_place():
    graphs = grown_path({5: 1, 40: 1})
    assert str(isohash.diff(*graphs, node_label="kind")).splitlines() == [
        "@@ 2 edits at 5 [k5]",
        "+ node 60: 'new'",
        "+ edge 5 [k5] -- 60 [new]",
        "@@ 2 edits at 40 [k40]",
        "+ node 61: 'new'",
        "+ edge 40 [k40] -- 61 [new]",
        "4 edits, proven least",
    ]
    assert "+ edge 5 [105] -- 60 [new]" in str(
        isohash.diff(*graphs, node_label="kind", show="line")
    )


def test_a_long_place_leaves_room_for_the_others():
    lines = str(isohash.diff(*grown_path({5: 50, 20: 1, 40: 2}), node_label="kind")).splitlines()
    assert [line for line in lines if line[0] in "@."] == [
        "@@ 100 edits at 5 [k5]",
        "... and 87 more here",
        "@@ 2 edits at 20 [k20]",
        "@@ 4 edits at 40 [k40]",
    ]
    lines = str(isohash.diff(*grown_path(dict.fromkeys(range(0, 60, 2), 1)), node_label="kind"))
    assert lines.splitlines()[-2] == "... and 20 more in 10 further places"
