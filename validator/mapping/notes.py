"""What the prose of a file says of its units and coverage factors. Stated anywhere, they count."""

import re
from collections.abc import Container, Iterator
from functools import cached_property
from typing import NamedTuple

from validator.documents.grid import Cell
from validator.mapping.amounts import flat
from validator.mapping.factors import COVERAGE
from validator.mapping.names import Heading
from validator.mapping.parts import Part, Series, Study
from validator.mapping.vocabulary import IDEOGRAPHS, compiled_for, concepts_in, kind
from validator.messages.wording import figure, quote
from validator.units import difference_factor, parse_unit

OTHER_SUBJECTS = frozenset(["equipment", "reference", "type-a", "type-b", "component", "budget", "ambient", "limit"])
"""A sentence with one of these is about something else than the results."""
_SENTENCE_END = re.compile(
    r"(?<=[^\W\d_]{3}[.!?])\s+(?=[^\Wa-zа-я])|(?<=[\d%)][.!?])\s+(?=[^\W\da-zа-я])"
    r"|(?<=[^\W\d_][.!?])\s+(?=[A-ZА-Я][^\W\d_]+ )|(?<=[。！？])"
)
_CLAUSE_END = rf"[,;] |,(?=[{IDEOGRAPHS}])| (?:and|et|und|y|и|i|ve) "
_ZERO_LEVEL = re.compile(r"0 ?dB ?[=:≙] ?(\d[^\s,;]* ?[^\s,;)]+)")
_LONGEST = 400


def sentences(text: str) -> Iterator[tuple[int, str]]:
    """Each with its place in the text."""
    start = 0
    for end in [*(gap.end() for gap in _SENTENCE_END.finditer(text[:20_000])), min(len(text), 20_000)]:
        if text[start:end].strip():
            yield start, text[start:end].rstrip()
        start = end


def is_for_probability(k: float, implied: float) -> bool:
    """1.96 and 2 are both for 95 %, and so is Student's factor for a few dozen degrees of freedom."""
    return 0.97 <= k / implied <= 1.15


class Note(NamedTuple):
    cell: Cell
    """With the sentence as its text."""
    heading: Heading
    unit: str = ""
    k: float = 0
    is_sure: bool = True
    is_stated: bool = True
    """Its k is not just that of a coverage probability."""

    @property
    def quoted(self) -> str:
        return quote(self.cell.text, _LONGEST)


class Notes:
    def __init__(self, study: Study, particular: Container[Cell] = ()) -> None:
        """`particular` are the notes on single rows."""
        self.study, self.protocol, self.particular = study, study.protocol, particular

    @cached_property
    def sentences(self) -> list[Cell]:
        general = (cell for cell in self.study.prose if not cell.struck and cell not in self.particular)
        return [cell._replace(text=text) for cell in general for _, text in sentences(cell.text)]

    @cached_property
    def units(self) -> list[Note]:
        return [note for cell in self.sentences for note in self.units_in(cell)]

    def units_in(self, cell: Cell) -> Iterator[Note]:
        """ "Lengths in mm, deviations in µm" says two things."""
        headings, text = self.study.headings, flat(cell.text)
        if zero := _ZERO_LEVEL.search(text):
            yield Note(cell, Heading(), f"dB re {zero[1].rstrip('.')}")
            return
        lead, has_found = "", False
        for clause in compiled_for(text, _CLAUSE_END).split(text):
            heading = headings.parse(clause.strip(" ."))
            unit, said = heading.stated_unit, f"{lead} {clause}"
            words = clause.split()
            for index, word in enumerate(words[:-1] if not unit else []):
                if "in" in concepts_in(word, headings.languages) and (
                    found := headings.amounts.unit_at(" ".join(words[index + 1 :]), 0)[0]
                ):
                    unit = found
            amounts = headings.amounts.find(headings.amounts.settings(clause).rest)
            is_amount = not heading.reference and any(
                own.unit and not headings.parse(clause[own.start : own.end]).points for own in amounts
            )
            is_labelled_figure = bool(re.search(r"[)\]:] *[-+]?\d[\d.,]*$", clause.strip()))
            is_unit = unit and (parse_unit(unit).known or "unit" in heading.words)
            if unit and is_unit and not is_amount and not is_labelled_figure:
                about = heading if has_found or heading.names or heading.words else headings.parse(said.strip(" ."))
                has_found = True
                yield Note(cell, about, unit)
            lead = "" if unit else said

    def unit_notes(self, part: Part, name: str, of_uncertainty: bool) -> list[Note]:
        """The notes that may give a column's unit: its captions, or else those on its sheet, or else any."""
        section = part.sections[0]
        captions = [cell.location for cell in section.captions]
        ranked, apart = [], self.of_some_rows(part)
        for note in (note for note in self.units if note not in apart):
            is_caption = note.cell.location in captions
            if self.is_about(note, name, is_caption) and self._may_be_unit(note, name, of_uncertainty):
                nearness = -captions.index(note.cell.location) if is_caption else 0
                ranked.append(((not is_caption, note.cell.sheet != section.sheet.name), nearness, note))
        ranked.sort(key=lambda entry: entry[:2])
        return [note for rank, _, note in ranked if rank == ranked[0][0]]

    def is_about(self, note: Note, name: str, is_caption: bool) -> bool:
        heading, own = note.heading, self.study.headings.own_words[name]
        if name in heading.names + heading.resembles or heading.all_words & own & {"deviation", "correction"}:
            return is_caption or not heading.words & OTHER_SUBJECTS - {"reference"}
        if heading.names:
            return False
        if parse_unit(note.unit).reference:
            return self.protocol.quantities[name].parsed_unit.kind == "level"
        if heading.words & (kind("measurand") | OTHER_SUBJECTS | {"nominal", "scatter"}) - own:
            return False
        # "All values in mV" is about the results, and so is "in mV" alone; "L in mm" is not.
        says_nothing_else = len(heading.unknown) < 4 if is_caption else not (heading.unknown or heading.words)
        return bool(heading.words & {"value", "unit", "uncertainty"}) or says_nothing_else

    def _may_be_unit(self, note: Note, name: str, of_uncertainty: bool) -> bool:
        heading, unit = note.heading, parse_unit(note.unit)._replace(reference="")
        is_of_values = not heading.is_uncertainty or bool(heading.words & {"value", "unit"})
        if not (heading.is_uncertainty if of_uncertainty else is_of_values):
            return False
        if difference_factor(unit, self.protocol.quantities[name].parsed_unit) or name in heading.names:
            return True
        # A unit that does not convert must be reported, where it can be meant for nothing else.
        is_of_axis = any(unit.kind == axis.parsed_unit.kind for axis in self.protocol.axes.values())
        is_said_of_all = len(self.protocol.quantities) == 1 and bool(heading.words & {"value", "unit"})
        return (is_said_of_all and not is_of_axis) or (of_uncertainty and unit.kind == "ratio")

    def call_relative(self, name: str) -> bool:
        """Whether a sentence says just that the uncertainties are relative."""
        headings = (self.study.headings.parse(cell.text) for cell in self.sentences)
        return any(
            heading.words - {"expanded", "standard", "value"} == {"uncertainty", "relative"}
            and heading.names in ((), (name,))
            and not heading.unknown
            for heading in headings
        )

    def unit_of(self, part: Part, series: Series, name: str) -> str | None:
        """The unit that a column of values is likeliest to be in. None for the protocol's."""
        unit = series.unit or (part.subject.unit if "it says what each row holds" in part.ignored.values() else None)
        if unit and (parse_unit(unit).kind != "level" or parse_unit(unit).reference):
            return unit
        for note in self.unit_notes(part, name, False):
            if not unit or parse_unit(note.unit).reference:
                return note.unit if not unit else f"{unit} re {parse_unit(note.unit).reference}"
        return unit

    def reconcile_unit(
        self, part: Part, series: Series, name: str, unit: str | None, of_uncertainty: bool
    ) -> str | None:
        """Asks where a note gives another unit than the heading, or than another note."""
        what = ("the uncertainty of " if of_uncertainty else "") + self.protocol.title_of(name)
        target = self.protocol.quantities[name].parsed_unit
        in_table = {parse_unit(other.unit).symbol for other in part.series if other.unit and other is not series}
        for note in self.unit_notes(part, name, of_uncertainty) if unit else []:
            is_same = difference_factor(parse_unit(note.unit), parse_unit(unit or "")) == 1
            is_of_another = parse_unit(note.unit).symbol in in_table or (
                parse_unit(note.unit).symbol == target.symbol and note.heading.words & {"must"}
            )
            if not is_same and not is_of_another and not series.own_unit:
                first = ", ".join(cell.text for cell in series.filled[:3])
                text = (
                    f"The file gives {what} in {unit} ({series.title}), "
                    f"but it also says {note.quoted}. In which unit are the numbers?"
                )
                answer = self.study.asker.ask(
                    f"unit-{name}",
                    series.label,
                    text,
                    {"heading": f"{first} are in {unit}", "note": f"{first} are in {note.unit}"},
                )
                return unit if answer == "heading" else note.unit
        for note in self.unit_notes(part, name, of_uncertainty)[:1] if unit and not series.unit else []:
            if difference_factor(parse_unit(unit or ""), target) is None and not of_uncertainty:
                message = (
                    f"The file says {note.quoted}, "
                    f"and the protocol asks for {what} in {self.protocol.quantities[name].unit}."
                )
                self.study.say("doubtful-remark", note.cell, message, "Report it in the protocol's unit.")
        return unit

    @cached_property
    def factors(self) -> list[Note]:
        notes = filter(None, (self.factor_in(own) for cell in self.sentences for own in self._by_points(cell)))
        # Every certificate's standing text has its 95 %.
        return [
            note for note in notes if note.is_stated or not self.is_same_factor(note, self.protocol.coverage_factor)
        ]

    def _by_points(self, cell: Cell) -> list[Cell]:
        """ "k = 2, except at 100 mm, where k = 2.3" says two things."""
        if len(COVERAGE.findall(flat(cell.text))) < 2 or not self.study.headings.parse(cell.text).points:
            return [cell]
        clauses = [""]
        for clause in re.split(r"(?<=[,;]) | (?=\()| (?=(?:and|but|except)\b)", cell.text):
            is_new = COVERAGE.search(flat(clauses[-1])) and not clause.startswith("(k")
            clauses[-1:] = [clauses[-1], clause] if is_new else [f"{clauses[-1]} {clause}".strip()]
        return [cell._replace(text=clause) for clause in clauses]

    def of_some_rows(self, part: Part | None) -> list[Note]:
        """The units and coverage factors that are said of some of a table's points only."""
        return [
            note
            for note in ([*self.factors, *self.units] if part else ())
            if not note.heading.words & {"relative", "reference"}
            for axis, named in note.heading.points.items()
            if part and any(own and own[0] not in named for own in part.points.get(axis, ()))
        ]

    def factor_in(self, cell: Cell) -> Note | None:
        heading = self.study.headings.parse(cell.text)
        words, k = heading.words, heading.k
        numbers = [token.replace(",", ".") for token in heading.tokens if re.fullmatch(r"[1-4](?:[.,]\d+)?", token)]
        is_plain = not heading.unknown and not words & (OTHER_SUBJECTS | kind("measurand"))
        if k is None and "coverage" in words and len(numbers) == 1 and (is_plain or "expanded" in words):
            k = float(numbers[0])
        is_standard = {"standard", "uncertainty"} <= words or {"uncertainty", "scatter"} <= words
        if k:
            stated = {found[1] or found[2] for found in COVERAGE.finditer(flat(cell.text))}
            is_of_results = not words & OTHER_SUBJECTS and len(stated) < 2
            is_worded = is_plain or bool(words & {"expanded", "brackets"}) or is_standard
            return Note(cell, heading, k=k, is_sure=is_of_results and is_worded)
        has_figure = any(token[0].isdigit() for token in heading.tokens) or any(
            amount.unit for amount in self.study.headings.amounts.find(flat(cell.text))
        )
        # "The standard uncertainty multiplied by…" describes an expanded one.
        is_of_another = words & {"expanded", "multiply", "coverage", "not", *OTHER_SUBJECTS}
        is_short = is_plain or "brackets" in words or len(heading.unknown) < 4
        if is_standard and is_short and not has_figure and not is_of_another:
            return Note(cell, heading, k=1, is_sure="scatter" not in words and (is_plain or "brackets" in words))
        if {"uncertainty", "not", "expanded"} <= words and is_plain and len(words) < 5:
            return Note(cell, heading, k=1, is_sure=False)
        if heading.implied_k:
            return Note(cell, heading, k=heading.implied_k, is_sure=False, is_stated=False)
        return None

    def is_same_factor(self, note: Note, k: float) -> bool:
        return note.k == k if note.is_stated else is_for_probability(k, note.k)

    def is_of_results(self, note: Note, name: str) -> bool:
        named = set(note.heading.names) & set(self.protocol.quantities)
        return not note.heading.words & OTHER_SUBJECTS and (not named or name in named)

    def factor_notes(self, name: str, cell: Cell) -> list[Note]:
        """Those of the quantity, before general ones; and those on the same sheet, before the rest."""
        notes = [
            note
            for note in self.factors
            if not set(note.heading.names) & set(self.protocol.quantities) - {name} or name in note.heading.names
        ]
        notes = [note for note in notes if note.cell.sheet == cell.sheet] or notes
        return [note for note in notes if name in note.heading.names and note.is_sure] or notes

    def coverage(
        self, name: str, heading: Heading, label: Cell, first: str, part: Part | None = None, has_twin: bool = False
    ) -> float | None:
        """An uncertainty's coverage factor, from its heading or else the notes. `first` shows its first numbers.

        With `has_twin`, another column holds the same as a standard uncertainty.
        """
        wanted, words = self.protocol.coverage_factor, heading.words
        stated = heading.k or (1 if "standard" in words and "expanded" not in words else None)
        apart = self.of_some_rows(part)
        notes = [n for n in self.factor_notes(name, label) if not (has_twin and n.k == 1) and n not in apart]
        about_results = [note for note in notes if not note.heading.words & OTHER_SUBJECTS]
        # The protocol's own factor is also in the template, and in every certificate's standing text.
        other = [note for note in about_results if note.k != wanted]
        what = f"the uncertainty of {self.protocol.title_of(name)}"
        if stated is not None:
            clash = next((note for note in other if not self.is_same_factor(note, stated) and stated != 1), None)
            return (
                self._ask(
                    name,
                    label,
                    f"The heading gives {what} with k = {figure(stated)}, but the file says {clash.quoted}.",
                    [stated, clash.k],
                    first,
                )
                if clash
                else stated
            )
        # A k that the file states outranks its probability, which few degrees of freedom can make any k's.
        about_results = [note for note in about_results if note.is_stated] or about_results
        other = [note for note in about_results if note.k != wanted]
        factors = list(dict.fromkeys(note.k for note in about_results))
        implied = heading.implied_k or (2 if "expanded" in words and wanted == 1 else None)
        if implied and not any(is_for_probability(k, implied) for k in factors or [wanted]):
            doubt = f"The heading {quote(label.text)} states no coverage factor, and hardly means k = {figure(wanted)}."
            return self._ask(name, label, doubt, [implied, *factors, wanted], first)
        if other and (len(factors) > 1 or not other[0].is_sure or ("expanded" in words and other[0].k == 1)):
            said = " and ".join(dict.fromkeys(note.quoted for note in about_results[:3]))
            return self._ask(
                name,
                label,
                f"The heading of {what} states no coverage factor, and the file says {said}.",
                [*factors, wanted],
                first,
            )
        if other:
            return other[0].k
        if "combined" in words and "expanded" not in words:
            if factors:
                return self._ask(
                    name,
                    label,
                    (
                        f"{quote(label.text)} is a standard uncertainty by its name, "
                        f"but the file says {about_results[0].quoted}."
                    ),
                    [1, wanted],
                    first,
                )
            hint = 'If it is expanded, say so in the heading, with its coverage factor: "U (k=2)".'
            self.study.say(
                "assumed-coverage-factor",
                label,
                (
                    f"{quote(label.text)} states no coverage factor. "
                    "A combined uncertainty is a standard one, so k = 1 was assumed."
                ),
                hint,
            )
            return 1
        for note in (note for note in notes if note.k != wanted and note.is_stated):
            hint = "If it holds for the results, state k in the heading of each uncertainty."
            self.study.say(
                "assumed-coverage-factor",
                note.cell,
                f"The note {note.quoted} mentions k = {figure(note.k)}. It was not applied by itself.",
                hint,
            )
        if "lower-case" in words:
            message = (
                f"The heading {quote(label.text)} has a lower-case u and no coverage factor; "
                f"k = {figure(wanted)} was assumed."
            )
            self.study.say(
                "assumed-coverage-factor",
                label,
                message,
                'If these are standard uncertainties, add "k=1" to the heading. If they are expanded, write U.',
            )
        return None

    def coverage_of_digits(self, name: str, heading: Heading, label: Cell, example: str) -> float | None:
        """In 94.02(3) the digits are a standard uncertainty by the GUM, and an expanded one in many certificates."""
        said = [note for note in self.factor_notes(name, label) if "brackets" in note.heading.words]
        if heading.k or "standard" in heading.words or len({note.k for note in said}) == 1:
            return heading.k or (said[0].k if said else 1)
        expanded = any(
            {"brackets", "expanded"} <= self.study.headings.parse(cell.text).words for cell in self.sentences
        )
        factors = [note.k for note in self.factor_notes(name, label) if not note.heading.words & OTHER_SUBJECTS]
        if expanded or set(factors) == {1}:
            return self.coverage(name, heading, label, example)
        text = (
            f"The file gives {self.protocol.title_of(name)} as {quote(example)}, "
            "and does not say what the digits in brackets are."
        )
        return self._ask(name, label, text, [*factors, 1, self.protocol.coverage_factor], "the digits in brackets")

    def _ask(self, name: str, cell: Cell, doubt: str, factors: list[float], first: str) -> float:
        offered = {f"k{figure(k)}": k for k in factors}
        options = {
            key: f"{first} {'are standard uncertainties (k = 1)' if k == 1 else f'are expanded with k = {figure(k)}'}"
            for key, k in offered.items()
        }
        return offered[
            self.study.asker.ask(f"k-{name}", cell, f"{doubt} Which coverage factor do the numbers have?", options)
        ]
