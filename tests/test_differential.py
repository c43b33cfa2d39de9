import differential


def test_the_first_cases_of_the_long_run():
    done = {differential.run_case(seed) for seed in range(1000)}
    assert len(done) == len(differential.CHECKS)
