"""How numbers are written: their decimals and significant digits."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from validator.checks.measurements import Measurement
from validator.messages.findings import Finding
from validator.messages.wording import capital, count, figure
from validator.protocol.model import Protocol
from validator.reading.cells import as_reported

_LEAST_PADDED = 3


def decimals(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    wanted = protocol.quantities[name].decimals
    yield from _padded_by_format(protocol, name, column, wanted or 0)
    short = [m for m in column if wanted and m.value.decimals < wanted]
    if not short or not wanted:
        return
    setting = protocol.settings["too-few-decimals"]
    is_throughout = len(short) > setting["share"] * len(column) or len(short) == len(column)
    if all(m.value.drops_zeros for m in short):
        # General format hides trailing zeros, but not in this many different values.
        is_throughout = is_throughout and len({m.x for m in short}) >= setting["distinct_in_general_format"]
    for m in short:
        shown = (
            f"shown with {count(max(m.value.decimals, 0), 'decimal')}" if m.value.hides_digits else as_reported(m.value)
        )
        found = (
            f"{capital(protocol.subject(name, m.point))} is {shown}; the protocol asks for {count(wanted, 'decimal')}."
        )
        if not is_throughout:
            hint = "If a trailing zero was dropped, format the cell to show it. Otherwise add the missing digit."
            yield m.finding("dropped-trailing-zero", found, hint)
        elif m.value.hides_digits:
            yield m.finding("too-few-decimals", found, "Format the cells to show the decimals that you report.")
        else:
            yield m.finding("too-few-decimals", found, "Report the digits that you measured. Do not add a zero.")


def _padded_by_format(protocol: Protocol, name: str, column: list[Measurement], wanted: int) -> Iterator[Finding]:
    """The template shows 94.1 as 94.10. One such zero may have been typed, but not a column of them."""
    setting = protocol.settings["too-few-decimals"]
    short = [m for m in column if m.value.padding and m.value.decimals - m.value.padding < wanted]
    if len(short) <= setting["share"] * len(column) or len(short) < _LEAST_PADDED or len({m.x for m in short}) < 2:
        return
    for m in short:
        typed = count(max(m.value.decimals - m.value.padding, 0), "decimal")
        message = (
            f"{capital(protocol.subject(name, m.point))} is {figure(m.x)}, "
            f"with {typed}; the protocol asks for {wanted}."
        )
        hint = (
            "Report the digits that you measured. If they do all end in zero, "
            f"give the cells the format 0.{'0' * wanted}."
        )
        yield m.finding("too-few-decimals", message, hint)


@lru_cache(maxsize=4096)
def _significant_digits(number: Decimal) -> int:
    return len(number.normalize().as_tuple().digits)


def uncertainty_digits(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    most = protocol.settings["uncertainty-digits"]["digits"]
    for m in column:
        uncertainty = m.entry.uncertainty
        if uncertainty and not uncertainty.hides_digits and (digits := _significant_digits(uncertainty.written)) > most:
            message = (
                f"The uncertainty of {protocol.subject(name, m.point)} is {uncertainty.written:f}, "
                f"with {digits} significant digits; {most:g} are usual."
            )
            yield m.finding("uncertainty-digits", message, "Round it, upwards if in doubt.", at_uncertainty=True)


def resolution(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    allowed, wanted = protocol.settings["resolution-mismatch"]["places"], protocol.quantities[name].decimals or 0
    for m in column:
        value, uncertainty = m.value, m.entry.uncertainty
        if not uncertainty or abs(value.decimals - uncertainty.decimals) <= allowed or uncertainty.value <= 0:
            continue
        coarser = value if value.decimals < uncertainty.decimals else uncertainty
        is_converted = m.entry.is_relative or m.entry.coverage or uncertainty.hides_digits
        if is_converted or coarser.drops_zeros or value.decimals < wanted:
            continue
        message = (
            f"{capital(protocol.subject(name, m.point))} is {as_reported(value)} and its uncertainty "
            f"{as_reported(uncertainty)}: they end at different decimal places."
        )
        yield m.finding("resolution-mismatch", message, "Round a value and its uncertainty to the same place.")
