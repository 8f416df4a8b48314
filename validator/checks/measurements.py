"""The readable results of one quantity, as the rules after validity see them."""

from typing import NamedTuple

from validator.messages.findings import Finding, Point
from validator.protocol.model import Key, Protocol
from validator.reading.cells import Number
from validator.reading.records import Entry, Reading


class Measurement(NamedTuple):
    quantity: str
    point: Point
    key: Key
    value: Number
    x: float
    entry: Entry

    @property
    def printed(self) -> tuple[int | None, int | None]:
        value, uncertainty = self.value, self.entry.uncertainty
        is_as_written = (
            uncertainty and not (uncertainty.hides_digits or self.entry.is_relative) and not self.entry.coverage
        )
        return (
            None if value.hides_digits else value.decimals,
            uncertainty.decimals if uncertainty and is_as_written else None,
        )

    def finding(self, rule: str, message: str, hint: str, *, at_uncertainty: bool = False) -> Finding:
        cell = self.entry.uncertainty_cell if at_uncertainty else self.entry.value_cell
        assert cell
        return Finding(
            rule=rule, message=message, hint=hint, quantity=self.quantity, point=self.point, location=cell.location
        )


def measurements(protocol: Protocol, reading: Reading) -> dict[str, list[Measurement]]:
    """By quantity, in the protocol's order of points, whatever the file's."""
    order = protocol.positions
    records = sorted((r for r in reading.records if r.key is not None), key=lambda record: order[record.key or ()])
    return {
        name: [
            Measurement(name, record.point, record.key or (), entry.value, entry.x or 0.0, entry)
            for record in records
            if (entry := record.entries.get(name)) and entry.value
        ]
        for name in protocol.quantities
    }
