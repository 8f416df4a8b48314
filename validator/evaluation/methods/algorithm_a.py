"""Algorithm A: Huber's estimates of the mean and the standard deviation."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import Floats, Mask, middle, ratio, root, total
from validator.evaluation.consensus import Consensus
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.robust import robust_consensus, scaled_mad

_SETTLED = 1e-11


def algorithm_a(
    x: ArrayLike, u: ArrayLike | Covariance = np.nan, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """ISO 13528, C.3, repeated until it settles."""
    results = gather(x, u, include, period, needs_u=False)
    members, origin = results.members, middle(results.x, results.members)
    x = results.x - origin[:, None]
    value, s = np.zeros(len(x)), scaled_mad(x, members)
    # Where more than half are equal, the standard starts from the plain deviation.
    s = np.where(s > 0, s, _mean_and_deviation(x, members)[1])
    start, rows = s.copy(), np.flatnonzero(s > 0)
    for _ in range(10_000):
        if not len(rows):
            break
        reach = 1.5 * s[rows, None]
        clipped = np.clip(x[rows], value[rows, None] - reach, value[rows, None] + reach)
        mean, deviation = _mean_and_deviation(clipped, members[rows])
        change = np.abs(mean - value[rows]) + np.abs(1.134 * deviation - s[rows])
        value[rows], s[rows] = mean, 1.134 * deviation
        rows = rows[(change > _SETTLED * s[rows]) & (s[rows] > _SETTLED * start[rows])]
    # With nearly all results equal, s* shrinks without end.
    has_collapsed = s <= _SETTLED * start
    return robust_consensus(results, origin + np.where(has_collapsed, 0, value), np.where(has_collapsed, 0, s))


def _mean_and_deviation(x: Floats, members: Mask) -> tuple[Floats, Floats]:
    n = members.sum(axis=1)
    mean = ratio(total(x, members), n)
    return mean, root(ratio(total((x - mean[:, None]) ** 2, members), n - 1))
