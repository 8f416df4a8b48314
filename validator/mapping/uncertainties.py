"""Finds each value's uncertainty in the tables, with its unit and its coverage factor."""

import re
from dataclasses import replace
from math import inf
from typing import Any

from validator.documents.numbers import parse_number, split_concise, split_mark, split_uncertainty
from validator.mapping.candidates import DIFFERENCES
from validator.mapping.headings import Heading
from validator.mapping.notes import Notes
from validator.mapping.parts import Part, Section, Series, Study, Use
from validator.mapping.questions import first_numbers
from validator.mapping.ranges import settle_shared_ends
from validator.mapping.shares import relative_to
from validator.mapping.vocabulary import kind
from validator.messages.wording import capital, listing
from validator.units import difference_factor, parse_unit

_PARTIAL = frozenset(
    ["type-a", "type-b", "scatter", "limit", "component", "contribution", "equipment", "ambient", "superseded"]
)
"""An uncertainty with one of these in its heading is not the result's."""
_SIDE = frozenset(["coverage", "dof", "probability"])


def is_uncertainty(series: Series) -> bool:
    heading = series.heading
    is_bare = not heading.tokens and heading.k is not None
    return (
        (heading.is_uncertainty or is_bare)
        and not heading.words & _PARTIAL
        and not _is_factor(series)
        and "dof" not in heading.words
    )


def _is_factor(series: Series) -> bool:
    return (
        "coverage" in series.heading.words
        and series.heading.k is None
        and not series.heading.unit
        and (not series.heading.is_uncertainty or all(x is None or 1 <= x <= 5 for x in series.numbers))
    )


def _is_standard(heading: Heading) -> bool:
    if heading.k:
        return heading.k == 1
    return bool(heading.words & {"standard", "lower-case", "combined"}) and "expanded" not in heading.words


def _first(series: Series) -> str:
    return ", ".join(cell.text for cell in series.filled[:3])


class Uncertainties:
    def __init__(self, study: Study, notes: Notes) -> None:
        self.study, self.notes, self.protocol = study, notes, study.protocol

    def pair(self, part: Part) -> None:
        """Gives the values that were taken from a part the uncertainties beside them."""
        values = list(
            {use.series: use for section in part.sections for use in section.taken if "value" in use.keys}.values()
        )
        found: dict[Series, list[Use]] = {}
        for value in values:
            name = value.keys["value"]
            value.keys["unit"] = self.notes.settle_unit(part, value.series, name, value.keys.get("unit"), False)
            own = (
                [*self.within(part, value), *self.beside(part, value, values)]
                if self.protocol.quantities[name].uncertainty != "none"
                else []
            )
            found[value.series] = [value, *own, *self.freedom(part, value, values)]
        for section in part.sections:
            uses = [use for value in section.taken for use in found[value.series]]
            section.taken = list({(use.series, repr(sorted(use.keys.items()))): use for use in uses}.values())

    def within(self, part: Part, value: Use) -> list[Use]:
        series, name = value.series, value.keys["value"]
        lines, place = [line for section in part.sections for line in section.lines], series.place
        texts = [cell.text for line in lines if (cell := line.cells.get(place)) and cell.kind == "text"]
        is_all_bare = not "".join(texts).encode(errors="replace").translate(None, b"-0123456789.,")
        texts = [] if is_all_bare else [split_mark(text)[0] for text in texts if text.strip("-0123456789.,")]
        keys = {
            "uncertainty": name,
            "at": value.keys["at"],
            "within": True,
            "unit": value.keys.get("unit"),
            "unit_column": value.keys.get("unit_column"),
        }
        if pairs := [pair for text in texts if (pair := split_uncertainty(text))]:
            unit = (written.unit if (written := parse_number(pairs[0][1])) else "") or None
            words, share = series.heading.words, None
            if unit:
                first = pairs[0][1].removesuffix(unit).strip()
                share = relative_to(self.study, name, unit, words, series.label, first, series.unit)
            heading = replace(series.heading, words=words - {"lower-case"})
            k = self.notes.coverage(name, heading, series.label, ", ".join(u for _, u in pairs[:3]))
            return [Use(series, keys | {"k": k, "relative_to": share})]
        concise = [text for text in texts if split_concise(text)]
        if concise and (2 * len(concise) > len(series.filled) or not any(map(is_uncertainty, part.series))):
            return [
                Use(series, keys | {"k": self.notes.coverage_of_digits(name, series.heading, series.label, concise[0])})
            ]
        return []

    def converts(self, series: Series, name: str) -> bool:
        unit, target = parse_unit(series.unit or ""), self.protocol.quantities[name].parsed_unit
        if (
            not series.unit
            or unit.kind == "ratio"
            or difference_factor(unit._replace(reference=""), target)
            or (unit.kind == "level" and target.symbol.startswith("dB"))
        ):
            return True
        return target.kind == "ratio" and any(
            difference_factor(unit, axis.parsed_unit) for axis in self.protocol.axes.values() if axis.unit
        )

    def claim(self, part: Part, value: Use, values: list[Use], series: Series) -> int:
        """How surely a column is this value's uncertainty: 3 by its name, 2 by its place, 1 if it may be, else 0."""
        heading, name, at = series.heading, value.keys["value"], value.keys["at"]
        named = [other for other in heading.names or heading.resembles if other in self.protocol.quantities]
        points = {axis: own for axis, own in heading.points.items() if axis not in part.axes}
        if (named and name not in named) or any(axis in at and at[axis] not in own for axis, own in points.items()):
            return 0
        if heading.words & {"reference", "nominal"} or (
            heading.words & kind("measurand") - self.study.headings.own_words[name] and not self.converts(series, name)
        ):
            return 0
        kin = [other for other in values if other.keys["value"] == name]
        if (named and (len(kin) == 1 or points)) or (points and len({other.keys["value"] for other in values}) == 1):
            return 3 + (self.owner(part, values, series) is value.series)
        owner = self.owner(part, values, series)
        if owner is value.series or owner in value.drawn_on:
            return 2
        others = [
            s for s in part.free if is_uncertainty(s) and s is not series and self.owner(part, values, s) is not owner
        ]
        if not self.converts(series, name) or (others and not named):
            return 0
        if owner is kin[-1].series and value in kin:
            # One column after the values of several artefacts serves them all.
            return 2 if not any(self.owner(part, values, s) is other.series for s in others for other in kin) else 0
        if any(owner is other.series for other in values):
            return (
                2
                if len(values) > 1
                and not named
                and owner is not None
                and series.unit
                and not self.converts(series, next(o.keys["value"] for o in values if o.series is owner))
                else 0
            )
        is_apart = owner is None or (
            owner.unit and series.unit and parse_unit(series.unit).kind not in ("ratio", parse_unit(owner.unit).kind)
        )
        return 2 if is_apart and len(values) == 1 else 1

    def owner(self, part: Part, values: list[Use], series: Series) -> Series | None:
        """The nearest column of values before an uncertainty; or after it, where all of them come first."""
        taken = {use.series for use in values}
        row = [
            s
            for s in part.series
            if s in taken
            or is_uncertainty(s)
            or (
                s in part.free
                and s.is_numeric
                and not s.heading.words & (kind("working") | _SIDE)
                and not s.heading.is_uncertainty
                and not (s.heading.words & DIFFERENCES and not s.heading.names)
            )
        ]
        # A column no larger than the uncertainty itself is a scatter or a component, and has no uncertainty of its own.
        most = max([x for x in series.numbers if x is not None], default=0)
        row = [
            s
            for s in row
            if s in taken
            or is_uncertainty(s)
            or s.unit not in (series.unit, None)
            or not all(x is None or 0 <= x <= most for x in s.numbers)
        ]
        bare = [n for n, s in enumerate(row) if is_uncertainty(s) and not s.heading.names]
        if bare and bare[0] == 0 and all(n + 1 < len(row) and row[n + 1] in taken for n in bare):
            return row[row.index(series) + 1] if row[-1] is not series else None
        return next((s for s in reversed(row[: row.index(series)]) if not is_uncertainty(s)), None)

    def beside(self, part: Part, value: Use, values: list[Use]) -> list[Use]:
        name = value.keys["value"]
        claims = {s: claim for s in part.free if is_uncertainty(s) and (claim := self.claim(part, value, values, s))}
        claims = {s: claim for s, claim in claims.items() if s.filled and self.converts(s, name)} or claims
        if not claims or (value.series.has_uncertainty and max(claims.values()) < 2):
            return []
        own = [series for series, claim in claims.items() if claim >= min(max(claims.values()), 2)]

        def merit(series: Series) -> tuple[object, ...]:
            # Of two uncertainties of one value, the expanded and absolute one is what the protocol asks for.
            heading, wanted = series.heading, self.protocol.quantities[name].uncertainty_unit
            is_share = parse_unit(series.unit or "").kind == "ratio" and series.unit != value.series.unit
            return (
                not all(cell.hidden for cell in series.filled),
                not _is_standard(heading),
                claims[series],
                bool(heading.words & {"final", "value"}),
                is_share == bool(wanted),
                not heading.unknown,
            )

        best = max(own, key=merit)
        rivals = [series for series in own if merit(series) == merit(best) and series.numbers != best.numbers]
        if rivals or claims[best] < 2:
            offered = {series.name: series for series in [best, *rivals]}
            text = f"Which is the uncertainty of the {self.protocol.title_of(name)} in {value.series.title}?"
            options = {key: f"{series.title}: {_first(series)}" for key, series in offered.items()}
            answer = self.study.asker.ask(f"U-{name}", value.series.label, text, options | {"none": "none of these"})
            if answer == "none":
                return []
            best = offered[answer]
        for series in own:
            if series is not best and _agree(series, best, value.series):
                part.ignored[series] = "it is the same uncertainty in another form"
        keys = self.keys(part, best, name, value, has_standard_column=len(own) > 1)
        at = value.keys["at"]
        if not best.heading.points and sum(self.claim(part, other, values, best) >= 2 for other in values) > 1:
            at, keys["because"] = {}, "it is the only uncertainty in its row, and so serves every value there"
        return [Use(best, {**keys, "at": at})]

    def keys(
        self, part: Part, series: Series, name: str, value: Use | None, has_standard_column: bool = False
    ) -> dict[str, Any]:
        heading, quantity = series.heading, self.protocol.quantities[name]
        if part.subject.is_uncertainty:
            heading = replace(heading, words=heading.words | part.subject.words, k=heading.k or part.subject.k)
        if heading.names and all(c.text == c.text.lower() for line in part.header for c in line.cells.values()):
            # Where the whole header is in lower case, u_level is just the template's heading.
            heading = replace(heading, words=heading.words - {"lower-case"})
        keys: dict[str, Any] = {"uncertainty": name, "unit": heading.unit}
        if series.unit_column:
            keys["unit_column"] = series.unit_column.name
        elif not series.unit:
            noted = self.notes.unit_notes(part, name, True)
            keys["unit"] = (part.subject.unit if part.subject.is_uncertainty else None) or (
                noted[0].unit if noted else None
            )
            if not keys["unit"] and quantity.uncertainty_unit:
                keys["unit"] = self.ask_percent(series, name, value)
            elif not keys["unit"] and "relative" in heading.words:
                keys["unit"] = self.ask_share(series, name)
            elif not keys["unit"]:
                noted = self.notes.unit_notes(part, name, False)
                keys["unit"] = value.keys.get("unit") if value else noted[0].unit if noted else None
                keys["unit_column"] = value.keys.get("unit_column") if value else None
        keys["unit"] = self.notes.settle_unit(part, series, name, keys["unit"], True)
        keys["relative_to"] = relative_to(
            self.study,
            name,
            series.unit or keys["unit"],
            heading.words,
            series.label,
            _first(series),
            value.series.unit if value else None,
        )
        factors = [s for s in part.series if _is_factor(s) and (not s.heading.names or name in s.heading.names)]
        is_standard = heading.k == 1 or (
            "expanded" not in heading.words and bool(heading.words & {"standard", "lower-case", "combined"})
        )
        if factors:
            own = min(factors, key=lambda s: (abs(s.place - series.place), s.place < series.place))
            part.ignored[own] = "it holds coverage factors"
            if not (is_standard and heading.words & {"standard", "combined"}) and heading.k != 1:
                return keys | {"k_column": own.name, "k": heading.k} if not own.source else keys | {"k": own.numbers[0]}
        return keys | {"k": self.notes.coverage(name, heading, series.label, _first(series), has_standard_column)}

    def ask_share(self, series: Series, name: str) -> str:
        """A relative uncertainty with no unit is a plain fraction if it is written with a power of ten."""
        if all(cell.kind == "text" and re.search(r"[eE][-−]|[x×·*] ?10", cell.text) for cell in series.filled):
            return "1"
        first, units = _first(series), {"percent": "%", "fraction": "1", "ppm": "ppm"}
        options = {"percent": f"{first} %", "fraction": f"{first} as plain fractions", "ppm": f"{first} ppm"}
        if all(x is None or x < 0.01 for x in series.numbers):
            options = {"fraction": options["fraction"]} | options
        text = f"{capital(series.title)} is a relative uncertainty with no unit. Which is it in?"
        return units[self.study.asker.ask(f"unit-{name}", series.label, text, options)]

    def ask_percent(self, series: Series, name: str, value: Use | None) -> str | None:
        """With no unit, U is in percent as the protocol asks; unless that is finer than the values' last digit."""
        pairs = zip(series.numbers, value.series.figures if value else [], strict=False)
        if not any(u and x and u * abs(x.number) / 100 < x.step / 2 for u, x in pairs):
            return "%"
        unit = (value.series.unit if value else None) or self.protocol.quantities[name].unit
        options = {"absolute": f"{_first(series)} {unit}", "percent": f"{_first(series)} % of the value"}
        answer = self.study.asker.ask(
            f"unit-{name}", series.label, f"{capital(series.title)} has no unit. Which is it in?", options
        )
        return "%" if answer == "percent" else unit

    def freedom(self, part: Part, value: Use, values: list[Use]) -> list[Use]:
        name, own = value.keys["value"], []
        for series in (series for series in part.free if "dof" in series.heading.words):
            before = [use for use in values if use.series.place < series.place] or values[:1]
            named = [other for other in series.heading.names if other in self.protocol.quantities]
            if (name in named and sum(use.keys["value"] == name for use in values) == 1) or (
                before[-1] is value and name in (named or [name])
            ):
                own.append(Use(series, {"dof": name, "at": value.keys["at"]}))
        return own[:1]

    def is_table_of_uncertainties(self, part: Part) -> bool:
        """Its caption says so, it has no column that says so by itself, and its numbers are small and positive."""
        if not part.subject.is_uncertainty or any(is_uncertainty(s) or s.has_uncertainty for s in part.series):
            return False
        for series in (series for series in part.free if series.is_numeric):
            for name in self.quantities_of(part, series):
                quantity = self.protocol.quantities[name]
                scale = difference_factor(parse_unit(series.unit), quantity.parsed_unit) if series.unit else 1
                largest = (
                    (quantity.range[1] - quantity.range[0]) / 4 / float(scale) if quantity.range and scale else inf
                )
                if not all(x is None or 0 <= x <= largest for x in series.numbers):
                    return False
        return True

    def quantities_of(self, part: Part, series: Series) -> list[str]:
        for names in (series.heading.names, series.heading.resembles, part.subject.names):
            if found := [name for name in names if name in self.protocol.quantities]:
                return found
        return [name for name in self.protocol.quantities if self.converts(series, name)]

    def apart(self, part: Part, wanted: set[str], by_caption: bool) -> None:
        """Takes uncertainties from a table that has no values, for the quantities that still lack some."""
        for series in part.free:
            heading = series.heading
            is_other = heading.words & (kind("working") | _SIDE | _PARTIAL | {"nominal", "reference"})
            if not series.is_numeric or not (is_uncertainty(series) or (by_caption and not is_other)):
                continue
            names = [name for name in self.quantities_of(part, series) if name in wanted]
            names = [name for name in names if is_uncertainty(series) or self.converts(series, name)]
            at = {
                axis: own[0] if len(own) == 1 else own for axis, own in heading.points.items() if axis not in part.axes
            }
            has_points = part.axes or at or any(s.at for s in part.sections) or len(part.sample) == 1
            if len(names) != 1 or not has_points:
                continue
            earlier = [
                use for use in part.sections[0].taken if (use.keys["uncertainty"], use.keys["at"]) == (names[0], at)
            ]
            if earlier and not self.replaces(series, earlier[0].series, names[0]):
                continue
            use = Use(series, self.keys(part, series, names[0], None, bool(earlier)) | {"at": at})
            for section in (section for section in part.sections if not section.ignored):
                section.at = {axis: point for axis, point in section.at.items() if axis in section.own}
                section.taken = [*(other for other in section.taken if other not in earlier), use]
        settle_shared_ends(self.study, part)

    def replaces(self, later: Series, earlier: Series, name: str) -> bool:
        """Of two uncertainties the expanded and absolute one is taken. Between two of a kind, the user chooses."""
        drawbacks = [(_is_standard(s.heading), parse_unit(s.unit or "").kind == "ratio") for s in (later, earlier)]
        if drawbacks[0] != drawbacks[1] or later.numbers == earlier.numbers:
            return drawbacks[0] < drawbacks[1]
        text = f"Which is the uncertainty of the {self.protocol.title_of(name)}?"
        options = {series.name: f"{series.title}: {_first(series)}" for series in (later, earlier)}
        return self.study.asker.ask(f"U-{name}", later.label, text, options) == later.name

    def ask_for(self, part: Part, section: Section, value: Use) -> Use | None:
        """The last resort, for a value with no uncertainty anywhere: any column of positive numbers beside it."""
        name = value.keys["value"]
        taken = {use.series for use in section.taken}

        def is_possible(series: Series) -> bool:
            heading = series.heading
            is_other = heading.words & (_SIDE | _PARTIAL | {"serial", "date", "nominal"})
            is_measurand = (heading.words & kind("measurand") or heading.resembles) and not heading.is_uncertainty
            if is_other or is_measurand or set(heading.names) & set(self.protocol.axes):
                return False
            return series.is_numeric and all(x is None or x > 0 for x in series.numbers) and self.converts(series, name)

        spare = [series for series in part.free if series not in taken and is_possible(series)]
        offered = {
            s.name: s
            for s in sorted(spare, key=lambda s: (s.place < value.series.place, abs(s.place - value.series.place)))[:4]
        }
        if not offered:
            return None
        text = (
            f"No heading says that it is the uncertainty of the {self.protocol.title_of(name)}. "
            f"Is it in {listing((s.title for s in offered.values()), 'or')}?"
        )
        options = {
            key: f"{series.title}: {first_numbers(series.numbers, series.unit or '')}"
            for key, series in offered.items()
        }
        series = offered.get(self.study.asker.ask(f"U-{name}", value.series.label, text, options | {"none": "no"}))
        return Use(series, self.keys(part, series, name, value) | {"at": value.keys["at"]}) if series else None


def _agree(first: Series, second: Series, value: Series) -> bool:
    """One is the other times a coverage factor, or as a share of the value, within their rounding."""
    if first.unit != second.unit:
        return True
    rows = [(a, b) for a, b in zip(first.figures, second.figures, strict=True) if a and b and a.number and b.number]
    factors = [(first.heading.k or k) / (second.heading.k or own) for k, own in ((1, 2), (2, 1), (1, 1))]
    return any(
        all(
            abs(a.number - k * b.number) <= 0.5 * (a.step + k * b.step) * (1 - 1e-9)
            or a.number < k * b.number < a.number + k * b.step / 2 + a.step / 4
            for a, b in rows
        )
        for k in factors
    )
