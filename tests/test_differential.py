import random

import differential
import pytest


def test_the_first_cases_of_the_long_run():
    done = {differential.run_case(seed) for seed in range(1000)}
    assert len(done) == len(differential.CHECKS)


@pytest.mark.unsanitized
def test_graphs_that_need_deep_backtracking():
    for seed in range(200):
        differential.check_deep_search(random.Random(seed))
