import numpy as np
import pytest

from validator.evaluation import precision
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
    for test in (fit.cochran, fit.grubbs):
        assert [test(alpha).any(axis=1).mean() for alpha in (0.05, 0.01)] == pytest.approx([0.05, 0.01], abs=0.006)


def test_angles_wrap():
    assert precision([[[179.9, -179.9], [-179.9, 179.9]]], period=360).s_r[0] == pytest.approx(0.02**0.5)


def test_the_slope_against_numpy():
    days, x, u = np.array([0, 30, 100, 250]), np.array([1.0, 1.02, 1.01, 1.09]), np.array([0.01, 0.02, 0.01, 0.03])
    (slope, _), cov = np.polyfit(days, x, 1, w=1 / u, cov="unscaled")
    fit = drift(days, x, u)
    assert (fit.slope[0], fit.u_slope[0], fit.step_at[0]) == pytest.approx((slope, cov[0, 0] ** 0.5, 3))
