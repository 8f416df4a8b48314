"""One laboratory's result as the reference value. With two laboratories, a bilateral comparison."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from validator.evaluation.consensus import Consensus, combine, consensus, propagate
from validator.evaluation.covariance import Covariance, gather


def reference_laboratory(
    x: ArrayLike,
    u: ArrayLike | Covariance,
    column: int,
    *,
    include: ArrayLike | None = None,
    period: float | None = None,
) -> Consensus:
    """The laboratory in that column gets no degree of equivalence. If its u is NaN, its result is taken as exact."""
    results = gather(x, u, include, period, needs_u=False)
    is_reference = np.arange(results.x.shape[1]) == column
    members = results.members & is_reference
    independent = np.where(members, np.nan_to_num(results.independent), results.independent)
    results = replace(results, members=members, independent=independent)
    w = results.members.astype(float)
    fit = consensus(results, w, combine(results, w), *propagate(w, results.independent), fewest=1)
    return replace(fit, d=np.where(is_reference, np.nan, fit.d), u_d=np.where(is_reference, np.nan, fit.u_d))
