import numpy as np
import pytest
from scipy import stats

from validator import evaluation as ev
from validator.evaluation.scatter import Limits, screened
from validator.evaluation.screening import critical_z, discrepancies

LIMITS = Limits(alpha=0.05, excess=1.3, minority=0.2, gross=4)


def test_the_offset_and_its_uncertainty_by_hand():
    # The others of the first: the median is 3, and Σ1/u = 2.5. Of the last: the median is 2, and Σ1/u = 2.5.
    found = discrepancies([0, 2, 3, 7], [1, 1, 2, 1], 100)
    assert found.offset[0].tolist() == [-3, -1, 1, 5]
    assert found.u[0] ** 2 == pytest.approx(np.array([1, 1, 4, 1]) + np.pi / 2 * 3 / np.array([2.5, 2.5, 3, 2.5]) ** 2)
    # The median of two is their mean, whose variance here is the greater.
    assert discrepancies([0, 1, 2], [1, 0.1, 4], 100).u[0, 0] ** 2 == pytest.approx(1 + 16.01 / 4)


def test_the_limit():
    assert critical_z(0.05, [0, 1, 10]) == pytest.approx([1.95996, 1.95996, 2.80703], abs=1e-5)
    u = (1 + np.pi / 2 / 4) ** 0.5
    assert discrepancies([[0, 0, 0, 0, 1.99 * u], [0, 0, 0, 0, 2.01 * u]], 1, 2).discrepant[:, 4].tolist() == [
        False,
        True,
    ]


@pytest.mark.parametrize(("points", "labs"), [(1, 10), (1, 25), (12, 6), (20, 3)])
def test_a_general_scatter_is_said_and_few_are_named_but_a_blunder_is(points, labs):
    rng, named, general, blunders = np.random.default_rng(labs), [], [], []
    for _ in range(100):
        u = rng.uniform(0.5, 2, (points, labs))
        x = rng.normal(0, np.hypot(u, 5))
        scatter = screened(x, u, critical_z(0.05, points), LIMITS)
        x[0, 0] += 100
        blunders.append(screened(x, u, critical_z(0.05, points), LIMITS).found.discrepant[0, 0])
        named.append(scatter.found.discrepant.any(axis=0).mean())
        general.append(np.median(scatter.tau))
    assert np.mean(named) < 0.08
    assert (np.mean(blunders), np.median(general)) == pytest.approx((1, 5), rel=0.15)


def test_tau_is_what_makes_the_rest_consistent():
    x = [-6, -3, -1, 0, 2, 4, 5, 80]
    scatter = screened(x, 1, 1.96, LIMITS)
    assert scatter.found.discrepant[0].tolist() == [False] * 7 + [True]
    assert scatter.tau == pytest.approx(ev.mandel_paule(x[:7], 1).tau, rel=1e-4)


@pytest.mark.parametrize(
    ("x", "named"),
    [([0, 0.5, -0.5, 1, 8], [4]), ([0, 0.5, -0.5, 40, -60], [3, 4]), ([0, 9], []), ([0, 1, -1, 0.5], [])],
)
def test_a_few_that_are_wrong_make_no_general_scatter(x, named):
    scatter = screened(x, 1, 1.96, LIMITS)
    assert (np.flatnonzero(scatter.found.discrepant).tolist(), scatter.tau.tolist()) == (named, [0])


def test_one_wild_point_does_not_blind_the_screen_at_the_others():
    x = np.random.default_rng(1).normal(size=(20, 6))
    x[0], x[1, 2] = [-50, -30, -10, 10, 30, 50], 7
    scatter = screened(x, 1, critical_z(0.05, 20), LIMITS)
    assert (np.flatnonzero(scatter.tau).tolist(), np.argwhere(scatter.found.discrepant).tolist()) == ([0], [[1, 2]])


def test_one_laboratorys_offset_near_the_limit_is_no_general_scatter():
    rng, named, general = np.random.default_rng(1), [], []
    for _ in range(40):
        scatter = screened(rng.normal(size=(20, 5)) + np.array([3.3, 0, 0, 0, 0]), 1, critical_z(0.05, 20), LIMITS)
        named.append(scatter.found.discrepant[:, 0].any())
        general.append(scatter.tau.any())
    assert (np.mean(named), np.mean(general)) == pytest.approx((1, 0), abs=0.1)


@pytest.mark.parametrize("scale", [0.01, 3])
def test_who_stands_out_goes_by_students_limit_for_the_largest_of_so_many(scale):
    # The rest have s² = 14, which is u² + τ². Their median has the variance (π/2)·s²/6.
    rest, u = [-5, -3, -1, 1, 3, 5], (14 * (1 + np.pi / 12)) ** 0.5
    limit = stats.t.isf(0.025 / 7, 5) * u
    for last, is_named in ((1.01 * limit, True), (0.99 * limit, False)):
        scatter = screened((scale * np.array([*rest, last])) % 360 - 180, 0.5 * scale, 1.96, LIMITS, period=360)
        assert (scatter.found.discrepant[0, -1], scatter.tau[0] > 0) == (is_named, True)
        assert not is_named or scatter.found.u[0, -1] == pytest.approx(scale * u, rel=1e-4)


def test_three_results_can_show_a_general_scatter_and_two_cannot():
    scatter = screened([[0, 10, 20], [0, 10, np.nan]], 1, 1.96, LIMITS)
    assert [*scatter.tau, scatter.found.discrepant.sum()] == pytest.approx([99**0.5, 0, 0], rel=1e-4)
    assert scatter.found.disagree.sum(axis=1).tolist() == [0, 2]


@pytest.mark.parametrize(
    ("u", "s2", "tau2"),
    [
        ([1, 10], [6, 600], [5, 500]),
        ([1, 2], [10, 13], [9, 9]),
        ([1] * 200, [1.35] * 200, [0.35] * 200),
        ([1] * 200, [1.25] * 200, [0] * 200),
    ],
    ids=["in step with u", "the same everywhere", "small", "a trifle"],
)
def test_a_scatter_common_to_the_points(u, s2, tau2):
    # Four results of the variance s² at each point, with the laboratories in another order at the next.
    unit = np.array([-3, -1, 1, 3]) / (20 / 3) ** 0.5
    x = [np.roll(unit, row) * variance**0.5 for row, variance in enumerate(s2)]
    scatter = screened(x, np.array(u)[:, None], critical_z(0.05, len(u)), LIMITS)
    assert (scatter.tau**2, scatter.found.discrepant.any()) == (pytest.approx(tau2, rel=1e-4), False)


def test_of_three_that_all_exceed_the_one_that_does_most_for_chi_squared_is_set_aside():
    rng = np.random.default_rng(1)
    u = rng.choice([0.2, 1, 3], (100, 3))
    x = rng.normal(0, 30, u.shape)
    found = discrepancies(x, u, 0)
    assert (found.discrepant.argmax(axis=1) == np.abs(ev.weighted_mean(x, u).en()).argmax(axis=1)).all()
    assert found.discrepant.sum() == 100
