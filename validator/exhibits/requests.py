"""What a protocol asks of a participant, in words: for the template and the web page."""

from typing import NamedTuple

from validator.messages.findings import Point
from validator.messages.wording import capital, count, figure, listing
from validator.protocol.model import Protocol
from validator.protocol.selection import Interval, Selection


class Blank(NamedTuple):
    """One row of the template."""

    point: Point
    required: set[str]


class DetailRequest(NamedTuple):
    name: str
    label: str
    advice: str


def blanks(protocol: Protocol, participant: str | None, replicates: int = 3) -> list[Blank]:
    required = {name: set(protocol.required_points(name, participant)) for name in protocol.quantities}
    scope = protocol.scopes.get(participant or "")
    return [
        Blank(
            {axis: point.get(axis, number) for axis in protocol.axes},
            {name for name in required if key in required[name] and number < 3},
        )
        for key, point in protocol.points.items()
        if not scope or any(key in keys for keys in scope.values())
        for number in range(1, (replicates if protocol.replicate_axis else 1) + 1)
    ]


def quantity_advice(protocol: Protocol, name: str) -> str:
    quantity = protocol.quantities[name]
    parts = [f"in {quantity.unit}"] if quantity.unit else []
    parts += [f"at least {count(quantity.decimals, 'decimal')}"] if quantity.decimals else []
    parts += {"required": ["with its uncertainty"], "optional": ["uncertainty optional"], "none": []}[
        quantity.uncertainty
    ]
    parts += ["U in percent of the value"] if quantity.uncertainty_unit and quantity.uncertainty != "none" else []
    parts += ["a bound such as <10 is allowed"] if quantity.less_than else []
    parts += [] if quantity.required else ["optional"]
    table = protocol.limit_tables.get(name)
    return ", ".join(parts + ([f"judged against {table.title or 'limits'}"] if table else []))


def detail_requests(protocol: Protocol) -> list[DetailRequest]:
    requests = []
    for name, detail in protocol.details.items():
        advice = ["required" if detail.required else "optional"]
        advice += ["a date, as 2026-04-03"] if detail.type == "date" else []
        advice += [f"usually {figure(detail.range[0])} to {detail.with_unit(detail.range[1])}"] if detail.range else []
        advice += [f"expected: {listing(detail.expected, 'or')}"] if detail.expected else []
        unit = f" ({detail.parsed_unit.symbol})" if detail.unit else ""
        points = (
            [f", {protocol.describe({detail.per: p})}" for p in protocol.axes[detail.per].points]
            if detail.per
            else [""]
        )
        requests += [
            DetailRequest(name, f"{capital(protocol.title_of(name))}{unit}{point}", "; ".join(advice))
            for point in points
        ]
    return requests


def describe_selection(protocol: Protocol, quantities: list[str] | None, selection: Selection) -> str:
    parts = [listing(map(protocol.title_of, quantities))] if quantities else []
    for name, choice in selection.where.items():
        axis = protocol.axes[name]
        if isinstance(choice, Interval):
            ends = (("from", choice.start), ("above", choice.above), ("up to", choice.to), ("below", choice.below))
            words = " ".join(f"{word} {axis.with_unit(end)}" for word, end in ends if end is not None)
        else:
            words = listing(map(axis.with_unit, [choice] if isinstance(choice, str) else choice), most=1000)
        parts.append(f"{protocol.title_of(name)} {words}")
    return "; ".join(parts) or "everything"
