"""The tables of an evaluation, laid out once for the terminal, the HTML report and the workbook."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from validator.comparison.outcome import AtPoint, Equivalence, EvaluationReport, Pair, PrecisionLevel, Reference
from validator.findings import Point
from validator.protocol.model import Protocol
from validator.wording import capital, decimals_for, figure

Row = TypeVar("Row", bound=AtPoint)


class Figure(NamedTuple):
    """A number with the decimals to show it to."""

    value: float
    decimals: int | None = None
    is_marked: bool = False

    def __str__(self) -> str:
        if self.decimals is None:
            return figure(self.value)
        return f"{round(self.value, self.decimals) + 0.0:.{self.decimals}f}"


Entry = Figure | str | None


@dataclass
class Table:
    title: str
    headers: list[str]
    rows: list[list[Entry]]
    keys: int = 0
    """How many leading columns say what a row is; they are repeated when a wide table is split."""
    groups: Sequence[str] = ()
    """Names over equal runs of the other columns, such as a laboratory over its d and U."""
    note: str = ""

    @property
    def span(self) -> int:
        return (len(self.headers) - self.keys) // len(self.groups) if self.groups else 1

    def paddings(self) -> list[list[str]]:
        """For each number, the point and zeros that it lacks beside the longest in its column, to line them up."""
        tails = [
            ["".join(str(e).partition(".")[1:]) if isinstance(e, Figure) else None for e in row] for row in self.rows
        ]
        longest = [max(len(tail or "") for tail in column) for column in zip(*tails, strict=True)]
        return [
            [
                "" if tail is None else f".{'0' * 30}"[len(tail) : width]
                for tail, width in zip(row, longest, strict=True)
            ]
            for row in tails
        ]

    def part(self, first: int, last: int) -> "Table":
        """The key columns with some of the groups."""
        chosen = slice(self.keys + first * self.span, self.keys + last * self.span)
        rows = [row[: self.keys] + row[chosen] for row in self.rows]
        return Table(
            self.title,
            self.headers[: self.keys] + self.headers[chosen],
            rows,
            self.keys,
            self.groups[first:last],
            self.note,
        )


Block = str | Table
"""A line of text, or a table."""


def by_quantity(rows: Iterable[Row]) -> dict[str, list[Row]]:
    grouped: dict[str, list[Row]] = {}
    for row in rows:
        grouped.setdefault(row.quantity, []).append(row)
    return grouped


def label(protocol: Protocol, name: str) -> str:
    """A column's or axis's label: "Frequency / Hz"."""
    symbol = protocol.named[name].parsed_unit.symbol
    return capital(protocol.title_of(name)) + (f" / {symbol}" if symbol else "")


def about(protocol: Protocol, quantity: str) -> str:
    symbol = protocol.quantities[quantity].parsed_unit.symbol
    return protocol.title_of(quantity) + (f", in {symbol}" if symbol else "")


def coordinates(point: Point) -> list[Entry]:
    return [value if isinstance(value, str) else Figure(value) for value in point.values()]


def with_uncertainty(value: float, expanded: float, is_marked: bool = False) -> list[Entry]:
    """The uncertainty to two significant digits, and the value to match."""
    places = decimals_for(expanded)
    return [Figure(value, places, is_marked), Figure(expanded, places)]


def _maybe(value: float | None, decimals: int, is_marked: bool = False) -> Entry:
    return None if value is None else Figure(value, decimals, is_marked)


def crosstab(
    protocol: Protocol,
    title: str,
    headers: list[str],
    cells: Iterable[tuple[Point, str, list[Entry]]],
    order: Iterable[str],
    note: str = "",
) -> Table:
    """Points down, and a group of columns for each name."""
    by_point: dict[tuple[object, ...], tuple[Point, dict[str, list[Entry]]]] = {}
    for point, name, entries in cells:
        by_point.setdefault(tuple(point.values()), (point, {}))[1][name] = entries
    present = dict.fromkeys(name for _, found in by_point.values() for name in found)
    names = [name for name in dict.fromkeys([*order, *present]) if name in present]
    blank: list[Entry] = [None] * len(headers)
    rows = [
        coordinates(point) + [entry for name in names for entry in found.get(name, blank)]
        for point, found in by_point.values()
    ]
    axes = [label(protocol, name) for name in next(iter(by_point.values()), ({}, {}))[0]]
    return Table(title, axes + headers * len(names), rows, len(axes), names, note)


def _listing(
    protocol: Protocol, title: str, rows: Sequence[Row], columns: dict[str, Callable[[Row], Entry]], note: str = ""
) -> Table:
    """A column that would be empty throughout is left out."""
    filled = {}
    for header, get in columns.items():
        entries = [get(row) for row in rows]
        if any(entry is not None for entry in entries):
            filled[header] = entries
    axes = [label(protocol, name) for name in rows[0].point]
    body = [coordinates(row.point) + [entries[n] for entries in filled.values()] for n, row in enumerate(rows)]
    return Table(title, axes + list(filled), body, len(axes), note=note)


def reference_table(protocol: Protocol, rows: Sequence[Reference]) -> Table:
    columns: dict[str, Callable[[Reference], Entry]] = {
        "Value": lambda r: Figure(r.value, decimals_for(r.U)),
        "U": lambda r: Figure(r.U, decimals_for(r.U)),
        "τ": lambda r: _maybe(r.tau, decimals_for(r.U)),
        "χ²": lambda r: _maybe(r.chi2, 2),
        "dof": lambda r: _maybe(r.dof, 0),
        "p": lambda r: _maybe(r.p, 3, r.consistent is False),
        "Left out": lambda r: ", ".join(r.excluded) or None,
    }
    note = (
        f"* not consistent: p < {figure(protocol.evaluation.alpha)}" if any(r.consistent is False for r in rows) else ""
    )
    return _listing(protocol, f"Reference values of {about(protocol, rows[0].quantity)}", rows, columns, note)


def equivalence_table(protocol: Protocol, rows: Sequence[Equivalence]) -> Table:
    cells = ((r.point, r.participant, with_uncertainty(r.d, r.U, not r.is_equivalent)) for r in rows)
    note = "" if all(r.is_equivalent for r in rows) else "* |d| > U(d)"
    return crosstab(
        protocol,
        f"Degrees of equivalence of {about(protocol, rows[0].quantity)}",
        ["d", "U(d)"],
        cells,
        protocol.participants,
        note,
    )


def pairwise_tables(protocol: Protocol, rows: Sequence[Pair]) -> list[Table]:
    """One table for each laboratory, against all the others."""
    by_first: dict[str, list[Pair]] = {name: [] for name in protocol.participants}
    for row in rows:
        by_first.setdefault(row.participant_i, []).append(row)
    return [
        crosstab(
            protocol,
            f"{name} less each other laboratory: {about(protocol, pairs[0].quantity)}",
            ["d", "U(d)"],
            ((r.point, r.participant_j, with_uncertainty(r.d, r.U, abs(r.d) > r.U)) for r in pairs),
            protocol.participants,
            "* |d| > U(d)" if any(abs(r.d) > r.U for r in pairs) else "",
        )
        for name, pairs in by_first.items()
        if pairs
    ]


def precision_tables(protocol: Protocol, rows: Sequence[PrecisionLevel]) -> list[Table]:
    def places(row: PrecisionLevel) -> int:
        return decimals_for(row.s_r or row.s_R)

    columns: dict[str, Callable[[PrecisionLevel], Entry]] = {
        "Laboratories": lambda r: Figure(r.laboratories),
        "Mean": lambda r: Figure(r.mean, places(r)),
        "s_r": lambda r: Figure(r.s_r, places(r)),
        "s_L": lambda r: Figure(r.s_L, places(r)),
        "s_R": lambda r: Figure(r.s_R, places(r)),
        "σ_R0": lambda r: _maybe(r.sigma_R0, places(r)),
        "Typical σ_R0": lambda r: _maybe(r.typical_sigma_R0, 1),
    }
    cells = (
        (
            r.point,
            c.participant,
            [
                _maybe(v, 2, bool(v and limits and abs(v) > limits[0]))
                for v, limits in ((c.h, r.h_critical), (c.k, r.k_critical))
            ],
        )
        for r in rows
        for c in r.cells
    )
    name = rows[0].quantity
    return [
        _listing(protocol, f"Precision of {about(protocol, name)}", rows, columns),
        crosstab(
            protocol,
            f"Mandel's h and k of {protocol.title_of(name)}",
            ["h", "k"],
            cells,
            protocol.participants,
            "* beyond the 5 % limit",
        ),
    ]


def method_name(method: str, outliers: str) -> str:
    return outliers if (method, outliers) == ("weighted-mean", "largest-consistent-subset") else method


def alternatives_tables(protocol: Protocol, report: EvaluationReport) -> list[Table]:
    names = [method_name(a.method, a.outliers) for a in report.alternatives]
    names = [
        f"{n} ({a.outliers})" if names.count(n) > 1 else n for n, a in zip(names, report.alternatives, strict=True)
    ]
    tables = []
    for quantity in dict.fromkeys(r.quantity for a in report.alternatives for r in a.reference):
        pairs = list(zip(names, report.alternatives, strict=True))
        values = [
            (r.point, n, with_uncertainty(r.value, r.U))
            for n, a in pairs
            for r in a.reference
            if r.quantity == quantity
        ]
        values.sort(key=lambda cell: protocol.positions[protocol.key_of(cell[0])])
        tables.append(
            crosstab(
                protocol, f"Reference values by method: {about(protocol, quantity)}", ["Value", "U"], values, names
            )
        )
        verdicts: dict[str, dict[str, list[bool]]] = {}
        for name, alternative in pairs:
            for r in alternative.equivalence:
                if r.quantity == quantity:
                    verdicts.setdefault(r.participant, {}).setdefault(name, []).append(r.is_equivalent)
        rows: list[list[Entry]] = [
            [who, *(f"{found[n].count(False)} of {len(found[n])}" if n in found else None for n in names)]
            for who, found in verdicts.items()
        ]
        title = f"Results that are not equivalent, by method: {protocol.title_of(quantity)}"
        tables.append(Table(title, ["Participant", *[""] * len(names)], rows, 1, names))
    return tables


def evaluation_tables(protocol: Protocol, report: EvaluationReport) -> list[Table]:
    if report.alternatives:
        return alternatives_tables(protocol, report)
    tables = []
    equivalence, pairwise = by_quantity(report.equivalence), by_quantity(report.pairwise)
    for quantity, rows in by_quantity(report.reference).items():
        tables += [reference_table(protocol, rows), equivalence_table(protocol, equivalence[quantity])]
        tables += pairwise_tables(protocol, pairwise.get(quantity, []))
    return tables + [
        table for levels in by_quantity(report.precision).values() for table in precision_tables(protocol, levels)
    ]
