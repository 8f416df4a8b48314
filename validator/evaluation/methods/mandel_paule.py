"""A random effect between laboratories, just large enough to make the results consistent."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import Floats
from validator.evaluation.consensus import Consensus, linear
from validator.evaluation.covariance import Covariance, Results, gather
from validator.evaluation.least_squares import chi_squared, mean_weights


def mandel_paule(
    x: ArrayLike, u: ArrayLike | Covariance, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """Paule and Mandel (1982): the τ² at which χ², with weights 1/(u² + τ²), equals n − 1."""
    results = gather(x, u, include, period)
    tau2 = excess_variance(results)
    widened = results.widened(tau2)
    return linear(widened, mean_weights(widened), results, np.sqrt(tau2))


def excess_variance(results: Results) -> Floats:
    dof, tau2 = results.count - 1, np.zeros(len(results.x))
    rows = np.flatnonzero(dof > 0)
    for _ in range(200):
        if not len(rows):
            break
        chi2, pull = chi_squared(results.at(rows).widened(tau2[rows]))
        is_high = chi2 > dof[rows] * (1 + 1e-12)
        rows, chi2, slope = rows[is_high], chi2[is_high], np.einsum("pi,pi->p", pull, pull)[is_high]
        # Newton's method on 1/χ², which is concave and nearly straight in τ²: few steps, and no overshoot.
        tau2[rows] += (chi2 - dof[rows]) / slope * chi2 / dof[rows]
    return tau2
