"""The linear pool: an equal mixture of the laboratories' distributions."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from validator.evaluation.arrays import Floats, bisect, ratio, total
from validator.evaluation.consensus import Consensus, combine, consensus, propagate
from validator.evaluation.covariance import Covariance, effective_dof, gather
from validator.evaluation.least_squares import equal_weights


def linear_pool(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    *,
    dof: ArrayLike | None = None,
    include: ArrayLike | None = None,
    period: float | None = None,
) -> Consensus:
    """Koepke and others (2017). Each result is normal, or Student's t scaled to the deviation u.

    With two degrees of freedom or fewer, t has no deviation, and u is taken as its scale. The value is the plain mean,
    so u(d) is that of the plain mean; `u` is the width of the whole mixture.
    """
    results = gather(x, u, include, period)
    members, w, nu = results.members, equal_weights(results), effective_dof(results, dof)
    value = combine(results, w)
    d = results.x - value[:, None]
    variance = ratio(total(results.independent + d**2, members), results.count)
    scale = np.sqrt(results.independent * np.where(nu > 2, 1 - 2 / nu, 1))
    is_normal, finite = np.isinf(nu), np.where(np.isinf(nu), 1, nu)

    def quantile(share: float) -> Floats:
        def excess(end: Floats) -> Floats:
            z = (end[:, None] - d) / scale
            return total(w * (ndtr(z) if is_normal.all() else np.where(is_normal, ndtr(z), stdtr(finite, z))), members)

        # It lies between the least and the greatest of the laboratories' own.
        own = np.where(members, d + scale * np.where(is_normal, ndtri(share), stdtrit(finite, share)), 0)
        return value + bisect(lambda end: excess(end) - share, own.min(axis=1), own.max(axis=1))

    interval = np.stack([quantile(0.025), quantile(0.975)], axis=1)
    u_d2 = propagate(w, results.independent)[1]
    return consensus(results, w, value, variance, u_d2, tested=results, interval=interval)
