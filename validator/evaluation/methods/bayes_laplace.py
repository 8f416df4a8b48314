"""Hierarchical Bayes with Laplace effects between laboratories, whose longer tails give an outlier less weight."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import erfcx, ndtr, roots_genlaguerre

from validator.evaluation.arrays import Floats
from validator.evaluation.consensus import Consensus
from validator.evaluation.covariance import Covariance
from validator.evaluation.hierarchical import Effects, hierarchical


def bayes_laplace(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    *,
    dof: ArrayLike | None = None,
    include: ArrayLike | None = None,
    k: float = 2,
    period: float | None = None,
) -> Consensus:
    """k·`u_d` is the half-width of d's coverage interval: of 95 % for k = 2."""
    # A Laplace effect is normal with an exponential variance, and two such variances sum to a gamma one.
    of_pair = roots_genlaguerre(12, 1)
    return hierarchical(Effects(_density, _tail, of_pair), x, u, dof, include, k, period)


def _sides(e: Floats, b: Floats, sigma: Floats) -> tuple[Floats, Floats]:
    """exp(σ²/2b² ∓ |e|/b)·Φ(±|e|/σ − σ/b), through the scaled error function, so that no factor overflows."""
    z, r = np.abs(e) / (np.sqrt(2) * sigma), sigma / (np.sqrt(2) * b)
    bell = np.exp(np.maximum(-(z**2), -600)) / 2
    near = bell * erfcx(np.abs(r - z))
    return np.where(z > r, np.exp(np.clip(r * (r - 2 * z), -600, 0)) - near, near), bell * erfcx(r + z)


def _density(e: Floats, tau: Floats, sigma: Floats) -> Floats:
    b = tau / np.sqrt(2)
    near, far = _sides(e, b, sigma)
    return np.asarray((near + far) / (2 * b))


def _tail(e: Floats, tau: Floats, sigma: Floats) -> Floats:
    near, far = _sides(e, tau / np.sqrt(2), sigma)
    return np.asarray(ndtr(-e / sigma) + np.sign(e) * (near - far) / 2)
