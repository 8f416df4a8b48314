"""The median of the results as they stand."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import middle
from validator.evaluation.consensus import Consensus
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.robust import robust_consensus, scaled_mad


def plain_median(
    x: ArrayLike,
    u: ArrayLike | Covariance = np.nan,
    *,
    include: ArrayLike | None = None,
    from_quartiles: bool = False,
    period: float | None = None,
) -> Consensus:
    """ISO 13528, C.2. s* is MADe, or `from_quartiles` nIQR = 0.7413·(Q3 − Q1)."""
    results = gather(x, u, include, period, needs_u=False)
    x, members = results.x, results.members
    s = scaled_mad(x, members)
    for row in np.flatnonzero(results.count) if from_quartiles else ():
        s[row] = 0.7413 * np.ptp(np.quantile(x[row, members[row]], [0.25, 0.75]))
    return robust_consensus(results, middle(x, members), s)
