"""The report's tables as a workbook of real numbers, formatted to match their uncertainties."""

from collections.abc import Callable

from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from validator.exhibits.tables import Figure, Table
from validator.files.workbooks import BOLD, BORDER, QUIET, TITLE, as_bytes, new_sheet, new_workbook, put, put_header
from validator.messages.wording import column_letters
from validator.reporting.report_sections import Section

_MARKED = Font(name="Calibri", size=11, bold=True, color="B3261E")
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_WIDEST = 70


def report_workbook(sections: list[Section], heading: str, progress: Callable[[int, int], None]) -> bytes:
    workbook = new_workbook()
    for done, section in enumerate(sections):
        progress(done, len(sections))
        sheet, row = new_sheet(workbook, section.short), 4
        widths: dict[int, int] = {}
        put(sheet, 1, 1, section.title, TITLE)
        put(sheet, 2, 1, heading, QUIET)
        for content in section.contents:
            if isinstance(content, Table):
                row = _table(sheet, row, content, widths) + 1
            elif isinstance(content, str):
                put(sheet, row, 1, " ".join(content.split())).alignment = _WRAPPED
                sheet.merge_cells(start_row=row, start_column=1, end_row=row, end_column=9)
                sheet.row_dimensions[row].height = 16 * (len(content) // 85 + 1)
                row += 2
        for column, width in widths.items():
            sheet.column_dimensions[column_letters(column)].width = min(max(width + 3, 10), _WIDEST)
    progress(len(sections), len(sections))
    return as_bytes(workbook)


def _number_format(entry: Figure, decimals: int) -> str:
    """A format cannot round to tens or hundreds, so such a number shows its units."""
    if "e" in str(entry):
        digits = len(str(entry).partition("e")[0].partition(".")[2])
        return f"0.{'0' * digits}".rstrip(".") + "E+00"
    return f"0.{'0' * decimals}".rstrip(".")


def _table(sheet: Worksheet, row: int, table: Table, widths: dict[int, int]) -> int:
    """Returns the first free row."""
    put(sheet, row, 1, table.title, BOLD)
    if table.groups:
        row += 1
        for column in range(1, table.keys + 1):
            put_header(sheet, row, column, None)
        for index, group in enumerate(table.groups):
            put_header(sheet, row, table.keys + 1 + index * table.span, group, table.span)
    for column, header in enumerate(table.headers, 1):
        put_header(sheet, row + 1, column, header)
        widths[column] = max(widths.get(column, 0), len(header))
    for number, entries in enumerate(table.rows, row + 2):
        for column, entry in enumerate(entries, 1):
            cell = put(sheet, number, column, entry.value if isinstance(entry, Figure) else entry)
            cell.border = BORDER
            if isinstance(entry, Figure) and entry.decimals is not None:
                cell.number_format = _number_format(entry, entry.decimals) + ('"*"' if entry.is_marked else "")
            if entry == "FAIL" or (isinstance(entry, Figure) and entry.is_marked):
                cell.font = _MARKED
            if isinstance(entry, str):
                widths[column] = max(widths[column], len(entry))
                if len(entry) > _WIDEST:
                    cell.alignment = _WRAPPED
    row += 2 + len(table.rows)
    if table.note:
        put(sheet, row, 1, table.note, QUIET)
    return row + bool(table.note)
