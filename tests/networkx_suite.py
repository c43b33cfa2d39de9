"""A pytest plugin for networkx's own tests: patches networkx, and counts what reaches us.

With NETWORKX_TEST_BACKEND set, the functions go through the backend instead.
"""

import os
from collections import Counter
from functools import wraps

import networkx as nx
import pytest

import isohash
from isohash.nx import backend, functions, matchers
from isohash.nx.originals import DISPATCHERS

THROUGH_BACKEND = "NETWORKX_TEST_BACKEND" in os.environ
calls = Counter()


def count_calls(owner, name, key):
    original = getattr(owner, name)
    calls[key] = 0

    @wraps(original)
    def counted(*args, **kwargs):
        calls[key] += 1
        return original(*args, **kwargs)

    setattr(owner, name, counted)


def pytest_configure():
    for name in DISPATCHERS:
        count_calls(backend if THROUGH_BACKEND else functions, name, name)
    if not THROUGH_BACKEND:
        count_calls(matchers, "Question", "matcher classes")
        count_calls(matchers, "SubgraphMatcher", "subgraph methods")
        isohash.patch_networkx()


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"networkx {nx.__version__}; calls to isohash: {dict(calls)}")


def pytest_sessionfinish(session):
    wanted = {"is_isomorphic", "vf2pp_isomorphism", "matcher classes", "subgraph methods"}
    wanted |= {"vf2pp_all_subgraph_isomorphisms", "vf2pp_all_monomorphisms"}
    if not all(calls[key] for key in wanted & calls.keys()):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
