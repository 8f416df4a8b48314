"""Hierarchical Bayes with normal effects between laboratories."""

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import Floats
from validator.evaluation.consensus import Consensus
from validator.evaluation.covariance import Covariance
from validator.evaluation.hierarchical import Effects, hierarchical, normal_tail


def bayes_gauss(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    *,
    dof: ArrayLike | None = None,
    include: ArrayLike | None = None,
    k: float = 2,
    period: float | None = None,
) -> Consensus:
    """k·`u_d` is the half-width of d's coverage interval: of 95 % for k = 2."""
    return hierarchical(Effects(_density, normal_tail, (np.array([2.0]), np.ones(1))), x, u, dof, include, k, period)


def _density(e: Floats, tau: Floats, sigma: Floats) -> Floats:
    variance = tau**2 + sigma**2
    # The floor keeps clear of subnormal numbers, which are slow.
    return np.asarray(np.exp(np.maximum(e**2 * (-0.5 / variance), -600)) * (2 * np.pi * variance) ** -0.5)
