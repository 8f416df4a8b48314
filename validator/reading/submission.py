"""Reads a submission's sheets into records, details and findings."""

import re
from dataclasses import dataclass, field

from validator.findings import Finding, Location
from validator.protocol.model import Protocol
from validator.reading.cells import DecimalMark
from validator.reading.columns import Columns
from validator.reading.grid import Cell, Sheet
from validator.reading.headings import Vocabulary
from validator.reading.notes import NoteReader, Notes
from validator.reading.records import Record, RecordReader
from validator.reading.rows import Row, sort_lines, unread_columns
from validator.wording import count, listing, quote


@dataclass
class Reading:
    records: list[Record] = field(default_factory=list)
    notes: Notes = field(default_factory=Notes)
    findings: list[Finding] = field(default_factory=list)
    headings: dict[tuple[str, str], Cell] = field(default_factory=dict)
    """For each role and name that has a column, its first heading."""
    header: Location | None = None
    """Where the first table's header is. None if no table was found."""
    mark: DecimalMark = field(default_factory=lambda: DecimalMark({}))
    budget_sheets: list[Sheet] = field(default_factory=list)


class Reader:
    """Reads any number of files against one protocol."""

    def __init__(self, protocol: Protocol) -> None:
        self.protocol = protocol
        self.vocabulary = Vocabulary(protocol, {**protocol.axes, **protocol.quantities})
        self.note_reader = NoteReader(protocol, self.vocabulary)

    def read(self, sheets: list[Sheet]) -> Reading:
        self.vocabulary.texts_read = self.note_reader.details.texts_read = 0
        is_budget = [len(sheets) > 1 and bool(re.search("(?i)budget", sheet.name or "")) for sheet in sheets]
        budgets = [sheet for sheet, flag in zip(sheets, is_budget, strict=True) if flag]
        sheets = [sheet for sheet, flag in zip(sheets, is_budget, strict=True) if not flag]
        contents = sort_lines(sheets, self.vocabulary, self.note_reader.is_detail)
        notes = self.note_reader.read(contents.notes)
        headers = [columns for columns in contents.headers if columns.used] or contents.headers[:1]
        if not headers:
            return Reading(notes=notes, findings=[self._no_table(sheets)], budget_sheets=budgets)
        for columns in headers:
            _forgive_lower_case(columns)
        reader = RecordReader(self.vocabulary, contents.rows, notes.coverage)
        records = reader.read()
        about_columns = [finding for columns in headers for finding in (*columns.findings, *unread_columns(columns))]
        findings = [
            *contents.findings,
            *{(f.rule, f.location): f for f in about_columns}.values(),
            *reader.context.findings.values(),
        ]
        findings += notes.findings + _hidden(contents.rows)
        uncertainties = [column for columns in headers for column in columns.having("uncertainty")]
        if any(column.coverage is None and not column.coverage_column for column in uncertainties):
            findings += notes.doubts
        headings = {(c.role, c.name): c.cell for columns in reversed(headers) for c in columns.all if c.name}
        header = next(iter(headers[0].table.header[-1].cells.values()))
        place = Location(sheet=header.sheet, row=header.row)
        return Reading(records, notes, findings, dict(headings.items()), place, reader.context.mark, budgets)

    def _no_table(self, sheets: list[Sheet]) -> Finding:
        protocol = self.protocol
        wanted = [protocol.heading(name) for name in protocol.axes]
        wanted += [protocol.heading(*column) for column in protocol.result_columns]
        first = next((line.distinct() for sheet in sheets for line in sheet.lines), [])
        begins = f" It begins {quote(', '.join(cell.text for cell in first[:6]))}." if first else " It is empty."
        return Finding(
            rule="missing-column" if first else "unreadable-file",
            message=f"The file has no table with the protocol's headings.{begins}",
            hint=f"Use the template, or head the columns {listing(map(quote, wanted), most=14)}.",
            location=first[0].location if first else Location(),
        )


def _forgive_lower_case(columns: Columns) -> None:
    """Where the whole header is in lower case, a lower-case u says nothing."""
    if all(cell.text == cell.text.lower() for line in columns.table.header for cell in line.cells.values()):
        for column in columns.all:
            column.markers = column.markers - {"lower-case"}


def _hidden(rows: list[Row]) -> list[Finding]:
    by_sheet: dict[str | None, dict[int, Cell]] = {}
    for row in rows:
        for column in row.group.columns if row.line.sheet else ():
            if (cell := row.line.cells.get(column.place)) and cell.hidden:
                by_sheet.setdefault(cell.sheet, {}).setdefault(cell.row, cell)
    return [
        Finding(
            rule="hidden-results",
            message=(
                f"Hidden cells in {count(len(cells), 'row')} of this sheet hold results. They were read like the rest."
            ),
            hint="Unhide the rows, columns or sheet and check them; delete what is not meant to be sent.",
            location=next(iter(cells.values())).location,
        )
        for cells in by_sheet.values()
    ]
