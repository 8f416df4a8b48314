"""Rows of cells to records of numbers: points, values and expanded uncertainties in the protocol's terms."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from itertools import chain
from typing import NamedTuple

from validator.findings import Point
from validator.protocol.model import Key, Protocol
from validator.reading.cells import CellError, DecimalMark, Number, Plausible
from validator.reading.column_readers import ONE, AxisReader, ColumnReader, FileContext, UncertaintyReader, plausibility
from validator.reading.columns import Column, Group
from validator.reading.grid import Cell, Line
from validator.reading.headings import Vocabulary
from validator.reading.numbers import is_blank, split_uncertainty
from validator.reading.rows import Row
from validator.units import factor, parse_unit


@dataclass(slots=True)
class Entry:
    """One quantity at one point."""

    value_cell: Cell | None = None
    value: Number | None = None
    uncertainty_cell: Cell | None = None
    uncertainty: Number | None = None
    """As written. A relative one is a fraction of the value."""
    coverage_ratio: Decimal = ONE
    """The protocol's coverage factor over the stated one."""
    is_relative: bool = False
    is_unreadable: bool = False
    """A cell of it has been reported already."""
    x: float | None = None
    U: float | None = None

    def settle(self) -> None:
        """Fixes the value and U as floats, once all the cells are read."""
        if self.value:
            self.x = self.value.x
            if self.uncertainty:
                is_as_written = self.coverage_ratio is ONE and not self.is_relative
                self.U = self.uncertainty.x if is_as_written else float(self.expanded or 0)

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


class _Pair(NamedTuple):
    """The readers of one quantity in a group of columns."""

    name: str
    value: ColumnReader | None
    uncertainty: UncertaintyReader | None
    beside: UncertaintyReader | None
    """For an uncertainty in the value's own cell."""


class RecordReader:
    def __init__(self, vocabulary: Vocabulary, rows: list[Row], coverage: Sequence[tuple[Decimal, Cell]]) -> None:
        self.protocol, self.rows = vocabulary.protocol, rows
        lines: dict[Group, list[Line]] = {}
        for row in rows:
            lines.setdefault(row.group, []).append(row.line)
        self.context = FileContext(vocabulary, _decide_mark(self.protocol, lines), coverage)
        self.axes = {column: AxisReader(self.context, column) for group in lines for column in group.axes.values()}
        self.pairs = {
            group: [self._pair(group, name) for name in group.values | group.uncertainties] for group in lines
        }
        self.replicates: Counter[Key] = Counter()

    def _pair(self, group: Group, name: str) -> _Pair:
        value, uncertainty = group.values.get(name), group.uncertainties.get(name)
        return _Pair(
            name,
            ColumnReader(self.context, value) if value else None,
            UncertaintyReader(self.context, uncertainty, value) if uncertainty else None,
            UncertaintyReader(self.context, value, None) if value else None,
        )

    def read(self) -> list[Record]:
        records: list[Record] = []
        orphans: list[Record] = []
        for row in self.rows:
            if (record := self._locate(row)) is None:
                continue
            for pair in self.pairs[row.group]:
                entry = _entry(pair, row.line, record.point)
                if pair.value:
                    record.entries[pair.name] = entry
                else:
                    orphans.append(Record(record.point, record.key, record.axis_cells, {pair.name: entry}))
            if record.entries:
                records.append(record)
        return records + _join_uncertainties(records, orphans)

    def _locate(self, row: Row) -> Record | None:
        protocol, cells = self.protocol, row.axis_cells
        point: Point = {}
        for name, axis in protocol.axes.items():
            cell = cells.get(name)
            if cell and cell.text:
                reader = self.axes[row.group.axes[name]]
                try:
                    point[name] = reader.coordinate(cell, row.line)
                except CellError as error:
                    reader.refuse(error, cell)
                    return None
            elif name in row.settings:
                point[name], cells[name] = row.settings[name]
            elif len(axis.points) == 1:
                point[name] = axis.points[0]
            elif axis.role != "replicate":
                self._lacks_axis(name, cell, row)
                return None
        key = protocol.key_of(point)
        if (replicate := protocol.replicate_axis) and replicate not in point:
            self.replicates[key] += 1
            point = {name: point.get(name, self.replicates[key]) for name in protocol.axes}
        if key in protocol.points:
            return Record(point, key, cells, {})
        return Record(point, None, cells, {}) if _has_results(row) else None

    def _lacks_axis(self, name: str, cell: Cell | None, row: Row) -> None:
        title, say = self.protocol.title_of(name), self.context.say
        if not _has_results(row):
            return
        if cell:
            say("unexpected-point", cell, f"The row has results but no {title}.", f"Fill in the {title}.")
        else:
            heading = row.group.columns[0].cell
            hint = f'Add a column "{self.protocol.heading(name)}", or name the {title} in a title above the table.'
            say(
                "missing-column", Cell("", heading.row, 1, heading.sheet), f"The table does not give the {title}.", hint
            )


def _has_results(row: Row) -> bool:
    return any(not is_blank(row.line.at(column.place).text) for column in row.group.columns)


def _entry(pair: _Pair, line: Line, point: Point) -> Entry:
    reader = pair.uncertainty
    cell = line.at(reader.place) if reader else None
    text = cell.text if cell and not is_blank(cell.text) else ""
    entry = Entry(line.at(pair.value.place) if pair.value else None, None, cell)
    if (own := entry.value_cell) and own.sheet and (own.column if line.across else own.row) != line.number:
        # One U may be merged over several points, but one value was not measured at them all.
        entry.value_cell = line._replace(cells={}).at(own.row if line.across else own.column)
    if pair.value and entry.value_cell and not is_blank(entry.value_cell.text):
        value, beside = split_uncertainty(entry.value_cell.text) or (entry.value_cell.text, "")
        try:
            if beside and text:
                hint = "Give the uncertainty in one place."
                raise CellError("ambiguous-number", "has an uncertainty in its own cell and in a column.", hint)
            entry.value = pair.value.number(entry.value_cell, value, line)
        except CellError as error:
            entry.is_unreadable = True
            pair.value.refuse(error, entry.value_cell, point)
            return entry
        if beside:
            entry.uncertainty_cell = cell = entry.value_cell
            text, reader = beside, pair.beside
    if text and cell and reader:
        try:
            entry.uncertainty, entry.is_relative, entry.coverage_ratio = reader.uncertainty(
                cell, text, line, entry.value
            )
        except CellError as error:
            entry.is_unreadable = True
            reader.refuse(error, cell, point)
    entry.settle()
    return entry


def _decide_mark(protocol: Protocol, lines: dict[Group, list[Line]]) -> DecimalMark:
    texts: dict[Column, list[str]] = {}
    for group, own in lines.items():
        axes = [column for name, column in group.axes.items() if protocol.axes[name].is_numeric]
        for column in (*axes, *group.columns):
            place = column.place
            texts.setdefault(column, []).extend(
                [c.text for line in own if (c := line.cells.get(place)) and c.kind == "text"]
            )
    mark = DecimalMark(Counter(chain.from_iterable(texts.values())))
    for column, found in texts.items() if not mark.is_settled else []:
        named = protocol.named[column.name or ""]
        scale = factor(parse_unit(column.unit), named.parsed_unit) if column.unit else ONE
        for text in set(found) if scale and column.role != "uncertainty" else ():
            mark.learn(text, partial(_scaled, plausibility(named), scale or ONE))
    return mark


def _scaled(plausible: Plausible, scale: Decimal, number: Decimal) -> bool:
    return plausible(number * scale)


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
