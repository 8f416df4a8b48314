"""A random effect between laboratories, by the method of moments."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import ratio, row_sums
from validator.evaluation.consensus import Consensus, linear
from validator.evaluation.covariance import Covariance, diagonal, gather
from validator.evaluation.least_squares import chi_squared, fit_of, mean_weights


def dersimonian_laird(
    x: ArrayLike, u: ArrayLike | Covariance, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """DerSimonian and Laird (1986): τ² = (χ² − (n − 1)) / (Σw − Σw²/Σw), or zero.

    The divisor is what χ² gains, on average, for each unit of τ². For correlated results that is the trace of P.
    """
    results = gather(x, u, include, period)
    if results.common is None:
        w = results.precisions
        gain = row_sums(w) - ratio(row_sums(w * w), row_sums(w))
    else:
        gain = diagonal(fit_of(results).residual_weights).sum(axis=1)
    tau2 = np.fmax(ratio(chi_squared(results)[0] - (results.count - 1), gain), 0)
    widened = results.widened(tau2)
    return linear(widened, mean_weights(widened), results, np.sqrt(tau2))
