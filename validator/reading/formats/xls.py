"""Excel 97-2003 workbooks."""

import io
from typing import Any

import xlrd

from validator.reading.formats.workbook import excel_cell
from validator.reading.grid import Cell, Sheet, assemble, limit_cells


def read_xls(content: bytes) -> list[Sheet]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    sheets, cells = [], 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        types = [sheet.row_types(row) for row in range(sheet.nrows)]
        cells += sum(len(row) - row.count(xlrd.XL_CELL_EMPTY) - row.count(xlrd.XL_CELL_BLANK) for row in types)
        limit_cells(cells)
        rows: dict[int, dict[int, Cell]] = {}
        for row, kinds in enumerate(types):
            for column, kind in enumerate(kinds):
                if (
                    kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
                    and (cell := _cell(book, sheet, row, column)).text
                ):
                    rows.setdefault(row + 1, {})[column + 1] = cell
        merges = [(top + 1, left + 1, bottom, right) for top, bottom, left, right in sheet.merged_cells]
        sheets.append(assemble(sheet.name, rows, merges))
    return sheets


def _cell(book: Any, sheet: Any, row: int, column: int) -> Cell:
    settings = (sheet.rowinfo_map.get(row), sheet.colinfo_map.get(column))
    hidden = bool(sheet.visibility) or any(setting.hidden for setting in settings if setting)
    place, source = Cell("", row + 1, column + 1, sheet.name, hidden=hidden), sheet.cell(row, column)
    if source.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        style = book.format_map.get(book.xf_list[source.xf_index].format_key)
        code = (style and style.format_str) or ("yyyy" if source.ctype == xlrd.XL_CELL_DATE else "General")
        return excel_cell(place, source.value, code, bool(book.datemode))
    if source.ctype == xlrd.XL_CELL_ERROR:
        return place._replace(text=xlrd.error_text_from_code.get(source.value, "#ERROR"), kind="error")
    if source.ctype == xlrd.XL_CELL_BOOLEAN:
        return place._replace(text="TRUE" if source.value else "FALSE")
    return place._replace(text=source.value.strip())
