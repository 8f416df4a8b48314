import subprocess
import sys
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

from validator import evaluation as ev

ESTIMATORS = {
    "weighted-mean": ev.weighted_mean,
    "mean": ev.mean,
    "median": partial(ev.median, draws=2000),
    "dersimonian-laird": ev.dersimonian_laird,
    "mandel-paule": ev.mandel_paule,
}
each_estimator = pytest.mark.parametrize("estimator", ESTIMATORS.values(), ids=ESTIMATORS)


def simulated(seed, points, labs, tau=0.0, gaps=0.0):
    rng = np.random.default_rng(seed)
    u = rng.uniform(0.5, 2, (points, labs))
    x = rng.normal(0, np.hypot(u, tau))
    return np.where(rng.random(x.shape) < gaps, np.nan, x), u


def test_the_weighted_mean_by_hand():
    # w = 1, 1/4: the mean is 1.4, u² = 0.8, and χ² = 0.16 + 0.64.
    fit = ev.weighted_mean([1, 3, 9], [1, 2, 1], include=[True, True, False])
    assert (fit.value[0], fit.u[0] ** 2, fit.chi2[0], fit.dof[0]) == pytest.approx((1.4, 0.8, 0.8, 1))
    assert fit.p[0] == pytest.approx(stats.chi2.sf(0.8, 1))
    assert fit.u_d[0] ** 2 == pytest.approx([0.2, 3.2, 1.8])
    d, u = fit.pairwise()
    assert (d[0, 0, 2], u[0, 0, 1] ** 2, fit.en()[0, 2]) == pytest.approx((-8, 5, 7.6 / 2 / 1.8**0.5))


def test_the_mean_by_hand():
    fit = ev.mean([1, 2, 6, 9], [1, 2, 2, 1], include=[True, True, True, False])
    assert (fit.value[0], fit.u[0]) == pytest.approx((3, 1))
    assert fit.u_d[0] ** 2 == pytest.approx([4 / 3, 7 / 3, 7 / 3, 2])
    assert ev.mean([1, 2, 6], 1, from_spread=True).u[0] ** 2 == pytest.approx(7 / 3)


def test_the_median_against_its_exact_variance():
    # The median of three standard normal values has the variance 1 − √3/π, and covaries with each by 1/3.
    fit = ev.median([5, 5, 5, 7], 1, include=[True, True, True, False])
    variance = 1 - 3**0.5 / np.pi
    assert (fit.value[0], fit.u[0] ** 2) == pytest.approx((5, variance), abs=0.005)
    assert fit.u_d[0] ** 2 == pytest.approx([1 + variance - 2 / 3] * 3 + [1 + variance], abs=0.01)
    assert (
        ev.median([1, 2, 9], 1, seed=3).value
        == ev.median([1, 2, 9], 1, seed=3).value
        != ev.median([1, 2, 9], 1, seed=4).value
    )


@pytest.mark.parametrize(("estimator", "method"), [(ev.dersimonian_laird, "dl"), (ev.mandel_paule, "pm")])
def test_random_effects_against_statsmodels(estimator, method):
    x, u = simulated(1, 60, 9, tau=2.5, gaps=0.15)
    fit = estimator(x, u)
    for row in range(len(x)):
        present = ~np.isnan(x[row])
        theirs = combine_effects(x[row, present], u[row, present] ** 2, method_re=method)
        # statsmodels stops its iteration at 1e-5, and leaves a negative DerSimonian-Laird estimate as it is.
        value, sd = (
            (theirs.mean_effect_re, theirs.sd_eff_w_re)
            if theirs.tau2 > 0
            else (theirs.mean_effect_fe, theirs.sd_eff_w_fe)
        )
        assert (fit.value[row], fit.u[row], fit.tau[row] ** 2) == pytest.approx(
            (value, sd, max(theirs.tau2, 0)), rel=1e-4, abs=1e-9
        )


@pytest.mark.parametrize("name", ESTIMATORS)
def test_d_is_within_its_expanded_uncertainty_95_times_in_100(name):
    is_random = name in ("dersimonian-laird", "mandel-paule")
    x, u = simulated(2, 1500, 25 if is_random else 8, tau=1.5 * is_random)
    fit = ESTIMATORS[name](x, u, include=np.arange(x.shape[1]) > 1)
    within = np.abs(fit.d) <= 2 * fit.u_d
    d, u_pair = fit.pairwise()
    for share in (within[:, :2].mean(), within[:, 2:].mean(), (np.abs(d) <= 2 * u_pair)[:, 2, 3:].mean()):
        # Procedure B draws about results that already scatter, so it errs on the safe side.
        assert 0.935 < share < (0.99 if name == "median" else 0.975)


@each_estimator
def test_an_offset_moves_the_reference_value_and_no_d(estimator):
    x, u = simulated(3, 30, 6, tau=1, gaps=0.2)
    plain, moved = estimator(x, u), estimator(x + 1e6, u)
    np.testing.assert_allclose(moved.value, plain.value + 1e6, rtol=0, atol=1e-7)
    np.testing.assert_allclose([moved.d, moved.u_d], [plain.d, plain.u_d], atol=1e-7)


@each_estimator
def test_angles_wrap(estimator):
    fit, plain = estimator([179.9, -179.9, 179.8], 0.1, period=360), estimator([179.9, 180.1, 179.8], 0.1)
    np.testing.assert_allclose([fit.d, fit.u_d], [plain.d, plain.u_d], atol=1e-9)
    assert (fit.value[0], fit.pairwise()[0][0, 1, 0]) == pytest.approx((plain.value[0], 0.2))
    assert estimator([270.1, 269.9], 0.1, period=360).value[0] == pytest.approx(270)


@each_estimator
def test_one_result_or_none_gives_no_reference_value(estimator):
    fit = estimator([[1, np.nan], [np.nan, np.nan], [1, 2]], 1)
    assert np.isnan(fit.value).tolist() == [True, True, False]
    assert np.isnan(fit.d[:2]).all()


def test_a_result_with_no_uncertainty_is_refused():
    with pytest.raises(ValueError, match="positive uncertainty"):
        ev.weighted_mean([1, 2], [1, 0])


def test_chi_squared_removal_keeps_two_and_the_kept():
    assert ev.chi_squared_subset([0, 0.1, 10, 30], 1).include.tolist() == [[True, True, False, False]]
    assert ev.chi_squared_subset([0, 10, 30], 1).include.sum() == 2
    assert ev.chi_squared_subset([0, 0.1, 10], 1, keep=True).include.all()
    assert ev.chi_squared_subset([179.9, -179.9, 180], 0.1, period=360).include.all()


def exhaustive(x, u, kept):
    for size in range(len(x), 1, -1):
        subsets = np.array([s for s in combinations(range(len(x)), size) if kept <= set(s)])
        if len(subsets):
            w = u[subsets] ** -2
            chi2 = (w * (x[subsets] - np.average(x[subsets], axis=1, weights=w)[:, None]) ** 2).sum(axis=1)
            if passing := [tuple(subsets[n]) for n in np.argsort(chi2) if stats.chi2.sf(chi2[n], size - 1) >= 0.05]:
                return passing
    return [tuple(sorted(kept)) if len(kept) > 1 else tuple(range(len(x)))]


@pytest.mark.parametrize("labs", range(2, 13))
def test_the_largest_consistent_subset_against_exhaustive_search(labs):
    rng = np.random.default_rng(labs)
    u = rng.choice([0.2, 1, 1, 1.5, 4], (25, labs))
    x, keep = rng.normal(0, rng.uniform(1, 6, (25, 1)), u.shape), rng.random(u.shape) < 0.05
    subset = ev.largest_consistent_subset(x, u, keep=keep)
    for row in range(len(x)):
        best, *others = exhaustive(x[row], u[row], set(np.flatnonzero(keep[row])))
        ties = {tuple(np.flatnonzero(tie)) for tie in subset.ties[row]}
        assert tuple(np.flatnonzero(subset.include[row])) == best
        assert ties <= set(others) and len(ties) == min(len(others), 10)


def test_the_module_can_be_imported_alone():
    code = "import sys, validator.evaluation; print(sorted({'pydantic', 'yaml', 'polars', 'typer', 'scipy.stats'} & set(sys.modules)))"
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.strip() == "[]"
    )
