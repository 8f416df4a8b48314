"""A cell's number, in the protocol's unit. Decides the decimal mark, and refuses what could be read two ways."""

from collections import Counter
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import NamedTuple

from validator.reading.grid import Cell
from validator.reading.numbers import Written, decimals_of, parse_number, split_uncertainty
from validator.units import Unit, factor, parse_unit
from validator.wording import figure, quote

Plausible = Callable[[Decimal], bool]


class CellError(Exception):
    """A cell that gives no number. The message goes on from the name of what it should hold."""

    def __init__(self, rule: str, predicate: str, hint: str, cell: Cell | None = None) -> None:
        super().__init__(predicate)
        self.rule, self.predicate, self.hint, self.cell = rule, predicate, hint, cell


class Number(NamedTuple):
    value: Decimal
    """In the protocol's unit."""
    written: Decimal
    unit: Unit
    """The unit that it was written in."""
    decimals: int
    """How many were reported, in the protocol's unit."""
    drops_zeros: bool
    """Its format cannot show a trailing zero, so it may have had more decimals."""
    hides_digits: bool


class DecimalMark:
    """The file's decimal mark, by the evidence of its cells."""

    def __init__(self, texts: Mapping[str, int]) -> None:
        self.learnt: set[str] = set()
        self.votes: Counter[str] = Counter()
        self.groups_with: set[str] = set()
        for text, times in texts.items():
            for part in split_uncertainty(text) or (text,):
                if (written := parse_number(part)) and written.mark:
                    self.votes[written.mark] += times
                    self.groups_with |= ({".", ","} - {written.mark}) & set(part.removesuffix(written.unit))

    def learn(self, text: str, plausible: Plausible) -> None:
        """Take the protocol's grid or range as evidence: 12,500 at a point of 12500 Hz shows grouped thousands."""
        written = parse_number(text)
        if written and written.is_ambiguous and len(fits := [n for n in written.readings if plausible(n)]) == 1:
            mark, symbol = "." if fits[0] is written.with_point else ",", _symbol(text)
            if mark != symbol:
                self.groups_with.add(symbol)
            self.learnt.add(mark)

    def choose(self, written: Written, text: str, plausible: Plausible) -> Decimal:
        if not written.is_ambiguous:
            return written.readings[0]
        symbol = _symbol(text)
        as_decimal, as_grouped = written.readings if symbol == "." else written.readings[::-1]
        marks = set(self.votes) or self.learnt
        if marks == {symbol}:
            return as_decimal
        fits = [number for number in (as_decimal, as_grouped) if plausible(number)]
        if len(fits) == 1:
            return fits[0]
        if len(marks) == 1 and symbol in self.groups_with:
            return as_grouped
        # With no sign of a decimal comma anywhere, a point is what the SI says it is.
        if not marks and symbol == ".":
            return as_decimal
        hint = "Write numbers without thousands separators, and with one kind of decimal mark."
        raise CellError("ambiguous-number", f"is {quote(text)}, which could be {as_decimal} or {as_grouped}.", hint)

    def is_foreign(self, text: str) -> bool:
        """Whether a cell has the decimal mark that the rest of the file does not."""
        written = parse_number(text)
        return len(self.votes) > 1 and written is not None and written.mark == self.votes.most_common()[-1][0]


def _symbol(text: str) -> str:
    return next(character for character in text if character in ".,．٫").replace("．", ".").replace("٫", ".")


def read_number(
    cell: Cell, text: str, unit: Unit, scale_of: Callable[[Unit], Decimal], mark: DecimalMark, plausible: Plausible
) -> Number:
    """`unit` is the column's; one in the cell outranks it. `scale_of` gives a unit's factor, or raises CellError."""
    written = parse_number(text) if cell.kind in ("text", "number") else None
    if written is None:
        raise _not_a_number(cell)
    if written.unit:
        own = parse_unit("kHz" if written.unit == "k" else written.unit)
        if own.kind != unit.kind and (not own.known or written.unit == "k"):
            raise _not_a_number(cell)
        unit = own
    scale = scale_of(unit)
    if cell.kind == "number":
        number = written.readings[0]
    else:
        number = mark.choose(written, text, lambda candidate: plausible(candidate * scale))
    decimals = stored = decimals_of(number)
    drops_zeros = cell.kind == "number"
    if cell.shown:
        decimals, drops_zeros = min(max(stored, cell.shown[0]), cell.shown[1]), cell.shown[0] < cell.shown[1]
    return Number(number * scale, number, unit, decimals - scale.adjusted(), drops_zeros, stored > max(decimals, 0))


def conversion(source: Unit, target: Unit) -> Decimal:
    scale = factor(source, target)
    if scale is None:
        stated, wanted = (f"{u.symbol} re {u.reference}" if u.reference else u.symbol for u in (source, target))
        predicate = f"is given in {quote(stated)}; the protocol asks for {wanted or 'a number with no unit'}."
        raise CellError(
            "wrong-unit", predicate, "Report it in the protocol's unit, or correct the unit if it is mistyped."
        )
    return scale


def _not_a_number(cell: Cell) -> CellError:
    predicate, hint = {
        "date": (
            f"is a date ({cell.text}): the spreadsheet took the number for one.",
            "Format the cell as a number, and type the number again.",
        ),
        "error": (f"is the spreadsheet error {cell.text}.", "Mend the formula, or type the number."),
        "unsaved": (
            f"is the formula {quote(cell.text)}, with no saved value.",
            "Open the workbook in a spreadsheet program, check the cell and save it; or type the number.",
        ),
    }.get(
        cell.kind,
        (f"is {quote(cell.text)}, which is not a number.", "Write the number alone, or a dash if it was not measured."),
    )
    return CellError("not-a-number", predicate, hint)


def as_reported(number: Number) -> str:
    """The number with the decimals that were reported."""
    return (
        f"{number.value:.{number.decimals}f}"
        if 0 <= number.decimals <= 15 and not number.hides_digits
        else figure(number.value, 15)
    )


def plain_number(cell: Cell, mark: DecimalMark) -> Decimal:
    """A number that has no unit and no range."""
    unit = parse_unit("")
    return read_number(cell, cell.text, unit, lambda source: conversion(source, unit), mark, lambda _: True).value
