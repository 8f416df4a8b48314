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
from validator.reading.numbers import is_blank, parse_coverage_factor
from validator.wording import count, quote, squash

_OWN_LABELS = {
    **dict.fromkeys(["participant", "participantid", "laboratory", "lab", "institute", "nmi"], "participant"),
    **dict.fromkeys(["protocolid", "comparisonid"], "id"),
    **dict.fromkeys(["protocol", "comparison"], "comparison"),
    **dict.fromkeys(["coveragefactor", "coveragefactork", "k", "kfactor"], "coverage"),
}


_PLAIN_WORDS = {
    "a",
    "about",
    "above",
    "all",
    "an",
    "and",
    "approximately",
    "are",
    "as",
    "based",
    "below",
    "by",
    "confidence",
    "corresponding",
    "corresponds",
    "coverage",
    "distribution",
    "factor",
    "given",
    "here",
    "is",
    "level",
    "multiplied",
    "nb",
    "normal",
    "on",
    "probability",
    "quoted",
    "refer",
    "stated",
    "table",
    "tables",
    "these",
    "this",
    "to",
    "using",
    "we",
    "which",
    "with",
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
    doubts: list[Finding] = field(default_factory=list)
    """About coverage factors. They matter only if some heading states none."""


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
            cells = line.distinct()
            is_numbers = numeric(cells[0]) and sum(map(numeric, cells)) > 1
            points = {c.column: p for c in cells[:50] if not is_numbers and (p := self.details.parse(c.text).point)}
            if len(points) > 1:
                by_column, title = points, {}
            elif points:
                by_column, title = {}, next(iter(points.values()))
            self._read_coverage(notes, [cell for cell in cells[:50] if not numeric(cell)])
            if sum(map(numeric, cells)) > len(points) and len(cells) > 1:
                unread.append(line)
        notes.findings += _unread_findings(unread)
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
        elif written := parse_coverage_factor(cell.text):
            notes.coverage.append((min(written.readings), cell))

    def _read_coverage(self, notes: Notes, cells: list[Cell]) -> None:
        """A sentence sets the coverage factor only if it speaks of nothing else. It may be about one component."""
        for sentence in re.split(r"[.;] ", " ".join(cell.text for cell in cells))[:30]:
            heading = self.results.parse(sentence)
            is_standard = "standard" in heading.markers and "expanded" not in heading.markers
            stated = Decimal(1) if heading.coverage is None and is_standard else heading.coverage
            is_plain = all(word.casefold() in _PLAIN_WORDS or word.isdigit() for word in heading.leftover)
            is_general = heading.name is None or len(self.protocol.quantities) == 1
            if stated is not None and is_plain and is_general:
                notes.coverage.append((stated, cells[0]))
            elif stated not in (None, self.protocol.coverage_factor) and (heading.coverage or is_plain):
                message = f"The note {quote(sentence)} mentions k = {stated}. It was not applied by itself."
                hint = "If it holds for the results, state k in the heading of each uncertainty."
                notes.doubts.append(
                    Finding(rule="assumed-coverage-factor", message=message, hint=hint, location=cells[0].location)
                )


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
