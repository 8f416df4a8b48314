"""The Q method for the standard deviation, and Hampel's estimate of the mean."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from validator.evaluation.arrays import Floats
from validator.evaluation.consensus import Consensus
from validator.evaluation.covariance import Covariance, gather
from validator.evaluation.robust import robust_consensus

# Hampel's ψ runs in straight lines through these points.
_Q = np.array([-4.5, -3, -1.5, 1.5, 3, 4.5])
_PSI = np.array([0, -1.5, -1.5, 1.5, 1.5, 0])


def q_hampel(
    x: ArrayLike, u: ArrayLike | Covariance = np.nan, *, include: ArrayLike | None = None, period: float | None = None
) -> Consensus:
    """ISO 13528, C.5, for one result from each laboratory."""
    results = gather(x, u, include, period, needs_u=False)
    value, s = np.full((2, len(results.x)), np.nan)
    for row in np.flatnonzero(results.count > 1):
        chosen = results.x[row, results.members[row]]
        s[row], centre = _q_method(chosen), np.median(chosen)
        value[row] = centre + (s[row] * _hampel((chosen - centre) / s[row]) if s[row] else 0)
    return robust_consensus(results, value, s)


def _q_method(x: Floats) -> float:
    first, second = np.triu_indices(len(x), 1)
    differences = np.append(0, np.sort(np.abs(x[first] - x[second])))
    # Differences that are equal in decimal differ in their last binary digits, and must count as one jump of H.
    is_last = np.append(np.diff(differences) > 4 * np.spacing(np.abs(x).max()), True)
    jumps, h = differences[is_last], np.flatnonzero(is_last) / len(first)
    if len(jumps) == 1:
        return 0
    g = np.append(0, (h[1:] + h[:-1]) / 2)
    return float(np.interp(0.25 + 0.75 * h[0], g, np.append(0, jumps[1:])) / (np.sqrt(2) * ndtri(0.625 + 0.375 * h[0])))


def _hampel(z: Floats) -> float:
    """The root of Σψ(z − root) nearest the median, which is zero here; or the median, if two are equally near."""
    knots = np.unique(np.append(z[:, None] + _Q, 0))
    sums = np.interp(z - knots[:, None], _Q, _PSI).sum(axis=1).round(10)
    at = np.flatnonzero(sums[:-1] * sums[1:] < 0)
    crossings = knots[at] - sums[at] * np.diff(knots)[at] / np.diff(sums)[at]
    roots = np.append(knots[sums == 0], crossings)
    nearest = roots[np.abs(roots) <= np.abs(roots).min() + 1e-9]
    return 0 if nearest.min() < 0 < nearest.max() else float(nearest[0])
