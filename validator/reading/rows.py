"""Sorts a table's lines into results, titles and notes, and gives each result its cells."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import starmap
from typing import NamedTuple

from validator.findings import Coordinate, Finding
from validator.reading.columns import Column, Columns, Group
from validator.reading.grid import Cell, Line, Sheet
from validator.reading.headings import Heading, Vocabulary, match_label
from validator.reading.layout import Table, find_tables, numeric
from validator.reading.numbers import is_blank
from validator.wording import count, quote, suggest

_TITLE_WORDS = 2
_SUMMARY = re.compile(r"(?i)(?:grand |sub)?(?:totals?|sum|mean|average|avg|median|min|max|std|count)\b")


class Setting(NamedTuple):
    """An axis set by a title or heading, and where."""

    value: Coordinate
    cell: Cell


class Row(NamedTuple):
    """One line of one group of columns."""

    line: Line
    group: Group
    axis_cells: dict[str, Cell]
    settings: dict[str, Setting]


@dataclass
class Contents:
    rows: list[Row] = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)
    """The lines outside the results, where details and remarks are."""
    headers: list[Columns] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def sort_lines(sheets: list[Sheet], vocabulary: Vocabulary, is_detail: Callable[[Line], bool]) -> Contents:
    contents = Contents()
    for sheet in sheets:
        tables = find_tables(sheet, vocabulary)
        if not tables:
            contents.notes += sheet.lines
        reader = _SheetReader(sheet, vocabulary, is_detail, contents)
        for table in tables:
            reader.read(table)
    return contents


class _SheetReader:
    def __init__(
        self, sheet: Sheet, vocabulary: Vocabulary, is_detail: Callable[[Line], bool], contents: Contents
    ) -> None:
        self.sheet, self.vocabulary, self.is_detail, self.contents = sheet, vocabulary, is_detail, contents
        self.protocol = vocabulary.protocol
        name = vocabulary.parse(sheet.name or "")
        self.from_name = {axis: value for axis, value in name.point.items() if axis not in name.strays}
        self.settings = {axis: Setting(value, Cell("", 1, 1, sheet.name)) for axis, value in self.from_name.items()}
        self.subject = name if name.is_understood else Heading()
        self.carried: dict[Column, Cell] = {}
        self.titled: set[str] = set()
        """The axes that a title has set since the last result. A sentence that mentions a point does not outrank it."""

    def read(self, table: Table) -> None:
        for line in table.titles:
            self.note(line)
        subject, rows, notes = self.subject, len(self.contents.rows), len(self.contents.notes)
        columns = self.columns(table, subject)
        by_quantity: dict[str, Columns] = {}
        named_by = next(iter(columns.having("quantity")), None)
        last_result = table.header[-1].number
        for line in table.body:
            current = columns
            if named_by and named_by.place in line.cells:
                text = line.cells[named_by.place].text
                if text not in by_quantity and (named := self.vocabulary.parse(text)).is_understood:
                    by_quantity[text] = self.columns(table, named)
                current = by_quantity.get(text, columns)
            is_in_table = line.across == table.header[-1].across
            if is_in_table and self.is_result(line, current, follows_result=line.number == last_result + 1):
                last_result = line.number
                self.take(line, table, current)
                continue
            self.note(line)
            if self.subject is not subject:
                subject, columns = self.subject, self.columns(table, self.subject)
        if len(self.contents.rows) == rows:
            # With no results beneath it, it was no header.
            self.contents.notes[notes:notes] = table.header

    def columns(self, table: Table, subject: Heading) -> Columns:
        columns = Columns(table, self.vocabulary, subject)
        self.contents.headers.append(columns)
        return columns

    def note(self, line: Line) -> None:
        """A line outside the results. As a title, it may say whose results follow."""
        self.contents.notes.append(line)
        cells = line.distinct()
        if len(cells) > 4 or sum(map(numeric, cells)) > 1 or self.is_detail(line):
            return
        title = self.vocabulary.parse(" ".join(cell.text for cell in cells))
        # In a sentence, "0.1 dB" is no setting; in a short title, "104 dB" is a wrong one.
        point = {a: v for a, v in title.point.items() if a not in title.strays or len(title.leftover) < 2}
        if len(title.leftover) > _TITLE_WORDS:
            point = {axis: value for axis, value in point.items() if axis not in self.titled | set(self.from_name)}
        else:
            self.titled |= set(point)
        if point:
            self.settings = self.settings | {axis: Setting(value, cells[0]) for axis, value in point.items()}
            self.carried = {column: cell for column, cell in self.carried.items() if column.name not in point}
        names_quantity = title.name in self.protocol.quantities and len(title.leftover) < 3
        if names_quantity or (title.is_understood and "uncertainty" in title.markers):
            self.subject = replace(title, name=title.name or self.subject.name)
        elif title.unit and self.vocabulary.is_unit(title.unit) and not title.name and not any(map(numeric, cells)):
            self.subject = Heading(unit=title.unit, markers=title.markers, leftover=["title"])

    def is_result(self, line: Line, columns: Columns, follows_result: bool) -> bool:
        cells, places = line.cells, columns.result_places
        axis_cells = [(axis, cells[place]) for place, axis in columns.axis_places if place in cells]
        results = [cells[place] for place in places if place in cells]
        is_at_point = bool(axis_cells) and all(starmap(self.is_point_like, axis_cells))
        if not results:
            # A setting alone on its line heads the rows below; a point with no result is still a point.
            is_title = len(line.distinct()) == 1 and not all(self.sets_own_axis(*pair) for pair in axis_cells)
            return is_at_point and not is_title
        if len(cells) > 1 and results[0] is results[-1] and len(line.distinct()) == 1:
            return False
        if is_at_point:
            # "1 | Measured in a coupler" is a numbered note.
            return len(cells) > 2 or follows_result or numeric(results[0]) or " " not in results[0].text
        first = next(iter(cells.values()))
        if self.is_detail(line) or _SUMMARY.match(first.text) or (first.text.startswith("#") and first.kind == "text"):
            return False
        if (label := self.vocabulary.parse(first.text)).name in self.protocol.axes and label.is_understood:
            return False
        if not any(map(numeric, results)):
            return (
                columns.used
                and follows_result
                and not axis_cells
                and len(results) == len(places)
                and len(results[0].text) < 20
            )
        if not axis_cells:
            return numeric(first) or not self.vocabulary.parse(first.text).point or len(cells) > 2
        is_complete = follows_result and len(results) >= min(len(places), 2)
        return is_complete or (
            any(self.is_point_like(*pair) for pair in axis_cells if pair[1] is not results[0]) and len(cells) > 2
        )

    def sets_own_axis(self, name: str, cell: Cell) -> bool:
        """Under "Frequency", "250" alone is a point, and "114 dB" a title."""
        point = self.vocabulary.parse(cell.text).point
        return name in point or (numeric(cell) and not point)

    def is_point_like(self, name: str, cell: Cell) -> bool:
        axis = self.protocol.axes[name]
        if axis.labels:
            return cell.text in axis.labels or numeric(cell) or match_label(axis, cell.text) is not None
        return numeric(cell) or (axis.role == "replicate" and cell.text[0].isdigit())

    def take(self, line: Line, table: Table, columns: Columns) -> None:
        if self.has_split_cell(line, table, columns):
            return
        columns.used = True
        self.titled.clear()
        for group in columns.groups:
            axis_cells = {}
            for name, column in group.axes.items():
                if cell := line.cells.get(column.place):
                    self.carried[column] = cell
                elif name != self.protocol.sweep_axis or self.protocol.replicate_axis:
                    # Written once for its rows.
                    cell = self.carried.get(column)
                axis_cells[name] = cell or line.at(column.place)
            settings = self.settings
            if group.point:
                settings = settings | {
                    axis: Setting(value, group.columns[0].cell) for axis, value in group.point.items()
                }
            self.contents.rows.append(Row(line, group, axis_cells, settings))
            if self.from_name:
                self.compare_with_sheet_name(group)
        for column in columns.spare:
            if (cell := line.cells.get(column.place)) and not is_blank(cell.text):
                column.unread.append(cell)

    def compare_with_sheet_name(self, group: Group) -> None:
        for axis, value in list(self.from_name.items()):
            title = self.settings[axis]
            if title.value != value and axis not in group.axes and axis not in group.point:
                del self.from_name[axis]
                named, titled = (self.protocol.describe({axis: point}) for point in (value, title.value))
                message = f"The sheet's name says {named}, but the title says {titled}."
                self.report("ambiguous-number", title.cell, message, "Correct one of them, so that they agree.")

    def has_split_cell(self, line: Line, table: Table, columns: Columns) -> bool:
        """An extra delimiter, often a decimal comma, moves every later number into the wrong column."""
        if not self.sheet.widths or line.across or (last := next(reversed(line.cells))) <= table.width:
            return False
        extra = [cell for place, cell in line.cells.items() if place > table.width]
        if self.sheet.widths[line.number] > max(self.sheet.widths[heading.number] for heading in table.header):
            remarks = [line.at(column.place) for column in columns.having("remark", "requirement")]
            is_split = any(map(numeric, extra + remarks))
        else:
            # Where every row ends in spare delimiters, only the two halves of the number give it away.
            halves = ((line.at(place).text.lstrip("-−"), line.at(place + 1).text) for place in columns.result_places)
            is_split = extra[0].column == table.width + 1 and any(a.isdigit() and b.isdigit() for a, b in halves)
        if is_split:
            message = f"Row {line.number} has {count(last, 'cell')}, but the header has {table.width}."
            hint = "If a decimal comma split a number, write it with a point. Otherwise give every column a heading."
            self.report("unreadable-file", extra[0], message, hint)
        return is_split

    def report(self, rule: str, cell: Cell, message: str, hint: str) -> None:
        self.contents.findings.append(Finding(rule=rule, message=message, hint=hint, location=cell.location))


def unread_columns(columns: Columns) -> list[Finding]:
    """Names each column that was not read."""
    protocol, findings = columns.protocol, []
    headings = [*protocol.axes, *protocol.quantities]
    headings += [f"U_{name}" for name, quantity in protocol.quantities.items() if quantity.uncertainty != "none"]
    present = {
        f"U_{c.name}" if c.role == "uncertainty" else c.name for c in columns.having("axis", "value", "uncertainty")
    }
    headings = [heading for heading in headings if heading not in present]
    for column in columns.spare:
        if column.role == "remark" and column.unread:
            rule, message = (
                "unread-text",
                f"The column {quote(column.cell.text)} holds {count(len(column.unread), 'remark')}.",
            )
            hint = "Remarks are not evaluated. Tell the pilot of any that bears on a result."
        elif column.role == "unknown" and (column.cell.text or column.unread):
            what = f"The column {quote(column.cell.text)}" if column.cell.text else "A column with no heading"
            rule, message = "unknown-column", f"{what} is not understood, and was not read."
            hint = "Every column that the protocol asks for is there, so remove this one or leave it."
            if headings:
                hint = f"If it holds results, correct its heading. {suggest(column.cell.text.split('(')[0], headings)}"
        else:
            continue
        cell = column.cell if column.cell.text else column.unread[0]
        findings.append(Finding(rule=rule, message=message, hint=hint, location=cell.location))
    return findings
