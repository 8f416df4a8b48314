"""Drift, correlation, loops, links and an exclusion at once, from files, against the truth that made them."""

import pytest

from tests.benchmarks.intervals import LINEAR, evaluated, share, simulated


@pytest.fixture(scope="module")
def files():
    return simulated(seed=1, trials=500)


@pytest.mark.parametrize("method", LINEAR)
def test_d_is_within_its_expanded_uncertainty_95_times_in_100(files, method):
    # k = 2 covers 95.45 %. One slope moves a trial's results together, so 500 trials leave about 0.6 % of noise;
    # `make coverage` has twenty times as many.
    report = evaluated(files, method, pairwise=True)
    assert len(report.equivalence) >= 3000
    assert [share(report.equivalence), share(report.pairwise)] == pytest.approx([0.9545] * 2, abs=0.015)
