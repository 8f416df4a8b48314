"""The pilot's tables that bear on the results, read once, and each quantity's results with them applied."""

from dataclasses import dataclass
from functools import cached_property

from validator.comparison.assigned import Assigned, read_assigned
from validator.comparison.corrections import apply_corrections
from validator.comparison.correlations import Correlations, read_correlations
from validator.comparison.folder import Comparison
from validator.comparison.results_table import ResultsTable, results_table
from validator.comparison.stability import Repeats


@dataclass
class Inputs:
    comparison: Comparison
    repeats: Repeats

    @cached_property
    def correlations(self) -> Correlations:
        return read_correlations(self.comparison)

    @cached_property
    def assigned(self) -> Assigned:
        return read_assigned(self.comparison)

    def table(self, quantity: str, needs_uncertainty: bool = True) -> ResultsTable:
        table = results_table(self.comparison, quantity, needs_uncertainty)
        apply_corrections(self.comparison, table, self.repeats)
        self.correlations.apply(table)
        return table
