"""What a file says outside its results: details, who sent it, for which comparison, with which coverage factor."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from validator.findings import Finding, Point
from validator.protocol.model import Protocol
from validator.reading.grid import Cell, Line
from validator.reading.headings import Heading, Vocabulary
from validator.reading.layout import numeric
from validator.reading.numbers import is_blank, parse_number
from validator.wording import count, quote, squash

_OWN_LABELS = {
    **dict.fromkeys(["participant", "participantid", "laboratory", "lab", "institute", "nmi"], "participant"),
    **dict.fromkeys(["protocolid", "comparisonid"], "id"),
    **dict.fromkeys(["protocol", "comparison"], "comparison"),
    **dict.fromkeys(["coveragefactor", "coveragefactork", "k", "kfactor"], "coverage"),
}


class StatedDetail(NamedTuple):
    name: str
    point: Point
    cell: Cell
    unit: str | None


@dataclass
class Notes:
    details: list[StatedDetail] = field(default_factory=list)
    participant: Cell | None = None
    comparison: Cell | None = None
    comparison_is_id: bool = False
    coverage: list[tuple[Decimal, Cell]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class NoteReader:
    def __init__(self, protocol: Protocol, vocabulary: Vocabulary) -> None:
        self.protocol, self.results = protocol, vocabulary
        self.details = Vocabulary(protocol, {**protocol.axes, **protocol.details})

    def label(self, text: str) -> Heading | None:
        heading = self.details.parse(text.lstrip("# "))
        if heading.name in self.protocol.details and heading.is_understood and "uncertainty" not in heading.markers:
            return heading
        own = _OWN_LABELS.get(squash(text))
        return Heading(markers={own}) if own else None

    def is_detail(self, line: Line) -> bool:
        first = next(iter(line.cells.values()))
        return not numeric(first) and self.label(first.text.partition(":")[0]) is not None

    def read(self, lines: list[Line]) -> Notes:
        notes, unread = Notes(), []
        title: Point = {}
        by_column: dict[int, Point] = {}
        used: set[Cell] = set()
        for index, line in enumerate(lines):
            below = lines[index + 1] if index + 1 < len(lines) and lines[index + 1].number == line.number + 1 else None
            pairs = self._pairs(line, below, by_column) if len(line.cells) < 50 else []
            for label, cell, source in pairs:
                used.add(source)
                self._keep(notes, label, cell, title | label.point | by_column.get(cell.column, {}))
            if pairs or (line.cells and next(iter(line.cells.values())) in used):
                continue
            points = {c.column: point for c in line.distinct()[:50] if (point := self.details.parse(c.text).point)}
            if len(points) > 1:
                by_column, title = points, {}
            elif points:
                by_column, title = {}, next(iter(points.values()))
            notes.coverage += self._coverage_in_prose(line)
            if sum(map(numeric, line.distinct())) > len(points) and len(line.distinct()) > 1:
                unread.append(line)
        notes.findings = _unread_findings(unread)
        return notes

    def _pairs(self, line: Line, below: Line | None, by_column: dict[int, Point]) -> list[tuple[Heading, Cell, Cell]]:
        """Each label with its value and the cell that holds it: in the same cell, to its right, or beneath it."""
        cells = line.distinct()
        labels = [None if numeric(cell) else self.label(cell.text) for cell in cells]
        if len(cells) > 1 and labels[0] and labels[1] and below and not self.is_detail(below):
            return [(h, below.at(c.column), below.at(c.column)) for h, c in zip(labels, cells, strict=True) if h]
        pairs = []
        for index, (cell, label) in enumerate(zip(cells, labels, strict=True)):
            name, separator, rest = (*re.split(r"([:=])", cell.text, maxsplit=1), "", "")[:3]
            if separator and rest.strip() and (inline := self.label(name)):
                pairs.append((inline, cell._replace(text=rest.strip()), cell))
            elif label:
                following = cells[index + 1 : next((n for n in range(index + 1, len(cells)) if labels[n]), len(cells))]
                unit = next((c for c in following if not numeric(c) and self.details.is_unit(c.text)), None)
                values = [c for c in following if c is not unit]
                label = Heading(label.name, label.markers, unit.text if unit else label.unit, points=label.points)
                # What stands further off is a comment, unless a header row gave each column a point.
                chosen = [c for c in values if c.column in by_column] or [
                    c for c in values[:1] if _is_beside(c, cell, line)
                ]
                pairs += [(label, value, value) for value in chosen] or [(label, cell._replace(text=""), cell)]
        return pairs

    def _keep(self, notes: Notes, label: Heading, cell: Cell, point: Point) -> None:
        if is_blank(cell.text):
            return
        if label.name:
            per = self.protocol.details[label.name].per
            notes.details.append(
                StatedDetail(label.name, {per: point[per]} if per and per in point else {}, cell, label.unit)
            )
        elif "participant" in label.markers:
            notes.participant = notes.participant or cell
        elif "id" in label.markers:
            notes.comparison, notes.comparison_is_id = cell, True
        elif "comparison" in label.markers:
            notes.comparison = notes.comparison or cell
        elif written := parse_number(cell.text.lower().removeprefix("k").strip(" =")):
            notes.coverage.append((min(written.readings), cell))

    def _coverage_in_prose(self, line: Line) -> list[tuple[Decimal, Cell]]:
        cells = line.distinct()[:50]
        text = " ".join(cell.text for cell in cells)
        heading = self.results.parse(text)
        if heading.coverage is None and "standard" in heading.markers and "expanded" not in heading.markers:
            return [(Decimal(1), cells[0])]
        is_about_results = (
            "uncertainty" in heading.markers or "coverage" in text.casefold() or len(heading.leftover) < 3
        )
        return [(heading.coverage, cells[0])] if heading.coverage is not None and is_about_results else []


def _is_beside(value: Cell, label: Cell, line: Line) -> bool:
    last = max(place for place, cell in line.cells.items() if cell is label)
    return value.column <= last + 1 or numeric(value) or len(value.text) < 25


def _unread_findings(lines: list[Line]) -> list[Finding]:
    """Numbers outside any table are never passed over in silence. One alone beside a word is an unasked detail."""
    findings = []
    for sheet in dict.fromkeys(line.sheet for line in lines):
        on_sheet = [line for line in lines if line.sheet == sheet]
        rows = [line for line in on_sheet if sum(map(numeric, line.distinct())) > 1]
        for rule, group in (
            ("unread-numbers", rows),
            ("unread-text", [line for line in on_sheet if sum(map(numeric, line.distinct())) < 2]),
        ):
            if group:
                first = group[0].distinct()
                shown = quote(", ".join(cell.text for cell in first[:4]))
                more = f" The same for {count(len(group) - 1, 'more row')}." if len(group) > 1 else ""
                message = (
                    f"The row {shown} is neither a result nor a detail "
                    f"that the protocol asks for, and was not read.{more}"
                )
                hint = "If it holds results, put it under the table's headings, with its point."
                findings.append(Finding(rule=rule, message=message, hint=hint, location=first[0].location))
    return findings
