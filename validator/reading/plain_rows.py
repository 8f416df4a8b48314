"""Reads, a column at a time, the rows of which there is nothing to say: bare numbers at the protocol's points.

It decides nothing by itself. One cell of each pattern goes through the ordinary reader, and a row with any cell that
the reader would convert, refuse or remark on is left to it.
"""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from validator.documents.grid import Cell, Line
from validator.documents.numbers import is_bare, patterns_of
from validator.messages.findings import Coordinate, Point
from validator.protocol.model import Protocol
from validator.reading.cells import Number
from validator.reading.figures import AxisReader, FigureReader, ResultReaders
from validator.reading.records import Entry, Record

_NO_CELL = Cell("", 0, 0)
_DIGITS = Number._fields.index("unit")
"""The fields before this one are all that differs between numbers of one pattern."""
# Skips the Python-level constructor of a named tuple, which costs more than reading the number.
_new: Any = tuple.__new__


def plain_records(
    protocol: Protocol, rows: list[Line], axes: list[AxisReader], at: Point, group: list[ResultReaders]
) -> list[Record | None]:
    """For each row its record, or None where it is not plain. `at` is what the titles say of the point."""
    columns = {axis.name: _Column.of(rows, axis.place) for axis in axes}
    points = {name: [axis.points[0]] * len(rows) for name, axis in protocol.grid_axes.items() if len(axis.points) == 1}
    points |= {name: [point] * len(rows) for name, point in at.items()}
    coordinates = points | {axis.name: _points(axis, columns[axis.name]) for axis in axes}
    if not axes or coordinates.keys() != protocol.axes.keys() or protocol.replicate_axis:
        return [None] * len(rows)
    keys: Iterable[Any] = zip(*(coordinates[name] for name in protocol.axes), strict=True)
    entries = [_entries(readers, rows) for readers in group]
    names, grid = [readers.value.name for readers in group], protocol.points
    named = _by_row({name: column.cells for name, column in columns.items()})
    rows_of_entries = _by_row(dict(zip(names, entries, strict=True)))
    is_whole = map(all, zip(*entries, strict=True))
    return [
        Record(point.copy(), key, axis_cells, own) if is_read and (point := grid.get(key)) else None
        for key, axis_cells, own, is_read in zip(keys, named, rows_of_entries, is_whole, strict=True)
    ]


def _by_row(columns: Mapping[str, Sequence[Any]]) -> list[dict[str, Any]]:
    (name, first), *others = columns.items()
    rows = [{name: own} for own in first]
    for name, column in others:
        for row, own in zip(rows, column, strict=True):
            row[name] = own
    return rows


class _Column:
    """A column's cells. One that is hidden, struck out, or merged from another place has no text here."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.cells = cells
        self.texts, self.rows, self.columns, _, kinds, shown, hidden, struck = zip(*cells, strict=True)
        self.is_marked = any(hidden) or any(struck)
        is_alike = kinds.count(kinds[0]) == shown.count(shown[0]) == len(cells)
        self.formats = None if is_alike else (kinds, shown)

    @classmethod
    def of(cls, rows: list[Line], place: int) -> "_Column":
        whole, numbers = cls([line.cells.get(place, _NO_CELL) for line in rows]), [line[0] for line in rows]
        along, across = (whole.columns, whole.rows) if rows[0].across else (whole.rows, whole.columns)
        if list(along) == numbers and across.count(place) == len(rows) and not whole.is_marked:
            return whole
        return cls(
            [
                cell if (own, other) == (number, place) and not (cell.hidden or cell.struck) else _NO_CELL
                for cell, number, own, other in zip(whole.cells, numbers, along, across, strict=True)
            ]
        )

    def with_formats(self, texts: Sequence[str]) -> Sequence[object]:
        """What tells one cell from another, given a text for each."""
        return list(zip(texts, *self.formats, strict=True)) if self.formats else texts

    def models(self, reader: FigureReader) -> tuple[Sequence[str], list[tuple[Any, ...] | None]]:
        """Each text with a decimal point; and all but the digits of its number, where that is plain."""
        keys, models = self.with_formats(patterns_of(self.texts)), {}
        for key, cell in dict(zip(keys, self.cells, strict=True)).items():
            number = reader.plain_number(cell) if is_bare(cell.text) else None
            models[key] = number[_DIGITS:] if number else None
        texts = [text.replace(",", ".") for text in self.texts] if "," in "".join(self.texts) else self.texts
        return texts, list(map(models.__getitem__, keys))

    def numbers(self, reader: FigureReader) -> list[Number | None]:
        return [
            _new(Number, (value := Decimal(text), float(text), value) + model) if model else None  # noqa: RUF005
            for text, model in zip(*self.models(reader), strict=True)
        ]


def _points(reader: AxisReader, column: _Column) -> list[Coordinate | None]:
    axis, listed = reader.axis, reader.listed
    if not axis.is_numeric:
        labels = set(axis.labels or []).difference(listed)
        return [text if text in labels else None for text in column.texts]
    spelt: dict[object, Coordinate] = dict(zip(axis.points, axis.points, strict=True))
    return [
        None if model is None or written in listed else spelt.get(float(text)) or axis.match(Decimal(text))
        for written, text, model in zip(column.texts, *column.models(reader), strict=True)
    ]


def _entries(readers: ResultReaders, rows: list[Line]) -> list[Entry | None]:
    value, uncertainty = readers.value, readers.uncertainty
    if value.is_derived or readers.dof or (uncertainty and not uncertainty.is_as_written(value)):
        return [None] * len(rows)
    column = _Column.of(rows, value.place)
    values = column.numbers(value)
    if uncertainty is None:
        return [Entry(cell, x, x=x.x) if x else None for cell, x in zip(column.cells, values, strict=True)]
    beside = _Column.of(rows, uncertainty.place)
    # An uncertainty is often the same for many rows.
    keys = beside.with_formats(beside.texts)
    distinct = dict(zip(keys, beside.cells, strict=True))
    sizes = dict(zip(distinct, _Column(list(distinct.values())).numbers(uncertainty), strict=True))
    return [
        Entry(cell, x, other, size, x.x, size.x) if x and size else None
        for cell, x, other, size in zip(column.cells, values, beside.cells, map(sizes.__getitem__, keys), strict=True)
    ]
