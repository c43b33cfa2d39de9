import re
import subprocess
import sys
from pathlib import Path

import pytest

import isohash

SWEEP = Path(__file__).with_name("sweep")


@pytest.mark.parametrize("first", [0, 120])
def test_the_first_pairs_of_the_sweep(first):
    done = subprocess.run(
        [sys.executable, SWEEP, "120", str(first)], stdout=subprocess.PIPE, text=True
    )
    assert (done.returncode, done.stdout) == (0, "120 of 120 pairs passed.\n")


def test_the_sweep_calls_every_public_function():
    results = {
        "ANY",
        "AnyOf",
        "Comparison",
        "Core",
        "Diff",
        "EDGE_KEY",
        "Edit",
        "Group",
        "Stats",
        "optional",
    }
    named = set(re.findall(r"isohash\.(\w+)", (SWEEP / "checks.py").read_text()))
    assert set(isohash.__all__) - results - named == set()
