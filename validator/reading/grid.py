"""The grid that every file format is read into."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from validator.findings import Finding, Location

MAX_CELLS = 2_000_000


class Cell(NamedTuple):
    text: str
    row: int
    column: int
    sheet: str | None = None
    kind: Literal["text", "number", "date", "error", "unsaved"] = "text"
    """A number's text is its stored value; "unsaved" is a formula with no saved value."""
    shown: tuple[int, int] | None = None
    """The fewest and most decimals that a number's format shows. None for General."""
    hidden: bool = False

    @property
    def location(self) -> Location:
        return Location(sheet=self.sheet, row=self.row, column=self.column)


class Line(NamedTuple):
    """A row's filled cells by column, from the left. With `across`, a column's cells by row."""

    number: int
    cells: dict[int, Cell]
    sheet: str | None = None
    across: bool = False

    def at(self, place: int) -> Cell:
        """A cell merged from the left is empty here: a value spread over its U's column is no uncertainty."""
        if (cell := self.cells.get(place)) and cell is not self.cells.get(place - 1):
            return cell
        return Cell("", place, self.number, self.sheet) if self.across else Cell("", self.number, place, self.sheet)

    def distinct(self) -> list[Cell]:
        """The cells, a merged one once."""
        return list(dict.fromkeys(self.cells.values()))


@dataclass
class Sheet:
    name: str | None
    lines: list[Line]
    widths: dict[int, int] = field(default_factory=dict)
    """Of a text file: each row's number of fields, empty ones included."""
    is_grid: bool = True
    """False for a table that was put together from XML, whose cells point to lines of that."""


class UnreadableError(Exception):
    """The file cannot be made into a grid."""

    def __init__(self, message: str, hint: str, row: int | None = None, rule: str = "unreadable-file") -> None:
        super().__init__(message)
        self.finding = Finding(rule=rule, message=message, hint=hint, location=Location(row=row))


def too_large(what: str) -> UnreadableError:
    return UnreadableError(
        f"The file {what}.", "Send the results alone, without raw data or pictures.", rule="too-large"
    )


def limit_cells(number: int) -> None:
    if number > MAX_CELLS:
        raise too_large("has more than 2 million cells")


Merge = tuple[int, int, int, int]
"""First row, first column, last row, last column."""


def assemble(name: str | None, rows: dict[int, dict[int, Cell]], merges: list[Merge]) -> Sheet:
    """A sheet in which a merged cell stands in each place that it covers."""
    columns = sorted({column for cells in rows.values() for column in cells}) if merges else []
    numbers, work = sorted(rows), 0
    for top, left, bottom, right in merges:
        if origin := rows.get(top, {}).get(left):
            # Only rows and columns that hold something: a merge may run to the sheet's edge.
            covered_rows = [n for n in (range(top, bottom + 1) if bottom - top < 100 else numbers) if n in rows]
            covered_columns = [column for column in columns if left <= column <= right]
            limit_cells(work := work + len(covered_rows) * len(covered_columns) + len(columns) // 100)
            for number in covered_rows:
                if top <= number <= bottom:
                    rows[number].update(dict.fromkeys(covered_columns, origin))
    return Sheet(name, [Line(number, dict(sorted(rows[number].items())), name) for number in numbers])
