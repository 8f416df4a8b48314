"""A budget as a laboratory tabulates it: components down, frequencies across, with its stated totals."""

import math
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from validator.budgets.engine import DIVISORS, Term
from validator.findings import Finding, Point
from validator.protocol.model import Protocol
from validator.reading.cells import CellError, DecimalMark, NumberReader, conversion, plain_number
from validator.reading.grid import Cell, Line, Sheet
from validator.reading.headings import Heading, Vocabulary, match_point
from validator.reading.layout import numeric
from validator.reading.numbers import is_blank, parse_number
from validator.units import Unit, factor, parse_unit
from validator.wording import quote, squash, suggest

_COLUMNS = {
    "distribution": "distribution|probabilitydistribution|pdf|dist",
    "divisor": "divisor|div|divider",
    "sensitivity": "sensitivity|sensitivitycoefficient|c|ci",
    "type": "type|typeab|evaluation",
    "dof": "dof|degreesoffreedom|ν|νi|df",
    "unit": "unit|units",
    "remark": "remarks?|comments?|notes?|symbol|description|no|nr",
    "value": "(value|uncertainty|standarduncertainty|u|ui|semirange|halfwidth|allfrequencies)(db|mb|hz|deg)?",
}
_SYNONYMS = {
    "gauss": "normal",
    "uniform": "rectangular",
    "rect": "rectangular",
    "tri": "triangular",
    "arcsine": "u-shaped",
    "u": "u-shaped",
}
_SEMI_RANGE = re.compile(r"(?i)semi.?range|half.?width")
_EXPANDED = re.compile(r"(?i:\bexpanded\b|\breported\b|\brounded\b)|^U\b")
_COMBINED = re.compile(r"(?i)^(?:combined|total|overall|rss|u_?c)(?![^\W_])(?! *(?:harmonic|distortion|effect))")
_SUBTOTAL = re.compile(
    r"(?i)sub.?total|(?:combined|total|overall|rss|sum)\b.*\btype.?[AB]\b"
    r"|type.?[AB]\b.*(?:combined|total)|effective|^(?:k|coverage factor)\W*$"
)


class Figure(NamedTuple):
    """A printed figure, with the size of its last digit."""

    value: float
    step: float
    cell: Cell


@dataclass
class TabulatedBudget:
    """One column of a table."""

    heading: Cell
    frequency: float | None
    """In the unit of the protocol's axis, or in hertz where there is none."""
    point: Point
    terms: list[Term] = field(default_factory=list)
    steps: list[float] = field(default_factory=list)
    """The size of each term's last printed digit."""
    combined: list[Figure] = field(default_factory=list)
    expanded: list[tuple[Figure, float | None]] = field(default_factory=list)
    """Each with its stated coverage factor."""


class TableReader:
    def __init__(self, protocol: Protocol, unit: Unit | None) -> None:
        """Figures are converted to `unit`; with none, to the plain unit of the first that the table states."""
        self.protocol, self.unit = protocol, unit
        self.vocabulary = Vocabulary(protocol, protocol.axes)
        self.axis = protocol.sweep_axis
        self.budgets: list[TabulatedBudget] = []
        self.findings: list[Finding] = []

    def read(self, sheet: Sheet, name: str) -> None:
        """`name` is the file's or sheet's, which may say which level or artefact the budget is for."""
        self.mark = DecimalMark({c.text: 1 for line in sheet.lines for c in line.cells.values() if c.kind == "text"})
        self.point = self._setting(re.sub("[-_]", " ", name)) or self._setting(name)
        self.stated: Unit | None = None
        self.is_semi_range = False
        self.roles: dict[str, int] = {}
        self.columns: dict[int, TabulatedBudget] = {}
        self.is_closed = False
        for line in sheet.lines:
            figures = [place for place in self.columns if place in line.cells and not is_blank(line.cells[place].text)]
            if self._is_header(line):
                self._start(line)
            elif figures and len(line.distinct()) > 1:
                self._row(line, figures)
            elif not self.columns or self.is_closed:
                self._title(" ".join(cell.text for cell in line.distinct()))

    def _setting(self, text: str) -> Point:
        heading = self.vocabulary.parse(text)
        return {
            axis: value for axis, value in heading.point.items() if axis != self.axis and axis not in heading.strays
        }

    def _title(self, text: str) -> None:
        self.point = self.point | self._setting(_without_scale(text))
        self.stated = self._unit_in(text) or self.stated
        self.is_semi_range = self.is_semi_range or bool(_SEMI_RANGE.search(text))

    def _unit_in(self, text: str) -> Unit | None:
        for candidate in (
            *re.findall(r"[(\[]([^()\[\]]+)[)\]]", text),
            *re.findall(r"(?:\bin |\bof |/ ?|: )([^,;()]+?)(?=[,;(]|\.?$)", text),
        ):
            if (
                unit := parse_unit(candidate.removeprefix("in ").removeprefix("units of "))
            ).known and unit.kind != "frequency":
                return unit
        scaled = re.search(r"(?:10\^?[-−⁻]\S+|1[eE]-\d+) ?\w+|\bmB\b", text)
        return parse_unit(scaled[0]) if scaled and parse_unit(scaled[0]).known else None

    def _is_header(self, line: Line) -> bool:
        cells = line.distinct()
        if sum(_role(cell.text) in ("value", "distribution", "divisor") for cell in cells[1:]) and (
            not self.columns or self.is_closed
        ):
            return any(_role(cell.text) == "value" or numeric(cell) for cell in cells[1:])
        frequencies = [self._frequency(cell, line) for cell in cells if numeric(cell)]
        is_named = bool(re.search(r"(?i)^(?:component|source|freq|contribution|uncertainty comp)", cells[0].text))
        if self.columns and not (self.is_closed and (is_named or not _EXPANDED.search(cells[0].text))):
            return False
        return (
            len(frequencies) >= (1 if is_named else 2)
            and len(set(frequencies)) == len(frequencies)
            and all(f and f >= 1 for f in frequencies)
        )

    def _frequency(self, cell: Cell, line: Line) -> float | None:
        written = parse_number(cell.text)
        if written is None:
            return None
        corner = re.search(r"(?i)\bkHz\b", next(iter(line.cells.values())).text)
        unit = "kHz" if written.unit == "k" else written.unit or (corner[0] if corner else None)
        if self.axis and (point := match_point(self.protocol.axes[self.axis], cell.text, unit)) is not None:
            return float(point)
        scale = factor(parse_unit(unit or "Hz"), parse_unit("Hz"))
        try:
            return float(self.mark.choose(written, cell.text) * scale) if scale else None
        except CellError:
            return float(max(written.readings) * (scale or 1))

    def _start(self, line: Line) -> None:
        self.roles, self.columns, self.is_closed = {}, {}, False
        self.header = line
        self.named_places = {next(iter(line.cells))} if not numeric(line.distinct()[0]) else set()
        cells = line.distinct()
        self._title(" ".join(cell.text for cell in cells if not numeric(cell) and _role(cell.text) in (None, "value")))
        has_frequencies = any(map(numeric, cells))
        for index, cell in enumerate(cells):
            role, frequency = _role(cell.text), self._frequency(cell, line) if numeric(cell) else None
            if self.axis and frequency is not None and frequency not in self.protocol.axes[self.axis].points:
                self.named_places.add(cell.column)
                self._report(
                    "unexpected-point",
                    cell,
                    f"The budget's column {quote(cell.text)} is not a point of the protocol.",
                    "Correct it, or remove the column.",
                )
            elif frequency is not None or (role == "value" and not has_frequencies and not self.columns and index):
                self.columns[cell.column] = TabulatedBudget(cell, frequency, self.point)
            elif role and role != "value":
                self.roles[role] = cell.column
        self.budgets += self.columns.values()

    def _row(self, line: Line, figures: list[int]) -> None:
        texts = [c for place, c in line.cells.items() if place not in self.columns and place not in self.roles.values()]
        label = " ".join(cell.text for cell in texts if not numeric(cell) and cell.column < max(self.columns))
        self._name_unread(texts)
        if not label:
            message = f"Row {line.number} of the budget has no name, so it could be a component or a total."
            self._report("missing-column", line.at(figures[0]), message, "Name it in the first column.")
            return
        if _SUBTOTAL.search(label):
            return
        own = {
            role: cell
            for role, place in self.roles.items()
            if (cell := line.cells.get(place)) and not is_blank(cell.text)
        }
        is_expanded = bool(_EXPANDED.search(label)) and (
            self.is_closed or bool(re.match(r"(?i)expanded(?: uncertainty)?\W*(?:\(|k|U|$)|U\b", label))
        )
        is_total = is_expanded or bool(_COMBINED.search(label)) or self.is_closed
        if is_total and not is_expanded and not _COMBINED.search(label):
            self._report(
                "unread-numbers",
                line.at(figures[0]),
                f"The budget's row {quote(label)} stands below its totals, and was not read.",
                "If it is a component, move it above them.",
            )
            return
        self.is_closed = is_total
        heading = self.vocabulary.parse(label)
        place = line.at(figures[0])
        try:
            stated = parse_unit(own["unit"].text) if "unit" in own else self._unit_in(label)
            # With a sensitivity coefficient the value is in its own unit, which the coefficient converts.
            is_foreign = (
                "sensitivity" in own
                and stated is not None
                and factor(stated, self.unit or self.stated or stated) is None
            )
            term = Term(label, 0) if is_total else self._term(label, heading, own)
            for column in figures:
                place = line.cells[column]
                figure = self._figure(place, None if is_foreign else stated or self.stated)
                budget = self.columns[column]
                if is_expanded:
                    budget.expanded.append((figure, float(heading.coverage) if heading.coverage else None))
                elif is_total:
                    budget.combined.append(figure)
                else:
                    budget.terms.append(Term(label, figure.value, term.divisor, term.sensitivity, term.type, term.dof))
                    budget.steps.append(figure.step)
        except CellError as error:
            self._report(
                error.rule, error.cell or place, f"In the budget, {quote(label)} {error.predicate}", error.hint
            )

    def _name_unread(self, cells: list[Cell]) -> None:
        """Outside the columns that were understood, only a row's name and number may stand."""
        for cell in cells:
            if cell.column not in self.named_places and (numeric(cell) or cell.column > min(self.columns)):
                self.named_places.add(cell.column)
                heading = self.header.at(cell.column)
                message = f"The budget's column {quote(heading.text)} is not understood, and was not read."
                self._report(
                    "unknown-column",
                    heading,
                    message,
                    f"Head it with a frequency. {suggest(heading.text, list(_COLUMNS)[:6])}",
                )

    def _term(self, label: str, heading: Heading, own: dict[str, Cell]) -> Term:
        named = next((name for name in DIVISORS if name in label.casefold()), None)
        is_semi_range = (self.is_semi_range and "standard" not in heading.markers) or _SEMI_RANGE.search(label)
        divisor = float(heading.coverage or DIVISORS[named or ("rectangular" if is_semi_range else "normal")])
        if cell := own.get("distribution"):
            word = re.split(r"[\s,(]", cell.text.casefold())[0].rstrip(".")
            found = next(
                (
                    name
                    for start, name in (*_SYNONYMS.items(), *zip(DIVISORS, DIVISORS, strict=True))
                    if word == start or (len(start) > 2 and word.startswith(start))
                ),
                None,
            )
            if found is None:
                raise CellError(
                    "not-a-number",
                    f"has the unknown distribution {quote(cell.text)}.",
                    suggest(cell.text, DIVISORS),
                    cell,
                )
            divisor = float(self.vocabulary.parse(cell.text).coverage or heading.coverage or DIVISORS[found])
        if cell := own.get("divisor"):
            root = re.fullmatch(r"(?i)(\d?) ?(?:√|sqrt) ?\(?(\d{1,2})\)?", cell.text)
            divisor = int(root[1] or 1) * math.sqrt(int(root[2])) if root else self._parameter(cell)
            if divisor <= 0:
                raise CellError("out-of-range", f"has the divisor {cell.text}.", "A divisor is above zero.", cell)
        dof = own.get("dof")
        freedom = (
            None if not dof or dof.text.casefold() in ("∞", "inf", "infinite", "infinity") else self._parameter(dof)
        )
        if freedom is not None and freedom < 1:
            raise CellError(
                "out-of-range", f"has {freedom:g} degrees of freedom.", "Give at least 1, or none for infinity.", dof
            )
        kinds: dict[str, Literal["A", "B"]] = {"A": "A", "B": "B"}
        kind = kinds.get(own["type"].text[-1].upper()) if "type" in own else None
        return Term(
            label, 0, divisor, self._parameter(own["sensitivity"]) if "sensitivity" in own else 1, kind, freedom
        )

    def _parameter(self, cell: Cell) -> float:
        try:
            return float(plain_number(cell, self.mark))
        except CellError as error:
            raise CellError(error.rule, f"has a parameter that {error.predicate}", error.hint, cell) from None

    def _figure(self, cell: Cell, stated: Unit | None) -> Figure:
        if self.unit is None and stated:
            self.unit = parse_unit({"level": "dB"}.get(stated.kind, stated.symbol))
        target = self.unit or parse_unit("")
        number = NumberReader(stated or target, lambda u: conversion(u, self.unit or u), self.mark).read(
            cell, cell.text.removeprefix("±")
        )
        if number.value < 0:
            raise CellError(
                "non-positive-uncertainty", f"is {cell.text}; an uncertainty cannot be negative.", "Remove the sign."
            )
        step = 0 if number.hides_digits or not number.value else float(Decimal(1).scaleb(-number.decimals))
        return Figure(float(number.value), step, cell)

    def _report(self, rule: str, cell: Cell, message: str, hint: str) -> None:
        self.findings.append(Finding(rule=rule, message=message, hint=hint, location=cell.location))


def _role(text: str) -> str | None:
    word = squash(re.sub(r"[(\[].*", "", text))
    return next((role for role, pattern in _COLUMNS.items() if re.fullmatch(pattern, word)), None)


def _without_scale(text: str) -> str:
    return re.sub(r"(?:10\^?[-−⁻]\S+|1[eE]-\d+) ?\w+", " ", text)
