"""The readable results of one quantity, as the rules after validity see them."""

from dataclasses import dataclass

from validator.checks.outcome import Result, results_of
from validator.messages.findings import Finding, Point
from validator.protocol.model import Key, Protocol
from validator.reading.cells import Number
from validator.reading.records import Entry, Reading


@dataclass(slots=True)
class Measurement:
    quantity: str
    point: Point
    key: Key
    value: Number
    x: float
    entry: Entry

    def finding(self, rule: str, message: str, hint: str, *, at_uncertainty: bool = False) -> Finding:
        cell = self.entry.uncertainty_cell if at_uncertainty else self.entry.value_cell
        assert cell
        return Finding(
            rule=rule, message=message, hint=hint, quantity=self.quantity, point=self.point, location=cell.location
        )


def measurements(protocol: Protocol, reading: Reading) -> dict[str, list[Measurement]]:
    """By quantity, in the protocol's order of points, whatever the file's."""
    order = protocol.positions
    placed = [record for record in reading.records if record.key is not None]
    records = sorted(placed, key=lambda record: order[record.key or ()])
    return {
        name: [
            Measurement(name, record.point, record.key or (), entry.value, entry.x or 0.0, entry)
            for record in records
            if (entry := record.entries.get(name)) and entry.value
        ]
        for name in protocol.quantities
    }


def as_results(column: list[Measurement]) -> list[Result]:
    rows = []
    for m in column:
        value, entry, uncertainty = m.value, m.entry, m.entry.uncertainty
        is_converted = entry.is_relative or entry.coverage
        printed = (
            None if value.hides_digits else value.decimals,
            None if uncertainty is None or uncertainty.hides_digits or is_converted else uncertainty.decimals,
        )
        rows.append(
            {
                "quantity": m.quantity,
                "point": m.point,
                "value": m.x,
                "U": entry.U,
                "dof": entry.dof,
                "less_than": entry.less_than,
                "printed": printed,
                "coverage_ratio": float(entry.coverage[1] / entry.coverage[0]) if entry.coverage else 1.0,
            }
        )
    return results_of(rows)
