"""A check as a participant sees it: the verdict, their own tables with the reading and the faults marked, and plots."""

from dataclasses import dataclass, field
from typing import NamedTuple

from validator.checks.outcome import Submission
from validator.documents.grid import Cell, Document, Sheet
from validator.documents.numbers import parse_number
from validator.exhibits.own_results import submission_plots
from validator.exhibits.read_back import describe_points, describe_source, describe_statement, particulars, role_of
from validator.exhibits.verdicts import conformance_summary
from validator.mapping.corrections import role_and_name
from validator.messages.findings import Finding
from validator.messages.findings_text import grouped
from validator.messages.wording import column_letters, figure
from validator.protocol.model import Protocol
from validator.reading.addresses import numbers_in, place_name, place_number
from validator.reading.map import Table
from validator.reading.map_file import map_text

_MOST_ROWS, _MOST_COLUMNS, _MOST_SHEETS, _MOST_FINDINGS = 400, 40, 12, 100
_MOST_CHOICES = 250
"""A form may have a thousand fields, and a column has three."""


class Mark(NamedTuple):
    number: int
    finding: Finding


class Role(NamedTuple):
    """What a column was taken for."""

    key: str
    """Its table's index and its place, for a form. Empty if it cannot be changed there."""
    choice: str
    words: str
    particulars: str
    unit: str
    k: str


class ShownCell(NamedTuple):
    text: str
    is_number: bool
    marks: list[Mark]
    style: str


class ShownRow(NamedTuple):
    number: int
    cells: list[ShownCell]
    marks: list[Mark]
    roles_above: list[Role | None]
    """Of the columns of a table that starts here."""
    at: str
    role_beside: Role | None
    """Of the row itself, in a table that runs across."""


@dataclass
class ShownSheet:
    title: str
    columns: list[str]
    rows: list[ShownRow]
    is_cut: bool


@dataclass
class CheckView:
    submission: Submission
    conformance: str
    groups: list[tuple[int, list[Finding]]]
    unlisted: int
    sheets: list[ShownSheet]
    plots: list[tuple[str, str]]
    statements: list[str]
    choices: dict[str, str]
    map_text: str


@dataclass
class _Layout:
    """The map, by the rows and columns of one sheet."""

    above: dict[int, dict[int, Role]] = field(default_factory=dict)
    at: dict[int, list[str]] = field(default_factory=dict)
    beside: dict[int, Role] = field(default_factory=dict)
    styles: dict[tuple[int, int], str] = field(default_factory=dict)


def check_view(protocol: Protocol, submission: Submission, document: Document) -> CheckView:
    every = grouped(submission.findings)
    groups = list(enumerate(every[:_MOST_FINDINGS], 1))
    marks = [
        Mark(n, f)
        for n, group in groups
        for f in group
        if f.severity != "note" and f.location.row and not f.location.file
    ]
    tables = list(enumerate(submission.map.tables)) if submission.map else []
    sheets = [s for s in document.sheets if s.lines and not s.origin.is_prose and document.kind != "certificate"]

    def own_marks(sheet: Sheet) -> list[Mark]:
        return [m for m in marks if (m.finding.location.sheet, m.finding.location.table) == sheet.origin[:2]]

    def own_tables(sheet: Sheet) -> list[tuple[int, Table]]:
        return [
            (n, table) for n, table in tables if (table.sheet, table.table) == (sheet.name or None, sheet.origin.table)
        ]

    # A document's other tables are in its remarks.
    sheets = [s for s in sheets if document.kind == "sheets" or own_marks(s) or own_tables(s) or not tables]
    sheets.sort(key=lambda sheet: (not own_marks(sheet), not own_tables(sheet)))
    can_change = sum(len(table.columns) + 3 for _, table in tables) < _MOST_CHOICES
    shown = [_sheet(s, own_marks(s), _layout(protocol, s, own_tables(s), can_change)) for s in sheets[:_MOST_SHEETS]]
    return CheckView(
        submission,
        conformance_summary(submission),
        groups,
        len(every) - len(groups),
        shown,
        [(plot.caption, plot.svg()) for plot in submission_plots(protocol, submission)],
        [describe_statement(protocol, statement) for statement in submission.map.statements] if submission.map else [],
        _choices(protocol),
        map_text(submission.map) if submission.map else "",
    )


def _choices(protocol: Protocol) -> dict[str, str]:
    choices = {"ignored:": "not read"} | {f"axis:{name}": protocol.title_of(name) for name in protocol.axes}
    for name, prefix in protocol.result_columns:
        choices[f"{'uncertainty' if prefix else 'value'}:{name}"] = ("U of " if prefix else "") + protocol.title_of(
            name
        )
    return choices | {
        f"dof:{name}": f"degrees of freedom of {protocol.title_of(name)}"
        for name, prefix in protocol.result_columns
        if prefix
    }


def _layout(protocol: Protocol, sheet: Sheet, tables: list[tuple[int, Table]], can_change: bool) -> _Layout:
    layout = _Layout()
    for index, table in (entry for entry in tables if not entry[1].ignored):
        numbers = numbers_in(table.rows)[: 2 * _MOST_ROWS]
        places = {place_number(column.column) for column in table.columns}
        if not table.turned:
            places |= {place for n in numbers if n in sheet.by_number for place in sheet.by_number[n].cells}
            layout.at.setdefault(numbers[0], []).extend(filter(None, [describe_points(protocol, table.at)]))
        roles = layout.beside if table.turned else layout.above.setdefault(numbers[0], {})
        for place in sorted(places)[: 2 * _MOST_COLUMNS]:
            own = [column for column in table.columns if place_number(column.column) == place]
            key = f"{index}-{own[0].column if own else place_name(place, table.turned)}" if can_change else ""
            role, name = role_and_name(own[0] if own else None)
            if own:
                said = [
                    *particulars(protocol, own[0]),
                    *(f"and {describe_source(protocol, other)}" for other in own[1:]),
                ]
                k = next((figure(column.k) for column in own if column.k), "")
                roles[place] = Role(
                    key, f"{role}:{name}", role_of(protocol, own[0]), ", ".join(said), own[0].unit or "", k
                )
                layout.styles |= {(place, n) if table.turned else (n, place): role for n in numbers}
            else:
                roles.setdefault(place, Role(key, "ignored:", "not read", "", "", ""))
    return layout


def _sheet(sheet: Sheet, marks: list[Mark], layout: _Layout) -> ShownSheet:
    """Of a large sheet, the marked rows and columns come before any others."""
    at: dict[tuple[int, int], dict[int, Mark]] = {}
    for mark in marks:
        location = mark.finding.location
        at.setdefault((location.row or 0, location.column or 0), {}).setdefault(mark.number, mark)
    lines = sheet.by_number
    every_row = dict.fromkeys([*list(lines)[:6], *layout.above, *(row for row, _ in at), *lines])
    rows = sorted(list(every_row)[:_MOST_ROWS])
    filled = sorted({column for row in rows if row in lines for column in lines[row].cells})
    every_column = dict.fromkeys([*filled[:3], *(column for _, column in at if column), *filled])
    columns = sorted(list(every_column)[:_MOST_COLUMNS])

    def shown(row: int, column: int) -> ShownCell:
        cell = lines[row].cells.get(column) if row in lines else None
        text = _as_displayed(cell) if cell and (cell.row, cell.column) == (row, column) else ""
        style = "struck" if cell and cell.struck else layout.styles.get((row, column), "")
        return ShownCell(text, parse_number(text) is not None, list(at.get((row, column), {}).values()), style)

    body = [
        ShownRow(
            row,
            [shown(row, column) for column in columns],
            list(at.get((row, 0), {}).values()),
            [layout.above[row].get(column) for column in columns] if row in layout.above else [],
            "; ".join(layout.at.get(row, [])),
            layout.beside.get(row),
        )
        for row in rows
    ]
    name, table, _, page = sheet.origin
    title = f"Sheet “{name}”" if name else f"Table {table}{f', page {page}' if page else ''}" if table else ""
    return ShownSheet(
        title, list(map(column_letters, columns)), body, len(rows) < len(every_row) or len(columns) < len(every_column)
    )


def _as_displayed(cell: Cell) -> str:
    """Without binary noise, and with the trailing zeros that its format shows."""
    if cell.kind != "number" or not (written := parse_number(cell.text)) or "e" in cell.text.partition(" ")[0]:
        return cell.text[:200]
    number = f"{written.readings[0]:f}" if written.exact else cell.text.partition(" ")[0]
    missing = min(cell.shown[0] - len(number.partition(".")[2]), 15) if cell.shown else 0
    return f"{number}{'.' * (missing > 0 and '.' not in number)}{'0' * missing} {written.unit}".strip()
