"""Reference values computed from the participants' own results.

`include` marks the results that carry weight; the others still get a degree of equivalence.
Chi-squared is always about the weighted mean: it tests the results, not the estimator.
"""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import Floats, Results, prepare, ratio, root, total, wrap
from validator.evaluation.consensus import Consensus, probability, weighted


def weighted_mean(
    x: ArrayLike, u: ArrayLike, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """Cox (2002), procedure A."""
    return _inverse_variance(prepare(x, u, include, period), None, period)


def dersimonian_laird(
    x: ArrayLike, u: ArrayLike, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """DerSimonian and Laird (1986): τ² = (χ² − (n − 1)) / (Σw − Σw²/Σw), or zero."""
    results = x, u, members = prepare(x, u, include, period)
    _, variance, chi2 = weighted(x, u**2, members)
    tau2 = ratio(chi2 - (members.sum(axis=1) - 1), total(u**-2, members) - total(u**-4, members) * variance)
    return _inverse_variance(results, np.maximum(tau2, 0), period)


def mandel_paule(
    x: ArrayLike, u: ArrayLike, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """Paule and Mandel (1982): the τ² at which χ², with weights 1/(u² + τ²), equals n − 1."""
    results = x, u, members = prepare(x, u, include, period)
    dof, tau2 = members.sum(axis=1) - 1, np.zeros(len(x))
    rows = np.flatnonzero(dof > 0)
    for _ in range(200):
        variances = u[rows] ** 2 + tau2[rows, None]
        value, _, chi2 = weighted(x[rows], variances, members[rows])
        slope = total(((x[rows] - value[:, None]) / variances) ** 2, members[rows])
        is_high = chi2 > dof[rows] * (1 + 1e-12)
        rows, chi2, slope = rows[is_high], chi2[is_high], slope[is_high]
        if not len(rows):
            break
        # Newton's method on 1/χ², which is concave and nearly straight in τ²: few steps, and no overshoot.
        tau2[rows] += (chi2 - dof[rows]) / slope * chi2 / dof[rows]
    return _inverse_variance(results, tau2, period)


def mean(
    x: ArrayLike,
    u: ArrayLike,
    *,
    include: ArrayLike | None = None,
    from_spread: bool = False,
    period: float | None = None,
) -> Consensus:
    """The unweighted mean, with u² = Σu²/n², or s²/n `from_spread`."""
    results = x, u, members = prepare(x, u, include, period)
    n = members.sum(axis=1)
    value = ratio(total(x, members), n)
    if from_spread:
        variance = ratio(total((x - value[:, None]) ** 2, members), n * (n - 1))
    else:
        variance = ratio(total(u**2, members), n**2)
    u_d2 = u**2 * np.where(members, 1 - ratio(2, n)[:, None], 1) + variance[:, None]
    return _consensus(results, value, variance, u_d2, None, period)


def median(
    x: ArrayLike,
    u: ArrayLike,
    *,
    include: ArrayLike | None = None,
    draws: int = 100_000,
    seed: int = 1,
    period: float | None = None,
) -> Consensus:
    """Cox (2002), procedure B: the mean and spread of the medians of normal draws about the results."""
    results = x, u, members = prepare(x, u, include, period)
    # The same draws serve every point, so that a point's result does not depend on the others. Mirroring them
    # and making them orthogonal gives them exactly the mean and covariance that they should have.
    half = np.random.default_rng(seed).standard_normal(((draws + 1) // 2, x.shape[1]))
    half = np.linalg.qr(half)[0] * np.sqrt(len(half)) if len(half) > x.shape[1] else half
    noise = np.concatenate([half, -half])
    value, variance, u_d2 = np.full(len(x), np.nan), np.full(len(x), np.nan), np.full(x.shape, np.nan)
    for row in np.flatnonzero(members.sum(axis=1) > 1):
        chosen, n = members[row], int(members[row].sum())
        ordered = np.sort(x[row, chosen] + u[row, chosen] * noise[:, chosen], axis=1)
        medians = (ordered[:, (n - 1) // 2] + ordered[:, n // 2]) / 2
        value[row], variance[row] = medians.mean(), medians.var()
        covariance = np.where(chosen, u[row] * ((medians - value[row]) @ noise) / len(noise), 0)
        u_d2[row] = u[row] ** 2 + variance[row] - 2 * covariance
    return _consensus(results, value, variance, u_d2, None, period)


def _inverse_variance(results: Results, tau2: Floats | None, period: float | None) -> Consensus:
    x, u, members = results
    variances = u**2 if tau2 is None else u**2 + tau2[:, None]
    value, variance, _ = weighted(x, variances, members)
    # A result inside the reference value is correlated with it.
    u_d2 = variances + np.where(members, -1, 1) * variance[:, None]
    return _consensus(results, value, variance, u_d2, tau2, period)


def _consensus(
    results: Results, value: Floats, variance: Floats, u_d2: Floats, tau2: Floats | None, period: float | None
) -> Consensus:
    x, u, members = results
    dof = np.maximum(members.sum(axis=1) - 1, 0)
    # One result is no comparison: it would be its own reference, with d = U(d) = 0.
    gap = np.where(dof > 0, 0.0, np.nan)
    chi2 = weighted(x, u**2, members)[2] + gap
    return Consensus(
        value=value + gap,
        u=root(variance) + gap,
        chi2=chi2,
        dof=dof,
        p=probability(chi2, dof),
        d=wrap(x - (value + gap)[:, None], period),
        u_d=root(u_d2) + gap[:, None],
        in_reference=members & (dof > 0)[:, None],
        tau=None if tau2 is None else root(tau2) + gap,
        _variances=u**2 if tau2 is None else u**2 + tau2[:, None],
        _period=period,
    )
