"""The median, with its uncertainty by Monte Carlo draws."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.consensus import Consensus, consensus
from validator.evaluation.covariance import Covariance, gather


def median(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    *,
    include: ArrayLike | None = None,
    draws: int = 100_000,
    seed: int = 1,
    period: float | None = None,
) -> Consensus:
    """Cox (2002), procedure B: the mean and spread of the medians of normal draws about the results."""
    results = gather(x, u, include, period)
    x, members, variances = results.x, results.members, results.variances
    # The same draws serve every point, so that a point's result does not depend on the others. Mirroring them
    # and making them orthogonal gives them exactly the mean and covariance that they should have.
    half = np.random.default_rng(seed).standard_normal(((draws + 1) // 2, x.shape[1]))
    half = np.linalg.qr(half)[0] * np.sqrt(len(half)) if len(half) > x.shape[1] else half
    noise = np.concatenate([half, -half])
    value, variance, u_d2 = np.full(len(x), np.nan), np.full(len(x), np.nan), np.full(x.shape, np.nan)
    for row in np.flatnonzero(results.count > 1):
        chosen, n = members[row], int(results.count[row])
        if results.common is None:
            factor = np.diag(np.where(chosen, np.sqrt(variances[row]), 0))
            errors = noise[:, chosen] * np.sqrt(variances[row, chosen])
        else:
            factor = np.linalg.cholesky(results.at([row]).matrix()[0] + np.diag(np.isnan(x[row])))
            errors = noise @ factor[chosen].T
        ordered = np.sort(x[row, chosen] + errors, axis=1)
        medians = (ordered[:, (n - 1) // 2] + ordered[:, n // 2]) / 2
        value[row], variance[row] = medians.mean(), medians.var()
        covariance = factor @ ((medians - value[row]) @ noise) / len(noise)
        u_d2[row] = variances[row] + variance[row] - 2 * covariance
    return consensus(results, None, value, variance, u_d2, tested=results)
