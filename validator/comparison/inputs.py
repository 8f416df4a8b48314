"""The pilot's tables that bear on the results, read once, and each quantity's results with them applied."""

from dataclasses import dataclass
from functools import cached_property

from validator.comparison.assigned import Assigned, read_assigned
from validator.comparison.corrections import apply_corrections
from validator.comparison.correlations import Correlations, read_correlations
from validator.comparison.folder import Comparison
from validator.comparison.reported import Ratios, coverage_ratios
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

    @cached_property
    def ratios(self) -> Ratios:
        return coverage_ratios(self.comparison)

    def table(self, quantity: str, needs_uncertainty: bool = True, is_scored: bool = False) -> ResultsTable:
        table = results_table(self.comparison, quantity, needs_uncertainty)
        for (name, row, participant), ratio in self.ratios.items() if is_scored else ():
            if name == quantity:
                table.reported[row, table.participants.index(participant)] *= ratio
        apply_corrections(self.comparison, table, self.repeats)
        self.correlations.apply(table)
        return table
