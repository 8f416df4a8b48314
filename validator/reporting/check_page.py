"""A check as a participant sees it: the verdict, their own sheet with its faulty cells marked, and plots."""

from dataclasses import dataclass
from typing import NamedTuple

from validator.checks.outcome import Submission
from validator.findings import Finding
from validator.findings_text import grouped
from validator.protocol.model import Protocol
from validator.reading.formats import read_sheets
from validator.reading.grid import Cell, Sheet, UnreadableError
from validator.reading.numbers import parse_number
from validator.reporting.check_text import conformance_summary
from validator.reporting.figures import submission_plots
from validator.wording import column_letters

_MOST_ROWS, _MOST_COLUMNS, _MOST_SHEETS, _MOST_FINDINGS = 400, 40, 12, 100


class Mark(NamedTuple):
    number: int
    finding: Finding


class ShownCell(NamedTuple):
    text: str
    is_number: bool
    marks: list[Mark]


@dataclass
class ShownSheet:
    name: str | None
    columns: list[str]
    rows: list[tuple[int, list[ShownCell], list[Mark]]]
    is_cut: bool


@dataclass
class CheckView:
    submission: Submission
    conformance: str
    groups: list[tuple[int, list[Finding]]]
    unlisted: int
    sheets: list[ShownSheet]
    plots: list[tuple[str, str]]


def check_view(protocol: Protocol, submission: Submission, content: bytes) -> CheckView:
    every = grouped(submission.findings)
    groups = list(enumerate(every[:_MOST_FINDINGS], 1))
    marks = [
        Mark(n, f)
        for n, group in groups
        for f in group
        if f.severity != "note" and f.location.row and not f.location.file
    ]
    try:
        sheets = [sheet for sheet in read_sheets(content, protocol) if sheet.lines and sheet.is_grid]
    except UnreadableError:
        sheets = []
    with_marks = {mark.finding.location.sheet for mark in marks}
    sheets.sort(key=lambda sheet: sheet.name not in with_marks)
    shown = [
        _sheet(sheet, [m for m in marks if m.finding.location.sheet == sheet.name]) for sheet in sheets[:_MOST_SHEETS]
    ]
    plots = [(plot.caption, plot.svg()) for plot in submission_plots(protocol, submission)]
    return CheckView(submission, conformance_summary(submission), groups, len(every) - len(groups), shown, plots)


def _sheet(sheet: Sheet, marks: list[Mark]) -> ShownSheet:
    """Of a large sheet, the marked rows and columns come before any others."""
    at: dict[tuple[int, int], dict[int, Mark]] = {}
    for mark in marks:
        at.setdefault((mark.finding.location.row or 0, mark.finding.location.column or 0), {}).setdefault(
            mark.number, mark
        )
    lines = {line.number: line for line in sheet.lines}
    every_row = dict.fromkeys([*list(lines)[:6], *(row for row, _ in at), *lines])
    rows = sorted(list(every_row)[:_MOST_ROWS])
    filled = sorted({column for row in rows if row in lines for column in lines[row].cells})
    every_column = dict.fromkeys([*filled[:3], *(column for _, column in at if column), *filled])
    columns = sorted(list(every_column)[:_MOST_COLUMNS])

    def shown(row: int, column: int) -> ShownCell:
        cell = lines[row].cells.get(column) if row in lines else None
        text = _as_displayed(cell) if cell and (cell.row, cell.column) == (row, column) else ""
        return ShownCell(text, parse_number(text) is not None, list(at.get((row, column), {}).values()))

    body = [(row, [shown(row, column) for column in columns], list(at.get((row, 0), {}).values())) for row in rows]
    return ShownSheet(
        sheet.name,
        [column_letters(c) for c in columns],
        body,
        len(rows) < len(every_row) or len(columns) < len(every_column),
    )


def _as_displayed(cell: Cell) -> str:
    """With the trailing zeros that its format shows."""
    number, _, unit = cell.text.partition(" ")
    missing = cell.shown[0] - len(number.partition(".")[2]) if cell.shown and "e" not in number else 0
    return (
        f"{number}{'' if '.' in number else '.'}{'0' * min(missing, 15)} {unit}".strip()
        if missing > 0
        else cell.text[:200]
    )
