"""The match by the coder's first generations: what it settles, and that its work stays linear."""

import random

import networkx as nx
import pytest
from support.families import subdivided
from support.specs import scrambled_networkx

import isohash
from isohash._core.engine import match
from isohash._core.runtime.call import Call
from isohash.matching.matcher import Matcher
from isohash.question.question import Question


def tried(g, **labels):
    """The candidates and the work for a match with a scrambled copy."""
    matcher = Matcher(Question(g, scrambled_networkx(g, random.Random(0)), **labels).read())
    assert matcher.holds_for(matcher.find())
    return matcher.pair.call.statistics().candidates, matcher.pair.call.work()


@pytest.mark.parametrize(
    "g",
    [
        nx.random_labeled_tree(500, seed=1),
        nx.disjoint_union_all(map(nx.path_graph, [1, 2, 2, 3, 40, 40, 41])),
        nx.balanced_tree(3, 4, nx.DiGraph),
        nx.grid_2d_graph(20, 20),
        nx.hypercube_graph(6),
        nx.cycle_graph(50),
        nx.complete_graph(20),
        nx.gnm_random_graph(300, 1500, seed=1),
        nx.disjoint_union(subdivided(nx.complete_graph(12)), nx.empty_graph(1)),
    ],
    ids=["tree", "forest", "directed", "grid", "cube", "cycle", "complete", "random", "isolated"],
)
def test_one_candidate_suffices(g):
    assert tried(g)[0] == 1


def test_many_labelled_parallel_edges_take_linear_work():
    g = nx.MultiGraph()
    g.add_edges_from((0, end, {"w": w}) for end in (1, 2) for w in range(2000))
    assert tried(g, edge_label="w")[1] < 500 * g.number_of_edges()


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_the_check_counts_parallel_edges(kind):
    square = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 0), (2, 1), (3, 2), (0, 3)]
    g = kind(square + [(0, 1), (1, 0), (2, 3), (3, 2)] * 5)
    assert isohash.verify_mapping(g, g, {v: (v + 2) % 4 for v in g})
    assert not isohash.verify_mapping(g, g, {v: (v + 1) % 4 for v in g})


def test_stored_kinds_of_zero_equal_absent_kinds():
    plain = isohash.Graph.from_networkx(nx.lollipop_graph(4, 3))._incidence
    stored = plain.renumbered([0], [0, 1])  # an unused label makes it store the kinds
    assert match(Call(), plain, stored) is not None
