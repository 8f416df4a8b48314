"""One quantity's results as arrays of points by laboratories, with the pilot's decisions applied."""

from dataclasses import dataclass

import numpy as np

from validator.comparison.folder import Comparison
from validator.evaluation.arrays import Floats, Mask
from validator.findings import Finding, Point
from validator.protocol.decisions import Decision
from validator.protocol.model import Protocol
from validator.protocol.selection import lies_in
from validator.units import period
from validator.wording import capital


@dataclass
class ResultsTable:
    protocol: Protocol
    quantity: str
    participants: list[str]
    """Sorted, so that no tie and no random draw depends on the order in which they are listed."""
    x: Floats
    u: Floats
    include: Mask
    keep: Mask
    withdrawn: Mask
    findings: list[Finding]

    @property
    def points(self) -> list[Point]:
        return list(self.protocol.points.values())

    @property
    def period(self) -> float | None:
        return period(self.protocol.quantities[self.quantity].parsed_unit)

    @property
    def listed(self) -> list[tuple[int, str]]:
        """The columns, in the protocol's order of participants."""
        order = list(self.protocol.participants) or self.participants
        return sorted(enumerate(self.participants), key=lambda column: order.index(column[1]))

    def covered_by(self, decision: Decision) -> Mask:
        chosen = decision.selection.chosen_points(self.protocol.axes)
        rows = [lies_in(point, chosen) for point in self.protocol.points.values()]
        return np.outer(rows, [decision.concerns(name, self.quantity) for name in self.participants]).astype(bool)

    def finding(self, rule: str, point: Point, predicate: str, hint: str, participant: str | None = None) -> Finding:
        message = f"{capital(self.protocol.subject(self.quantity, point))}{predicate}"
        return Finding(
            rule=rule, message=message, hint=hint, quantity=self.quantity, point=point, participant=participant
        )


def results_table(comparison: Comparison, quantity: str) -> ResultsTable:
    protocol, names = comparison.protocol, sorted(comparison.submissions)
    shape = (len(protocol.points), len(names))
    x, u, clashes = np.full(shape, np.nan), np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    for column, name in enumerate(names):
        seen: dict[int, tuple[float, float]] = {}
        for result in comparison.submissions[name].results:
            if result.quantity == quantity:
                row, numbers = protocol.positions[protocol.key_of(result.point)], (result.value, result.U or 0.0)
                if seen.setdefault(row, numbers) != numbers:
                    clashes[row, column] = True
        if seen:
            x[list(seen), column], u[list(seen), column] = np.array(list(seen.values())).T
    nothing = np.zeros(shape, dtype=bool)
    table = ResultsTable(
        protocol, quantity, names, x, u / protocol.coverage_factor, ~nothing, nothing.copy(), nothing, []
    )
    for decision in comparison.decisions:
        if decision.action == "withdraw":
            table.withdrawn |= table.covered_by(decision)
        elif decision.action == "exclude":
            table.include &= ~table.covered_by(decision)
        elif decision.action == "keep":
            table.keep |= table.covered_by(decision)
    unusable = ~np.isnan(x) & ~table.withdrawn & (clashes | ~(u > 0))
    points = table.points
    for row, column in np.argwhere(unusable):
        why = "is given twice, differently" if clashes[row, column] else "has no usable uncertainty"
        hint = "Get a corrected file if it should take part."
        predicate = f" from {names[column]} {why}, and is left out."
        table.findings.append(table.finding("result-left-out", points[row], predicate, hint, names[column]))
    table.x[table.withdrawn | unusable] = table.u[table.withdrawn | unusable] = np.nan
    return table
