"""One quantity of all the laboratories, as a rule of the screen sees it."""

from typing import NamedTuple

from validator.comparison.results_table import ResultsTable
from validator.evaluation.arrays import Floats
from validator.evaluation.scatter import Scatter


class Screened(NamedTuple):
    table: ResultsTable
    scatter: Scatter
    """Each result against the median of the others."""
    limits: Floats
    """For each laboratory: the standard uncertainties beyond which a result is discrepant."""
