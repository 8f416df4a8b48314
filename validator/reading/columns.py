"""Works out what each column of a table holds, from the headings above it."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from validator.findings import Coordinate, Finding
from validator.reading.grid import Cell, Line
from validator.reading.headings import Heading, Vocabulary, match_point
from validator.reading.layout import Table, numeric
from validator.units import factor, parse_unit
from validator.wording import quote

Role = Literal["axis", "value", "uncertainty", "coverage", "unit", "quantity", "remark", "requirement", "unknown"]
_SIDE_ROLES: tuple[Role, ...] = ("coverage", "unit", "quantity", "remark", "requirement")


@dataclass(eq=False)
class Column:
    place: int
    cell: Cell
    """Its lowest heading."""
    role: Role = "unknown"
    name: str | None = None
    unit: str | None = None
    reference: str = ""
    coverage: Decimal | None = None
    markers: set[str] = field(default_factory=set)
    point: dict[str, Coordinate] = field(default_factory=dict)
    unit_column: "Column | None" = None
    coverage_column: "Column | None" = None
    unread: list[Cell] = field(default_factory=list)

    @property
    def stated_unit(self) -> str | None:
        return f"{self.unit} re {self.reference}" if self.reference and self.unit in ("dB", "mB") else self.unit


@dataclass(eq=False)
class Group:
    """The columns that make one record of each row: its axes, and each quantity's value and uncertainty."""

    axes: dict[str, Column]
    point: dict[str, Coordinate]
    values: dict[str, Column] = field(default_factory=dict)
    uncertainties: dict[str, Column] = field(default_factory=dict)

    @property
    def columns(self) -> list[Column]:
        return [*self.values.values(), *self.uncertainties.values()]


class Columns:
    """A table's columns. `subject` is what its title, or a row's own quantity cell, says that it holds."""

    def __init__(self, table: Table, vocabulary: Vocabulary, subject: Heading) -> None:
        self.table, self.vocabulary, self.protocol = table, vocabulary, vocabulary.protocol
        self.findings: list[Finding] = []
        rows = (
            [line for line in table.body if sum(map(numeric, line.cells.values())) > 1]
            if len(table.body) < 50
            else table.body
        )
        places = sorted({place for line in (*table.header, *rows) for place in line.cells})
        layers = [self._spread(line, table.header[depth + 1 :], places) for depth, line in enumerate(table.header)]
        self.all = [self._identify(place, [layer[place] for layer in layers if place in layer]) for place in places]
        self._infer_axes()
        self._name_values(subject)
        self._pair_uncertainties()
        self._attach_side_columns()
        self.groups = self._group()
        self.axis_places = [(column.place, column.name or "") for column in self.having("axis")]
        self.result_places = [column.place for column in self.having("value", "uncertainty")]
        self.spare = self.having("unknown", "remark")
        self.used = False

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.all if column.role in roles]

    def _spread(self, line: Line, below: list[Line], places: list[int]) -> dict[int, Cell]:
        """An upper heading reaches to the next one, as a merged cell does once it is saved as text."""
        spread, last = dict(line.cells), None
        for place in places:
            if place in line.cells:
                heading = self.vocabulary.parse(line.cells[place].text)
                last = line.cells[place] if heading.name not in self.protocol.axes else None
            elif last and any(place in lower.cells for lower in below):
                spread[place] = last
        return spread

    def _identify(self, place: int, stack: list[Cell]) -> Column:
        stack = [cell for cell in stack if cell.text.strip("-–—()[] ")]
        column = Column(place, stack[-1] if stack else self.table.header[-1].at(place))
        is_clear = True
        for cell in reversed(stack):
            heading = self.vocabulary.parse(cell.text)
            column.point = heading.point | column.point
            if not heading.is_understood:
                # Unknown words below a name may make it something else: "Lp" over "correction".
                if is_clear and column.name is None and not heading.point:
                    is_clear, column.cell = False, cell
                continue
            if heading.name and column.name and heading.name != column.name:
                continue
            if is_clear and (heading.name or heading.markers) and not (column.name or column.markers):
                column.cell = cell
            column.name = column.name or heading.name
            column.unit = column.unit or heading.unit
            column.reference = column.reference or heading.reference
            column.coverage = heading.coverage if column.coverage is None else column.coverage
            column.markers |= heading.markers
        column.role = self._role(column) if is_clear else "unknown"
        return column

    def _role(self, column: Column) -> Role:
        markers = column.markers
        if column.name in self.protocol.axes:
            return "unknown" if "uncertainty" in markers else "axis"
        if "coverage" in markers and "uncertainty" not in markers:
            return "coverage"
        if "plus-minus" in markers:
            return "value" if "uncertainty" in markers else "uncertainty"
        if "uncertainty" in markers:
            return "uncertainty"
        if side := next((role for role in _SIDE_ROLES if role in markers), None):
            return side
        return "value" if column.name or column.point or "value" in markers else "unknown"

    def _infer_axes(self) -> None:
        """An axis headed by nothing, or by half its name, is known by its cells being the axis's points."""
        for name, axis in self.protocol.grid_axes.items():
            if any(c.name == name and c.role == "axis" for c in self.all) or any(
                name in c.point for c in self.having("value")
            ):
                continue
            words = {word for spelling in self.protocol.spellings(name) for word in _words(spelling)}
            for column in self.having("unknown", "value", "quantity", "unit"):
                heading = self.vocabulary.parse(column.cell.text)
                own = _words(" ".join([*heading.leftover, heading.name or ""]))
                is_spare = column.role != "value" or sum(c.name == column.name for c in self.having("value")) > 1
                cells = [line.cells[column.place] for line in self.table.body if column.place in line.cells]
                cells = [cell for cell in cells if numeric(cell) or not axis.is_numeric][:200]
                hits = sum(match_point(axis, cell.text, heading.unit) is not None for cell in cells)
                is_alone = column.role == "value" and column is self.all[0] and hits == len(cells) > 3
                if (is_spare or is_alone) and (not own or own & words) and hits > 0.8 * len(cells) > 0:
                    if column.role == "value" and not is_spare and self._is_followed_by_uncertainty(column):
                        continue
                    column.role, column.name, column.unit = "axis", name, heading.unit
                    message = (
                        f"The column {quote(column.cell.text)} was read as "
                        f"{self.protocol.title_of(name)}: it holds its points."
                    )
                    self._report(
                        "assumed-column",
                        column,
                        message,
                        f'If that is wrong, head each column with its name, such as "{name}".',
                    )

    def _is_followed_by_uncertainty(self, column: Column) -> bool:
        return any(c.role == "uncertainty" and c.name is None for c in self.all[self.all.index(column) + 1 :][:1])

    def _name_values(self, subject: Heading) -> None:
        required = [name for name, quantity in self.protocol.quantities.items() if quantity.required]
        only = next(iter(self.protocol.quantities)) if len(self.protocol.quantities) == 1 else None
        default = subject.name if subject.name in self.protocol.quantities else only
        is_uncertainty_block = (
            "uncertainty" in subject.markers and subject.is_understood and not self.having("uncertainty")
        )
        named = {column.name for column in self.having("value")}
        for column in self.having("value"):
            if column.name is None and default not in named:
                column.name = default or (required[0] if len(required) == 1 and named == {None} else None)
            if column.name is None:
                column.role = "unknown"
            elif is_uncertainty_block:
                column.role, column.markers = "uncertainty", column.markers | subject.markers
        for column in self.having("value", "uncertainty"):
            applies = subject.name in (None, column.name) and (
                "uncertainty" not in subject.markers or column.role != "value"
            )
            target = self.protocol.quantities.get(column.name or "")
            if applies and subject.unit and column.unit is None:
                fits = target is None or factor(parse_unit(subject.unit), target.parsed_unit) is not None
                if fits or (subject.is_understood and subject.name):
                    column.unit = subject.unit
            if applies and column.coverage is None:
                column.coverage = subject.coverage

    def _pair_uncertainties(self) -> None:
        """An uncertainty that names no quantity belongs to the value beside it."""
        row = self.having("axis", "value", "uncertainty", "unknown")
        row = [column for column in row if column.cell.text or column.role != "unknown"]
        bare = [index for index, column in enumerate(row) if column.role == "uncertainty" and column.name is None]
        values = self.having("value")

        def value_at(index: int) -> Column | None:
            return row[index] if 0 <= index < len(row) and row[index].role == "value" else None

        step = 1 if bare and not value_at(bare[0] - 1) and all(value_at(index + 1) for index in bare) else -1
        carriers = [c for c in values if self.protocol.quantities[c.name or ""].uncertainty != "none"]
        for index, column in enumerate(row):
            if column.role != "uncertainty":
                continue
            owner, before = value_at(index + step), row[index - 1]
            same_point = [c for c in carriers if column.point and c.point == column.point]
            if column.name is None and len(same_point) == 1:
                owner = same_point[0]
            elif column.name is None and owner is None:
                if index and before.role == "uncertainty" and len(bare) == 2 * len(values):
                    # A standard and an expanded uncertainty of each value.
                    owner = before
                elif len(carriers) == len(bare) == 1 and before.role != "unknown":
                    owner = carriers[0]
            kin = [c for c in carriers if owner and c.name == owner.name]
            is_shared = len(kin) > 1 and owner is kin[-1] and not column.point and len(self.having("uncertainty")) == 1
            if owner and column.name in (None, owner.name):
                column.name, column.point = owner.name, owner.point | column.point
                if is_shared:
                    self._share(column, kin[:-1])
            if column.name is None or self.protocol.quantities[column.name].uncertainty == "none":
                column.role = "unknown"

    def _share(self, uncertainty: Column, values: list[Column]) -> None:
        """One column of uncertainties after the values of several artefacts serves them all."""
        at = self.all.index(uncertainty)
        self.all[at:at] = [replace(uncertainty, point=value.point) for value in values]
        message = f"The column {quote(uncertainty.cell.text)} was read as the uncertainty of every value in its row."
        self._report("assumed-column", uncertainty, message, "If that is wrong, give each its own column.")

    def _attach_side_columns(self) -> None:
        for side in self.having("coverage"):
            for column in self._served(side, self.having("uncertainty")):
                column.coverage_column = side
        for side in self.having("unit"):
            before = self.all[self.all.index(side) - 1]
            if before.role == "uncertainty" and before.place < side.place and len(self.having("unit")) > 1:
                served = [before, *(c for c in self.having("value") if c.name == before.name and not c.unit_column)]
            elif before.role == "axis" and before.unit is None and len(self.having("unit")) > 1:
                served = [before]
            else:
                served = self._served(side, self.having("value"))
            for column in served:
                column.unit_column = side

    def _served(self, side: Column, columns: list[Column]) -> list[Column]:
        """A column of units or coverage factors serves its neighbour, or all if it is alone at one end."""
        if side.name:
            return [column for column in columns if column.name == side.name]
        left = [column for column in columns if column.place < side.place]
        if len(self.having(side.role)) == 1 and len(left) in (0, len(columns)):
            return columns
        return left[-1:] or columns[:1]

    def _group(self) -> list[Group]:
        segments: list[list[Column]] = [[]]
        for column in self.having("axis", "value", "uncertainty"):
            if column.role == "axis" and any(c.role == "axis" and c.name == column.name for c in segments[-1]):
                if any(c.role != "axis" for c in segments[-1]) and column is not self.all[-1]:
                    segments.append([])
                else:
                    self._duplicate(column)
                    continue
            segments[-1].append(column)
        groups: list[Group] = []
        axes: dict[str, Column] = {}
        for segment in segments:
            axes = axes | {column.name: column for column in segment if column.role == "axis" and column.name}
            by_point: dict[frozenset[tuple[str, Coordinate]], Group] = {}
            for column in segment:
                if column.role != "axis":
                    self._place(column, by_point.setdefault(frozenset(column.point.items()), Group(axes, column.point)))
            groups += by_point.values()
        return groups

    def _place(self, column: Column, group: Group) -> None:
        held = group.values if column.role == "value" else group.uncertainties
        first = held.setdefault(column.name or "", column)
        if first is column:
            return
        if column.role == "value" or self._preference(first) == self._preference(column):
            self._duplicate(column)
        else:
            spare, held[column.name or ""] = sorted((first, column), key=self._preference)
            spare.role = "unknown"

    def _preference(self, column: Column) -> tuple[bool, bool]:
        """Of two uncertainties of one value, the expanded and absolute one is what the protocol asks for."""
        is_standard = column.coverage == 1 or bool(column.markers & {"standard", "lower-case"})
        return not is_standard, column.unit != "%"

    def _duplicate(self, column: Column) -> None:
        what = ("the uncertainty of " if column.role == "uncertainty" else "") + self.protocol.title_of(
            column.name or ""
        )
        message = f"The column {quote(column.cell.text)} is a second one for {what}, so it is not known which to use."
        self._report("duplicate-column", column, message, "Remove one, or say in its heading what sets it apart.")

    def _report(self, rule: str, column: Column, message: str, hint: str) -> None:
        self.findings.append(Finding(rule=rule, message=message, hint=hint, location=column.cell.location))


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W\d_]+", text.casefold()))
