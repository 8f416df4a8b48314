"""The ways in which a column could give a quantity, each with the evidence of its words and its numbers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from validator.mapping.amounts import flat
from validator.mapping.grades import DIFFERENCES, Grade, grade_of
from validator.mapping.notes import Notes
from validator.mapping.parts import Part, Series, Study, Use
from validator.mapping.vocabulary import kind
from validator.messages.wording import quote
from validator.reading.addresses import address_of
from validator.reading.map import Points
from validator.units import Unit, difference_factor, offset, parse_unit

_NO_VALUE = frozenset(["uncertainty", "coverage", "dof", "unit", "range"])
_PLAIN_NUMBER = re.compile(r"[-+]?\d[\d ]*(?:[.,]\d[\d ]*)?(?:[eE][-+]?\d+)?")
_INDICATION = frozenset(["indication", "measured", "mean"])
_REFERENCE = frozenset(["reference", "standard"])
_GIVEN = _REFERENCE | {"nominal"}
_NEGATED = re.compile(r"[-−–][^\W\d]")
_MINUS = re.compile(r"(?i) (?:minus|less|moins|menos|meno|минус|[-–−]) |−")
_NEAR = 0.1
"""A reading lies within this share of its nominal value, or of the axis's span."""
_MOSTLY = 0.7
"""The share of a column that must be plausible. The rest may be slips, which are then reported."""

Numbers = list[float | None]


@dataclass(eq=False)
class Candidate:
    series: Series
    name: str
    at: Points
    grade: Grade
    numbers: Numbers
    """In the protocol's unit. Empty where the unit does not convert."""
    fits: bool
    keys: dict[str, Any] = field(default_factory=dict)
    way: str = ""
    """In words, where it is more than reading the numbers as they stand."""
    is_sure: bool = True
    """False where the same column has another way that is as likely."""
    drawn_on: list[Series] = field(default_factory=list)
    scale: float = 1
    """From the column's unit to the protocol's."""

    @property
    def is_derived(self) -> bool:
        return bool(self.keys.get("deviation_from") or self.keys.get("minus"))

    def use(self) -> Use:
        return Use(self.series, {"value": self.name, "at": self.at, **self.keys}, self.numbers, self.drawn_on)


def candidates(study: Study, notes: Notes, part: Part) -> list[Candidate]:
    found = []
    for series in part.free:
        heading = series.heading
        is_artefact = part.is_form and "artefact" in heading.words and not heading.names
        spans_points = heading.is_range or any(len(own) > 1 for own in heading.points.values())
        if heading.words & (_NO_VALUE | kind("working")) or is_artefact or spans_points:
            continue
        for name in study.protocol.quantities:
            grade = grade_of(study, part, series, name)
            # A column that is headed with the quantity is taken whatever it holds, so that its faults are reported.
            is_headed = grade == Grade.NAMED and bool(heading.names or heading.words or not series.filled)
            if grade is not None and (series.is_numeric or is_headed):
                found += _Ways(study, notes, part, series, name, grade).all()
    return found


def last_resort(study: Study, notes: Notes, part: Part, name: str) -> list[Candidate]:
    """Any column whose numbers are plausible, whatever its heading."""
    taken = {use.series for section in part.sections for use in section.taken}
    spare = [
        s
        for s in part.free
        if s.is_numeric and s not in taken and not s.heading.words & (_NO_VALUE | {"serial", "date", "scatter"})
    ]
    return [way for series in spare for way in _Ways(study, notes, part, series, name, Grade.AGAINST).all() if way.fits]


class _Ways:
    def __init__(self, study: Study, notes: Notes, part: Part, series: Series, name: str, grade: Grade) -> None:
        self.study, self.notes, self.part, self.series, self.name, self.grade = study, notes, part, series, name, grade
        self.protocol, self.quantity = study.protocol, study.protocol.quantities[name]
        self.target = self.quantity.parsed_unit
        self.stated = notes.unit_of(part, series, name)
        self.unit = parse_unit(self.stated) if self.stated else self.target
        heading = series.heading
        self.at: Points = {
            **({} if heading.names and not heading.points and heading.unknown else heading.strays),
            **heading.point,
        }
        self.at = {axis: point for axis, point in self.at.items() if axis not in part.axes}
        self.asked = study.headings.own_words[name] & DIFFERENCES
        self.said = (heading.all_words | (part.subject.words if not heading.names else frozenset())) & DIFFERENCES

    def all(self) -> list[Candidate]:
        if _NEGATED.match(self.series.text) or (self.asked and self.is_subtracted_backwards()):
            numbers = self.in_unit(self.target)
            words = "with the opposite sign, as its heading has it"
            opposite = self.make([x and -x for x in numbers], {"opposite_sign": True}, words, False)
            return [opposite, self.make(numbers, way="as it stands", is_sure=False)]
        if self.said and not self.asked:
            return list(self.from_deviation()) or [self.make(self.in_unit(self.target), is_sure=False)]
        if self.said and not self.said & self.asked:
            return self.either_sign()
        if self.said == self.asked != set() and (doubtful := self.against_readings()):
            return doubtful
        derived = list(self.from_reading()) if self.asked and not self.said else []
        direct = list(self.direct())
        is_called_reading = self.series.heading.words & {"indication", "reference"}
        # With no range, any number fits, so that is no sign of a deviation.
        looks_like_deviation = direct[0].fits and self.quantity.range and not is_called_reading
        if derived and not looks_like_deviation:
            return derived
        if not self.asked and not direct[0].fits and direct[0].numbers:
            # It may be a deviation that its heading does not own up to.
            shifted = [way for way in self.from_deviation() if way.fits and self.grade < Grade.NAMED]
            for way in shifted:
                way.is_sure = False
            return direct + shifted
        return self.either_sign() if self.asked and not self.said and self.is_of_the_opposite() else direct

    def is_of_the_opposite(self) -> bool:
        """The heading says only "Result", and the rest of the file speaks of errors alone, or of corrections."""
        texts = (cell.text for cell in self.study.prose[:200] if len(cell.text.split()) < 12)
        said = self.part.sections[0].words.union(*(self.study.headings.parse(text).all_words for text in texts))
        return bool(said & DIFFERENCES) and not said & self.asked

    def is_subtracted_backwards(self) -> bool:
        """ "Nominal minus measured" is no deviation, and "Indicated − true" no correction."""
        sides = _MINUS.split(self.series.text, maxsplit=1)
        if len(sides) < 2 or len(self.asked) > 1:
            return False
        first, second = (self.study.headings.parse(side).all_words for side in sides)
        given, found = (first, second) if "deviation" in self.asked else (second, first)
        return bool(given & _GIVEN and found & (_INDICATION | {"value"})) and not found & _GIVEN

    def make(
        self,
        numbers: Numbers,
        keys: dict[str, Any] | None = None,
        way: str = "",
        is_sure: bool = True,
        drawn_on: list[Series] | None = None,
    ) -> Candidate:
        unit = (
            self.stated
            if not (self.series.own_unit and self.series.own_unit == self.stated)
            else self.series.heading.stated_unit
        )
        if self.series.unit_column:
            unit, keys = self.series.heading.stated_unit, {"unit_column": self.series.unit_column.name, **(keys or {})}
        return Candidate(
            self.series,
            self.name,
            self.at,
            self.grade,
            numbers,
            self.fits(numbers),
            {"unit": unit, **(keys or {})},
            way,
            is_sure,
            drawn_on or [],
            float(difference_factor(self.unit, self.target) or 1),
        )

    def fits(self, numbers: Numbers) -> bool:
        given, ends = [number for number in numbers if number is not None], self.quantity.range
        return bool(given) and (
            not ends or sum(ends[0] <= number <= ends[1] for number in given) >= _MOSTLY * len(given)
        )

    def in_unit(self, target: Unit, series: Series | None = None) -> Numbers:
        """As differences, and empty if the unit does not convert."""
        series = series or self.series
        listed = series.unit_column.cells if series.unit_column else [None] * len(series.cells)
        default = self.unit if series is self.series else parse_unit(series.unit) if series.unit else target
        default = default if self.stated or series is not self.series else target
        numbers: Numbers = []
        scales: dict[str, float] = {}
        for figure, cell in zip(series.figures, listed, strict=True):
            own = figure.unit if figure and figure.unit else cell.text if cell else ""
            if figure and own not in scales:
                scales[own] = float(difference_factor(parse_unit(own) if own else default, target) or 0)
            numbers.append(figure.number * scales[own] if figure and scales[own] else None)
        return numbers if any(number is not None for number in numbers) else []

    def direct(self) -> Iterator[Candidate]:
        numbers = self.in_unit(self.target)
        if self.unit.zero == self.target.zero or not numbers:
            yield self.make(numbers)
            return
        shift = float(offset(self.unit, self.target))
        ways = [
            self.make(numbers, {"temperature": "difference"}, "as temperature differences"),
            self.make([x if x is None else x + shift for x in numbers], {"temperature": "point"}, "as temperatures"),
        ]
        fitting = ways[:1] if self.asked or self.unit.scale < 0.5 else [way for way in ways if way.fits] or ways[1:]
        for way in reversed(fitting):
            way.is_sure = len(fitting) == 1
            yield way

    def bases(self) -> Iterator[tuple[str, Numbers, Unit]]:
        """What a deviation could be from, at each sampled line: the nominal value, or an axis."""
        protocol = self.protocol
        settings = {
            axis: self.part.setting(axis, self.at) if len(entry.points) > 1 else entry.points * len(self.part.sample)
            for axis, entry in protocol.grid_axes.items()
        }
        nominal = self.quantity.nominal
        if self.name in protocol.nominals and not (isinstance(nominal, str) and nominal in protocol.axes):
            keys = [tuple(own[n] for own in settings.values()) for n in range(len(self.part.sample))]
            first = {key[-1:]: value for key, value in protocol.nominals[self.name].items()}
            values = [protocol.nominals[self.name].get(key, first.get(key[-1:])) for key in keys]  # type: ignore[arg-type]
            yield "nominal", [None if value is None else float(value) for value in values], self.target
            return
        for axis in [nominal] if isinstance(nominal, str) else protocol.grid_axes:
            entry = protocol.axes[axis]
            has_size = entry.is_numeric and entry.unit
            if has_size and (self.target.kind == "ratio" or difference_factor(entry.parsed_unit, self.target)):
                values = [entry.exact_values.get(point) if point is not None else None for point in settings[axis]]
                yield axis, [None if value is None else float(value) for value in values], entry.parsed_unit

    def from_deviation(self) -> Iterator[Candidate]:
        """The file gives a deviation, and the protocol asks for the value."""
        is_share = self.unit.kind == "ratio" and self.target.kind not in ("ratio", "level")
        deviations = self.in_unit(parse_unit("1") if is_share else self.target)
        references = [
            (source, [x and x * float(difference_factor(unit, self.target) or 0) for x in values], "the nominal value")
            for source, values, unit in self.bases()
            if difference_factor(unit, self.target)
        ]
        columns = [] if references else self.nominal_columns()
        references += [(f"column {s.name}", self.in_unit(self.target, s), s.title) for s in columns]
        stated = list(self.stated_references())
        is_to_stated = bool(stated) and (
            not references
            or bool((self.series.heading.words | self.part.sections[0].words) & {"reference", "relative"})
        )
        references = stated + references if is_to_stated else references  # type: ignore[assignment]
        for source, values, words in references if deviations else []:
            for sign in (1, -1) if "correction" in self.said else (1,):
                numbers = [
                    None if d is None or x is None else x + sign * d * (x if is_share else 1)
                    for d, x in zip(deviations, values, strict=True)
                ]
                way = f"{'added to' if sign > 0 else 'taken from'} {words}"
                own = [s for s in columns if source == f"column {s.name}"]
                keys = {"deviation_from": source, "opposite_sign": sign < 0}
                keys |= {"reference_unit": own[0].heading.unit or self.target.symbol} if own else {}
                yield self.make(numbers, keys, way, len(references) == 1 and self.said == {"deviation"}, own)

    def nominal_columns(self) -> list[Series]:
        """Where the protocol has no nominal value, the table may."""
        named = (s for s in self.part.free if "nominal" in s.heading.words and not s.heading.all_words & DIFFERENCES)
        return [series for series in named if series.is_numeric and self.fits(self.in_unit(self.target, series))]

    def stated_references(self) -> Iterator[tuple[dict[str, str], Numbers, str]]:
        """A line such as "Reference sensitivity at 160 Hz: 0.1266 pC/(m/s²)"."""
        amounts = self.study.headings.amounts
        for cells, heading in self.study.labelled_lines:
            if heading.is_uncertainty or not (self.name in heading.names or heading.words & {"reference", "nominal"}):
                continue
            for cell in cells:
                for amount in amounts.find(amounts.settings(flat(cell.text)).rest):
                    unit = amount.unit or (heading.unit if cell is not cells[0] else None)
                    scale = difference_factor(parse_unit(unit), self.target) if unit else None
                    if not (unit and scale and _PLAIN_NUMBER.fullmatch(amount.number)):
                        continue
                    numbers: Numbers = [float(amount.number.replace(",", ".").replace(" ", "")) * float(scale)]
                    if self.fits(numbers):
                        source = {"cell": address_of(cell), "characters": f"{amount.start + 1}-{amount.end}"}
                        source |= {} if amount.unit else {"unit": unit}
                        yield source, numbers * len(self.part.sample), quote(cell.text[amount.start : amount.end])

    def is_near(self, series: Series, values: Numbers, unit: Unit) -> bool:
        span = max((abs(value) for value in values if value is not None), default=0)
        shift = float(offset(parse_unit(series.unit), unit)) if series.unit and unit.kind == "temperature" else 0
        pairs = [
            (x + shift, base)
            for x, base in zip(self.in_unit(unit, series), values, strict=False)
            if x is not None and base is not None
        ]
        return bool(pairs) and span > 0 and all(abs(x - base) <= _NEAR * max(abs(base), span / 10) for x, base in pairs)

    def readings(self) -> tuple[str, Numbers, Unit, list[Series]] | None:
        """The axis that this table's readings follow, and the columns that lie near its points."""
        for source, values, unit in self.bases():
            near = [
                s
                for s in self.part.free
                if s.is_numeric and s.heading.point == self.series.heading.point and self.is_near(s, values, unit)
            ]
            if near:
                return source, values, unit, near
        return None

    def from_reading(self) -> Iterator[Candidate]:
        """The file gives a value, and the protocol asks for its deviation."""
        if not (found := self.readings()) or self.series not in found[3]:
            return
        source, bases, unit, near = found
        references = [
            s for s in near if s.heading.words & {"reference", "standard", "equipment"} and s is not self.series
        ]
        is_reference = bool(self.series.heading.words & {"reference", "standard"})
        if is_reference and any(not s.heading.words & {"reference", "standard"} for s in near):
            return
        if references:
            source, bases = f"column {references[-1].name}", self.in_unit(unit, references[-1])
        shift = float(offset(self.unit, unit)) if self.stated and unit.kind == "temperature" and not references else 0
        scale = float(difference_factor(unit, self.target) or 0)
        differences = [
            None
            if x is None or base is None or not (scale or base)
            else (x + shift - base) * (scale or 1 / base / float(self.target.scale))
            for x, base in zip(self.in_unit(unit), bases, strict=True)
        ]
        # By the VIM an error is the indication less the reference, and a correction is the opposite.
        is_opposite = (
            self.asked == {"correction"} and bool(references or "indication" in self.series.heading.words)
        ) != is_reference
        is_sure = (
            len(references) < 2
            and not is_reference
            and (self.asked == {"deviation"} or bool(references) or "indication" not in self.series.heading.words)
        )
        self.grade = Grade.LIKELY if self.grade or is_reference else self.grade
        words = references[-1].title if references else "the nominal value"
        for opposite in (is_opposite,) if is_sure else (is_opposite, not is_opposite):
            numbers = [x and -x for x in differences] if opposite else differences
            keys = {
                "minus": source,
                "opposite_sign": opposite,
                "unit": self.series.heading.stated_unit or self.stated or unit.symbol,
            }
            if references and references[-1].heading.unit not in (None, keys["unit"]):
                keys["reference_unit"] = references[-1].heading.unit
            yield self.make(
                numbers, keys, f"{words} less the numbers" if opposite else f"less {words}", is_sure, references[-1:]
            )

    def follows_readings(self, numbers: Numbers) -> bool | None:
        """Whether they have the sign of the table's own indication less its reference. None if it does not show."""
        if not (found := self.readings()):
            return None
        _, bases, unit, near = found
        indications = [s for s in near if s.heading.words & _INDICATION and "reference" not in s.heading.words]
        references = [self.in_unit(unit, s) for s in near if s.heading.words & _REFERENCE]
        if not references and any(use.series.heading.words & _REFERENCE for use in self.part.axes.values()):
            references = [bases]
        if not len(indications) == len(references) == 1:
            return None
        rows = zip(numbers, self.in_unit(unit, indications[0]), references[0], strict=False)
        signs = [x * (a - b) > 0 for x, a, b in rows if x and a is not None and b is not None and a != b]
        return signs[0] if len(signs) > 1 and len(set(signs)) == 1 else None

    def against_readings(self) -> list[Candidate]:
        """Both signs, for an error or a correction that the readings beside it contradict."""
        numbers = self.in_unit(self.target)
        if len(self.said) > 1 or self.follows_readings(numbers) != ("correction" in self.said):
            return []
        way = "with the opposite sign, as the readings beside it give"
        return [
            self.make([x and -x for x in numbers], {"opposite_sign": True}, way, False),
            self.make(numbers, way="as it stands", is_sure=False),
        ]

    def either_sign(self) -> list[Candidate]:
        """A correction where a deviation is asked for, or the reverse. Of an instrument they are opposite, and of a
        material measure many laboratories mean the same by both."""
        numbers, found = self.in_unit(self.target), self.readings()
        near = found[3] if found else []
        same = self.make(numbers, way="with the same sign", is_sure=False)
        opposite = self.make([x and -x for x in numbers], {"opposite_sign": True}, "with the opposite sign", False)
        if (is_error := self.follows_readings(numbers)) is not None:
            chosen = same if is_error == ("deviation" in self.asked) else opposite
            chosen.is_sure = True
            return [chosen]
        texts = [self.quantity.title, self.protocol.description, *(cell.text for cell in self.study.prose[:50])]
        is_instrument = (
            any(s.heading.words & (_INDICATION | _REFERENCE) for s in near)
            or any("indication" in self.study.headings.parse(text).all_words for text in filter(None, texts))
            or self.target.kind == "temperature"
        )
        return [opposite, same] if is_instrument else [same, opposite]
