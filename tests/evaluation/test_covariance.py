"""Each method on results that are not independent, against the textbook's matrices written out element by element."""

from itertools import combinations, product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from validator import evaluation as ev
from validator.evaluation import outliers

NAN = np.nan
each_seed = pytest.mark.parametrize("seed", range(4))


def drawn(seed, artefacts=None, labs=6, r=0.3, within=0.0):
    """One point's results, their Covariance, and its matrix."""
    rng, shape = np.random.default_rng(seed), (artefacts or 1, labs)
    u, added, drift = rng.uniform(0.5, 2, shape), rng.uniform(0, 1, shape), rng.uniform(-2, 2, shape)
    rho, cells = np.zeros((u.size, u.size)), list(product(*map(range, shape)))
    rho[0, 1] = rho[1, 0] = r
    rho[2, 4] = rho[4, 2] = -r / 2
    v = np.zeros_like(rho)
    for (m, first), (n, second) in product(enumerate(cells), repeat=2):
        correlation = 1 if m == n else within if first[1] == second[1] else rho[m, n]
        v[m, n] = correlation * u[first] * u[second] + (m == n) * added[first] ** 2
        v[m, n] += (first[0] == second[0]) * drift[first] * drift[second]
    x = 100 + rng.normal(0, 4, shape)
    arrays = [array[None] if artefacts else array for array in (x, u, added, drift)]
    return arrays[0], ev.Covariance(*arrays[1:], rho, within), v


def gls_weights(v, members):
    w = np.zeros(len(v))
    w[members] = np.linalg.solve(v[np.ix_(members, members)], np.ones(members.sum()))
    return w / w.sum()


def chi2(x, v, members):
    d = (x - gls_weights(v, members) @ x)[members]
    return d @ np.linalg.solve(v[np.ix_(members, members)], d)


def assert_linear(fit, x, v, w):
    to_d = np.eye(len(w)) - w
    assert_allclose([fit.value[0], fit.u[0] ** 2], [w @ x, w @ v @ w])
    assert_allclose([fit.d[0], fit.u_d[0] ** 2], [to_d @ x, np.diag(to_d @ v @ to_d.T)])
    assert_allclose(fit.pairwise()[1][0] ** 2, np.add.outer(np.diag(v), np.diag(v)) - 2 * v, atol=1e-12)


MEMBERS = np.array([True, True, True, False, True, True])


@each_seed
def test_the_correlated_weighted_mean_and_the_mean(seed):
    (x,), covariance, v = drawn(seed)
    fit = ev.weighted_mean(x, covariance, include=MEMBERS)
    assert_linear(fit, x, v, gls_weights(v, MEMBERS))
    assert (fit.chi2[0], fit.dof[0]) == pytest.approx((chi2(x, v, MEMBERS), 4))
    assert_linear(ev.mean(x, covariance, include=MEMBERS), x, v, MEMBERS / 5)


@each_seed
def test_a_drift_alone_leaves_the_weights_and_enters_every_uncertainty(seed):
    (x,), covariance, v = drawn(seed, r=0)
    w, fit = MEMBERS / np.diag(v), ev.weighted_mean(x, covariance, include=MEMBERS)
    assert_linear(fit, x, v, w / w.sum())
    assert fit.chi2[0] == pytest.approx(chi2(x, v, MEMBERS))


@each_seed
def test_random_effects(seed):
    (x,), covariance, v = drawn(seed)
    inverse = np.linalg.inv(v[np.ix_(MEMBERS, MEMBERS)])
    by_moments = (chi2(x, v, MEMBERS) - 4) / (np.trace(inverse) - (inverse.sum(axis=0) ** 2).sum() / inverse.sum())
    consistent = optimize.brentq(lambda tau2: chi2(x, v + tau2 * np.eye(6), MEMBERS) - 4, 0, 1000, xtol=1e-13)
    for method, tau2 in ((ev.dersimonian_laird, by_moments), (ev.mandel_paule, consistent)):
        fit, widened = method(x, covariance, include=MEMBERS), v + tau2 * np.eye(6)
        assert (fit.tau[0] ** 2, fit.chi2[0]) == pytest.approx((tau2, chi2(x, v, MEMBERS)))
        assert_linear(fit, x, widened, gls_weights(widened, MEMBERS))


def test_the_median_against_plain_draws():
    (x,), covariance, v = drawn(1, r=0.8)
    draws = np.random.default_rng(5).multivariate_normal(x, v, 200_000)
    medians = np.median(draws[:, MEMBERS], axis=1)
    fit = ev.median(x, covariance, include=MEMBERS)
    assert fit.value[0] == pytest.approx(medians.mean(), abs=0.01)
    assert_allclose([fit.u[0], *fit.u_d[0]], [medians.std(), *(draws - medians[:, None]).std(axis=0)], rtol=0.01)


@pytest.mark.parametrize(
    "method",
    [
        ev.power_moderated_mean,
        ev.bayes_gauss,
        ev.bayes_laplace,
        ev.linear_pool,
        ev.plain_median,
        ev.algorithm_a,
        ev.q_hampel,
    ],
)
def test_an_error_common_to_all_widens_the_reference_value_and_no_d(method):
    (x,), covariance, _ = drawn(2)
    plain, common = method(x, covariance.u), method(x, ev.Covariance(covariance.u, drift=3))
    assert_allclose([common.value, common.u**2], [plain.value, plain.u**2 + 9])
    assert_allclose([common.u_d, common.pairwise()[1][:, 0]], [plain.u_d, plain.pairwise()[1][:, 0]], atol=1e-6)
    if plain.interval is not None:
        assert_allclose(common.interval - plain.value, (plain.interval - plain.value) * common.u / plain.u)


def test_given_references():
    (x,), covariance, v = drawn(3)
    fit = ev.reference_laboratory(x, covariance, 1)
    assert_allclose([fit.value[0], fit.u[0] ** 2], [x[1], v[1, 1]])
    assert_allclose(fit.u_d[0] ** 2, np.where(np.arange(6) == 1, NAN, np.diag(v) + v[1, 1] - 2 * v[1]))
    assert (np.isnan(fit.d[0]).tolist(), np.isnan(fit.chi2[0])) == ([False, True, *[False] * 4], True)
    for_all, own = ev.assigned_value(x, covariance, [99], [0.5]), ev.assigned_value(x, covariance, [x - 2], 0.5)
    assert_allclose([for_all.d[0], own.d[0] + 0 * x], [x - 99, [2] * 6])
    assert_allclose([for_all.u_d[0] ** 2, own.u_d[0] ** 2], [np.diag(v) + 0.25] * 2)
    of_pair = v[0, 0] + v[1, 1] - 2 * v[0, 1]
    assert_allclose([fit.pairwise()[1][0, 0, 1] ** 2 for fit in (for_all, own)], [of_pair, of_pair + 0.5])


@each_seed
def test_loops(seed):
    x, covariance, v = drawn(seed, 2, r=0.2, within=0.6)
    x[0, 0, 5] = x[0, 1, 2] = NAN
    x[0, 1] += 1000
    include = np.arange(6) != 3
    present, members = ~np.isnan(x.ravel()), (~np.isnan(x) & include).ravel()
    design, y = np.repeat(np.eye(2), 6, axis=0), np.nan_to_num(x.ravel())
    inverse = np.linalg.inv(v[np.ix_(members, members)])
    c = np.linalg.inv(design[members].T @ inverse @ design[members])
    b = c @ design[members].T @ inverse @ np.eye(12)[members]
    to_d = np.eye(12) - design @ b
    d, of_d = to_d @ y, to_d @ v @ to_d.T
    fit = ev.joined_loops(x, covariance, include=include)
    assert_allclose([*fit.value[0], *fit.covariance[0].ravel(), *fit.u[0] ** 2], [*b @ y, *c.ravel(), *np.diag(c)])
    assert_allclose([fit.d.ravel(), fit.u_d.ravel() ** 2], np.where(present, [d, np.diag(of_d)], NAN))
    assert (fit.chi2[0], fit.dof[0]) == pytest.approx((d[members] @ inverse @ d[members], 6))
    assert fit.in_reference.ravel().tolist() == members.tolist()
    across = [array[0, 0, 2, 1, 5] for array in fit.pairwise()]
    assert_allclose(across, [d[2] - d[11], (of_d[2, 2] + of_d[11, 11] - 2 * of_d[2, 11]) ** 0.5])


def test_loops_with_no_correlation_are_separate_weighted_means():
    x, covariance, _ = drawn(1, 3, r=0)
    x[0, 2, 1:] = NAN
    joined = ev.joined_loops(x, covariance)
    apart = ev.weighted_mean(x[0], ev.Covariance(covariance.u[0], covariance.added[0], covariance.drift[0]))
    assert_allclose([joined.value[0], joined.u[0]], [apart.value, apart.u])
    assert_allclose([joined.d[0], joined.u_d[0]], [apart.d, apart.u_d])
    assert (joined.chi2[0], joined.dof[0]) == pytest.approx((apart.chi2[:2].sum(), 10))


@each_seed
def test_linking_by_least_squares(seed):
    x, covariance, v = drawn(seed, 2, r=0.2, within=0.5)
    link_d, link_u = np.array([0.3, NAN, -0.2, NAN, NAN, NAN]), np.array([1.5, 1, 0.8, 1, 1, 1])
    whole = np.zeros((14, 14))
    whole[:12, :12], whole[12, 12], whole[13, 13] = v, 1.5**2, 0.8**2
    for link, lab, r in ((12, 0, 0.4), (13, 2, 0.5)):
        for a in (0, 1):
            whole[link, 6 * a + lab] = whole[6 * a + lab, link] = r * link_u[lab] * covariance.u[0, a, lab]
    design = np.hstack(
        [np.vstack([np.repeat(np.eye(2), 6, axis=0), np.zeros((2, 2))]), np.eye(6)[[*range(6)] * 2 + [0, 2]]]
    )
    y, used = np.array([*x.ravel(), 0.3, -0.2]), design[:, -1] == 0
    inverse, a = np.linalg.inv(whole[np.ix_(used, used)]), design[used, :-1]
    b = np.linalg.inv(a.T @ inverse @ a) @ a.T @ inverse @ np.eye(14)[used]
    # The last laboratory is excluded: its d is the weighted mean of its deviations from the artefacts' values.
    b = np.vstack([b, gls_weights(whole, ~used)[[5, 11]] @ (np.eye(14)[[5, 11]] - b[:2])])
    options = {"correlation": 0.5, "link_correlation": [0.4, *[NAN] * 5], "include": np.arange(6) < 5}
    fit, c, e = ev.linked_gls(x, covariance, link_d, link_u, **options), b @ whole @ b.T, y[used] - a @ (b @ y)[:-1]
    assert_allclose([*fit.value[0], *fit.d[0], *fit.u[0] ** 2], [*b @ y, *np.diag(c)[:2]])
    assert_allclose(fit.covariance[0], c[2:, 2:])
    assert (fit.chi2[0], fit.dof[0]) == pytest.approx((e @ inverse @ e, 5))


def test_the_two_ways_of_linking_agree_and_leave_the_same_gaps():
    (x,), covariance, _ = drawn(1)
    link_d, own = [0.3, *[NAN] * 5], covariance.u[0]
    single = ev.linked_single(x, covariance, link_d, 1.5, 0.6 * 1.5 * own[0])
    gls = ev.linked_gls(x[None, None], covariance, link_d, 1.5, correlation=0.6)
    assert_allclose([single.d, single.u_d], [gls.d, gls.u_d])
    assert_allclose([single.value, single.u], [gls.value[:, 0], gls.u[:, 0]])
    apart = [[[1.0, 1.2, NAN], [NAN, NAN, 5]]]
    fit = ev.linked_gls(apart, ev.Covariance(0.1, added=0.1), [0, NAN, NAN], 0.1)
    assert_allclose([*fit.d[0], *fit.value[0], *fit.u_d[0] ** 2], [0, 0.2, NAN, 1, NAN, 0.01, 0.05, NAN], atol=1e-12)


def test_a_link_cannot_share_what_another_laboratory_has_taken():
    # 0.8² + 0.7² > 1, though each correlation is possible by itself.
    def linked(r):
        covariance = ev.Covariance(1, correlation=[[1, r], [r, 1]])
        gls = ev.linked_gls([[[1, 2]]], covariance, [0, NAN], 1, link_correlation=0.8)
        return bool(np.isnan(ev.linked_single([1, 2], covariance, [0, NAN], 1, 0.8).value[0])), bool(gls.impossible[0])

    assert (linked(0.59), linked(0.61), linked(1)) == ((False, False), (True, True), (True, True))


def test_correlations_that_cannot_hold_leave_only_their_point_without_a_value():
    rho = np.array([[[1, r, r], [r, 1, -r], [r, -r, 1]] for r in (0.49, 0.51, 0.51)])
    fit = ev.weighted_mean([[1, 2, 3], [1, 2, 3], [1, 2, NAN]], ev.Covariance(1, correlation=rho))
    assert np.isnan(fit.value).tolist() == [False, True, False]


@pytest.mark.parametrize(
    "covariance",
    [
        ev.Covariance(1, added=NAN),
        ev.Covariance(1, correlation=[[1, 0.5], [0, 1]]),
        ev.Covariance(1, correlation=np.eye(3)),
    ],
)
def test_a_malformed_covariance_is_refused(covariance):
    with pytest.raises(ValueError, match=r"finite|symmetric"):
        ev.weighted_mean([1, 2], covariance)


@pytest.mark.parametrize("seed", range(12))
def test_the_outlier_rules_against_fitting_every_subset(seed):
    (x,), covariance, v = drawn(seed, labs=7, r=0.6)
    subsets = [np.isin(np.arange(7), s) for size in range(7, 1, -1) for s in combinations(range(7), size) if 0 in s]
    passing = [s for s in subsets if stats.chi2.sf(chi2(x, v, s), s.sum() - 1) >= 0.05]
    best = sorted((s for s in passing if s.sum() == passing[0].sum()), key=lambda s: chi2(x, v, s))
    subset = ev.largest_consistent_subset(x, covariance, keep=np.arange(7) == 0)
    assert np.array_equal([subset.include[0], *subset.ties[0]], best[:11] or [[True] * 7])
    left = np.ones(7, dtype=bool)
    while left.sum() > 2 and stats.chi2.sf(chi2(x, v, left), left.sum() - 1) < 0.05:
        left = min((left & (np.arange(7) != i) for i in np.flatnonzero(left)), key=lambda s: chi2(x, v, s))
    assert ev.chi_squared_subset(x, covariance).include[0].tolist() == left.tolist()


@pytest.mark.parametrize("rule", [ev.chi_squared_subset, ev.largest_consistent_subset])
def test_each_loop_keeps_two(rule):
    covariance = ev.Covariance(1, between_artefacts=0.5)
    x = [[[0, 0.5, 9, 1], [20, 21, NAN, NAN]], [[0, 0.5, 1, 1], [20, 40, NAN, NAN]]]
    include = rule(x, covariance).include
    assert include[0].tolist() == [[True, True, False, True], [True, True, False, False]]
    assert include[1, 1].tolist() == [True, True, False, False]


def test_too_many_subsets_fall_back_on_the_stepwise_rule_and_say_so(monkeypatch):
    x, covariance = [0, 0.5, 1, 20, 40], ev.Covariance(1, drift=[0, 1, 0, 1, 0])
    for most, stepwise in ((15, ()), (14, (0,))):
        monkeypatch.setattr(outliers, "MAX_SUBSETS", most)
        subset = ev.largest_consistent_subset(x, covariance)
        assert (subset.include.tolist(), subset.stepwise) == ([[True, True, True, False, False]], stepwise)


def test_a_pair_of_angles_differs_by_the_shorter_way_round():
    differences = ev.weighted_mean([0, 120, -120], [0.1, 1, 1], period=360).pairwise()[0]
    assert_allclose(differences[0, 1, 2], -120)


def test_only_what_carries_weight_is_in_the_reference():
    fit = ev.weighted_mean([[1, 2, 3], [1, np.nan, 3]], 1, include=[True, True, False])
    assert fit.in_reference.tolist() == [[True, True, False], [False, False, False]]


def test_a_correlation_with_an_excluded_result_does_not_change_the_weights():
    # With a drift alone the weights are 1/V_ii: here 1/2 and 1/5.
    correlation = [[1, 0, 0.5], [0, 1, 0], [0.5, 0, 1]]
    fit = ev.weighted_mean(
        [0, 7, 3], ev.Covariance(1, drift=[1, 2, 0], correlation=correlation), include=[True, True, False]
    )
    assert_allclose(fit.value, [2])


def test_one_degree_of_freedom_is_allowed():
    assert_allclose(ev.linear_pool([1, 2, 3], 1, dof=1).value, [2])


def test_excluded_angles_do_not_part_those_that_carry_weight():
    fit = ev.weighted_mean([179, -179, 0, 1, 2], 1, include=[True, True, False, False, False], period=360)
    assert_allclose(np.abs(fit.value), [180])
