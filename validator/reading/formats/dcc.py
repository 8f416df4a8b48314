"""Digital Calibration Certificates (PTB's DCC, with D-SI numbers), laid out as plain tables.

A cell's row and column are the line and column of the XML element that holds it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from xml.parsers.expat import ExpatError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser, ParseError

from validator.protocol.model import Protocol
from validator.reading.formats.workbook import entities_refused
from validator.reading.grid import Cell, Line, Sheet, UnreadableError, limit_cells, too_large
from validator.units import factor, parse_unit
from validator.wording import listing, quote, squash

_NUMBERS = ("real", "realListXMLList", "constant")
_EXPANDED = ("uncertainty", "valueExpandedMU")
_STANDARD = ("valueStandardMU", "standardUnc")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    line: int
    column: int
    text: str = ""
    children: list["_Element"] = field(default_factory=list)

    def all(self, *tags: str) -> list["_Element"]:
        return [child for child in self.children if child.tag in tags]

    def below(self, *tags: str) -> Iterator["_Element"]:
        for child in self.children:
            if child.tag in tags:
                yield child
            yield from child.below(*tags)

    def first(self, *names: str) -> "_Element | None":
        return next(self.below(*names, *(f"{name}XMLList" for name in names)), None)

    @property
    def names(self) -> list[str]:
        return [content.text.strip() for name in self.all("name") for content in name.all("content")]

    @property
    def identifiers(self) -> list[str]:
        return [*self.attributes.get("refType", "").split(), *self.names]

    def cell(self, text: str) -> Cell:
        return Cell(text, self.line, self.column)


class _Builder:
    def __init__(self) -> None:
        self.open = [_Element("", {}, 1, 1)]
        self.parser = DefusedXMLParser(target=self, forbid_dtd=True)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self.open) > 100:
            raise too_large("nests more than 100 levels deep")
        expat = self.parser.parser
        element = _Element(tag.rpartition("}")[2], attributes, expat.CurrentLineNumber, expat.CurrentColumnNumber + 1)
        self.open[-1].children.append(element)
        self.open.append(element)

    def end(self, _: str) -> None:
        self.open.pop()

    def data(self, text: str) -> None:
        self.open[-1].text += text


def read_certificate(content: bytes, protocol: Protocol | None) -> list[Sheet]:
    root = _parse(content)
    if root.tag != "digitalCalibrationCertificate" or protocol is None:
        hint = "If it came from a spreadsheet program, open it there and save it as .xlsx."
        raise UnreadableError("The file is XML or HTML, but not a certificate of results that can be read.", hint)
    sheets = [
        sheet for results in root.below("results") for sheet in _tables(results, [], protocol) if len(sheet.lines) > 1
    ]
    if not sheets:
        held = dict.fromkeys(name for quantity in root.below("quantity") for name in quantity.identifiers[:1])
        message = (
            f"The certificate has none of the protocol's quantities. It has {listing(map(quote, held)) or 'none'}."
        )
        hint = (
            f'Name them {listing(protocol.quantities)}, or ask the pilot to add their refType to the protocol ("dcc").'
        )
        raise UnreadableError(message, hint, rule="missing-column")
    return [
        *sheets,
        Sheet(None, [Line(0, {1: label, 2: value}) for label, value in _details(root, protocol)], is_grid=False),
    ]


def _parse(content: bytes) -> _Element:
    limit_cells(content.count(b"<") // 2)
    builder = _Builder()
    try:
        # expat itself reads no multi-byte code page.
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content)
        is_coded = declared and not declared[1].lower().startswith(b"utf")
        builder.parser.feed(
            content.decode(declared[1].decode()).lstrip() if declared and is_coded else content.lstrip()
        )
        builder.parser.close()
    except DefusedXmlException:
        if b"<!doctype html" in content[:400].lower():
            return _Element("html", {}, 1, 1)
        raise entities_refused() from None
    except (ParseError, ExpatError, ValueError, LookupError) as error:
        line = getattr(error, "position", (None,))[0]
        raise UnreadableError(f"The XML is not well formed: {error}.", "Export the certificate again.", line) from None
    return builder.open[0].children[0]


def _ours(element: _Element, protocol: Protocol, candidates: list[str]) -> str | None:
    identifiers = {squash(identifier) for identifier in element.identifiers}
    for name in candidates:
        stated = protocol.named[name].dcc
        if identifiers & {squash(spelling) for spelling in ([stated] if stated else protocol.spellings(name))}:
            return name
    return None


def _tables(element: _Element, titles: list[Cell], protocol: Protocol) -> Iterator[Sheet]:
    """A table for each list of quantities, under the names of what encloses it."""
    titles = [*titles, *map(element.cell, element.names)]
    quantities = element.all("quantity")
    if any(_ours(quantity, protocol, list(protocol.quantities)) for quantity in quantities):
        # A set point is often given in the metadata of another quantity.
        nested = [m for q in quantities for m in q.below("metaData") if _ours(m, protocol, list(protocol.axes))]
        columns = [column for quantity in quantities + nested for column in _columns(quantity, protocol)]
        yield _lay_out(titles, columns)
    for child in element.all("result", "data", "list"):
        yield from _tables(child, titles, protocol)


def _lay_out(titles: list[Cell], columns: list[list[Cell]]) -> Sheet:
    length = max(map(len, columns), default=0)
    limit_cells(length * len(columns))
    for heading, *values in columns:
        if len(values) not in (1, length - 1):
            message = f"The list {quote(heading.text)} has {len(values)} entries where others have {length - 1}."
            raise UnreadableError(message, "Give one entry for each point, or one for all.", heading.row)
    rows = [{n: column[min(row, len(column) - 1)] for n, column in enumerate(columns, 1)} for row in range(length)]
    lines = [Line(number, cells) for number, cells in zip(count(1), [*({1: title} for title in titles), *rows])]
    return Sheet(None, lines, is_grid=False)


def _numbers(quantity: _Element, protocol: Protocol, name: str | None) -> _Element | None:
    """Of a hybrid's forms, one that converts to the protocol's unit, and then one that has an uncertainty."""
    holder = next(quantity.below("quantity"), quantity) if quantity.tag != "quantity" else quantity
    forms = [form for parent in (holder, *holder.all("hybrid")) for form in parent.all(*_NUMBERS)]

    def merit(form: _Element) -> tuple[bool, bool, bool]:
        unit = next(iter(_entries(form.first("unit"))), "")
        scale = factor(parse_unit(unit), protocol.named[name].parsed_unit) if name else None
        return scale is not None, form.first(*_EXPANDED, *_STANDARD) is not None, scale == 1

    return max(forms, key=merit, default=None)


def _entries(element: _Element | None) -> list[str]:
    limit_cells(element.text.count(" ") if element else 0)
    return element.text.split() if element else []


def _columns(quantity: _Element, protocol: Protocol) -> Iterator[list[Cell]]:
    name = _ours(quantity, protocol, [*protocol.axes, *protocol.quantities])
    form = _numbers(quantity, protocol, name)
    values = form.first("value") if form else next(iter(quantity.all("charsXMLList")), None)
    if values is None:
        yield [quantity.cell(f"({next(iter(quantity.identifiers), 'quantity')}: no real numbers)"), quantity.cell("-")]
        return
    if name is None:
        yield [quantity.cell(f"other: {next(iter(quantity.identifiers), '?')}"), values.cell("-")]
        return
    units = _entries(form.first("unit")) if form else []

    def column(heading: str, source: _Element) -> list[Cell]:
        entries = _entries(source)
        entries = entries * len(units) if len(entries) == 1 and units else entries
        if len(units) not in (0, 1, len(entries)):
            message = f"{quote(name)} has {len(entries)} numbers and {len(units)} units."
            raise UnreadableError(message, "Give one unit for each number, or one for all.", source.line)
        each = units * len(entries) if len(units) == 1 else units or [""] * len(entries)
        cells = [
            source.cell("-" if text == "NaN" else f"{text} {unit}".strip())
            for text, unit in zip(entries, each, strict=True)
        ]
        return [quantity.cell(heading), *cells]

    yield column(name, values)
    if form and name in protocol.quantities and protocol.quantities[name].uncertainty != "none":
        if (expanded := form.first(*_EXPANDED)) is not None:
            yield column(f"U_{name}", expanded)
            if (factors := form.first("coverageFactor")) is not None:
                yield [factors.cell(f"coverage factor of {name}"), *map(factors.cell, _entries(factors))]
        elif (standard := form.first(*_STANDARD)) is not None:
            yield column(f"U_{name} k=1", standard)


def _details(root: _Element, protocol: Protocol) -> Iterator[tuple[Cell, Cell]]:
    for laboratory in root.below("calibrationLaboratory"):
        for name in [name for contact in laboratory.all("contact") for name in contact.names][:1]:
            yield laboratory.cell("Laboratory"), laboratory.cell(name)
    for element in root.below("endPerformanceDate"):
        if "measurement_date" in protocol.details:
            yield element.cell("measurement_date"), element.cell(element.text.strip())
    for element in root.below("identification", "influenceCondition"):
        if detail := _ours(element, protocol, list(protocol.details)):
            form = _numbers(element, protocol, detail) or element
            if (value := form.first("value")) is not None:
                yield (
                    element.cell(detail),
                    value.cell(" ".join([value.text.strip(), *_entries(form.first("unit"))[:1]])),
                )
