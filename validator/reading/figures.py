"""Reads cells as the points, values or uncertainties that the map says they are, and says what it did to them."""

from decimal import Decimal
from functools import partial
from typing import NamedTuple
from weakref import proxy

from validator.documents.grid import Cell, Document, Line
from validator.documents.numbers import is_blank, parse_coverage_factor, parse_number, split_mark
from validator.messages.findings import Coordinate, Finding, Point
from validator.messages.wording import capital, figure, listing, quote
from validator.protocol.axes import Axis, Named, decimal
from validator.protocol.language import Quantity
from validator.protocol.model import Protocol
from validator.reading import formulas
from validator.reading.addresses import excerpt_of, place_number
from validator.reading.cells import CellError, DecimalMark, Number, NumberReader, Plausible, conversion
from validator.reading.labels import match_label
from validator.reading.map import Column, Excerpt, Statement
from validator.reading.records import ONE, Entry
from validator.units import Unit, difference_factor, factor, parse_unit

_NO_LINE = Line(0, {})


class FileContext:
    """What all the figures of one file share."""

    def __init__(self, protocol: Protocol, document: Document, mark: DecimalMark) -> None:
        self.protocol, self.document, self.mark = protocol, document, mark
        self.findings: dict[object, Finding] = {}

    def say(
        self, rule: str, cell: Cell, message: str, hint: str, name: str | None = None, point: Point | None = None
    ) -> None:
        if (key := (rule, cell, message)) not in self.findings:
            quantity = name if name in self.protocol.quantities else None
            self.findings[key] = Finding(
                rule=rule, message=message, hint=hint, quantity=quantity, point=point, location=cell.location
            )

    def base(self, name: str, source: str, point: Point) -> tuple[Decimal, Unit]:
        """A quantity's nominal value at a point, or the point's own value on an axis."""
        protocol = self.protocol
        if source.startswith("largest "):
            axis = protocol.axes[source.removeprefix("largest ")]
            return max(map(abs, axis.exact_values.values())), axis.parsed_unit
        if source in protocol.axes:
            axis = protocol.axes[source]
            return axis.exact_values.get(point[source], Decimal(0)), axis.parsed_unit
        return protocol.nominals[name].get(protocol.key_of(point), Decimal(0)), protocol.quantities[name].parsed_unit


class FigureReader:
    prefix = ""

    def __init__(self, context: FileContext, source: Column | Statement, name: str, heading: Cell) -> None:
        self.context, self.source, self.name, self.heading = context, source, name, heading
        self.named = context.protocol.named[name]
        self.target = self.named.parsed_unit
        self.column = source if isinstance(source, Column) else None
        self.place = place_number(self.column.column) if self.column else 0
        self.unit_place = place_number(self.column.unit_column) if self.column and self.column.unit_column else None
        self.readers: dict[str | None, NumberReader] = {}
        self.told_units = {self.target}
        self.is_point = source.temperature == "point"

    @property
    def what(self) -> str:
        return capital(self.prefix + self.context.protocol.title_of(self.name))

    def number(self, cell: Cell, text: str, line: Line) -> Number:
        reader = self.reader_of(self.unit_in(line) if self.unit_place else self.source.unit)
        number = reader.read(cell, split_mark(text)[0] if self.source.footnotes else text)
        is_new_unit = number.unit is not self.target and number.unit not in self.told_units
        if is_new_unit or number.hides_digits or number.has_foreign_mark:
            self.remark(number, cell, text)
        return number

    def reader_of(self, stated: str | None) -> NumberReader:
        if (reader := self.readers.get(stated)) is None:
            unit, zero = parse_unit(stated) if stated else self.target, self.target if self.is_point else None
            # A cycle would keep the whole document alive until the collector walks through it.
            scale_of = partial(type(self).scale_of, proxy(self))
            reader = self.readers[stated] = NumberReader(unit, scale_of, self.context.mark, self.plausible(), zero)
        return reader

    def plain_number(self, cell: Cell) -> Number | None:
        """A bare number, if any with other digits would be taken as it stands too, with nothing to say of it."""
        reader, written = self.reader_of(self.source.unit), parse_number(cell.text)
        if self.unit_place or not (written and self.context.mark.is_certain(written)):
            return None
        try:
            number, scale = reader.read(cell, cell.text), self.scale_of(reader.unit)
        except CellError:
            return None
        is_converted = scale != 1 or factor(reader.unit, self.target) != 1
        return None if is_converted or number.hides_digits or number.has_foreign_mark else number

    def unit_in(self, line: Line) -> str | None:
        cell = line.cells.get(self.unit_place) if self.unit_place else None
        return cell.text.strip("[]") if cell and not is_blank(cell.text) else self.source.unit

    def scale_of(self, unit: Unit) -> Decimal:
        return conversion(unit, self.target, self.source.temperature is not None)

    def plausible(self) -> Plausible:
        return plausibility(self.named)

    def remark(self, number: Number, cell: Cell, text: str) -> None:
        say, name, unit = self.context.say, self.name, number.unit
        self.told_units.add(unit)
        if difference_factor(unit, self.target) != 1 or (self.is_point and unit.zero != self.target.zero):
            self.tell(f"was converted from {self.describe(unit)} to {self.target.symbol or 'a plain number'}", "unit")
        if number.hides_digits and name in self.context.protocol.quantities:
            message = (
                f"{self.what} is stored as {figure(number.written, 15)}, "
                "with more digits than the cell shows. The stored value is used."
            )
            say("hidden-digits", cell, message, "If you meant the value as shown, round it.", name)
        if number.has_foreign_mark:
            message = (
                f"{self.what} is {quote(text)}, with another decimal mark than the rest. "
                f"It was read as {number.written}."
            )
            say("mixed-decimal-marks", cell, message, "Check it, and use one decimal mark throughout.", name)

    def describe(self, unit: Unit) -> str:
        return unit.symbol

    def tell(self, predicate: str, what: str, cell: Cell | None = None) -> None:
        self.context.say(
            "converted",
            cell or self.heading,
            f"{self.what} {predicate}.",
            f"Nothing to do if that {what} is right.",
            self.name,
        )

    def refuse(self, error: CellError, cell: Cell, point: Point | None = None) -> None:
        written = parse_number(cell.text)
        if error.rule == "wrong-unit" and not (written and written.unit) and not self.unit_place:
            # The heading is at fault, once, and not each cell under it.
            cell, point = self.heading, None
        subject = capital(self.prefix + self.context.protocol.subject(self.name, point))
        self.context.say(error.rule, cell, f"{subject} {error.predicate}", error.hint, self.name, point)


class AxisReader(FigureReader):
    def __init__(self, context: FileContext, column: Column, heading: Cell) -> None:
        super().__init__(context, column, column.axis or "", heading)
        self.axis, self.listed, self.is_point = (
            context.protocol.axes[self.name],
            column.points,
            column.temperature != "difference",
        )
        self.known: dict[tuple[str, str], Coordinate] = {}

    def scale_of(self, unit: Unit) -> Decimal:
        return conversion(unit, self.target, True)

    def coordinate(self, cell: Cell, line: Line) -> Coordinate | list[Coordinate]:
        """The point that a cell names, or else what it holds."""
        if cell.text in self.listed:
            return self.listed[cell.text]
        point = None if self.unit_place else self.known.get((cell.text, cell.kind))
        if point is not None:
            return point
        if self.axis.is_numeric:
            number = self.number(cell, cell.text, line)
            point = self.axis.match(number.value)
            point = number.x if point is None else point
        elif self.axis.labels:
            point = match_label(self.axis, cell.text, cell.kind == "number")
        elif cell.text.isdecimal() and len(cell.text) < 10:
            point = int(cell.text)
        point = self.known[cell.text, cell.kind] = cell.text if point is None else point
        return point


class ValueReader(FigureReader):
    def __init__(self, context: FileContext, source: Column | Statement, heading: Cell) -> None:
        super().__init__(context, source, source.value or "", heading)
        self.quantity = context.protocol.quantities[self.name]
        self.runs = [place_number(place) for place in self.column.mean_of] if self.column else []
        self.is_derived = bool(source.deviation_from or source.minus or source.opposite_sign or self.runs)
        self.asked = self.target
        if source.minus and source.minus in context.protocol.axes:
            # A deviation in ppm comes from a value in the axis's unit.
            own = context.protocol.axes[source.minus].parsed_unit
            self.target = own if self.asked.kind == "ratio" != own.kind else self.target
        elif source.minus and source.unit and self.asked.kind == "ratio" != parse_unit(source.unit).kind:
            self.target = parse_unit(source.unit)

    def scale_of(self, unit: Unit) -> Decimal:
        if self.is_share(unit):
            return unit.scale
        return conversion(
            unit, self.target, bool(self.source.temperature or self.source.deviation_from or self.source.minus)
        )

    def is_share(self, unit: Unit) -> bool:
        return bool(self.source.deviation_from) and unit.kind == "ratio" and self.target.kind not in ("ratio", "level")

    def plausible(self) -> Plausible:
        return (lambda _: True) if self.is_derived else super().plausible()

    def remark(self, number: Number, cell: Cell, text: str) -> None:
        self.told_units |= {number.unit} if self.is_share(number.unit) else set()
        if number.hides_digits or number.has_foreign_mark or not self.is_share(number.unit):
            super().remark(number, cell, text)

    def read(self, entry: Entry, cell: Cell, text: str, line: Line, point: Point) -> None:
        if self.quantity.less_than and text[0] in "<≤":
            entry.less_than, text = True, text[1:]
        entry.value = self.number(cell, text, line)
        if self.is_derived:
            entry.value = self.derive(entry, entry.value, line, point)

    def derive(self, entry: Entry, number: Number, line: Line, point: Point) -> Number:
        source, value, decimals = self.source, number.exact or number.value, number.decimals
        if self.runs:
            cells = [cell for place in self.runs if not is_blank((cell := line.at(place)).text) and not cell.struck]
            value = sum((self.number(cell, cell.text, line).value for cell in cells), Decimal(0)) / len(cells)
            self.tell(
                f"was taken as the mean of the columns {listing(self.column.mean_of if self.column else [])}", "mean"
            )
        if source.opposite_sign and not source.minus:
            value = -value
        if source.deviation_from:
            base, words = self.reference(source.deviation_from, number, line, point)
            if self.is_share(number.unit):
                value, decimals = base * value, decimals - base.adjusted()
            value += base
            self.tell(f"was worked out from its deviation from {words}", "reference")
        if source.minus:
            base, words = self.reference(source.minus, number, line, point)
            value, entry.whole = (base - value if source.opposite_sign else value - base), base
            if self.asked is not self.target:
                if not base:
                    raise CellError("out-of-range", "is relative to a value of zero.", "Report the deviation itself.")
                value, decimals = value / base / self.asked.scale, decimals + (base * self.asked.scale).adjusted()
            self.tell(f"was worked out as the file's value minus {words}", "difference")
        if source.opposite_sign:
            self.tell("was given the opposite sign", "sign")
        return number.computed(value, decimals)

    def reference(self, source: str | Excerpt, number: Number, line: Line, point: Point) -> tuple[Decimal, str]:
        """In the unit of the reading, with its name for a message."""
        if isinstance(source, Excerpt):
            cell, unit = (
                excerpt_of(self.context.document, source),
                parse_unit(source.unit) if source.unit else self.target,
            )
            reader = NumberReader(unit, lambda own: conversion(own, self.target), self.context.mark)
            return reader.read(cell, cell.text).value, quote(cell.text)
        if source.startswith("column "):
            cell = line.at(place_number(source.removeprefix("column ")))
            return self.number(cell, cell.text, line).value, source
        base, unit = self.context.base(self.name, source, point)
        base *= conversion(unit, self.target, True)
        if unit.kind == "temperature" and self.source.minus:
            base += (unit.zero - number.unit.zero) / self.target.scale
        return base, "the nominal value" if source == "nominal" else f"the {self.context.protocol.title_of(source)}"


class UncertaintyReader(FigureReader):
    prefix = "the uncertainty of "

    def __init__(self, context: FileContext, source: Column | Statement, heading: Cell) -> None:
        super().__init__(context, source, source.uncertainty or "", heading)
        self.quantity, self.is_point = context.protocol.quantities[self.name], False
        self.k_place = place_number(self.column.k_column) if self.column and self.column.k_column else None
        self.known: dict[object, tuple[Number, bool, tuple[Decimal, Decimal] | None]] = {}
        self.told_units |= {parse_unit("%")} if self.quantity.uncertainty_unit else set()

    def read(self, entry: Entry, cell: Cell, text: str, line: Line, point: Point) -> None:
        value, relative_to = entry.value, self.source.relative_to
        if isinstance(self.source, Statement) and self.source.variables is not None:
            entry.uncertainty, entry.coverage = self.formula(self.source, entry, text, point), self.coverage(_NO_LINE)
            return
        # An uncertainty is often the same for many rows.
        key = (text, cell.kind, cell.shown, value.unit.scale if value else None)
        if (found := self.known.get(key)) is None:
            number = self.number(cell, text.removeprefix("±").removeprefix("+/-"), line)
            is_relative, hint = (
                self.is_relative(number.unit),
                "State the uncertainty's unit in its heading or its cell.",
            )
            if relative_to not in (None, "nothing") and not is_relative:
                raise CellError("wrong-unit", "is headed as relative, and its unit does not say of what.", hint)
            if value and value.unit.scale != number.unit.scale and not (number.has_own_unit or self.unit_in(line)):
                raise CellError("ambiguous-number", f"has no unit, and its value is in {value.unit.symbol}.", hint)
            found = number, is_relative, self.coverage(line)
            if not (self.unit_place or self.k_place or number.hides_digits or number.has_foreign_mark):
                self.known[key] = found
        entry.uncertainty, entry.is_relative, entry.coverage = found
        if relative_to not in (None, "nothing", "value"):
            base, unit = self.context.base(self.name, relative_to or "", point)
            if self.target.kind == "ratio":
                # The other way round: a U in ohms, of a deviation in ppm.
                entry.whole = (
                    conversion(found[0].unit, unit, True) / found[0].unit.scale / (base or ONE) / self.target.scale
                )
            else:
                entry.whole = base * conversion(unit, self.target, True)
        else:
            entry.whole = None

    def is_as_written(self, value: ValueReader) -> bool:
        """Whether its numbers are absolute, on the scale of the values, and with the protocol's coverage factor."""
        unit, of_values = self.reader_of(self.source.unit).unit, value.reader_of(value.source.unit).unit
        is_absolute = self.source.relative_to in (None, "nothing") and not self.is_relative(unit)
        has_own_k = bool(self.k_place) or self.source.k not in (None, self.context.protocol.coverage_factor)
        return is_absolute and not has_own_k and unit.scale == of_values.scale

    def is_relative(self, unit: Unit) -> bool:
        relative_to = self.source.relative_to
        if self.target.kind == "ratio" and relative_to not in (None, "nothing", "value"):
            return unit.kind != "ratio"
        if relative_to == "value":
            return unit.kind == "ratio" and (unit is not self.target or bool(self.source.unit))
        return unit.kind == "ratio" and unit.scale != 1 and self.target.kind != "ratio" and relative_to != "nothing"

    def describe(self, unit: Unit) -> str:
        relative_to = self.source.relative_to or "value"
        return f"{unit.symbol} of the {relative_to.replace('_', ' ')}" if self.is_relative(unit) else unit.symbol

    def scale_of(self, unit: Unit) -> Decimal:
        is_level = self.target.kind == "level" or self.target.symbol.startswith("dB")
        if not self.is_relative(unit):
            # The uncertainty of a level is in plain decibels, whatever the level's reference or weighting.
            target = parse_unit("dB") if is_level and unit.kind == "level" and not self.target.known else self.target
            return conversion(unit._replace(reference=""), target, True)
        if is_level:
            predicate = f"is given in {unit.symbol}, which could be of the level or of the quantity behind it."
            raise CellError("wrong-unit", predicate, f"Report it in {self.target.symbol}.")
        return unit.scale

    def plausible(self) -> Plausible:
        ends = self.quantity.range
        return lambda number: ends is None or number <= ends[1] - ends[0]

    def coverage(self, line: Line) -> tuple[Decimal, Decimal] | None:
        stated, cell = None if self.source.k is None else decimal(self.source.k).normalize(), self.heading
        if self.k_place and (own := line.cells.get(self.k_place)):
            written = parse_coverage_factor(own.text)
            if not written or written.unit or own.kind not in ("text", "number"):
                raise CellError("not-a-number", f"has the coverage factor {quote(own.text)}.", "Write k as a number.")
            stated = written.readings[0]
        wanted = decimal(self.context.protocol.coverage_factor)
        if stated is None or stated == wanted:
            return None
        if not Decimal("0.5") <= stated <= 20:
            raise CellError("out-of-range", f"has the coverage factor {stated:f}, which cannot be right.", "Correct k.")
        self.tell(f"was converted from k = {stated:f} to k = {figure(wanted)}", "coverage factor", cell)
        return wanted, stated

    def formula(self, statement: Statement, entry: Entry, text: str, point: Point) -> Number | None:
        if entry.value is None:
            return None
        value, variables = entry.value.value, {}
        for letter, variable in (statement.variables or {}).items():
            own, unit = (
                (value, self.target) if variable.of == "value" else self.context.base(self.name, variable.of, point)
            )
            variables[letter] = abs(own) * conversion(unit, parse_unit(variable.unit) if variable.unit else unit, True)
        whole = abs(value)
        if statement.relative_to not in (None, "nothing", "value"):
            base, unit = self.context.base(self.name, statement.relative_to or "", point)
            whole = abs(base) * conversion(unit, self.target, True)

        def size_of(unit: Unit, multiplies: bool) -> Decimal:
            if unit.kind == "ratio" and self.target.kind != "ratio":
                return self.scale_of(unit) * (ONE if multiplies else whole)
            return conversion(unit, self.target, True)

        try:
            result = formulas.evaluate(text, variables, size_of) * (
                self.scale_of(parse_unit(statement.unit)) if statement.unit else 1
            )
        except ValueError:
            raise CellError(
                "not-a-number", f"is {quote(text)}, which could not be worked out.", "Give U for each result."
            ) from None
        self.tell(f"was worked out from {quote(text)}", "formula")
        return Number(result, float(result), result, self.target, True, entry.value.decimals, False, True, False)


class ResultReaders(NamedTuple):
    """The readers of one column of values."""

    value: ValueReader
    uncertainty: UncertaintyReader | None
    within: UncertaintyReader | None
    dof: int | None


def plausibility(named: Named) -> Plausible:
    if isinstance(named, Axis):
        return lambda number: named.match(number) is not None
    ends = named.range if isinstance(named, Quantity) else None
    return lambda number: ends is None or ends[0] <= number <= ends[1]
