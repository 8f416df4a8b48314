"""What must hold of every method, with independent results and with a covariance."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.evaluated import METHODS_FROM_RESULTS
from validator import evaluation as ev
from validator.evaluation.covariance import is_impossible
from validator.evaluation.decision_tree import decision_tree

NAN = np.nan
LINK = [0.2, *[NAN] * 5]
TESTED = [ev.weighted_mean, ev.mean, ev.dersimonian_laird, ev.mandel_paule, ev.power_moderated_mean, ev.linear_pool]
TESTED += [ev.bayes_gauss, ev.bayes_laplace, partial(ev.median, draws=2000), partial(ev.mean, from_spread=True)]
# From the table, so that a new method is held to these too.
LISTED = [getattr(ev, method.replace("-", "_")) for method in METHODS_FROM_RESULTS]
FROM_RESULTS = [*TESTED, *(method for method in LISTED if method not in (*TESTED, ev.median))]


def reference_laboratory(x, u, **options):
    return ev.reference_laboratory(x, u, 0, **options)


def linked_gls(x, u, scale=1, **options):
    return ev.linked_gls(x, u, scale * np.array(LINK), scale, correlation=0.4, **options)


BY_ARTEFACT = [ev.joined_loops, linked_gls]
METHODS = [*FROM_RESULTS, reference_laboratory, *BY_ARTEFACT]


def name(method):
    return getattr(method, "func", method).__name__


def drawn(method, has_terms, scale=1, rows=slice(None)):
    """Four points, which differ in their gaps; the second has no results at all."""
    rng, shape = np.random.default_rng(3), (4, 2, 6) if method in BY_ARTEFACT else (4, 6)
    x, u, drift = (
        rng.normal(0, 2, shape) * np.linspace(0.2, 2, 4).reshape(-1, *[1] * (len(shape) - 1)),
        rng.uniform(0.5, 2, shape),
        rng.normal(size=shape),
    )
    x[1], x[2, ..., 3], x[3, ..., 2:4] = NAN, NAN, NAN
    rho = np.zeros((x[0].size,) * 2)
    rho[1, 2] = rho[2, 1] = 0.4
    x, u, drift = (scale * array[rows] for array in (x, u, drift))
    return x, ev.Covariance(u, 0.3 * scale, drift, rho, 0.4) if has_terms else u


def lengths(fit):
    """Every figure in the quantity's unit but the value, by point."""
    optional = [array for key in ("tau", "s") if (array := getattr(fit, key, None)) is not None]
    optional += [] if getattr(fit, "interval", None) is None else [fit.interval - fit.value[:, None]]
    return np.hstack([array.reshape(len(array), -1) for array in (fit.u, fit.d, fit.u_d, *fit.pairwise(), *optional)])


@pytest.mark.parametrize("has_terms", [False, True])
@pytest.mark.parametrize("method", METHODS, ids=name)
def test_other_points_the_unit_and_whole_turns_change_nothing(method, has_terms):
    x, u = drawn(method, has_terms)
    fit = method(x, u)
    assert np.isnan(lengths(fit)[1]).all() and np.isfinite(fit.u[[0, 2, 3]]).all()
    for row in (0, 2, 3):
        alone = method(*drawn(method, has_terms, rows=[row]))
        assert_allclose(
            [*lengths(alone)[0], alone.p[0], alone.dof[0]], [*lengths(fit)[row], fit.p[row], fit.dof[row]], atol=1e-9
        )
    for scale in (1e-9, 1e9):
        scaled = method(*drawn(method, has_terms, scale), **({"scale": scale} if method is linked_gls else {}))
        assert_allclose([lengths(scaled) / scale], [lengths(fit)], atol=1e-6)
        assert_allclose(scaled.p, fit.p)
    turned = method((x + 360) % 360 - 180, u, period=360)
    assert_allclose(lengths(turned), lengths(fit), atol=1e-6)


@pytest.mark.parametrize("has_terms", [False, True])
@pytest.mark.parametrize("method", METHODS, ids=name)
def test_an_excluded_result_moves_no_one_else_and_may_lie_half_a_turn_away(method, has_terms):
    x, u = drawn(method, has_terms)
    x[..., 4], x[..., 5] = x[..., 0] * 0 + 170, x[..., 0] * 0 - 170
    include = np.arange(6) < 4
    x[3, ..., 2] = 1
    fit, without = method(x, u, include=include, period=360), method(np.where(include, x, NAN), u)
    assert_allclose([fit.value, fit.u], [without.value, without.u], rtol=1e-6)
    assert_allclose(
        [fit.d[..., :4], fit.u_d[..., :4]], [without.d[..., :4], without.u_d[..., :4]], rtol=1e-6, atol=1e-9
    )
    assert np.nanmax(np.abs(fit.pairwise()[0])) <= 180 and not fit.in_reference[..., 4:].any()
    moved = method(x + 360 * ~include, u, include=include, period=360)
    assert_allclose(moved.d, fit.d, atol=1e-9)


@pytest.mark.parametrize("has_terms", [False, True])
@pytest.mark.parametrize("method", TESTED, ids=name)
def test_chi_squared_is_that_of_the_weighted_mean(method, has_terms):
    x, u = drawn(method, has_terms)
    fit, weighted = method(x, u), ev.weighted_mean(x, u)
    assert_allclose([fit.chi2, fit.p, fit.dof], [weighted.chi2, weighted.p, weighted.dof])
    assert_allclose(decision_tree((x + 360) % 360 - 180, u, period=360).homogeneity, weighted.p)


@pytest.mark.parametrize("has_terms", [False, True])
@pytest.mark.parametrize("rule", [ev.chi_squared_subset, ev.largest_consistent_subset])
def test_an_outlier_rule_takes_each_point_by_itself_and_respects_exclusions(rule, has_terms):
    x, u = drawn(None, has_terms)
    include = np.arange(6) != 1
    together = rule(3 * x, u, include=include).include
    for row in range(4):
        assert (
            rule(3 * x[[row]] + np.where(include, 0, NAN), drawn(None, has_terms, rows=[row])[1]).include
            == together[row]
        ).all()
    assert together.sum() < (~np.isnan(x) & include).sum()


def test_the_chi_squared_rule_goes_by_the_uncertainty_of_d():
    rng = np.random.default_rng(1)
    u = rng.choice([0.2, 1, 3], (200, 3))
    x = rng.normal(0, 30, u.shape)
    fit, dropped = ev.weighted_mean(x, u), ~ev.chi_squared_subset(x, u).include
    assert (dropped.argmax(axis=1) == np.abs(fit.en()).argmax(axis=1))[fit.p < 0.05].all()


def test_the_mean_from_the_spread_by_hand():
    # s² = 0.07, so u_ref² = 0.07/3.
    fit = ev.mean([0.1, 0.2, 0.6, 9], [1, NAN, 2, 3], include=[True, True, True, False], from_spread=True)
    assert_allclose([fit.s[0] ** 2, fit.chi2[0], *fit.u_d[0] ** 2 - 0.07 / 3], [0.07, NAN, 1 / 3, NAN, 4 / 3, 9])
    assert ev.mean([1, 1], [3, 4], from_spread=True).u[0] == 2.5
    assert ev.mean([1, 3], ev.Covariance(1, drift=2), from_spread=True).u[0] ** 2 == pytest.approx(1 + 4)
    with pytest.raises(ValueError, match="positive uncertainty"):
        ev.mean([1, 2], [1, NAN])


def test_given_references_need_no_uncertainty_and_wrap():
    for value in ([-179], [[-179, -179]]):
        fit = ev.assigned_value([179, -178], [NAN, 4], value, 3, period=360)
        assert_allclose([*fit.d[0], *fit.u_d[0], fit.value.flat[0], fit.u.flat[0]], [-2, 1, NAN, 5, -179, 3])
        assert not fit.in_reference.any()
    fit = ev.reference_laboratory([1, 2, 3], [NAN, 4, NAN], 0)
    assert_allclose([fit.u[0], *fit.u_d[0]], [0, NAN, 4, NAN])
    assert np.isnan(ev.reference_laboratory([1, 2], 1, 0, include=[False, True]).value[0])


def test_the_median_of_two_is_their_mean():
    fit = ev.median([0, 100], [3, 4], draws=1000)
    assert (fit.value[0], fit.u[0], *fit.u_d[0]) == pytest.approx((50, 2.5, 2.5, 2.5))


def test_a_point_that_cannot_be_leaves_nothing_behind_and_spoils_no_other():
    x, rho = np.ones((3, 2, 2)), np.zeros((3, 4, 4))
    x[0], rho[1, 0, 1], rho[1, 1, 0] = NAN, 1, 1
    covariance = ev.Covariance(1e-3, correlation=rho)
    fit, loops = ev.linked_gls(x, covariance, [0, NAN], 1e-3), ev.joined_loops(x, covariance)
    assert is_impossible(x, covariance).tolist() == fit.impossible.tolist() == [False, True, False]
    assert np.isnan(fit.chi2).tolist() == np.isnan(loops.chi2).tolist() == [True, True, False]
    assert (loops.in_reference.sum(axis=(1, 2)).tolist(), loops.p[2]) == ([0, 0, 4], 1)
    assert np.isnan([*loops.u[0], *loops.covariance[0].ravel(), *loops.u_d[0].ravel()]).all()


def test_a_correlation_with_an_excluded_result_leaves_the_weights():
    covariance = ev.Covariance(1, drift=[1, 2, 0], correlation=[[1, 0, 0.5], [0, 1, 0], [0.5, 0, 1]])
    assert ev.weighted_mean([0, 7, 3], covariance, include=[True, True, False]).value[0] == pytest.approx(2)


def test_one_loop_of_two_has_its_test_and_an_excluded_d_wraps():
    fit = ev.joined_loops([[[0, 2, -179.5]]], 1, include=[True, True, False], period=360)
    assert (fit.chi2[0], fit.d[0, 0, 2]) == pytest.approx((2, 179.5))
    # The circular mean is near 20°, and the weighted mean near 0°.
    fit = ev.joined_loops([[[0, 40, 190]]], [0.001, 1, 1], include=[True, True, False], period=360)
    assert fit.d[0, 0, 2] == pytest.approx(-170, abs=0.001)
    assert not is_impossible(np.ones((1, 2)), ev.Covariance(NAN, drift=1))[0]


def test_the_medians_defaults_and_few_draws():
    x = [1, 2, 9, 4]
    assert ev.median(x, 1).value == ev.median(x, 1, draws=100_000, seed=1).value
    noise = np.random.default_rng(1).standard_normal((2, 4))
    assert ev.median(x, 1, draws=3).value[0] == pytest.approx(np.median([*(x + noise), *(x - noise)], axis=1).mean())
