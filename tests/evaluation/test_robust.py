from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from scipy import optimize, stats

from validator import evaluation as ev
from validator.evaluation.decision_tree import decision_tree
from validator.evaluation.methods.q_hampel import _hampel
from validator.evaluation.proficiency import homogeneity, scores

NAN = np.nan
ROBUST = [ev.plain_median, ev.algorithm_a, ev.q_hampel]


def contaminated(seed, n=15):
    rng = np.random.default_rng(seed)
    return np.round(10 + rng.normal(size=n) * rng.choice([1, 1, 1, 5], n), 1)


def test_the_plain_median_by_hand():
    # The deviations from 4 are 3, 2, 0, 3 and 96, and the quartiles are 2 and 7.
    x, include = [1, 2, 4, 7, 100, 50], [True] * 5 + [False]
    fit = ev.plain_median(x, [1, NAN, 1, 1, 1, 2], include=include)
    assert (fit.value[0], fit.s[0], fit.u[0]) == pytest.approx((4, 3 * 1.483, 1.25 * 3 * 1.483 / 5**0.5))
    assert fit.u_d[0, [0, 1, 5]] ** 2 - fit.u[0] ** 2 == pytest.approx([1, NAN, 4], nan_ok=True)
    assert ev.plain_median(x, include=include, from_quartiles=True).s[0] == pytest.approx(0.7413 * 5)


@pytest.mark.parametrize("seed", range(5))
def test_algorithm_a_ends_at_the_root_of_its_equations(seed):
    x = contaminated(seed)

    def equations(estimates):
        clipped = np.clip(x, estimates[0] - 1.5 * estimates[1], estimates[0] + 1.5 * estimates[1])
        return [clipped.mean(), 1.134 * clipped.std(ddof=1)] - estimates

    fit = ev.algorithm_a([[*x, NAN], [*x * 2, 99]], include=np.arange(16) < 15)
    root = optimize.fsolve(equations, [x.mean(), x.std()], xtol=1e-12)
    assert [*fit.value, *fit.s] == pytest.approx([root[0], 2 * root[0], root[1], 2 * root[1]], rel=1e-8)


@pytest.mark.parametrize("seed", range(8))
def test_q_hampel_against_exact_fractions_and_a_search(seed):
    x = contaminated(seed)
    differences = [abs(Fraction(str(a)) - Fraction(str(b))) for a, b in combinations(x, 2)]
    jumps = sorted({0, *differences})
    h = [sum(d <= t for d in differences) / len(differences) for t in jumps]
    g = [0, *((h[n] + h[n - 1]) / 2 for n in range(1, len(h)))]
    s = np.interp(0.25 + 0.75 * h[0], g, list(map(float, jumps))) / 2**0.5 / stats.norm.ppf(0.625 + 0.375 * h[0])

    def total(centre):
        q = (x - centre) / s
        return (np.sign(q) * np.clip(np.minimum(np.abs(q), 4.5 - np.abs(q)), 0, 1.5)).sum()

    fit = ev.q_hampel(x)
    assert (fit.s[0], fit.value[0]) == pytest.approx((s, optimize.brentq(total, np.median(x) - s, np.median(x) + s)))


def test_hampels_mean_of_two_equal_clusters_is_the_median():
    assert ev.q_hampel([0, 0.1, 0.2, 10, 10.1, 10.2]).value[0] == pytest.approx(5.1)


@pytest.mark.parametrize("method", ROBUST)
def test_results_that_are_equal_or_too_few(method):
    fit = method([[3, 3, 3, 3], [3, NAN, NAN, NAN], [NAN] * 4, [1, 2, NAN, NAN]])
    assert [*fit.value, fit.s[0]] == pytest.approx([3, NAN, NAN, 1.5, 0], nan_ok=True)
    assert np.isnan(fit.chi2).all()


def test_algorithm_a_where_more_than_half_are_equal():
    fit = ev.algorithm_a([[5, 5, 5, 4, 6, NAN, NAN, NAN, NAN], [5] * 8 + [9]])
    assert [*fit.value, *fit.s] == pytest.approx([5, 5, 1.134 * 0.5**0.5, 0])


def test_the_power_moderated_mean_lies_between_the_two_means():
    # Equal uncertainties and no excess scatter: the plain mean, with u/√n.
    fit = ev.power_moderated_mean([1, 1.5, 2, 9], 1, include=[True, True, True, False])
    assert (fit.value[0], fit.u[0] ** 2, *fit.u_d[0] ** 2) == pytest.approx((1.5, 1 / 3, 2 / 3, 2 / 3, 2 / 3, 4 / 3))
    # x = 0, 5 and u = 1, 3: s² = 7.5 and α = 1/2, and S² = 12.5 from the spread.
    g = np.array([8.5, 16.5]) ** -0.25 / 12.5**0.75
    fit, w = ev.power_moderated_mean([0, 5], [1, 3]), g / g.sum()
    assert (fit.value[0], fit.u[0] ** 2, fit.tau[0] ** 2) == pytest.approx((5 * w[1], 1 / g.sum(), 7.5))
    assert fit.u_d[0] ** 2 == pytest.approx((1 - 2 * w) * [1, 9] + 1 / g.sum())


def test_homogeneity_by_hand():
    # The means are 2, 5 and 8, and each item's variance is 2.
    fit = homogeneity([[[1, 3], [4, 6], [7, 9]]])
    assert (fit.items[0], fit.mean[0], fit.s_x[0], fit.s_w[0] ** 2, fit.s_s[0] ** 2) == pytest.approx((3, 5, 3, 2, 8))


def test_the_decision_trees_tests_against_scipy():
    x, u = np.exp(np.random.default_rng(1).normal(size=(1, 20))), np.linspace(0.5, 2, 20)

    def statistic(sample, axis):
        deviations = sample - np.median(sample, axis=axis, keepdims=True)
        return np.abs(deviations.mean(axis=axis)) / np.abs(deviations).mean(axis=axis)

    for n, tolerance in ((8, 1e-9), (20, 0.01)):
        own, tests = x[0, :n], decision_tree(x, u, include=np.arange(20) < n)
        options = {"permutation_type": "samples", "n_resamples": 20_000, "random_state": 1}
        null = stats.permutation_test([own - own.mean()], statistic, **options).null_distribution
        assert tests.symmetry[0] == pytest.approx((null >= statistic(own, 0) - 1e-12).mean(), abs=tolerance)
        assert tests.normality[0] == pytest.approx(stats.shapiro((own - np.median(own)) / u[:n]).pvalue)
    tests = decision_tree([[1, 1, 1], [1, 2, NAN], [1, 2, 3]], 1)
    assert [*tests.homogeneity, *tests.normality, *tests.symmetry] == pytest.approx(
        [1, NAN, np.exp(-1), *[1, NAN, 1] * 2], nan_ok=True
    )


def test_the_q_method_of_two_values():
    # One difference: G runs from 0 to 1/2, so G⁻¹(1/4) is half of it.
    assert ev.q_hampel([0, 2]).s[0] == pytest.approx(1 / 2**0.5 / stats.norm.ppf(0.625))


def test_the_power_moderated_mean_of_results_that_agree():
    # No excess, and S² = n·u_mp² = 1.6 from u = 1 and 2.
    g = np.array([1, 4]) ** -0.25 / 1.6**0.75
    assert ev.power_moderated_mean([0, 0.1], [1, 2]).u[0] ** 2 == pytest.approx(1 / g.sum())
    # With three, α = 1; here S² is the results' variance, 7.
    fit = ev.power_moderated_mean([1, 2, 6], [1, 1, 10])
    assert fit.u[0] ** 2 == pytest.approx(7**0.5 / 2.1)


def test_the_scores_by_hand():
    found = scores(*np.array([[2.0], [-10], [3], [4], [8], [20]]))
    assert np.ravel([found.percent, found.z, found.z_prime, found.zeta, found.en]) == pytest.approx(
        [-20, 0.5, 0.4, 0.25, 0.1]
    )
    assert homogeneity([[[179, -179], [178, 180], [5, NAN]]], period=360).s_x[0] == pytest.approx(0.5**0.5)


def test_hampels_mean_takes_the_root_nearest_the_median():
    # The first three lie on ψ's straight part, and the last beyond its end. The root at 9 is the farther.
    assert _hampel(np.array([-0.5, 0, 1.1, 9])) == pytest.approx(0.2)
    assert _hampel(np.array([0.5, 0, -1.1, -9])) == pytest.approx(-0.2)
