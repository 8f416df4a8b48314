"""Reference values and degrees of equivalence, on arrays.

Results `x` and standard uncertainties `u` are arrays of points by laboratories, with NaN where there is no result.
Uncertainties in and out are standard ones. Give `period` (360 for degrees) for a quantity that is an angle.
This package knows no file, YAML or acoustics.
"""

from validator.evaluation.consensus import Consensus
from validator.evaluation.estimators import dersimonian_laird, mandel_paule, mean, median, weighted_mean
from validator.evaluation.linking import Linked, linked_gls, linked_single
from validator.evaluation.outliers import Subset, chi_squared_subset, largest_consistent_subset
from validator.evaluation.precision import Precision, precision

__all__ = [
    "Consensus",
    "Linked",
    "Precision",
    "Subset",
    "chi_squared_subset",
    "dersimonian_laird",
    "largest_consistent_subset",
    "linked_gls",
    "linked_single",
    "mandel_paule",
    "mean",
    "median",
    "precision",
    "weighted_mean",
]
