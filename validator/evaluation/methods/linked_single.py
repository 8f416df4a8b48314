"""Linking to an earlier comparison through one laboratory that took part in both."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import ratio, with_gaps
from validator.evaluation.consensus import Consensus, consensus, propagate
from validator.evaluation.covariance import Covariance, diagonal, gather
from validator.evaluation.least_squares import inverse


def linked_single(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    link_d: ArrayLike,
    link_u: ArrayLike,
    covariance: ArrayLike,
    *,
    period: float | None = None,
) -> Consensus:
    """y = x₁ − d₁, with u(y)² = u(x₁)² + u(d₁)² − 2·cov(x₁, d₁).

    `link_d` and `link_u` are its degrees of equivalence in the earlier comparison, as points by laboratories, with NaN
    for every other laboratory. `covariance` has one entry a point. A point is NaN unless it has exactly one link and a
    possible covariance.
    """
    results = gather(x, u, None, period)
    link_d, link_u = with_gaps(np.broadcast_to(np.asarray(link_d, dtype=float), results.x.shape), link_u)
    is_link = results.members & ~np.isnan(link_d)
    at = np.arange(len(is_link)), is_link.argmax(axis=1)
    d1, u_d1, cov = link_d[at], link_u[at], np.asarray(covariance, dtype=float)
    # The link can share only that part of the laboratory's own variance which the other laboratories do not.
    unshared = results.own[at] ** 2
    if results.is_correlated.any():
        unshared = np.minimum(unshared, ratio(1, diagonal(inverse(results.matrix()))[at]))
    is_possible = cov**2 <= unshared * u_d1**2 * (1 + 1e-12)
    is_link &= ((is_link.sum(axis=1) == 1) & is_possible)[:, None]
    w, of_link = is_link.astype(float), u_d1**2 - 2 * cov
    variance, u_d2 = propagate(w, results.independent)
    fit = consensus(
        replace(results, members=is_link),
        w,
        results.x[at] - d1,
        variance + of_link,
        u_d2 + of_link[:, None],
        fewest=1,
    )
    return replace(fit, d=np.where(is_link, link_d, fit.d), u_d=np.where(is_link, link_u, fit.u_d))
