"""The three tests of the NIST Decision Tree (Possolo, Koepke, Newton and Winchester 2021)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import Floats, ratio
from validator.evaluation.consensus import probability
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.least_squares import chi_squared

# Up to this many results, every choice of signs is tried. Beyond it, as many choices are drawn from a fixed seed.
_ALL_SIGNS = 14


@dataclass(frozen=True)
class Tests:
    """Each test's p at each point. NaN with fewer than three results."""

    homogeneity: Floats
    normality: Floats
    symmetry: Floats


def decision_tree(
    x: ArrayLike, u: ArrayLike | Covariance, *, include: ArrayLike | None = None, period: float | None = None
) -> Tests:
    """χ² about the weighted mean; Shapiro and Wilk's test of (x − median)/u; and Miao, Gel and Gastwirth's test."""
    from scipy.stats import shapiro

    results = gather(x, u, include, period)
    normality, symmetry = np.full((2, len(results.x)), np.nan)
    for row in np.flatnonzero(results.count > 2):
        chosen = results.members[row]
        deviations = results.x[row, chosen] - np.median(results.x[row, chosen])
        if not deviations.any():
            normality[row] = symmetry[row] = 1
            continue
        normality[row] = shapiro(deviations / np.sqrt(results.variances[row, chosen])).pvalue
        flipped = _signs(len(deviations)) * (deviations - deviations.mean())
        symmetry[row] = (_skew(flipped) >= _skew(deviations[None]) - 1e-9).mean()
    return Tests(probability(chi_squared(results)[0], results.count - 1) + 0 * normality, normality, symmetry)


def _skew(samples: Floats) -> Floats:
    """|mean − median| over the mean absolute deviation from the median: the statistic, but for its constant factor."""
    deviations = samples - np.median(samples, axis=1, keepdims=True)
    return np.nan_to_num(ratio(np.abs(deviations.mean(axis=1)), np.abs(deviations).mean(axis=1)))


@cache
def _signs(n: int) -> Floats:
    if n > _ALL_SIGNS:
        return np.random.default_rng(n).choice([-1.0, 1.0], (2**_ALL_SIGNS, n))
    return 1.0 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)
