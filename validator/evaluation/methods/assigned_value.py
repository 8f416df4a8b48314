"""A reference value that comes from outside the comparison."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.arrays import root, wrap
from validator.evaluation.consensus import Consensus, consensus
from validator.evaluation.covariance import Covariance, gather


def assigned_value(
    x: ArrayLike, u: ArrayLike | Covariance, value: ArrayLike, u_value: ArrayLike, *, period: float | None = None
) -> Consensus:
    """u(d)² = u² + u(value)². A result's u may be NaN.

    `value` and `u_value` have one entry a point. Or they are points by laboratories, where each laboratory has a value
    of its own, and then so are the outcome's `value` and `u`.
    """
    results = gather(x, u, False, period, needs_u=False)
    is_own = np.ndim(value) == 2
    shape = results.x.shape if is_own else results.x.shape[:1]
    given, u_given = (np.broadcast_to(np.asarray(array, dtype=float), shape) for array in (value, u_value))
    w = np.zeros(results.x.shape)
    if not is_own:
        return consensus(results, w, given, u_given**2, results.independent + u_given[:, None] ** 2, fewest=0)
    # Values of their own do not cancel in a pair, so they count as part of each result.
    results = replace(results, x=wrap(results.x - given, period), independent=results.independent + u_given**2)
    zero = np.zeros(len(w))
    return replace(consensus(results, w, zero, zero, results.independent, fewest=0), value=given, u=root(u_given**2))
