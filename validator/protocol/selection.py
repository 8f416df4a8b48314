"""Choosing results by quantity and point: for scopes, optional ranges and decisions."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Annotated

from pydantic import Field, Tag

from validator.messages.findings import Coordinate
from validator.protocol.axes import Axis, decimal
from validator.protocol.fields import Number, Section, Text, Texts, by_shape


class Interval(Section):
    """A stretch of a numeric axis. An end that is left out is open."""

    start: Number | None = Field(default=None, alias="from")
    """The lower end, included."""
    above: Number | None = None
    """The lower end, not included."""
    to: Number | None = None
    """The upper end, included."""
    below: Number | None = None
    """The upper end, not included."""

    @property
    def lower_end(self) -> tuple[float, int]:
        """Ends sort as (value, side): an excluded end lies just inside its value."""
        if self.above is not None:
            return self.above, 1
        return (float("-inf") if self.start is None else self.start), 0

    @property
    def upper_end(self) -> tuple[float, int]:
        if self.below is not None:
            return self.below, -1
        return (float("inf") if self.to is None else self.to), 0

    def holds(self, value: float | Decimal) -> bool:
        return self.lower_end <= (float(value), 0) <= self.upper_end

    def overlaps(self, other: "Interval") -> bool:
        return max(self.lower_end, other.lower_end) <= min(self.upper_end, other.upper_end)

    def points_of(self, axis: Axis) -> set[Coordinate]:
        """An end that names a point, however it is rounded or by its nominal value, is that point."""
        by_nominal = {axis.nominal_value(point): point for point in axis.exact_values}

        def snapped(end: tuple[float, int]) -> tuple[float, int]:
            point = axis.find(str(end[0]))
            point = by_nominal.get(decimal(end[0])) if point is None else point
            return end if point is None else (float(point), end[1])

        low, high = snapped(self.lower_end), snapped(self.upper_end)
        return {point for point in axis.exact_values if low <= (float(point), 0) <= high}


Choice = Annotated[
    Annotated[Text, Tag("<text>")]
    | Annotated[list[Text], Field(min_length=1), Tag("<list>")]
    | Annotated[Interval, Tag("<mapping>")],
    by_shape("a point, a list of points or a range"),
]


class Selection(Section):
    """Some quantities at some points."""

    quantities: Annotated[Texts, Field(min_length=1)] | None = None
    """The quantities. Default: all."""
    where: dict[str, Choice] = {}
    """For each axis named: a point, a list of points, or a range such as {to: 2500}. Default: every point."""

    def chosen_points(self, axes: Mapping[str, Axis]) -> dict[str, set[Coordinate]]:
        return {name: _chosen(choice, axes[name]) for name, choice in self.where.items()}

    def has_quantity(self, quantity: str | None) -> bool:
        return self.quantities is None or quantity in self.quantities


def _chosen(choice: str | list[str] | Interval, axis: Axis) -> set[Coordinate]:
    if isinstance(choice, Interval):
        return choice.points_of(axis)
    found = [axis.find(text) for text in ([choice] if isinstance(choice, str) else choice)]
    points = {point for point in found if point is not None}
    # A replicate numbered 2 is the number 2 in the results.
    return points | {int(p) for p in points if axis.role == "replicate" and str(p).isdecimal()}


def lies_in(point: Mapping[str, Coordinate], chosen: Mapping[str, set[Coordinate]]) -> bool:
    return all(point.get(name) in points for name, points in chosen.items())
