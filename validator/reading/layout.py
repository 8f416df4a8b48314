"""Finds the tables on a sheet: their titles, header rows and body, down the rows or across the columns."""

from dataclasses import dataclass, field
from functools import cached_property

from validator.reading.grid import Cell, Line, Sheet
from validator.reading.headings import Heading, Vocabulary, match_point
from validator.reading.numbers import is_blank, is_number
from validator.units import factor, parse_unit

_MAX_HEADER_ROWS = 4


@dataclass
class Table:
    sheet: Sheet
    titles: list[Line]
    """The lines between the table before and this one."""
    header: list[Line]
    body: list[Line] = field(default_factory=list)
    """Everything up to the next header: results, but also notes and the next table's titles."""

    @cached_property
    def width(self) -> int:
        """The last column under the header. An upper heading may reach over columns that only a lower one names."""
        return max(max(line.cells) for line in self.header)


def find_tables(sheet: Sheet, vocabulary: Vocabulary) -> list[Table]:
    return _Finder(vocabulary).tables(sheet)


def numeric(cell: Cell) -> bool:
    return cell.kind != "text" or is_number(cell.text)


class _Finder:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.protocol = vocabulary, vocabulary.protocol

    def tables(self, sheet: Sheet) -> list[Table]:
        down = self.split(sheet, sheet.lines)
        has_results = any(
            self.vocabulary.parse(cell.text).name in self.protocol.quantities
            for table in down
            for line in table.header
            for cell in line.cells.values()
        )
        turned = [] if has_results else self.turn(sheet.lines)
        return self.split(sheet, turned) or down

    def split(self, sheet: Sheet, lines: list[Line]) -> list[Table]:
        tables: list[Table] = []
        index = start = 0
        while index < len(lines):
            if not self.is_anchor(lines[index]):
                index += 1
                continue
            top, bottom = index, index + 1
            while top > start and bottom - top < _MAX_HEADER_ROWS and self.is_header_above(lines[top - 1]):
                top -= 1
            while (
                bottom < len(lines)
                and bottom - top < _MAX_HEADER_ROWS
                and self.is_header_below(lines[bottom], lines[index])
            ):
                bottom += 1
            if tables:
                tables[-1].body = lines[start:top]
            tables.append(Table(sheet, [] if tables else lines[:top], lines[top:bottom], lines[bottom:]))
            index = start = bottom
        return tables

    def headings(self, line: Line) -> list[Heading]:
        return [self.vocabulary.parse(cell.text) for cell in line.distinct()]

    def is_anchor(self, line: Line) -> bool:
        """A row that names columns. A row that also holds results is data, whatever it names."""
        cells = line.cells.values()
        if numeric(next(iter(cells))) and numeric(next(reversed(cells))):
            return False
        words = (self.vocabulary.parse(cell.text) for cell in line.distinct() if not numeric(cell))
        named = [h for h in words if h.is_understood and (h.name or h.markers & {"value", "uncertainty"})]
        numbers = [self.vocabulary.parse(cell.text) for cell in line.distinct() if named and numeric(cell)]
        if not named or (not all(h.points or h.strays for h in numbers) and len(named) < 3):
            return False
        if len(line.distinct()) == 1:
            return not self.protocol.grid_axes and named[0].name is not None
        if len(named) > 1:
            return any(heading.name or heading.markers & {"value"} or not heading.points for heading in named)
        # "Microphone | 811014" is a title; "Frequency | 94 dB | 114 dB" is a header.
        others = [heading for heading in self.headings(line) if heading is not named[0]]
        if named[0].name in self.protocol.axes:
            return bool(others) and not any(named[0].name in h.point for h in others) and any(h.point for h in others)
        return named[0].name is not None and not numbers and len(others) > (0 if line.across else 1)

    def is_header_above(self, line: Line) -> bool:
        """Groups of columns: several artefacts or settings side by side, or one quantity over its columns."""
        headings = self.headings(line)
        points = [heading.point for heading in headings if heading.point]
        if any(numeric(cell) and not self.vocabulary.parse(cell.text).point for cell in line.distinct()):
            return False
        if len(points) > 1:
            return all(point.keys() == points[0].keys() for point in points)
        groups = [h for h in headings if h.is_understood and (h.name in self.protocol.quantities or h.markers)]
        is_indented = min(line.cells) > 1 and any(h.name or "uncertainty" in h.markers for h in groups)
        return not points and is_indented and len(groups) == len(headings)

    def is_header_below(self, line: Line, anchor: Line) -> bool:
        headings = self.headings(line)
        if self.is_anchor(line):
            # The same header again starts another table.
            return [c.text for c in line.cells.values()] != [c.text for c in anchor.cells.values()]
        if any(numeric(cell) for cell in line.cells.values()) or any(heading.point for heading in headings):
            axes = {
                place for place, c in anchor.cells.items() if self.vocabulary.parse(c.text).name in self.protocol.axes
            }
            own = {place for place, cell in line.cells.items() if cell is not anchor.cells.get(place)}
            points = [
                self.vocabulary.parse(line.cells[place].text).point for place in own if numeric(line.cells[place])
            ]
            points = points or [heading.point for heading in headings if heading.point]
            is_one_axis = len(points) > 1 and all(point and point.keys() == points[0].keys() for point in points)
            has_column = (
                any(self.vocabulary.parse(anchor.cells[place].text).name in points[0] for place in axes)
                if is_one_axis
                else True
            )
            return is_one_axis and not has_column and not any(numeric(line.cells[place]) for place in axes & own)
        # A row of units or coverage factors.
        said = [h for cell, h in zip(line.distinct(), headings, strict=True) if not is_blank(cell.text)]
        return (
            bool(said) and sum(h.is_understood for h in said) >= len(said) / 2 and not (len(said) == 1 and said[0].name)
        )

    def turn(self, lines: list[Line]) -> list[Line]:
        """The sheet with each band of rows under a row of frequencies turned into columns. Empty if it has none."""
        turned: list[Line] = []
        band: list[Line] = []
        key: Line | None = None
        for index, line in enumerate(lines):
            if self.is_key_row(line, in_band=bool(band)):
                above = [band.pop()] if band and self.sets_axis(band[-1]) else []
                turned += _transpose(band)
                while turned and turned[-1] is lines[index - len(above) - 1] and self.sets_axis(turned[-1]):
                    above.insert(0, turned.pop())
                key = self.named_key_row(line)
                band = [*above, key]
            elif key and self.is_under(line, key):
                band = [*(band or [key]), line]
            else:
                turned += [*_transpose(band), line] if len(band) > 1 else [line]
                band = []
        return [*turned, *_transpose(band)] if key else []

    def is_key_row(self, line: Line, in_band: bool) -> bool:
        name = self.protocol.sweep_axis
        if name is None or len(line.cells) < 3:
            return False
        axis, label = self.protocol.axes[name], self.vocabulary.parse(next(iter(line.cells.values())).text)
        if in_band and label.name in self.protocol.quantities:
            return False
        unit = self.unit_of_key_row(line, name)
        found = [match_point(axis, cell.text, unit) for cell in line.distinct() if numeric(cell)]
        points = [point for point in found if point is not None]
        return len(set(points)) >= min(3, len(axis.points)) and len(points) > 0.7 * len(found)

    def named_key_row(self, line: Line) -> Line:
        """The row's own labels often head the columns beneath them, and do not name the frequencies beside them."""
        name = self.protocol.sweep_axis or ""
        first = next(place for place, cell in line.cells.items() if numeric(cell))
        points = {place: cell for place, cell in line.cells.items() if place >= first}
        unit = self.unit_of_key_row(line, name)
        label = line.at(first - 1)._replace(text=f"{name} ({unit})" if unit else name, kind="text")
        return line._replace(cells={first - 1: label} | points if first > 1 else points)

    def unit_of_key_row(self, line: Line, name: str) -> str | None:
        units = (self.vocabulary.parse(cell.text).unit for cell in line.distinct()[:4] if not numeric(cell))
        return next((u for u in units if u and factor(parse_unit(u), self.protocol.axes[name].parsed_unit)), None)

    def sets_axis(self, line: Line) -> bool:
        """A row above the frequencies that gives each column's level or artefact."""
        headings = self.headings(line)
        return len(headings) > 2 and all(heading.point for heading in headings[1:])

    def is_under(self, line: Line, key: Line) -> bool:
        places = [place for place, cell in key.cells.items() if numeric(cell)]
        filled = sum(place in line.cells for place in places) if len(line.distinct()) > 1 else 0
        return filled > 1 or (
            filled == 1 and self.headings(line)[0].is_understood and not self.headings(line)[-1].point
        )


def _transpose(band: list[Line]) -> list[Line]:
    columns = sorted({place for line in band for place in line.cells})
    return [
        Line(column, {line.number: line.cells[column] for line in band if column in line.cells}, band[0].sheet, True)
        for column in columns
    ]
