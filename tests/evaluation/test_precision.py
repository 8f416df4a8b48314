import numpy as np
import pytest
from scipy import stats

from validator.evaluation import precision
from validator.evaluation.grubbs import double_limit
from validator.evaluation.stability import drift


def test_by_hand_with_unequal_counts_and_a_single_result():
    # Cell means 2 and 6, variances 2 and 1: s_r² = 4/3, s_d² = 19.2, and the effective count is 2.4.
    fit = precision([[[1, 3, np.nan], [5, 6, 7], [40, np.nan, np.nan]]])
    assert (fit.laboratories[0], fit.mean[0], fit.s_r[0] ** 2, fit.s_L[0] ** 2) == pytest.approx(
        (2, 4.4, 4 / 3, (19.2 - 4 / 3) / 2.4)
    )
    assert fit.k[0, :2] ** 2 == pytest.approx([4 / 3, 2 / 3])


def test_a_simulated_round_robin_recovers_its_variances():
    rng = np.random.default_rng(1)
    x = rng.normal(80, 1.2, (3000, 8, 1)) + rng.normal(0, 0.5, (3000, 8, 4))
    x[:, :, 2:][rng.random((3000, 8, 2)) < 0.3] = np.nan
    fit = precision(x)
    assert [(s**2).mean() for s in (fit.s_r, fit.s_L, fit.s_R)] == pytest.approx([0.25, 1.44, 1.69], rel=0.03)


def test_the_critical_values_of_iso_5725_2_for_eight_laboratories_of_three():
    fit = precision(np.random.default_rng(1).normal(size=(1, 8, 3)))
    assert [round(limit(alpha)[0], 2) for limit in (fit.critical_h, fit.critical_k) for alpha in (0.05, 0.01)] == [
        1.75,
        2.06,
        1.67,
        1.96,
    ]


def test_cochran_and_grubbs_fire_at_their_stated_rates():
    fit = precision(np.random.default_rng(2).normal(size=(8000, 8, 3)))
    for test in (fit.cochran, fit.grubbs, fit.double_grubbs):
        assert [test(alpha).any(axis=1).mean() for alpha in (0.05, 0.01)] == pytest.approx([0.05, 0.01], abs=0.006)


def test_angles_wrap():
    assert precision([[[179.9, -179.9], [-179.9, 179.9]]], period=360).s_r[0] == pytest.approx(0.02**0.5)


def test_the_slope_against_numpy():
    days, x, u = np.array([0, 30, 100, 250]), np.array([1.0, 1.02, 1.01, 1.09]), np.array([0.01, 0.02, 0.01, 0.03])
    (slope, _), cov = np.polyfit(days, x, 1, w=1 / u, cov="unscaled")
    fit = drift(days, x, u)
    assert (fit.slope[0], fit.u_slope[0], fit.step_at[0]) == pytest.approx((slope, cov[0, 0] ** 0.5, 3))


def test_the_drift_pivots_on_the_weighted_mean_day_and_knows_its_misfit():
    # w = 4, 1, 1: the centre is day 5. The line through (0, 0), (10, 1) and (20, 0) leaves χ² = 16/21.
    fit = drift([0, 10, 20], [0, 1, 0], [0.5, 1, 1])
    assert (fit.centre[0], fit.p_line[0]) == pytest.approx((5, stats.chi2.sf(16 / 21, 1)))
    assert (fit.step[0], fit.u_step[0] ** 2, *fit.from_mean[0]) == pytest.approx((0.5, 0.75, -1 / 3, 2 / 3, -1 / 3))


def test_grubbs_counts_every_cell_alike():
    # The five cells of many replicates would pull a weighted mean to themselves, and put the last beyond the limit.
    means = np.array([-1, -0.5, 0, 0.5, 1, 1.5, 2, 5])
    x = means[None, :, None] + np.tile([-0.1, 0.1], 10)
    x[0, 5:, 2:] = np.nan
    assert stats.zscore(means, ddof=1)[-1] < 2.126 < precision(x).h[0, -1]
    assert not precision(x).grubbs(0.05).any()


@pytest.mark.parametrize(("p", "limits"), [(5, (0.0090, 0.0018)), (8, (0.1101, 0.0563)), (20, (0.4391, 0.3585))])
def test_the_tabulated_limits_of_grubbss_test_for_two(p, limits):
    assert [double_limit(p, alpha) for alpha in (0.05, 0.01)] == pytest.approx(limits, abs=0.0002)


def test_two_outliers_that_mask_each_other():
    means = np.array([[0, 0.1, 0.2, 0.3, 0.4, 0.5, 5, 5.1], [0, -0.1, -0.2, -0.3, -0.4, -5, -5.1, np.nan]])
    fit = precision(np.vstack([means, [0, 9, 9.1, *[np.nan] * 5], np.full(8, 0.3)])[:, :, None] + [-0.1, 0.1])
    assert not fit.grubbs(0.01)[[0, 1, 3]].any()
    assert np.argwhere(fit.double_grubbs(0.01)).tolist() == [[0, 6], [0, 7], [1, 5], [1, 6]]


def test_mandels_h_and_the_cells_by_hand():
    fit = precision([[[0, 2], [1, 5], [7, 9]], [[0, 2], [np.nan] * 2, [5, np.nan]]])
    assert [*fit.h[0], *fit.cell_s[0] ** 2] == pytest.approx([-3 / 13**0.5, -1 / 13**0.5, 4 / 13**0.5, 2, 8, 2])
    assert np.isnan([fit.mean[1], fit.s_r[1], fit.critical_h(0.05)[1], fit.critical_k(0.05)[1]]).all()
    # ISO 5725-2's limits at 5 % for three laboratories of two.
    assert (fit.critical_h(0.05)[0], fit.critical_k(0.05)[0]) == pytest.approx((1.15, 1.65), abs=0.005)


def test_the_drift_of_each_point_by_itself_with_gaps_and_angles():
    days, x = (
        [0, 10, 30, 40],
        np.array([[np.nan, 179, 180, 184], [0, 1, 5, 3], [np.nan, 2, np.nan, 5], [np.nan] * 3 + [1]]),
    )
    u = np.array([1, 2, 0.5, 3])
    fit = drift(days, (x + 180) % 360 - 180, u, period=360)
    for row, given in enumerate(~np.isnan(x[:2])):
        (slope, _), chi2, *_ = np.polyfit(np.array(days)[given], x[row, given], 1, w=1 / u[given], full=True)
        assert (fit.slope[row], fit.p_line[row]) == pytest.approx((slope, stats.chi2.sf(chi2[0], given.sum() - 2)))
    assert [*fit.from_first[0], *fit.from_mean[0]] == pytest.approx([np.nan, 0, 1, 5, np.nan, -2, -1, 3], nan_ok=True)
    assert (fit.slope[2], fit.step[2], fit.u_step[2] ** 2) == pytest.approx((0.1, 3, 13))
    assert fit.from_first[1] == pytest.approx([0, 1, 5, 3])
    assert np.isnan([fit.slope[3], fit.p_line[2]]).all()


def test_means_that_are_equal_but_for_binary_rounding_are_no_outliers():
    fit = precision([[[0.1, 0.5]] * 7 + [[0.2, 0.4], [np.nan] * 2]])
    assert np.ptp(fit.cell_mean[0, :8]) > 0
    assert not (fit.grubbs(0.05) | fit.double_grubbs(0.05)).any()


def test_cochrans_limit_for_two_laboratories_takes_the_commonest_count():
    # For two cells of two results the share of one is sin²θ, with θ uniform. Cells of a single result do not count.
    fit = precision([[[0, 1], [0, 3], *[[5, np.nan]] * 3]])
    assert fit.critical_k(0.05)[0] ** 2 / 2 == pytest.approx(np.sin(0.95 * np.pi / 2) ** 2)
    mixed = precision([[[0, 1, np.nan], [0, 3, np.nan], [1, 2, 4]]])
    assert mixed.critical_k(0.05)[0] == pytest.approx(1.65, abs=0.005)
