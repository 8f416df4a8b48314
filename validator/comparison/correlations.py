"""correlations.csv: the correlations between laboratories, as from a common source of traceability."""

from dataclasses import dataclass, field

import numpy as np

from validator.comparison.folder import Comparison
from validator.comparison.pilot_tables import (
    in_protocol_terms,
    participant_axis,
    read_pilot_table,
    table_file,
    with_columns,
)
from validator.comparison.results_table import ResultsTable
from validator.messages.findings import Finding, in_file
from validator.messages.wording import figure
from validator.protocol.axes import Axis
from validator.protocol.language import Quantity
from validator.protocol.model import Key


@dataclass
class Correlations:
    columns: list[str] = field(default_factory=list)
    """Which of the quantity and the axes the table has. A row holds at every value of the others."""
    pairs: dict[Key, dict[tuple[str, str], float]] = field(default_factory=dict)
    """By the values of those columns, and then the two names in order."""
    findings: list[Finding] = field(default_factory=list)

    def apply(self, table: ResultsTable) -> None:
        if not self.pairs:
            return
        places = {name: column for column, name in enumerate(table.participants)}
        table.correlation = np.zeros((*table.x.shape, len(places)))
        table.spans_artefacts = table.protocol.artefact_axis not in self.columns
        for row, point in enumerate(table.points):
            key = tuple({"quantity": table.quantity, **point}[name] for name in self.columns)
            for (first, second), r in self.pairs.get(key, {}).items():
                if first in places and second in places:
                    i, j = places[first], places[second]
                    table.correlation[row, i, j] = table.correlation[row, j, i] = r


def read_correlations(comparison: Comparison) -> Correlations:
    protocol, file = comparison.protocol, table_file(comparison, "correlations")
    if file is None:
        return Correlations()
    optional = with_columns(
        comparison, file, {"quantity": Axis(labels=list(protocol.quantities)), **protocol.grid_axes}
    )
    axes = {**optional, **{f"participant{end}": participant_axis(comparison, end) for end in ("_i", "_j")}}
    column = Quantity(uncertainty="none", range=[-1, 1], aliases=["r", "rho", "correlation coefficient"])
    records, findings = read_pilot_table(comparison, file, axes, {"correlation": column})
    table = Correlations(list(optional), findings=findings)
    for record in records:
        entry, key = record.entries["correlation"], tuple(record.point[name] for name in optional)
        assert entry.x is not None and entry.value_cell
        first, second = sorted(str(record.point[f"participant{end}"]) for end in ("_i", "_j"))
        if first == second and entry.x != 1:
            rule, message = "out-of-range", f"The correlation of {first} with itself is given as {figure(entry.x)}."
            hint = 'Correct the name. That between its results on two artefacts is "correlation" in the protocol.'
        elif (
            first != second
            and (other := table.pairs.setdefault(key, {}).setdefault((first, second), entry.x)) != entry.x
        ):
            message = f"The correlation of {first} and {second} is given as {figure(other)} and as {figure(entry.x)}."
            rule, hint = "duplicate-point", "Keep one of the two rows."
        else:
            continue
        finding = Finding(rule=rule, message=message, hint=hint, point=record.point, location=entry.value_cell.location)
        findings.append(in_protocol_terms(protocol, in_file(finding, file)))
    return table
