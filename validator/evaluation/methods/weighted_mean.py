"""The weighted mean."""

from numpy.typing import ArrayLike

from validator.evaluation.consensus import Consensus, linear
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.least_squares import mean_weights


def weighted_mean(
    x: ArrayLike, u: ArrayLike | Covariance, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """Cox (2002), procedure A; or, for correlated results, Lyons, Gibaut and Clifford (1988)."""
    results = gather(x, u, include, period)
    return linear(results, mean_weights(results), results)
