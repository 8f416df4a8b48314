"""OpenDocument spreadsheets.

Read directly because the libraries expand repeated rows, of which LibreOffice writes a million, or drop the formats.
"""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from validator.reading.formats.workbook import NumberFormat, literal_unit, number_cell, parse_xml, read_part
from validator.reading.grid import Cell, Merge, Sheet, assemble, limit_cells


def read_ods(package: zipfile.ZipFile) -> list[Sheet]:
    source = read_part(package, "content.xml")
    limit_cells(source.count(b"office:value-type="))
    content = parse_xml(source)
    roots = [parse_xml(read_part(package, "styles.xml")), content] if "styles.xml" in package.namelist() else [content]
    formats = _cell_formats(roots)
    hidden_styles = {
        style.get("name")
        for style in content.iter("style")
        if style.find("table-properties[@display='false']") is not None
    }
    tables = content.findall("body/spreadsheet/table")
    limit_cells(
        sum(
            len(numbers) * sum(len(columns) for columns, cell in _runs(iter(row), "columns") if _is_filled(cell))
            for table in tables
            for numbers, row in _runs(table.iter("table-row"), "rows")
        )
    )
    return [_read_table(table, formats, table.get("style-name", "") in hidden_styles) for table in tables]


def _cell_formats(roots: list[Element]) -> dict[str | None, NumberFormat]:
    numbers: dict[str | None, NumberFormat] = {}
    for style in (element for root in roots for element in root.iter()):
        if style.tag in ("number-style", "percentage-style", "currency-style"):
            digits = next((part for part in style if part.tag in ("number", "scientific-number")), Element("number"))
            most = digits.get("decimal-places")
            least = digits.get("min-decimal-places", "0" if "decimal-replacement" in digits.attrib else most)
            numbers[style.get("name")] = NumberFormat(
                shown=(int(least or 0), int(most)) if most else None,
                unit=literal_unit("".join(part.text or "" for part in style.findall("text"))),
                is_scientific=digits.tag == "scientific-number",
                whole_digits=min(int(digits.get("min-integer-digits", 1)), 20),
            )
    formats: dict[str | None, NumberFormat] = {}
    for style in (element for root in roots for element in root.iter("style")):
        inherited = formats.get(style.get("parent-style-name"), NumberFormat())
        formats[style.get("name")] = numbers.get(style.get("data-style-name"), inherited)
    return formats


def _runs(elements: Iterator[Element], direction: str) -> Iterator[tuple[range, Element]]:
    """Each element with the rows or columns that it stands for."""
    start = 1
    for element in elements:
        repeats = int(element.get(f"number-{direction}-repeated", 1))
        yield range(start, start + repeats), element
        start += repeats


def _is_filled(cell: Element) -> bool:
    return cell.tag == "table-cell" and bool({"value-type", "formula"} & set(cell.attrib) or cell.findall("p"))


def _read_table(table: Element, formats: dict[str | None, NumberFormat], is_hidden: bool) -> Sheet:
    name = table.get("name", "")
    column_runs = list(_runs(table.iter("table-column"), "columns"))
    rows: dict[int, dict[int, Cell]] = {}
    merges: list[Merge] = []
    for numbers, row in _runs(table.iter("table-row"), "rows"):
        for columns, element in _runs(iter(row), "columns"):
            for column in columns if _is_filled(element) else ():
                defaults = next((entry for span, entry in column_runs if column in span), Element("table-column"))
                inherited = row.get("default-cell-style-name") or defaults.get("default-cell-style-name")
                hidden = is_hidden or any(part.get("visibility", "visible") != "visible" for part in (row, defaults))
                style = formats.get(element.get("style-name", inherited), NumberFormat())
                cell = _read_cell(element, Cell("", 0, column, name, hidden=hidden), style)
                height, width = (int(element.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
                for number in numbers if cell.text else ():
                    rows.setdefault(number, {})[column] = cell._replace(row=number)
                    if height * width > 1:
                        merges.append((number, column, number + height - 1, column + width - 1))
    return assemble(name, rows, merges)


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return " " if element.tag in ("s", "tab", "line-break") else (element.text or "") + inner


def _read_cell(element: Element, place: Cell, style: NumberFormat) -> Cell:
    kind, text = element.get("value-type"), "\n".join(map(_text, element.findall("p"))).strip()
    if "formula" in element.attrib and text.startswith(("#", "Err:")) and text.strip("#"):
        return place._replace(text=text, kind="error")
    if "formula" in element.attrib and kind is None and element.find("p") is None:
        return place._replace(text=element.attrib["formula"].removeprefix("of:"), kind="unsaved")
    if kind in ("float", "percentage", "currency"):
        return number_cell(place, float(element.attrib["value"]), style._replace(is_percent=kind == "percentage"))
    if kind in ("date", "time"):
        return place._replace(text=element.get("date-value", text)[:10], kind="date")
    return place._replace(text=text or element.get("string-value", ""))
