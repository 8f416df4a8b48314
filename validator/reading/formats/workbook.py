"""What the spreadsheet formats share: packaged XML, and numbers with their formats."""

import re
import zipfile
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from validator.reading.grid import Cell, UnreadableError
from validator.reading.numbers import without_noise
from validator.units import parse_unit


def read_part(package: zipfile.ZipFile, name: str) -> bytes:
    # Reading by the declared size keeps a false declaration from filling the memory.
    with package.open(name) as part:
        return part.read(package.getinfo(name).file_size + 1)


def parse_xml(content: bytes) -> Element:
    """The tree, with namespaces taken off its names: strict and transitional files differ only in those."""
    try:
        root: Element = ElementTree.fromstring(content, forbid_dtd=True)
    except DefusedXmlException:
        raise entities_refused() from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        if any("}" in name for name in element.attrib):
            element.attrib = {name.rpartition("}")[2]: value for name, value in reversed(element.attrib.items())}
    return root


def entities_refused() -> UnreadableError:
    message = "The XML declares a document type or entities, which could expand without limit."
    return UnreadableError(message, "Save it again without the DOCTYPE declaration.", rule="too-large")


class NumberFormat(NamedTuple):
    shown: tuple[int, int] | None = None
    unit: str = ""
    is_percent: bool = False
    is_date: bool = False
    is_scientific: bool = False
    whole_digits: int = 1


def literal_unit(literal: str) -> str:
    """A format can show a unit after the number; it then says what the number is in."""
    return literal.strip() if parse_unit(literal).known else ""


@lru_cache(maxsize=256)
def parse_format(code: str) -> NumberFormat:
    """What an Excel format code shows of a positive number."""
    literals = r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].'
    section = re.match(rf"(?:{literals}|[^;])*", code)
    code = section[0] if section else code
    unit = literal_unit("".join(quoted or escaped for quoted, escaped in re.findall(literals, code)))
    bare = re.sub(literals, "", code).casefold()
    digits = re.search(r"([0#?,]*)(?:\.([0#?]*))?(e[-+])?", bare.lstrip("+- ($€£"))
    if "general" in bare or "@" in bare:
        return NumberFormat(unit=unit)
    if re.search(r"[dmyhs]", bare):
        return NumberFormat(is_date=True)
    if not digits or not digits[0] or "/" in bare:
        return NumberFormat(unit=unit)
    whole, fraction, exponent = digits.groups("")
    shown = (fraction.rfind("0") + 1, len(fraction))
    return NumberFormat(shown, unit, "%" in bare, False, bool(exponent), whole.count("0"))


def number_cell(place: Cell, stored: float, style: NumberFormat) -> Cell:
    number = Decimal(repr(stored))
    if not number.is_finite():
        return place._replace(text=str(stored), kind="error")
    number = without_noise(number).scaleb(2 if style.is_percent else 0).normalize()
    shown = style.shown
    if shown and style.is_scientific:
        shown = (shown[0] - number.adjusted(), shown[1] - number.adjusted()) if number else shown
    text = f"{number:f}" if abs(number.adjusted()) < 20 else f"{number:e}"
    unit = "%" if style.is_percent else style.unit
    # Leading zeros matter to a label such as 0100.
    text = text.zfill(style.whole_digits) if text.isdigit() else text
    return place._replace(text=f"{text} {unit}" if unit else text, kind="number", shown=shown)


def excel_cell(place: Cell, stored: float, code: str, is_1904: bool) -> Cell:
    style = parse_format(code)
    if not style.is_date:
        return number_cell(place, stored, style)
    from xlrd.xldate import xldate_as_datetime

    try:
        return place._replace(text=xldate_as_datetime(stored, is_1904).date().isoformat(), kind="date")
    except (OverflowError, ValueError):
        return place._replace(text="####", kind="date")
