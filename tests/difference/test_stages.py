"""Brute force judges each late stage on tiny graphs, which would never reach it by themselves."""

import random

import differential_edits
import pytest
from differential_edits import LATE_STAGES
from support.stages import SWITCHABLE

from isohash._core.runtime.tuning import trace, tune


@pytest.mark.parametrize("stage", LATE_STAGES)
def test_a_forced_stage_against_brute_force(stage):
    tune(**LATE_STAGES[stage], traces=True)
    of_edits = stage != "connected_by_edits"
    for seed in range(1000, 1080 if of_edits else 1400):
        if of_edits:
            differential_edits.check_edits(random.Random(seed))
        differential_edits.check_common_subgraphs(random.Random(seed))
    for seed in range(40):
        differential_edits.check_edits_under_predicates(random.Random(seed))
    for seed in range(6):
        differential_edits.check_molecule_edits(random.Random(seed))
        differential_edits.check_statement_edits(random.Random(seed))
    assert trace()[stage].turns >= 5
    assert not trace().keys() & LATE_STAGES[stage]["off"]


def test_the_searches_alone_against_brute_force():
    tune(off=SWITCHABLE, traces=True)
    for seed in range(2000, 2100):
        differential_edits.check_edits(random.Random(seed))
        differential_edits.check_common_subgraphs(random.Random(seed))
        differential_edits.check_edits_under_predicates(random.Random(seed))
        differential_edits.check_common_subgraphs_under_predicates(random.Random(seed))
    assert not trace().keys() & set(SWITCHABLE)
