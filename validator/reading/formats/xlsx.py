"""Excel workbooks (Office Open XML).

The sheets are read directly because openpyxl gives a formula or its saved value but not both, leaves out merges and
hidden rows when it streams, and spends minutes on a sheet that is formatted to its last row.
"""

import posixpath
import re
import zipfile
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from xlrd.formatting import std_format_strings

from validator.reading.formats.workbook import excel_cell, parse_xml, read_part
from validator.reading.grid import Cell, Merge, Sheet, assemble, limit_cells

_EMPTY_CELL = re.compile(rb'<c r="[^>]*/>')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")
_TRUE = ("1", "true")
# Built-in formats of East Asian dates, which have no code of their own.
_LOCAL_DATES = dict.fromkeys([*range(27, 37), *range(50, 59)], "yyyy-mm-dd")


@dataclass
class _Workbook:
    strings: list[str]
    formats: list[str]
    is_1904: bool


def read_xlsx(package: zipfile.ZipFile, path: str) -> list[Sheet]:
    folder, name = posixpath.split(path)
    parts = {}
    for relation in parse_xml(read_part(package, f"{folder}/_rels/{name}.rels")):
        target = posixpath.normpath(posixpath.join(folder, relation.attrib["Target"])).lstrip("/")
        parts[relation.attrib["Id"]] = (relation.attrib["Type"].rpartition("/")[2], target)
    by_kind = dict(parts.values())
    root = parse_xml(read_part(package, path))
    sources, cells = [], 0
    for sheet in root.iter("sheet"):
        kind, target = parts.pop(sheet.attrib["id"])
        if kind == "worksheet":
            source = _without_empty_cells(read_part(package, target))
            limit_cells(cells := cells + source.count(b"</c>") + source.count(b":c>"))
            sources.append((sheet, source))
    shared = read_part(package, by_kind["sharedStrings"]) if "sharedStrings" in by_kind else b"<sst/>"
    limit_cells(shared.count(b"si>") // 2)
    workbook = _Workbook(
        [_string(item) for item in parse_xml(shared).iter("si")],
        _formats(parse_xml(read_part(package, by_kind["styles"]))) if "styles" in by_kind else [],
        any(settings.get("date1904") in _TRUE for settings in root.iter("workbookPr")),
    )
    return [
        _read_sheet(parse_xml(source), sheet.attrib["name"], sheet.get("state", "visible") != "visible", workbook)
        for sheet, source in sources
    ]


def _without_empty_cells(source: bytes) -> bytes:
    """Formatting alone can make millions of elements; cutting them from the bytes takes a moment."""
    limit_cells(source.count(b"</v>") + source.count(b"</is>"))
    end = source.rfind(b"</sheetData>")
    if end < 0:
        return source
    last_content = max(source.rfind(tag, 0, end) for tag in (b"</v>", b"</is>", b"<f", b"<sheetData>"))
    last_row_end = source.find(b"</row>", last_content, end)
    if last_row_end > 0:
        source = source[: last_row_end + len(b"</row>")] + source[end:]
    # An element with no reference takes its place from its neighbours, which must then stay.
    if source.count(b"<c ") + source.count(b"<c>") + source.count(b"<c/") == source.count(b'<c r="'):
        source = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", source))
    return source


def _string(item: Element) -> str:
    text = "".join(run.text or "" for run in [*item.findall("t"), *item.findall("r/t")])
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda code: chr(int(code[1], 16)), text)


def _formats(styles: Element) -> list[str]:
    custom = {int(entry.attrib["numFmtId"]): entry.attrib["formatCode"] for entry in styles.findall("numFmts/numFmt")}
    codes = {**std_format_strings, **_LOCAL_DATES, **custom}
    return [codes.get(int(style.get("numFmtId", 0)), "General") for style in styles.findall("cellXfs/xf")]


def _position(reference: str) -> tuple[int, int]:
    match = _REFERENCE.fullmatch(reference)
    if not match:
        raise ValueError(reference)
    return int(match[2]), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[1])))


def _read_sheet(root: Element, name: str, is_hidden: bool, workbook: _Workbook) -> Sheet:
    hidden_columns = [
        range(int(entry.attrib["min"]), int(entry.attrib["max"]) + 1)
        for entry in root.findall("cols/col")
        if entry.get("hidden") in _TRUE
    ]
    rows: dict[int, dict[int, Cell]] = {}
    number = 0
    for row in root.findall("sheetData/row"):
        number, column = int(row.get("r", number + 1)), 0
        for element in row.findall("c"):
            number, column = _position(element.attrib["r"]) if "r" in element.attrib else (number, column + 1)
            hidden = is_hidden or row.get("hidden") in _TRUE or any(column in span for span in hidden_columns)
            cell = _read_cell(element, Cell("", number, column, name, hidden=hidden), workbook)
            if cell.text:
                rows.setdefault(number, {})[column] = cell
    corners = [entry.attrib["ref"].split(":") for entry in root.findall("mergeCells/mergeCell")]
    merges: list[Merge] = [(*_position(corner[0]), *_position(corner[-1])) for corner in corners]
    return assemble(name, rows, merges)


def _read_cell(element: Element, place: Cell, workbook: _Workbook) -> Cell:
    kind, stored, formula = element.get("t", "n"), element.findtext("v"), element.find("f")
    if (inline := element.find("is")) is not None:
        return place._replace(text=_string(inline).strip())
    if formula is not None and (stored is None or (not stored and kind != "str")):
        return place._replace(text=f"={formula.text or ''}", kind="unsaved")
    if not stored:
        return place
    match kind:
        case "n":
            style = int(element.get("s", 0))
            code = workbook.formats[style] if style < len(workbook.formats) else "General"
            return excel_cell(place, float(stored), code, workbook.is_1904)
        case "s":
            return place._replace(text=workbook.strings[int(stored)].strip())
        case "b":
            return place._replace(text="TRUE" if stored in _TRUE else "FALSE")
        case "e":
            return place._replace(text=stored, kind="error")
        case "d":
            return place._replace(text=stored[:10], kind="date")
    return place._replace(text=stored.strip())
