"""The tables of an evaluation, laid out once for the terminal, the HTML report and the workbook."""

from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import TypeVar

from validator.comparison.outcome import (
    Advice,
    AtPoint,
    Equivalence,
    EvaluationReport,
    Homogeneity,
    Pair,
    PrecisionLevel,
    Reference,
    Score,
)
from validator.comparison.rounding import places_for, relative_unit
from validator.exhibits.tables import Entry, Figure, Table, about, coordinates, label
from validator.messages.findings import Point
from validator.messages.wording import capital, figure, listing
from validator.protocol.model import Protocol

Row = TypeVar("Row", bound=AtPoint)


def by_quantity(rows: Iterable[Row]) -> dict[str, list[Row]]:
    grouped: dict[str, list[Row]] = {}
    for row in rows:
        grouped.setdefault(row.quantity, []).append(row)
    return grouped


def with_uncertainty(value: float, expanded: float, is_marked: bool = False) -> list[Entry]:
    """The uncertainty to two significant digits, and the value to match."""
    places = places_for(expanded)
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
    across: str = "Laboratory",
) -> Table:
    """Points down, and a group of columns for each name; or, for a single point, names down."""
    by_point: dict[tuple[object, ...], tuple[Point, dict[str, list[Entry]]]] = {}
    for point, name, entries in cells:
        by_point.setdefault(tuple(point.values()), (point, {}))[1][name] = entries
    present = dict.fromkeys(name for _, found in by_point.values() for name in found)
    names = [name for name in dict.fromkeys([*order, *present]) if name in present]
    if len(by_point) == 1:
        [(point, found)] = by_point.values()
        title += f" ({protocol.describe(point)})" if point else ""
        return Table(title, [across, *headers], [[name, *found[name]] for name in names], 1, note=note)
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


def percent_of(value: float, expanded: float) -> Figure | None:
    """An uncertainty in percent of its value, to two significant digits."""
    return Figure(share := 100 * expanded / abs(value), places_for(share)) if value else None


def reference_table(protocol: Protocol, rows: Sequence[Reference]) -> Table:
    def beside(number: float | None, row: Reference) -> Entry:
        return _maybe(number, places_for(row.U or row.sigma_pt or abs(row.value) / 1000))

    in_percent = protocol.quantities[rows[0].quantity].uncertainty_unit == "%"
    columns: dict[str, Callable[[Reference], Entry]] = {
        "For": lambda r: r.participant,
        "Value": lambda r: beside(r.value, r) if r.U else Figure(r.value),
        "U": lambda r: None if in_percent and r.value else beside(r.U, r),
        "U / %": lambda r: percent_of(r.value, r.U) if in_percent else None,
        "95 % from": lambda r: beside(r.interval[0], r) if r.interval else None,
        "to": lambda r: beside(r.interval[1], r) if r.interval else None,
        "τ": lambda r: beside(r.tau, r),
        "s": lambda r: beside(r.s, r),
        "σ_pt": lambda r: _maybe(r.sigma_pt, max(places_for(r.sigma_pt or 0), places_for(r.U or r.sigma_pt or 0))),
        "χ²": lambda r: _maybe(r.chi2, 2),
        "dof": lambda r: _maybe(r.dof, 0),
        "p": lambda r: _maybe(r.p, 3, r.consistent is False),
        "Left out": lambda r: ", ".join(r.excluded) or None,
    }
    note = (
        f"* not consistent: p < {figure(protocol.evaluation.alpha)}" if any(r.consistent is False for r in rows) else ""
    )
    return _listing(protocol, f"Reference values of {about(protocol, rows[0].quantity)}", rows, columns, note)


def scale_of(protocol: Protocol, rows: Sequence[Equivalence] | Sequence[Pair]) -> tuple[float, str]:
    """The factor and the unit in which degrees of equivalence are shown."""
    if protocol.evaluation.relative:
        return relative_unit(median(row.U for row in rows))
    return 1, protocol.quantities[rows[0].quantity].parsed_unit.symbol


def _degrees(protocol: Protocol, rows: Sequence[Equivalence] | Sequence[Pair]) -> tuple[str, list[list[Entry]], str]:
    """What they are of, each one's d and U(d), and the note on the stars."""
    scale, unit = scale_of(protocol, rows)
    subject = about(protocol, rows[0].quantity)
    if protocol.evaluation.relative:
        subject = f"{protocol.title_of(rows[0].quantity)}, in {unit} of the reference value"
    entries = [with_uncertainty(scale * r.d, scale * r.U, not r.is_equivalent) for r in rows]
    return subject, entries, "" if all(r.is_equivalent for r in rows) else "* |d| > U(d)"


def equivalence_table(protocol: Protocol, rows: Sequence[Equivalence]) -> Table:
    subject, entries, note = _degrees(protocol, rows)
    cells = ((r.point, r.participant, own) for r, own in zip(rows, entries, strict=True))
    return crosstab(protocol, f"Degrees of equivalence of {subject}", ["d", "U(d)"], cells, protocol.participants, note)


def pairwise_tables(protocol: Protocol, rows: Sequence[Pair]) -> list[Table]:
    """One table for each laboratory, against all the others; or, for a single point, one for them all."""
    if not rows:
        return []
    subject, entries, note = _degrees(protocol, rows)
    by_first: dict[str, list[tuple[Point, str, list[Entry]]]] = {name: [] for name in protocol.participants}
    for r, own in zip(rows, entries, strict=True):
        elsewhere = f" ({r.point_j[protocol.artefact_axis or '']})" if r.point_j else ""
        by_first.setdefault(r.participant_i, []).append((r.point, r.participant_j + elsewhere, own))
    by_first = {name: cells for name, cells in by_first.items() if cells}
    if len(protocol.points) == 1:
        body: list[list[Entry]] = []
        for name, cells in by_first.items():
            found = {second: own for _, second, own in cells}
            body.append([name, *(entry for second in by_first for entry in found.get(second, [None, None]))])
        title = f"Each row's laboratory less each column's: {subject}"
        return [Table(title, ["Laboratory", *["d", "U(d)"] * len(by_first)], body, 1, list(by_first), note)]
    return [
        crosstab(
            protocol,
            f"{name} less each other laboratory: {subject}",
            ["d", "U(d)"],
            cells,
            protocol.participants,
            note if any(isinstance(own[0], Figure) and own[0].is_marked for *_, own in cells) else "",
        )
        for name, cells in by_first.items()
    ]


def scores_table(protocol: Protocol, rows: Sequence[Score]) -> Table:
    def counting(score: Score, name: str) -> Entry:
        return _maybe(getattr(score, name), 2, score.judged_by == name and score.signal != "satisfactory")

    columns: dict[str, Callable[[Score], Entry]] = {
        "Laboratory": lambda r: r.participant,
        "D / %": lambda r: _maybe(r.D_percent, 1),
        "z": lambda r: counting(r, "z"),
        "z'": lambda r: counting(r, "z_prime"),
        "Signal": lambda r: None if r.signal == "satisfactory" else r.signal,
        "zeta": lambda r: _maybe(r.zeta, 2, r.zeta_signal != "satisfactory"),
        "En": lambda r: _maybe(r.En, 2),
    }
    above, start = (
        figure(protocol.settings[r][key]) for r, key in (("warning-signal", "above"), ("action-signal", "from"))
    )
    note = (
        f"* above {above}: a warning signal, and from {start} an action signal. Of z and z', only the one that counts."
    )
    is_starred = any({r.signal, r.zeta_signal} & {"warning", "action"} for r in rows)
    table = _listing(protocol, f"Scores of {protocol.title_of(rows[0].quantity)}", rows, columns, note * is_starred)
    table.keys += 1
    return table


def shown_scores(report: EvaluationReport) -> dict[str, list[Score]]:
    """Of the quantities whose scores say more than their degrees of equivalence."""
    degrees = by_quantity(report.equivalence)
    return {
        quantity: rows
        for quantity, rows in by_quantity(report.scores).items()
        if len(rows) > len(degrees.get(quantity, [])) or any(row.z is not None for row in rows)
    }


def homogeneity_tables(protocol: Protocol, every: Sequence[Homogeneity]) -> list[Table]:
    def beside(number: float | None, row: Homogeneity, is_marked: bool = False) -> Entry:
        return _maybe(number, places_for(row.s_w or row.s_x) + 1, is_marked)

    columns: dict[str, Callable[[Homogeneity], Entry]] = {
        "Items": lambda r: Figure(r.items),
        "Mean": lambda r: beside(r.mean, r),
        "s_x": lambda r: beside(r.s_x, r),
        "s_w": lambda r: beside(r.s_w, r),
        "s_s": lambda r: beside(r.s_s, r, r.homogeneous is False),
        "Limit": lambda r: beside(r.limit, r),
        "Homogeneous": lambda r: {True: "yes", False: "no", None: "no σ_pt to judge by"}[r.homogeneous],
    }
    return [
        _listing(protocol, f"Homogeneity of the items: {about(protocol, quantity)}", rows, columns)
        for quantity, rows in by_quantity(every).items()
    ]


def _advice_table(protocol: Protocol, rows: Sequence[Advice]) -> Table:
    levels = protocol.settings["suggested-method"]

    def test(name: str) -> Callable[[Advice], Entry]:
        return lambda r: Figure(p := getattr(r, f"p_{name}"), 3, p < levels[name])

    columns = {capital(name): test(name) for name in ("homogeneity", "normality", "symmetry")}
    columns["Suggests"] = lambda r: r.suggests or "a skewed model"
    title = f"The p of each test of the NIST Decision Tree: {protocol.title_of(rows[0].quantity)}"
    is_starred = any(getattr(r, f"p_{name.lower()}") < levels[name.lower()] for r in rows for name in list(columns)[:3])
    return _listing(protocol, title, rows, columns, "* rejected" * is_starred)


def precision_tables(protocol: Protocol, rows: Sequence[PrecisionLevel]) -> list[Table]:
    def places(row: PrecisionLevel) -> int:
        return places_for(row.s_r or row.s_R)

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
    tables, pairs = [], list(zip(names, report.alternatives, strict=True))
    for quantity in dict.fromkeys(r.quantity for a in report.alternatives for r in a.reference):
        values = [
            (r.point, n, with_uncertainty(r.value, r.U))
            for n, a in pairs
            for r in a.reference
            if r.quantity == quantity and r.participant is None
        ]
        values.sort(key=lambda cell: protocol.positions[protocol.key_of(cell[0])])
        title = f"Reference values by method: {about(protocol, quantity)}"
        tables += [crosstab(protocol, title, ["Value", "U"], values, names, across="Method")] if values else []
        failures = {
            "Results that are not equivalent": [
                (r.participant, n, not r.is_equivalent)
                for n, a in pairs
                for r in a.equivalence
                if r.quantity == quantity
            ],
            "Results with a warning or action signal": [
                (r.participant, n, r.signal != "satisfactory")
                for n, a in pairs
                for r in a.scores
                if r.quantity == quantity and r.signal
            ],
        }
        tables += [
            _failures_table(protocol, f"{what}, by method: {protocol.title_of(quantity)}", verdicts)
            for what, verdicts in failures.items()
            if verdicts
        ]
    return tables + [_advice_table(protocol, rows) for rows in by_quantity(report.advice).values()]


def _failures_table(protocol: Protocol, title: str, verdicts: list[tuple[str, str, bool]]) -> Table:
    """Each verdict is a participant, a method, and whether a result fails."""
    found: dict[str, dict[str, list[bool]]] = {}
    for who, method, fails in verdicts:
        found.setdefault(who, {}).setdefault(method, []).append(fails)
    methods = list(dict.fromkeys(method for _, method, _ in verdicts))
    if len(protocol.points) == 1:
        failing: list[list[Entry]] = [
            [method, listing(who for who, own in found.items() if any(own.get(method, []))) or "none"]
            for method in methods
        ]
        return Table(title, ["Method", "Laboratories"], failing, 1)
    rows: list[list[Entry]] = [
        [who, *(f"{sum(own[m])} of {len(own[m])}" if m in own else None for m in methods)] for who, own in found.items()
    ]
    return Table(title, ["Participant", *[""] * len(methods)], rows, 1, methods)


def evaluation_tables(protocol: Protocol, report: EvaluationReport) -> list[Table]:
    if report.alternatives:
        return alternatives_tables(protocol, report)
    tables = homogeneity_tables(protocol, report.homogeneity)
    equivalence, pairwise, scores = by_quantity(report.equivalence), by_quantity(report.pairwise), shown_scores(report)
    for quantity, rows in by_quantity(report.reference).items():
        tables.append(reference_table(protocol, rows))
        tables += [equivalence_table(protocol, equivalence[quantity])] if quantity in equivalence else []
        tables += [scores_table(protocol, scores[quantity])] if quantity in scores else []
        tables += pairwise_tables(protocol, pairwise.get(quantity, []))
    return tables + [
        table for levels in by_quantity(report.precision).values() for table in precision_tables(protocol, levels)
    ]
