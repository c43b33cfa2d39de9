"""Several workers on one question: its answer, its time limit, Ctrl-C and errors."""

import random
import signal
import threading
import time
from functools import partial

import networkx as nx
import pytest
from differential_counts import check_counts, check_motifs_by_algebra, check_workers

import isohash
from isohash._core.runtime.threads import run_together
from isohash._core.runtime.tuning import trace, tune


def random_graph(n, density, seed=0):
    return nx.gnp_random_graph(n, density, seed)


def costly_grid():
    grid, rng = nx.grid_2d_graph(14, 14), random.Random(0)
    nx.set_edge_attributes(grid, {edge: rng.random() for edge in grid.edges}, "cost")
    return grid


UNRELATED = random_graph(60, 0.15), random_graph(60, 0.15, 1)
ENDLESS = {
    "find": partial(isohash.is_subgraph, nx.complete_graph(18), random_graph(900, 0.5)),
    "count": partial(isohash.count_subgraphs, nx.cycle_graph(20), random_graph(60, 0.3)),
    "algebra": partial(isohash.count_subgraphs, nx.complete_graph(12), random_graph(500, 0.8)),
    "template": partial(
        isohash.count_subgraphs, nx.cycle_graph(20), random_graph(60, 0.3), shared=[0]
    ),
    "cheapest": partial(isohash.best_subgraph, nx.cycle_graph(90), costly_grid(), edge_cost="cost"),
    "edits": partial(isohash.edit_distance, random_graph(30, 0.3), random_graph(30, 0.3, 1)),
    "induced": partial(isohash.common_subgraph, *UNRELATED, True),
    "edges": partial(
        isohash.common_subgraph, *(nx.random_regular_graph(3, 60, s) for s in (0, 1)), False, True
    ),
}


def own_threads():
    return [
        thread for thread in threading.enumerate() if thread.name == "isohash" and thread.is_alive()
    ]


@pytest.mark.parametrize(
    ("check", "count"), [(check_workers, 60), (check_counts, 30), (check_motifs_by_algebra, 10)]
)
def test_answers(check, count):
    for seed in range(count):
        check(random.Random(seed))


@pytest.mark.parametrize("name", ENDLESS)
def test_a_time_limit_stops_all(name):
    with pytest.raises(isohash.SearchTimeout) as caught:
        ENDLESS[name](workers=3, timeout=0.5)
    assert not own_threads()
    assert name not in ("edits", "induced", "edges") or caught.value.best


@pytest.mark.parametrize("name", ENDLESS)
def test_ctrl_c_stops_all(name):
    def interrupt(*_):
        if own_threads():
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
    try:
        with pytest.raises(KeyboardInterrupt):
            ENDLESS[name](workers=3, timeout=120)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    for _ in range(1000):  # a thread whose start was interrupted ends by itself
        time.sleep(0.01 * bool(own_threads()))
    assert not own_threads()


def test_a_thread_that_starts_after_ctrl_c_does_nothing(monkeypatch):
    late, done = [], []

    def interrupt(thread):
        late.append(thread)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(threading.Thread, "start", interrupt)
        with pytest.raises(KeyboardInterrupt):
            run_together([partial(done.append, x) for x in "ab"], partial(done.append, "stop"))
    late[0].start()
    late[0].join()
    assert done == ["stop"]


def test_a_thread_that_cannot_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(RuntimeError, match="new thread"):
        ENDLESS["count"](workers=2)


def test_a_predicate_is_called_from_one_thread():
    callers, host = set(), random_graph(40, 0.3)
    nx.set_node_attributes(host, {v: v for v in host}, "x")

    def accept(ours, theirs):
        callers.add(threading.current_thread())
        return theirs["x"] % 7 > 0

    tune(traces=True)
    assert isohash.count_subgraphs(nx.cycle_graph(6), host, node_match=accept, workers=4)
    assert callers == {threading.current_thread()} and "work_sharing" not in trace()


@pytest.mark.parametrize(
    ("workers", "error"), [(0, ValueError), (1.5, TypeError), (True, TypeError)]
)
def test_a_bad_number_of_workers(workers, error):
    g = isohash.Graph(nx.path_graph(3))
    for function in (
        isohash.is_subgraph,
        isohash.count_subgraphs,
        isohash.diff,
        isohash.common_subgraph,
    ):
        with pytest.raises(error, match="workers must be"):
            function(g, g, workers=workers)
