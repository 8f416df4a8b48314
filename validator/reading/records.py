"""Rows of cells to records of numbers: points, values and expanded uncertainties in the protocol's terms."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from validator.findings import Coordinate, Finding, Point
from validator.protocol.axes import Axis, decimal
from validator.protocol.language import Quantity
from validator.protocol.model import Key
from validator.reading.cells import CellError, DecimalMark, Number, Plausible, conversion, read_number
from validator.reading.columns import Column
from validator.reading.grid import Cell, Line
from validator.reading.headings import Vocabulary, match_label
from validator.reading.numbers import is_blank, parse_number, split_uncertainty
from validator.reading.rows import Row
from validator.units import Unit, factor, parse_unit
from validator.wording import capital, figure, quote


@dataclass(slots=True)
class Entry:
    """One quantity at one point."""

    value_cell: Cell | None = None
    value: Number | None = None
    uncertainty_cell: Cell | None = None
    uncertainty: Number | None = None
    """As written. A relative one is a fraction of the value."""
    coverage_ratio: Decimal = Decimal(1)
    """The protocol's coverage factor over the stated one."""
    is_relative: bool = False
    is_unreadable: bool = False
    """A cell of it has been reported already."""
    x: float | None = None
    U: float | None = None

    def settle(self) -> None:
        """Fixes the value and U as floats, once all the cells are read."""
        if self.value:
            expanded = self.expanded
            self.x, self.U = float(self.value.value), None if expanded is None else float(expanded)

    @property
    def expanded(self) -> Decimal | None:
        """U in the quantity's unit, with the protocol's coverage factor."""
        if self.uncertainty is None or self.value is None:
            return None
        scaled = self.uncertainty.value * self.coverage_ratio
        return scaled * abs(self.value.value) if self.is_relative else scaled


@dataclass(slots=True)
class Record:
    point: Point
    """An axis's cell that matches no point is kept as written, and then there is no `key`."""
    key: Key | None
    axis_cells: dict[str, Cell]
    entries: dict[str, Entry]


class RecordReader:
    def __init__(self, vocabulary: Vocabulary, rows: list[Row], coverage: list[tuple[Decimal, Cell]]) -> None:
        """`coverage` is each coverage factor that the file states outside its tables."""
        self.vocabulary, self.protocol, self.rows = vocabulary, vocabulary.protocol, rows
        self.stated_coverage = dict(coverage)
        self.coverage_factor = decimal(self.protocol.coverage_factor)
        self.findings: list[Finding] = []
        self.said: set[object] = set()
        self.replicates: Counter[Key] = Counter()
        self.numbers: dict[object, Number] = {}
        self.coordinates: dict[object, Coordinate] = {}
        self.mark = self._decide_mark()

    def _numeric_columns(self) -> Iterator[tuple[Column, list[str]]]:
        lines: dict[int, list[Line]] = {}
        groups = {}
        for row in self.rows:
            groups[id(row.group)] = row.group
            lines.setdefault(id(row.group), []).append(row.line)
        for key, group in groups.items():
            axes = [column for name, column in group.axes.items() if self.protocol.axes[name].is_numeric]
            for column in (*axes, *group.values.values(), *group.uncertainties.values()):
                cells = (line.cells.get(column.place) for line in lines[key])
                yield column, [cell.text for cell in cells if cell and cell.kind == "text"]

    def _decide_mark(self) -> DecimalMark:
        columns = list(self._numeric_columns())
        mark = DecimalMark(Counter(text for _, texts in columns for text in texts))
        for column, texts in columns if set(mark.votes) != {"."} or any("," in "".join(t) for _, t in columns) else []:
            named = self.protocol.named[column.name or ""]
            scale = factor(parse_unit(column.unit), named.parsed_unit) if column.unit else Decimal(1)
            if scale and column.role != "uncertainty":
                for text in set(texts):
                    mark.learn(text, partial(_scaled, _plausibility(named), scale))
        return mark

    def read(self) -> list[Record]:
        records: list[Record] = []
        orphans: list[Record] = []
        for row in self.rows:
            entries = {name: Entry(row.line.at(column.place)) for name, column in row.group.values.items()}
            for name, column in row.group.uncertainties.items():
                entries.setdefault(name, Entry()).uncertainty_cell = row.line.at(column.place)
            is_filled = any(
                not is_blank(c.text) for e in entries.values() for c in (e.value_cell, e.uncertainty_cell) if c
            )
            record = self._locate(row, entries, is_filled)
            if record is None:
                continue
            for name, entry in entries.items():
                self._fill(entry, name, row, record.point)
                entry.settle()
            (records if row.group.values else orphans).append(record)
            if row.group.values and (loose := {n: e for n, e in entries.items() if e.value_cell is None}):
                orphans.append(Record(record.point, record.key, record.axis_cells, loose))
                record.entries = {name: entry for name, entry in entries.items() if name not in loose}
        return records + _join_uncertainties(records, orphans)

    def _locate(self, row: Row, entries: dict[str, Entry], is_filled: bool) -> Record | None:
        point: Point = {}
        cells = dict(row.axis_cells)
        for name, axis in self.protocol.axes.items():
            cell = cells.get(name)
            if cell and cell.text:
                try:
                    point[name] = self._coordinate(name, axis, cell, row)
                except CellError as error:
                    self._refuse(error, self.protocol.title_of(name), cell, row.group.axes[name])
                    return None
            elif name in row.settings:
                point[name], cells[name] = row.settings[name]
            elif len(axis.points) == 1:
                point[name] = axis.points[0]
            elif axis.role != "replicate":
                if is_filled:
                    self._lacks_axis(name, cell, row)
                return None
        key: Key | None = self.protocol.key_of(point)
        if (replicate := self.protocol.replicate_axis) and replicate not in point and key is not None:
            self.replicates[key] += 1
            point = {name: point.get(name, self.replicates[key]) for name in self.protocol.axes}
        if key not in self.protocol.points:
            return Record(point, None, cells, entries) if is_filled else None
        return Record(point, key, cells, entries)

    def _lacks_axis(self, name: str, cell: Cell | None, row: Row) -> None:
        title = self.protocol.title_of(name)
        if cell:
            self._say("unexpected-point", cell, f"The row has results but no {title}.", f"Fill in the {title}.")
        else:
            heading = next(iter((row.group.values or row.group.uncertainties).values())).cell
            hint = f'Add a column "{self.protocol.heading(name)}", or name the {title} in a title above the table.'
            self._say("missing-column", heading._replace(column=1), f"The table does not give the {title}.", hint)

    def _coordinate(self, name: str, axis: Axis, cell: Cell, row: Row) -> Coordinate:
        column = row.group.axes[name]
        known = (column, cell.text, cell.kind)
        if known in self.coordinates and not column.unit_column:
            return self.coordinates[known]
        point: Coordinate | None
        if axis.is_numeric:
            number = self._number(cell, cell.text, column, row.line, None).value
            point = axis.match(number)
            point = float(number) if point is None else point
        elif axis.labels:
            point = match_label(axis, cell.text, cell.kind == "number")
            if point is None and (heading := self.vocabulary.parse(cell.text)).is_understood:
                point = heading.point.get(name)
        else:
            point = int(cell.text) if cell.text.isdecimal() and len(cell.text) < 10 else cell.text
        self.coordinates[known] = cell.text if point is None else point
        return self.coordinates[known]

    def _fill(self, entry: Entry, name: str, row: Row, point: Point) -> None:
        value_column, column = row.group.values.get(name), row.group.uncertainties.get(name)
        cell, text = entry.uncertainty_cell, entry.uncertainty_cell.text if entry.uncertainty_cell else ""
        if entry.value_cell and value_column and not is_blank(entry.value_cell.text):
            value, beside = split_uncertainty(entry.value_cell.text) or (entry.value_cell.text, "")
            try:
                if beside and not is_blank(text):
                    hint = "Give the uncertainty in one place."
                    raise CellError("ambiguous-number", "has an uncertainty in its own cell and in a column.", hint)
                entry.value = self._number(entry.value_cell, value, value_column, row.line, None)
            except CellError as error:
                entry.is_unreadable = True
                self._refuse(error, self.protocol.subject(name, point), entry.value_cell, value_column, point)
                return
            if beside:
                entry.uncertainty_cell = cell = entry.value_cell
                text, column = beside, value_column
        if cell and column and not is_blank(text):
            try:
                text = text.removeprefix("±").removeprefix("+/-")
                entry.uncertainty = self._number(cell, text, column, row.line, (value_column or column, entry.value))
                entry.is_relative = _is_relative(entry.uncertainty.unit, self.protocol.quantities[name])
                entry.coverage_ratio = self._coverage_ratio(column, row.line)
            except CellError as error:
                entry.is_unreadable, entry.uncertainty = True, None
                self._refuse(error, f"the uncertainty of {self.protocol.subject(name, point)}", cell, column, point)

    def _number(
        self, cell: Cell, text: str, column: Column, line: Line, of: tuple[Column, Number | None] | None
    ) -> Number:
        """`of` is given for an uncertainty: its value's column and number."""
        stated = _unit_in(column, line) or (_unit_in(of[0], line) if of else None)
        known = (column, text, cell.kind, cell.shown, stated, of and (of[1] and of[1].unit,))
        if (number := self.numbers.get(known)) is not None and not number.hides_digits:
            return number
        named = self.protocol.named[column.name or ""]
        target = named.parsed_unit
        unit = parse_unit(stated) if stated else target
        if of and isinstance(named, Quantity):
            number = read_number(
                cell, text, unit, partial(_uncertainty_scale, named), self.mark, _plausible_uncertainty(named)
            )
            _require_clear_unit(number, text, column, stated, of[1], named)
        else:
            number = read_number(
                cell, text, unit, lambda source: conversion(source, target), self.mark, _plausibility(named)
            )
        self._remark(number, cell, text, column, is_uncertainty=of is not None)
        self.numbers[known] = number
        return number

    def _remark(self, number: Number, cell: Cell, text: str, column: Column, is_uncertainty: bool) -> None:
        """Says openly what was done to a number."""
        name = column.name or ""
        target = self.protocol.named[name].parsed_unit
        is_converted = (number.unit.kind, number.unit.scale) != (target.kind, target.scale)
        if not (is_converted or number.hides_digits or (cell.kind == "text" and self.mark.is_foreign(text))):
            return
        what = capital(("the uncertainty of " if is_uncertainty else "") + self.protocol.title_of(name))
        if is_converted:
            source = number.unit.symbol + (" of the value" if number.unit.kind != target.kind else "")
            message = f"{what} was converted from {source} to {target.symbol or 'a plain number'}."
            self._say("converted", column.cell, message, "Nothing to do if that unit is right.", name)
        if number.hides_digits and column.role != "axis":
            message = (
                f"{what} is stored as {figure(number.written, 15)}, "
                "with more digits than the cell shows. The stored value is used."
            )
            self._say("hidden-digits", cell, message, "If you meant the value as shown, round it.", name)
        if cell.kind == "text" and self.mark.is_foreign(text):
            message = (
                f"{what} is {quote(text)}, with another decimal mark than the rest. It was read as {number.written}."
            )
            self._say("mixed-decimal-marks", cell, message, "Check it, and use one decimal mark throughout.", name)

    def _coverage_ratio(self, column: Column, line: Line) -> Decimal:
        stated, cell = column.coverage, column.cell
        if column.coverage_column and (own := line.cells.get(column.coverage_column.place)):
            written = parse_number(own.text.lower().removeprefix("k").strip(" ="))
            if not written or written.unit or own.kind not in ("text", "number"):
                raise CellError("not-a-number", f"has the coverage factor {quote(own.text)}.", "Write k as a number.")
            stated, cell = min(written.readings), column.coverage_column.cell
        elif stated is None and "standard" in column.markers:
            stated = Decimal(1)
        elif stated is None and len(self.stated_coverage) > 1:
            factors = " and ".join(f"k = {k}" for k in self.stated_coverage)
            raise CellError(
                "ambiguous-number",
                f"has no clear coverage factor: the file mentions {factors}.",
                "State k in the column's heading.",
            )
        elif stated is None and self.stated_coverage:
            [(stated, cell)] = self.stated_coverage.items()
        if (stated is None and "lower-case" not in column.markers) or stated == self.coverage_factor:
            return Decimal(1)
        name, wanted = column.name or "", figure(self.coverage_factor)
        if stated is None:
            message = (
                f"The heading {quote(cell.text)} has a lower-case u and no coverage factor; k = {wanted} was assumed."
            )
            hint = 'If these are standard uncertainties, add "k=1" to the heading. If they are expanded, write U.'
            self._say("assumed-coverage-factor", cell, message, hint, name)
            return Decimal(1)
        if not Decimal("0.5") <= stated <= 20:
            raise CellError("out-of-range", f"has the coverage factor {stated}, which cannot be right.", "Correct k.")
        message = f"The uncertainty of {self.protocol.title_of(name)} was converted from k = {stated} to k = {wanted}."
        self._say("converted", cell, message, "Nothing to do if that coverage factor is right.", name)
        return self.coverage_factor / stated

    def _refuse(self, error: CellError, subject: str, cell: Cell, column: Column, point: Point | None = None) -> None:
        written = parse_number(cell.text)
        if error.rule == "wrong-unit" and not (written and written.unit) and not column.unit_column:
            # The heading is at fault, once, and not each cell under it.
            prefix = "the uncertainty of " if column.role == "uncertainty" else ""
            subject, cell, point = prefix + self.protocol.title_of(column.name or ""), column.cell, None
        self._say(error.rule, cell, f"{capital(subject)} {error.predicate}", error.hint, column.name, point)

    def _say(
        self, rule: str, cell: Cell, message: str, hint: str, name: str | None = None, point: Point | None = None
    ) -> None:
        if (key := (rule, cell, message)) not in self.said:
            self.said.add(key)
            quantity = name if name in self.protocol.quantities else None
            finding = Finding(
                rule=rule, message=message, hint=hint, quantity=quantity, point=point, location=cell.location
            )
            self.findings.append(finding)


def _unit_in(column: Column, line: Line) -> str | None:
    cell = line.cells.get(column.unit_column.place) if column.unit_column else None
    return cell.text if cell and not is_blank(cell.text) else column.stated_unit


def _scaled(plausible: Plausible, scale: Decimal, number: Decimal) -> bool:
    return plausible(number * scale)


def _plausibility(named: object) -> Plausible:
    if isinstance(named, Axis):
        return lambda number: named.match(number) is not None
    ends = getattr(named, "range", None)
    return lambda number: ends is None or ends[0] <= number <= ends[1]


def _plausible_uncertainty(quantity: Quantity) -> Plausible:
    return lambda number: quantity.range is None or number <= quantity.range[1] - quantity.range[0]


def _is_relative(unit: Unit, quantity: Quantity) -> bool:
    return unit.kind == "ratio" and unit.scale != 1 and quantity.parsed_unit.kind != "ratio"


def _uncertainty_scale(quantity: Quantity, unit: Unit) -> Decimal:
    if not _is_relative(unit, quantity):
        return conversion(unit._replace(reference=""), quantity.parsed_unit)
    if quantity.parsed_unit.kind == "level":
        predicate = f"is given in {unit.symbol}, which could be of the level or of the quantity behind it."
        raise CellError("wrong-unit", predicate, f"Report it in {quantity.parsed_unit.symbol}.")
    return unit.scale


def _require_clear_unit(
    number: Number, text: str, column: Column, stated: str | None, value: Number | None, quantity: Quantity
) -> None:
    written = parse_number(text)
    hint = "State the uncertainty's unit in its heading or its cell."
    if "relative" in column.markers and not _is_relative(number.unit, quantity):
        raise CellError("wrong-unit", "is headed as relative, and its unit does not say of what.", hint)
    if value and not stated and written and not written.unit and value.unit.scale != number.unit.scale:
        raise CellError("ambiguous-number", f"has no unit, and its value is in {value.unit.symbol}.", hint)


def _join_uncertainties(records: list[Record], orphans: list[Record]) -> list[Record]:
    """Gives uncertainties from a table of their own to their values. Returns those that found none."""
    waiting = {
        (name, tuple(record.point.values())): entry
        for record in (records if orphans else [])
        for name, entry in record.entries.items()
        if entry.uncertainty_cell is None
    }
    for orphan in orphans:
        for name, entry in list(orphan.entries.items()):
            if owner := waiting.pop((name, tuple(orphan.point.values())), None):
                owner.uncertainty_cell, owner.uncertainty = entry.uncertainty_cell, entry.uncertainty
                owner.coverage_ratio, owner.is_relative = entry.coverage_ratio, entry.is_relative
                owner.is_unreadable |= entry.is_unreadable
                owner.settle()
                del orphan.entries[name]
    return [orphan for orphan in orphans if orphan.entries]
