"""Time limits hold wherever a call spends its time, and no input decides the stack's depth."""

import subprocess
import sys
import time
from traceback import extract_tb

import networkx as nx
import numpy as np
import pytest
import rdflib
import scipy.sparse

import isohash
from isohash._core.runtime.call import Call
from isohash.graph.reading import GraphReader


class Expiring:
    """A callback that uses up the time limit at its first call, and counts the calls."""

    TIMEOUT = 0.3

    def __init__(self):
        self.calls = 0

    def __call__(self, *arguments):
        self.calls += 1
        time.sleep(self.TIMEOUT * (self.calls == 1))
        return 1


@pytest.mark.parametrize("keyword", ["node_label", "edge_label"])
@pytest.mark.parametrize("as_matrix", [False, True])
def test_slow_labels_are_cut_short(keyword, as_matrix):
    g, label = nx.path_graph(2000), Expiring()
    g = nx.to_scipy_sparse_array(g) if as_matrix else g
    with pytest.raises(isohash.SearchTimeout):
        isohash.are_isomorphic(g, g, timeout=label.TIMEOUT, **{keyword: label})
    assert label.calls <= 16


def test_networkx_s_cost_functions_are_cut_short():
    g, match = nx.gnm_random_graph(300, 900, 1), Expiring()
    nx.set_edge_attributes(g, {edge: i for i, edge in enumerate(g.edges)}, "w")
    assert isohash.graph_edit_distance(g, g, edge_match=match, timeout=match.TIMEOUT) is None
    assert match.calls <= 16


def test_networkx_s_cost_functions_see_equal_attributes_once():
    g, asked = nx.gnm_random_graph(1000, 3000, 1), []
    nx.set_edge_attributes(g, 1, "w")
    assert isohash.graph_edit_distance(g, g, edge_match=lambda *x: not asked.append(x)) == 0
    assert len(asked) == 1


def statements():
    g = rdflib.Graph()
    g += ((rdflib.BNode(), rdflib.RDF.value, rdflib.Literal(i)) for i in range(99))
    return g


@pytest.mark.parametrize(
    ("make", "reader"),
    [
        (lambda: np.ones((900, 900), bool), "matrices.py"),
        (lambda: scipy.sparse.eye(900), "matrices.py"),
        (statements, "rdflib.py"),
    ],
)
def test_another_library_s_graph_is_not_listed_whole_first(make, reader):
    with pytest.raises(isohash.SearchTimeout) as caught:
        GraphReader(None, None).read(make(), Call(0))
    assert any(frame.filename.endswith(reader) for frame in extract_tb(caught.tb))


def test_a_sparse_matrix_past_the_size_limit_is_refused_unread():
    matrix = scipy.sparse.coo_array(([1], ([0], [1])), shape=(2**40, 2**40))
    for function in (isohash.canonical_hash, isohash.Graph.from_adjacency):
        with pytest.raises(ValueError, match="limit"):
            function(matrix)


def test_catalog_search_yields_an_easy_class_before_it_tries_a_hard_one():
    pattern, catalog = nx.gnp_random_graph(30, 0.4, 5), isohash.Catalog()
    catalog.add_many([pattern, nx.gnp_random_graph(150, 0.4, 1), nx.gnp_random_graph(150, 0.4, 2)])
    ids = catalog.search(pattern, timeout=1)
    assert next(ids) == 0
    with pytest.raises(isohash.SearchTimeout):
        next(ids)


def test_catalog_search_times_only_the_waits_for_its_ids():
    catalog = isohash.Catalog()
    catalog.add_many([nx.MultiGraph([(0, 1)] * k + [(1, 2)]) for k in (2, 1, 3)])
    ids = catalog.search(nx.path_graph(3), timeout=0.3)
    for wanted in range(3):
        time.sleep(0.35)
        assert next(ids) == wanted


_IN_A_SMALL_THREAD = """
import threading, isohash, networkx as nx
from concurrent.futures import ThreadPoolExecutor
from isohash._core.runtime.tuning import tune
from isohash.difference.problem import Problem
from isohash.question.question import Question
from isohash._core.runtime.options import Options

def aligner(g, h, **options):
    return Problem(Question(g, h, Options(**options)).read()).new_aligner()

def path(n, labels=None):
    return isohash.Graph.from_edges([(v, v + 1) for v in range(n - 1)], node_labels=labels)

short, long = path(400, range(400)), path(3000, range(3000))
grid = nx.grid_2d_graph(40, 40)
cut = grid.copy()
cut.remove_edges_from(list(cut.edges)[100::400])

def edits():
    search = aligner(short, short)
    search.adopt([-1] * 400)
    return search.search(1e9, 1 << 60) and search.cost() == 0

def edges():
    search = aligner(long, long, connected=True)
    return search.search_common(-1, 1 << 60) and search.best_size() == 2999

def induced():
    search = aligner(grid, cut, induced=True, connected=True)
    search.search_common(-1, 400_000_000)
    return search.best_size() > 1000

def count():
    tune(work_unit=0, forced=["candidates", "domains"], off=["rival_counts"])
    return isohash.count_subgraphs(path(600), path(601), fixed={0: 0}, induced=True) == 1

isohash.diff(path(3), path(4)), isohash.count_subgraphs
threading.stack_size(64 * 1024)
assert ThreadPoolExecutor(1).submit(%s).result()
"""


@pytest.mark.unsanitized
@pytest.mark.parametrize("search", ["edits", "edges", "induced", "count"])
def test_a_deep_search_fits_a_small_stack(search):
    assert subprocess.run([sys.executable, "-P", "-c", _IN_A_SMALL_THREAD % search]).returncode == 0
