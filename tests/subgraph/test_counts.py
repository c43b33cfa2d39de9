"""Counts by the algebra, limits and progress: against closed forms, igraph and real data."""

from math import comb, factorial, perm

import networkx as nx
import numpy as np
import pytest
from benchmarks import large
from differential_counts import BY_ALGEBRA
from support import shared_data
from support.libraries import as_igraph

import isohash
from isohash._core.homomorphisms.entry import Network
from isohash._core.runtime.call import Call
from isohash._core.runtime.tuning import trace, tune
from isohash.subgraph.algebra.plans import Plan
from isohash.subgraph.algebra.shapes import FIRST_ROOT, plain_shape, with_factor
from isohash.subgraph.algebra.tables import ExactTables, Tables

count = isohash.count_subgraphs


def by_algebra(*graphs, **keywords):
    tune(**BY_ALGEBRA, traces=True)
    found = count(*graphs, **keywords)
    assert "homomorphisms" in trace()
    return found


@pytest.mark.parametrize(
    ("pattern", "host", "wanted"),
    [
        (nx.complete_graph(40), nx.complete_graph(90), comb(90, 40)),
        (nx.complete_graph(12), nx.complete_multipartite_graph(*[3] * 14), comb(14, 12) * 3**12),
        (nx.complete_graph(5), nx.complete_graph(300), comb(300, 5)),
        (nx.star_graph(5), nx.star_graph(30_000), comb(30_000, 5)),
        (
            nx.complete_bipartite_graph(2, 6),
            nx.complete_bipartite_graph(3, 4400),
            3 * comb(4400, 6),
        ),
        (
            nx.disjoint_union_all([nx.complete_graph(3)] * 2),
            nx.complete_graph(99),
            10 * comb(99, 6),
        ),
    ],
)
def test_closed_forms(pattern, host, wanted):
    assert by_algebra(pattern, host, True, workers=2) == wanted


def test_a_table_past_64_bits():
    plan, call = Plan(), Call()
    table = plan.rooted(with_factor(plain_shape(9, [(0, v) for v in range(1, 9)]), [0], FIRST_ROOT))
    network = Network(call, isohash.Graph(nx.star_graph(100_000))._incidence)
    (values,) = ExactTables(plan, network, call, None, 9).read([table], Tables.values)
    assert dict(zip(network.order(), values, strict=True))[0] == 100_000**8


@pytest.mark.parametrize("directed", [False, True])
def test_every_small_pattern_against_igraph(directed):
    host = (
        nx.barabasi_albert_graph(18, 4, 1) if not directed else nx.gnm_random_graph(12, 60, 1, True)
    )
    large_one = as_igraph(host)
    for number, g in enumerate(nx.graph_atlas_g()[2:209]):
        if len(g) < 6 or nx.is_connected(g):
            pattern = nx.DiGraph(g.edges) if directed else g
            wanted = large_one.count_subisomorphisms_vf2(as_igraph(pattern)) if pattern else 1
            assert not wanted or not pattern or by_algebra(pattern, host) == wanted, number


def test_the_algebra_takes_no_step_for_each_occurrence():
    tune(traces=True)
    host = nx.barabasi_albert_graph(3000, 8, 1)
    found = count(nx.house_graph(), host, True) + count(nx.path_graph(6), host, True)
    assert found > 10**10 and sum(stage.work for stage in trace().values()) < found // 100


@pytest.mark.parametrize("keywords", [{}, {"shared": [0, 1]}, {"node_match": lambda a, b: a == b}])
@pytest.mark.parametrize("distinct", [False, True])
def test_a_limit_stops_a_count_that_would_never_end(keywords, distinct):
    graphs = nx.cycle_graph(30), nx.gnp_random_graph(80, 0.5, 1)
    for limit in (0, 1, 7, np.int64(3000)):
        assert count(*graphs, distinct, limit=limit, **keywords) == limit


def test_a_limit_beyond_64_bits():
    graphs = nx.star_graph(20), nx.star_graph(100)
    assert count(*graphs, limit=10**30) == 10**30
    assert count(*graphs, True, limit=10**30) == comb(100, 20)
    assert count(nx.complete_graph(30), nx.complete_graph(30), limit=10**40) == factorial(30)


@pytest.mark.parametrize(
    ("limit", "error"), [(-1, ValueError), (2.0, TypeError), (True, TypeError)]
)
def test_a_bad_limit(limit, error):
    with pytest.raises(error, match="limit must be"):
        count(nx.path_graph(2), nx.path_graph(3), limit=limit)


@pytest.mark.parametrize("workers", [None, 2])
@pytest.mark.parametrize("keywords", [{}, {"shared": [0]}])
def test_progress_rises_during_a_search(workers, keywords, monkeypatch):
    shares = []
    monkeypatch.setattr("tqdm.auto.tqdm.update", lambda _, part: shares.append(part))
    with pytest.raises(isohash.SearchTimeout):
        graphs = nx.path_graph(17), nx.grid_2d_graph(40, 40)
        count(*graphs, induced=True, progress=True, workers=workers, timeout=0.6, **keywords)
    assert shares and min(shares) >= 0 and sum(shares) < 1


def test_the_bar_ends_full(capsys):
    assert by_algebra(nx.cycle_graph(4), nx.complete_graph(9), progress=True) == perm(9, 4)
    assert "100%" in capsys.readouterr().err


@shared_data.needs_data
@pytest.mark.unsanitized
def test_published_answers():
    for question in large.questions():
        if float(question["peer_s"]) < 0.5 or question["pattern"] in ("house", "8-clique"):
            job, wanted = large.job_of(question)
            assert job() == wanted, question
