"""Reads, a column at a time, the rows of which there is nothing to say: bare numbers at the protocol's points.

It decides nothing by itself. One cell of each pattern goes through the ordinary reader, and a row with any cell that
the reader would convert, refuse or remark on is left to it.
"""

from collections.abc import Sequence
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
# Skips the Python-level constructor of a named tuple, which costs more than reading the number.
_new: Any = tuple.__new__


def plain_records(
    protocol: Protocol, rows: list[Line], axes: list[AxisReader], at: Point, group: list[ResultReaders]
) -> list[Record | None]:
    """For each row its record, or None where it is not plain. `at` is what the titles say of the point."""
    cells = {axis.name: _column(rows, axis.place) for axis in axes}
    points = {name: [axis.points[0]] * len(rows) for name, axis in protocol.grid_axes.items() if len(axis.points) == 1}
    points |= {name: [point] * len(rows) for name, point in at.items()}
    coordinates = points | {axis.name: _points(axis, cells[axis.name]) for axis in axes}
    if not axes or coordinates.keys() != protocol.axes.keys() or protocol.replicate_axis:
        return [None] * len(rows)
    keys = zip(*(coordinates[name] for name in protocol.axes), strict=True)
    entries = zip(*(_entries(readers, rows) for readers in group), strict=True)
    names, grid = [readers.value.name for readers in group], protocol.points
    return [
        Record(point.copy(), key, dict(zip(cells, named)), dict(zip(names, own)))  # noqa: B905
        if (point := grid.get(key)) and all(own)  # type: ignore[arg-type]
        else None
        for key, named, own in zip(keys, zip(*cells.values(), strict=True), entries, strict=True)
    ]


def _column(rows: list[Line], place: int) -> list[Cell]:
    """With no text for a cell that is hidden, struck out, or merged from another place."""
    cells, numbers = [line.cells.get(place, _NO_CELL) for line in rows], tuple(line.number for line in rows)
    _, along, across, _, _, _, hidden, struck = zip(*cells, strict=True)
    along, across = (across, along) if rows[0].across else (along, across)
    if along == numbers and across.count(place) == len(rows) and not any(hidden) and not any(struck):
        return cells
    return [
        cell if (own, other) == (number, place) and not (cell.hidden or cell.struck) else _NO_CELL
        for cell, number, own, other in zip(cells, numbers, along, across, strict=True)
    ]


def _models(reader: FigureReader, cells: Sequence[Cell]) -> tuple[list[str], list[Number | None]]:
    """Each cell's text with a decimal point, and how a cell of its pattern is read."""
    texts, _, _, _, kinds, shown, _, _ = zip(*cells, strict=True)
    patterns = list(zip(patterns_of(texts), kinds, shown, strict=True))
    examples = dict(zip(patterns, cells, strict=True))
    models = {own: reader.plain_number(cell) if is_bare(own[0]) else None for own, cell in examples.items()}
    pointed = [text.replace(",", ".") for text in texts] if any("," in own[0] for own in models) else list(texts)
    return pointed, list(map(models.__getitem__, patterns))


def _numbers(reader: FigureReader, cells: Sequence[Cell]) -> list[Number | None]:
    return [
        model and _new(Number, (value := Decimal(text), float(text), value, *model[3:]))
        for text, model in zip(*_models(reader, cells), strict=True)
    ]


def _points(reader: AxisReader, cells: list[Cell]) -> list[Coordinate | None]:
    axis, listed = reader.axis, reader.listed
    if not axis.is_numeric:
        labels = set(axis.labels or []).difference(listed)
        return [cell.text if cell.text in labels else None for cell in cells]
    spelt: dict[object, Coordinate] = dict(zip(axis.points, axis.points, strict=True))
    return [
        None if model is None or cell.text in listed else spelt.get(float(text)) or axis.match(Decimal(text))
        for cell, text, model in zip(cells, *_models(reader, cells), strict=True)
    ]


def _entries(readers: ResultReaders, rows: list[Line]) -> list[Entry | None]:
    value, uncertainty = readers.value, readers.uncertainty
    if value.is_derived or readers.dof or (uncertainty and not uncertainty.is_as_written(value)):
        return [None] * len(rows)
    cells = _column(rows, value.place)
    values = _numbers(value, cells)
    if uncertainty is None:
        return [x and Entry(cell, x, x=x.x) for cell, x in zip(cells, values, strict=True)]
    beside = _column(rows, uncertainty.place)
    # An uncertainty is often the same for many rows.
    texts, _, _, _, kinds, shown, _, _ = zip(*beside, strict=True)
    keys = list(zip(texts, kinds, shown, strict=True))
    distinct = dict(zip(keys, beside, strict=True))
    sizes = dict(zip(distinct, _numbers(uncertainty, list(distinct.values())), strict=True))
    return [
        x and size and Entry(cell, x, other, size, x.x, size.x)
        for cell, x, other, size in zip(cells, values, beside, map(sizes.__getitem__, keys), strict=True)
    ]
