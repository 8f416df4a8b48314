"""Whether a limit table fits the quantity that names it."""

from validator.protocol.document import Document
from validator.protocol.limits import LimitTable
from validator.protocol.model import Protocol
from validator.units import factor, parse_unit


def lint_fit(document: Document, protocol: Protocol, name: str, table: LimitTable) -> None:
    """A table that does not fit its quantity would judge nothing, or everything wrongly."""
    quantity, path = protocol.quantities[name], ("quantities", name, "limits")

    def misfit(message: str, hint: str) -> None:
        document.report("limits-do-not-fit", path, message, hint)

    unit = parse_unit(table.unit or quantity.unit or "")
    has_nominal = quantity.nominal or document.lost("quantities", name, "nominal")
    if table.relative and unit.kind != "ratio":
        misfit("The table is relative, but its unit is not a fraction.", 'Give the table unit: "%".')
    elif table.relative and quantity.parsed_unit.kind == "level":
        misfit(f'The table is in {table.unit} of the nominal value, but "{name}" is a level.', "Choose a table in dB.")
    elif table.relative and not has_nominal:
        misfit("The limits are relative to a nominal value, and the quantity has none.", 'Add "nominal".')
    elif not table.relative and factor(unit, quantity.parsed_unit) is None:
        message = f'The limit table is in {table.unit}, but "{name}" is in {quantity.unit or "no unit"}.'
        misfit(message, "Choose the table for this quantity, or correct the unit.")
    elif not has_nominal and quantity.range and unit.scale == quantity.parsed_unit.scale:
        low, high = quantity.range
        bounds = [row.bounds for row in table.rows]
        if all((upper is not None and upper < low) or (lower is not None and lower > high) for lower, upper in bounds):
            message = "No plausible value could meet these limits: they apply to a deviation."
            misfit(message, 'Add "nominal" to say what the deviation is from.')
    numeric = [axis_name for axis_name, axis in protocol.axes.items() if axis.is_numeric]
    if document.lost("axes") or (table.by and not document.refer((*path, "by"), table.by, numeric, "a numeric axis")):
        return
    picker = table.by or protocol.frequency_axis
    if picker is None and not any(row.is_everywhere for row in table.rows):
        message = "The table's rows go by frequency, and the protocol does not have exactly one axis of frequency."
        misfit(
            message, 'Add an axis with "unit: Hz" (it may have a single value), or name one under "by" in the table.'
        )
    elif picker and not any(protocol.limit_row(table, {picker: point}) for point in protocol.axes[picker].points):
        misfit(f'The limit table has no row for any point of "{picker}".', "Check the class, and the axis's unit.")
