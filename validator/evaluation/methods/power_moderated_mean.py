"""The power-moderated mean, which lies between the weighted and the plain mean."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import ratio, total
from validator.evaluation.consensus import Consensus, combine, consensus
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.least_squares import equal_weights
from validator.evaluation.methods.mandel_paule import excess_variance


def power_moderated_mean(
    x: ArrayLike, u: ArrayLike | Covariance, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """Pommé and Keightley (2015). Their s, which is `tau` here, widens the reference value but no laboratory's u."""
    results = gather(x, u, include, period)
    members, n, s2 = results.members, results.count, excess_variance(results)
    variances = results.independent + s2[:, None]
    deviations = results.x - combine(results, equal_weights(results))[:, None]
    of_plain_mean = ratio(total(deviations**2, members), n * (n - 1))
    typical = n * np.maximum(of_plain_mean, ratio(1, total(1 / variances, members)))
    alpha = 2 - ratio(3, n)
    g = np.where(members, (variances / typical[:, None]) ** (-alpha[:, None] / 2) / typical[:, None], 0)
    variance = ratio(1, g.sum(axis=1))
    w = np.nan_to_num(g * variance[:, None])
    u_d2 = (1 - 2 * w) * results.independent + variance[:, None]
    return consensus(results, w, combine(results, w), variance, u_d2, tested=results, tau=np.sqrt(s2))
