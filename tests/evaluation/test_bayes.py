"""The quadrature against importance sampling of the same model, which shares no code with it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from validator import evaluation as ev

X, U = np.array([9.0, 10.2, 10.6, 11.1, 14.0, 12.0]), np.array([0.8, 0.3, 0.5, 1.0, 0.6, 0.4])
DOF, MEMBERS = np.array([3, np.nan, 10, 2, 50, 4]), np.arange(6) < 5
each_model = pytest.mark.parametrize("method", [ev.bayes_gauss, ev.bayes_laplace])


def sampled(is_laplace, n=400_000):
    """Draws of μ, τ and each laboratory's new error, with their weights. A Laplace effect is a mixture of normal ones."""
    rng, x, u, nu = np.random.default_rng(1), X[:5], U[:5], DOF[:5]
    tau = np.abs(rng.standard_cauchy(n)) * 1.4826 * np.median(np.abs(x - np.median(x)))
    # σ drawn so has the density p(u²|σ)/σ, which the weight turns into p(u²|σ)·p(σ).
    sigma = np.where(
        np.isnan(nu), u, u * np.sqrt(np.nan_to_num(nu, nan=1) / rng.chisquare(np.nan_to_num(nu, nan=1), (n, 5)))
    )
    weight = np.where(np.isnan(nu), 1, sigma / (1 + (sigma / np.median(u)) ** 2)).prod(axis=1)
    w = 1 / (sigma**2 + tau[:, None] ** 2 * (rng.exponential(size=(n, 5)) if is_laplace else 1))
    mean = w @ x / w.sum(axis=1)
    weight *= np.sqrt(w.prod(axis=1) / w.sum(axis=1)) * np.exp(-(w * (x - mean[:, None]) ** 2).sum(axis=1) / 2)
    effects = rng.laplace(0, 0.5**0.5, (n, 5)) if is_laplace else rng.normal(size=(n, 5))
    errors = np.column_stack([tau[:, None] * effects + rng.normal(0, sigma), rng.normal(0, np.hypot(tau, U[5]))])
    return rng.normal(mean, w.sum(axis=1) ** -0.5), tau, errors, weight / weight.sum()


@each_model
def test_against_importance_sampling(method):
    mu, tau, errors, weight = sampled(method is ev.bayes_laplace)

    def quantile(draws, share):
        return np.quantile(draws, share, weights=weight, method="inverted_cdf")

    fit, value = method(X, U, dof=DOF, include=MEMBERS), weight @ mu
    assert_allclose([fit.value[0], *fit.interval[0]], [value, *quantile(mu, [0.025, 0.975])], atol=0.03)
    assert_allclose([fit.u[0], fit.tau[0]], [(weight @ (mu - value) ** 2) ** 0.5, weight @ tau], rtol=0.015)
    assert_allclose(2 * fit.u_d[0], [quantile(np.abs(mu - value + e), 0.95) for e in errors.T], rtol=0.015)
    assert_allclose(2 * fit.pairwise()[1][0, 1, 2], quantile(np.abs(errors[:, 1] - errors[:, 2]), 0.95), rtol=0.015)
    with_k_1 = method(X, U, dof=DOF, include=MEMBERS, k=1)
    assert_allclose(with_k_1.u_d[0, 0], quantile(np.abs(mu - value + errors[:, 0]), 0.6827), rtol=0.015)


@pytest.mark.parametrize(
    ("x", "u"),
    [
        ([1, 2, 4], [1, 1, 2]),
        ([0, 0.001, 0.002, 0.003, 9000], [0.001] * 5),
        ([0, 0.01, -0.01, 0.02], [1e-4, 1, 1, 100]),
        (np.random.default_rng(1).normal(0, 30, 200), np.ones(200)),
        (np.random.default_rng(2).normal(0, 1, 200), np.ones(200)),
        ([5, 5, 5, 6], [1, 1, 2, 3]),
    ],
    ids=["three", "a blunder", "unequal", "many that scatter", "many that agree", "most are equal"],
)
def test_hard_cases_against_adaptive_quadrature(x, u):
    # With normal effects and no degrees of freedom, μ integrates out in closed form.
    x, u = np.array(x, dtype=float), np.array(u, dtype=float)
    scale = 1.4826 * np.median(np.abs(x - np.median(x))) or np.median(u)

    def given(log_tau):
        tau = np.exp(log_tau)
        w = 1 / (u**2 + tau**2)
        mean = w @ x / w.sum()
        log_density = (
            log_tau - np.log1p((tau / scale) ** 2) + (np.log(w).sum() - np.log(w.sum()) - w @ (x - mean) ** 2) / 2
        )
        return log_density, np.array([1, mean, mean**2 + 1 / w.sum(), tau])

    peak, at = max((given(t)[0], t) for t in np.arange(-15, 15, 0.1))
    moments = integrate.quad_vec(lambda t: np.exp(given(t)[0] - peak) * given(t)[1], -35, 35, points=[at], epsrel=1e-8)[
        0
    ]
    _, mean, square, tau = moments / moments[0]
    fit = ev.bayes_gauss(x, u)
    assert fit.value[0] == pytest.approx(mean, abs=0.001 * fit.u[0])
    assert (fit.u[0], fit.tau[0]) == pytest.approx(((square - mean**2) ** 0.5, tau), rel=0.001)


@each_model
def test_a_far_result_with_few_degrees_of_freedom_is_put_down_to_its_sigma(method):
    # Its own σ costs about 1000^−4, and a τ for all twelve about 1000^−12.
    x = [*np.linspace(-1, 1, 11), 1000]
    fit = method(x, 1, dof=[*[np.inf] * 11, 2])
    assert fit.value[0] == pytest.approx(0, abs=0.01)
    assert fit.u[0] == pytest.approx(method(x[:11], 1).u[0], rel=0.03)


@each_model
def test_the_unit_the_order_and_the_other_points_change_nothing(method):
    fit = method(X, U, dof=DOF)
    other = method([1e-11 * (X[::-1] + 1000), [1, 2, *[np.nan] * 4]], 1e-11 * U[::-1], dof=DOF[::-1])
    assert_allclose([other.d[0], other.u_d[0]], [1e-11 * fit.d[0, ::-1], 1e-11 * fit.u_d[0, ::-1]], rtol=1e-5)
    assert np.isnan([other.value[1], other.tau[1], *other.interval[1], *other.d[1]]).all()


def test_the_linear_pool_against_scipys_distributions():
    dof = np.array([3, np.inf, 10, 2, 50, 4])
    fit = ev.linear_pool(X, U, dof=dof, include=MEMBERS)
    scales = U * [(1 / 3) ** 0.5, 1, 0.8**0.5, 1, 0.96**0.5, 1]
    shares = [stats.t.cdf(end, dof[:5], X[:5], scales[:5]).mean() for end in fit.interval[0]]
    assert_allclose(
        [*shares, fit.value[0], fit.u[0] ** 2], [0.025, 0.975, X[:5].mean(), X[:5].var() + (U[:5] ** 2).mean()]
    )
    assert_allclose(fit.u_d, ev.mean(X, U, include=MEMBERS).u_d)


def test_an_added_uncertainty_brings_degrees_of_freedom():
    # u² doubles, so ν is four times as large.
    added, stated = ev.linear_pool(X, ev.Covariance(U, added=U), dof=3), ev.linear_pool(X, 2**0.5 * U, dof=12)
    assert_allclose(added.interval, stated.interval)
    with pytest.raises(ValueError, match="degrees of freedom"):
        ev.linear_pool(X, U, dof=0)


@each_model
def test_where_tau_is_nothing_the_figures_are_the_weighted_means(method):
    # The results' MAD, which is the scale of τ, is a millionth of their u.
    x, u, members = 1e-6 * np.array([0, 1, 2, 3.5]), np.array([10, 20, 40, 30]), np.arange(4) < 3
    covariance = ev.Covariance(u, drift=[0, 30, -20, 10])
    w = members / u**2 / (members / u**2).sum()
    fit, plain = method(x, covariance, include=members), method(x, u, include=members)
    assert_allclose(
        [plain.u[0], fit.u[0] ** 2], [(w @ u**2 / 3) ** 0.5, plain.u[0] ** 2 + (w @ covariance.drift) ** 2], rtol=1e-3
    )
    assert_allclose(2 * plain.u_d[0], 1.96 * np.hypot(u, plain.u[0]), rtol=1e-3)
    assert_allclose(2 * fit.pairwise()[1][0, 1, :3], 1.96 * np.sqrt([1400, 0, 4500]), rtol=1e-3)


@each_model
def test_where_tau_dwarfs_every_u_a_drift_is_carried_with_equal_weights(method):
    x, u, drift = np.array([-900, 100, 400, 1200.0]), np.array([0.1, 0.2, 0.4, 0.8]), np.array([0, 300, -200, 700.0])
    fit, plain = method(x, ev.Covariance(u, drift=drift)), method(x, u)
    assert fit.u[0] ** 2 - plain.u[0] ** 2 == pytest.approx(drift.mean() ** 2, rel=1e-3)


@each_model
def test_a_pair_has_the_posterior_of_each_sigma_and_not_the_stated_u(method):
    # τ is nothing. With ν = 4 and no sign of scatter, σ² has the density of a scaled inverse χ² times its prior.
    def density(sigma, power):
        return sigma**power * sigma**-4 * np.exp(-2 / sigma**2) / (1 + sigma**2) * (1 + 2 * sigma**2) ** -0.5

    mean_square = integrate.quad(density, 0, np.inf, (2,))[0] / integrate.quad(density, 0, np.inf, (0,))[0]
    fit = method(1e-6 * np.array([0, 1, 2.5]), 1, dof=[4, np.inf, np.inf])
    assert 2 * fit.pairwise()[1][0, 0, 1] == pytest.approx(1.96 * (mean_square + 1) ** 0.5, rel=0.003)
