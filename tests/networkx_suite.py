"""A pytest plugin for networkx's own tests: swaps in our matchers, and counts what reaches us."""

from collections import Counter
from functools import wraps

import networkx as nx
import pytest

import isohash
from isohash.nx import backend, matchers
from isohash.nx.info import FUNCTIONS

MATCHERS = ["GraphMatcher", "DiGraphMatcher", "MultiGraphMatcher", "MultiDiGraphMatcher"]
calls = Counter()


def count_calls(owner, name, key):
    original = getattr(owner, name)

    @wraps(original)
    def counted(*args, **kwargs):
        calls[key] += 1
        return original(*args, **kwargs)

    setattr(owner, name, counted)


def pytest_configure():
    for name in FUNCTIONS:
        count_calls(backend, name, name)
    count_calls(matchers, "Matcher", "matcher classes")
    ours = {name: getattr(isohash, name) for name in MATCHERS}
    # Only the public names: networkx's own subclasses and helpers keep their bases.
    matchers.isomorphism = type(nx)("originals")
    for name in MATCHERS:
        setattr(matchers.isomorphism, name, getattr(nx.isomorphism, name))
        setattr(nx.isomorphism, name, ours[name])


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"networkx {nx.__version__}; calls to isohash: {dict(calls)}")


def pytest_sessionfinish(session):
    if not all(calls[key] for key in ("is_isomorphic", "vf2pp_isomorphism", "matcher classes")):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
