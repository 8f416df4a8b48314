"""A reference value with its degrees of equivalence, and the chi-squared test."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import chdtrc

from validator.evaluation.arrays import Floats, Mask, ratio, total, wrap


@dataclass(frozen=True)
class Consensus:
    """Per point: `value`, `u`, `chi2`, `dof`, `p`, `tau`. Per point and laboratory: `d`, `u_d`, `in_reference`.

    Whatever cannot be computed, as at a point with fewer than two results, is NaN.
    """

    value: Floats
    u: Floats
    chi2: Floats
    dof: NDArray[np.int64]
    p: Floats
    d: Floats
    u_d: Floats
    in_reference: Mask
    tau: Floats | None
    _variances: Floats
    _period: float | None

    def en(self, k: float = 2) -> Floats:
        """d / U(d)."""
        return ratio(self.d, k * self.u_d)

    def pairwise(self) -> tuple[Floats, Floats]:
        """d_i − d_j and its standard uncertainty, as points by laboratories by laboratories."""
        differences = wrap(self.d[:, :, None] - self.d[:, None, :], self._period)
        return differences, np.sqrt(self._variances[:, :, None] + self._variances[:, None, :])


def weighted(x: Floats, variances: Floats, members: Mask) -> tuple[Floats, Floats, Floats]:
    """The weighted mean, its variance, and chi-squared about it."""
    w = 1 / variances
    variance = ratio(1, total(w, members))
    value = total(w * x, members) * variance
    return value, variance, total(w * (x - value[:, None]) ** 2, members)


def probability(chi2: ArrayLike, dof: ArrayLike) -> Floats:
    """Of a chi-squared this large or larger."""
    freedom = np.asarray(dof, dtype=float)
    return np.asarray(chdtrc(np.where(freedom > 0, freedom, np.nan), chi2))
