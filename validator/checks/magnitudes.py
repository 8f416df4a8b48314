"""A value against the size of its uncertainty."""

import math
from collections.abc import Iterator
from decimal import Decimal

from validator.checks.measurements import Measurement
from validator.messages.findings import Finding
from validator.messages.wording import capital, figure
from validator.protocol.model import Protocol
from validator.reading.cells import as_reported

_SPACINGS = 100
"""A U must span this many steps between neighbouring floats, for their rounding to mean nothing."""


def capacity(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    for m in column:
        if expanded := m.entry.U:
            is_lost = 0 < expanded < _SPACINGS * math.ulp(m.x)
        else:
            # With no U, every digit that was written is taken to matter.
            written = m.value.value
            is_lost = (
                not m.value.hides_digits
                and abs(written - Decimal(m.x)) > Decimal("0.5").scaleb(-m.value.decimals)
                and written != Decimal(repr(m.x))
            )
        if is_lost:
            message = (
                f"{capital(protocol.subject(name, m.point))} is {m.value.value:f}, "
                "with more digits that matter than the 16 that can be computed with."
            )
            yield m.finding(
                "too-many-digits",
                message,
                "Ask the pilot for a protocol in which it is reported as a difference from a round number.",
            )


def plausibility(protocol: Protocol, name: str, column: list[Measurement]) -> Iterator[Finding]:
    quantity, setting = protocol.quantities[name], protocol.settings["implausible-uncertainty"]
    steps = setting["steps"]
    widest = setting["share_of_range"] * (quantity.range[1] - quantity.range[0]) if quantity.range else math.inf
    for m in column:
        if not (expanded := m.entry.U) or expanded < 0:
            continue
        # A value that was computed, or that lost its zeros, has no last digit to go by.
        step = 10.0**-m.value.decimals
        if expanded > widest > 0:
            why = (
                f"which is {figure(expanded / widest * setting['share_of_range'] * 100, 2)} "
                "% of the whole plausible range"
            )
        elif (
            expanded > steps * step
            and expanded > abs(m.x) / 2
            and abs(m.x) > steps * step
            and m.value.decimals <= 6 + max(-math.floor(math.log10(abs(m.x))), 0)
            and not m.value.hides_digits
        ):
            why = "which leaves none of its digits any meaning"
        elif expanded * steps < step and not m.value.drops_zeros and not m.value.hides_digits:
            why = "which is far finer than its last digit"
        else:
            continue
        message = (
            f"{capital(protocol.subject(name, m.point))} is {quantity.with_unit(as_reported(m.value))}, "
            f"with an uncertainty of {quantity.with_unit(figure(expanded, 6))}, {why}."
        )
        hint = 'Check its unit. If it is in percent of the value, say so in the heading: "U (%)".'
        yield m.finding("implausible-uncertainty", message, hint, at_uncertainty=True)
