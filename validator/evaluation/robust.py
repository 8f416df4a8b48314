"""What the robust methods of ISO 13528 share. They take no weights from the uncertainties, which may be NaN."""

import numpy as np

from validator.evaluation.arrays import Floats, Mask, middle, ratio
from validator.evaluation.consensus import Consensus, consensus
from validator.evaluation.covariance import Results
from validator.evaluation.least_squares import equal_weights


def scaled_mad(x: Floats, members: Mask) -> Floats:
    """MADe: the median absolute deviation, as a standard deviation."""
    return 1.483 * middle(np.abs(x - middle(x, members)[:, None]), members)


def robust_consensus(results: Results, value: Floats, s: Floats) -> Consensus:
    """u(x_pt) = 1.25·s*/√p. As in the standard, a result is taken as independent of the value."""
    variance = ratio((1.25 * s) ** 2, results.count)
    return consensus(results, equal_weights(results), value, variance, results.independent + variance[:, None], s=s)
