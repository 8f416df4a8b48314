"""Reads one column's cells as points, values or uncertainties, and says openly what it did to them."""

from collections.abc import Sequence
from decimal import Decimal

from validator.findings import Coordinate, Finding, Point
from validator.protocol.axes import Axis, Named, decimal
from validator.protocol.language import Quantity
from validator.reading.cells import CellError, DecimalMark, Number, NumberReader, Plausible, conversion
from validator.reading.columns import Column
from validator.reading.grid import Cell, Line
from validator.reading.headings import Vocabulary, match_label
from validator.reading.numbers import is_blank, parse_coverage_factor, parse_number
from validator.units import Unit, parse_unit
from validator.wording import capital, figure, quote

ONE = Decimal(1)


class FileContext:
    """What all the columns of one file share."""

    def __init__(self, vocabulary: Vocabulary, mark: DecimalMark, coverage: Sequence[tuple[Decimal, Cell]]) -> None:
        self.vocabulary, self.protocol, self.mark = vocabulary, vocabulary.protocol, mark
        self.stated_coverage = dict(coverage)
        """Each coverage factor that the file states outside its tables."""
        self.findings: dict[object, Finding] = {}

    def say(
        self, rule: str, cell: Cell, message: str, hint: str, name: str | None = None, point: Point | None = None
    ) -> None:
        if (key := (rule, cell, message)) not in self.findings:
            quantity = name if name in self.protocol.quantities else None
            self.findings[key] = Finding(
                rule=rule, message=message, hint=hint, quantity=quantity, point=point, location=cell.location
            )


class ColumnReader:
    prefix = ""

    def __init__(self, context: FileContext, column: Column, fallback: Column | None = None) -> None:
        """`fallback` gives the unit where this column states none."""
        self.context, self.column, self.place, self.name = context, column, column.place, column.name or ""
        self.named = context.protocol.named[self.name]
        self.target = self.named.parsed_unit
        self.sources = [column, fallback] if fallback else [column]
        self.has_unit_cells = any(source.unit_column for source in self.sources)
        self.stated = next((source.stated_unit for source in self.sources if source.stated_unit), None)
        self.readers: dict[str | None, NumberReader] = {}
        self.told_units = {self.target}

    def number(self, cell: Cell, text: str, line: Line) -> Number:
        stated = self.unit_in(line) if self.has_unit_cells else self.stated
        if (reader := self.readers.get(stated)) is None:
            unit = parse_unit(stated) if stated else self.target
            reader = self.readers[stated] = NumberReader(unit, self.scale_of, self.context.mark, self.plausible())
        number = reader.read(cell, text)
        if number.hides_digits or number.has_foreign_mark or number.unit not in self.told_units:
            self.remark(number, cell, text)
        return number

    def unit_in(self, line: Line) -> str | None:
        for source in self.sources:
            cell = line.cells.get(source.unit_column.place) if source.unit_column else None
            if unit := cell.text if cell and not is_blank(cell.text) else source.stated_unit:
                return unit
        return None

    def scale_of(self, unit: Unit) -> Decimal:
        return conversion(unit, self.target)

    def plausible(self) -> Plausible:
        return plausibility(self.named)

    def remark(self, number: Number, cell: Cell, text: str) -> None:
        say, name, target = self.context.say, self.name, self.target
        what = capital(self.prefix + self.context.protocol.title_of(name))
        self.told_units.add(number.unit)
        if (number.unit.kind, number.unit.scale) != (target.kind, target.scale):
            source = number.unit.symbol + (" of the value" if number.unit.kind != target.kind else "")
            message = f"{what} was converted from {source} to {target.symbol or 'a plain number'}."
            say("converted", self.column.cell, message, "Nothing to do if that unit is right.", name)
        if number.hides_digits and self.column.role != "axis":
            message = (
                f"{what} is stored as {figure(number.written, 15)}, "
                "with more digits than the cell shows. The stored value is used."
            )
            say("hidden-digits", cell, message, "If you meant the value as shown, round it.", name)
        if number.has_foreign_mark:
            message = (
                f"{what} is {quote(text)}, with another decimal mark than the rest. It was read as {number.written}."
            )
            say("mixed-decimal-marks", cell, message, "Check it, and use one decimal mark throughout.", name)

    def refuse(self, error: CellError, cell: Cell, point: Point | None = None) -> None:
        written = parse_number(cell.text)
        if error.rule == "wrong-unit" and not (written and written.unit) and not self.has_unit_cells:
            # The heading is at fault, once, and not each cell under it.
            cell, point = self.column.cell, None
        subject = capital(self.prefix + self.context.protocol.subject(self.name, point))
        self.context.say(error.rule, cell, f"{subject} {error.predicate}", error.hint, self.name, point)


class AxisReader(ColumnReader):
    def __init__(self, context: FileContext, column: Column) -> None:
        super().__init__(context, column)
        self.axis = context.protocol.axes[self.name]
        self.known: dict[tuple[str, str], Coordinate] = {}

    def coordinate(self, cell: Cell, line: Line) -> Coordinate:
        """The point that a cell names, or else what it holds."""
        point = None if self.has_unit_cells else self.known.get((cell.text, cell.kind))
        if point is not None:
            return point
        if self.axis.is_numeric:
            number = self.number(cell, cell.text, line)
            point = self.axis.match(number.value)
            point = number.x if point is None else point
        elif self.axis.labels:
            point = match_label(self.axis, cell.text, cell.kind == "number")
            if point is None and (heading := self.context.vocabulary.parse(cell.text)).is_understood:
                point = heading.point.get(self.name)
        elif cell.text.isdecimal() and len(cell.text) < 10:
            point = int(cell.text)
        point = self.known[cell.text, cell.kind] = cell.text if point is None else point
        return point


class UncertaintyReader(ColumnReader):
    prefix = "the uncertainty of "

    def __init__(self, context: FileContext, column: Column, value_column: Column | None) -> None:
        super().__init__(context, column, value_column)
        self.quantity = context.protocol.quantities[self.name]
        self.known: dict[object, tuple[Number, bool, Decimal]] = {}

    def uncertainty(self, cell: Cell, text: str, line: Line, value: Number | None) -> tuple[Number, bool, Decimal]:
        """The number, whether it is relative, and the protocol's coverage factor over the stated one."""
        # An uncertainty is often the same for many rows.
        key = (text, cell.kind, cell.shown, value.unit.scale if value else None)
        if found := self.known.get(key):
            return found
        number = self.number(cell, text.removeprefix("±").removeprefix("+/-"), line)
        is_relative, hint = self.is_relative(number.unit), "State the uncertainty's unit in its heading or its cell."
        if "relative" in self.column.markers and not is_relative:
            raise CellError("wrong-unit", "is headed as relative, and its unit does not say of what.", hint)
        if value and value.unit.scale != number.unit.scale and not (number.has_own_unit or self.unit_in(line)):
            raise CellError("ambiguous-number", f"has no unit, and its value is in {value.unit.symbol}.", hint)
        found = number, is_relative, self.coverage_ratio(line)
        if not (self.has_unit_cells or self.column.coverage_column or number.hides_digits or number.has_foreign_mark):
            self.known[key] = found
        return found

    def is_relative(self, unit: Unit) -> bool:
        return unit.kind == "ratio" and unit.scale != 1 and self.target.kind != "ratio"

    def scale_of(self, unit: Unit) -> Decimal:
        if not self.is_relative(unit):
            return conversion(unit._replace(reference=""), self.target)
        if self.target.kind == "level":
            predicate = f"is given in {unit.symbol}, which could be of the level or of the quantity behind it."
            raise CellError("wrong-unit", predicate, f"Report it in {self.target.symbol}.")
        return unit.scale

    def plausible(self) -> Plausible:
        ends = self.quantity.range
        return lambda number: ends is None or number <= ends[1] - ends[0]

    def coverage_ratio(self, line: Line) -> Decimal:
        stated, cell = self.stated_coverage(line)
        wanted, say = decimal(self.context.protocol.coverage_factor), self.context.say
        if stated is None and "lower-case" in self.column.markers:
            message = (
                f"The heading {quote(cell.text)} has a lower-case u and no coverage factor; "
                f"k = {figure(wanted)} was assumed."
            )
            hint = 'If these are standard uncertainties, add "k=1" to the heading. If they are expanded, write U.'
            say("assumed-coverage-factor", cell, message, hint, self.name)
        if stated is None or stated == wanted:
            return ONE
        if not Decimal("0.5") <= stated <= 20:
            raise CellError("out-of-range", f"has the coverage factor {stated}, which cannot be right.", "Correct k.")
        message = (
            f"The uncertainty of {self.context.protocol.title_of(self.name)} "
            f"was converted from k = {stated} to k = {figure(wanted)}."
        )
        say("converted", cell, message, "Nothing to do if that coverage factor is right.", self.name)
        return wanted / stated

    def stated_coverage(self, line: Line) -> tuple[Decimal | None, Cell]:
        """The nearest statement counts: the row's, the heading's, then the file's."""
        column, elsewhere = self.column, self.context.stated_coverage
        if column.coverage_column and (own := line.cells.get(column.coverage_column.place)):
            written = parse_coverage_factor(own.text)
            if not written or written.unit or own.kind not in ("text", "number"):
                raise CellError("not-a-number", f"has the coverage factor {quote(own.text)}.", "Write k as a number.")
            return written.readings[0], column.coverage_column.cell
        if column.coverage is not None or "standard" in column.markers:
            return ONE if column.coverage is None else column.coverage, column.cell
        if len(elsewhere) > 1:
            factors = " and ".join(f"k = {k}" for k in elsewhere)
            predicate = f"has no clear coverage factor: the file mentions {factors}."
            raise CellError("ambiguous-number", predicate, "State k in the column's heading.")
        return next(iter(elsewhere.items()), (None, column.cell))


def plausibility(named: Named) -> Plausible:
    if isinstance(named, Axis):
        return lambda number: named.match(number) is not None
    ends = named.range if isinstance(named, Quantity) else None
    return lambda number: ends is None or ends[0] <= number <= ends[1]
