"""Outcomes as CSV, with unrounded numbers."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from validator.wording import printable

if TYPE_CHECKING:
    from validator.budgets.outcome import BudgetReport
    from validator.comparison.outcome import Alternative, EvaluationReport
    from validator.protocol.model import Protocol


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_field(value) for value in row] for row in rows)
    return text.getvalue()


def _field(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if not isinstance(value, str):
        return value
    # A spreadsheet would run text that starts like a formula.
    return f"'{printable(value)}" if value.lstrip().startswith(("=", "+", "-", "@")) else printable(value)


def evaluation_csv(protocol: "Protocol", report: "EvaluationReport") -> str:
    """One table: the precision, the pairs, or each degree of equivalence beside its reference value."""
    axes = list(protocol.grid_axes)
    if report.method == "precision":
        fields = ["laboratories", "mean", "s_r", "s_L", "s_R", "sigma_R0", "typical_sigma_R0"]
        levels = ([r.quantity, *r.point.values(), *(getattr(r, name) for name in fields)] for r in report.precision)
        return as_csv([["quantity", *axes, *fields], *levels])
    if report.pairwise:
        pairs = (
            [r.quantity, *map(r.point.get, axes), r.participant_i, r.participant_j, r.d, r.U] for r in report.pairwise
        )
        return as_csv([["quantity", *axes, "participant_i", "participant_j", "d", "U"], *pairs])
    fields = ["value", "U", "chi2", "dof", "p", "consistent", "tau"]
    rows: list[list[object]] = [
        [
            "quantity",
            *axes,
            "participant",
            "d",
            "U",
            "En",
            "in_reference",
            "reference_value",
            "reference_U",
            *fields[2:],
            "method",
            "outliers",
            "seed",
        ]
    ]
    runs: Sequence[Alternative | EvaluationReport] = [*report.alternatives] or [report]
    for run in runs:
        references = {(r.quantity, *r.point.values()): r for r in run.reference}
        for e in run.equivalence:
            reference = references.get((e.quantity, *e.point.values()))
            own = [e.quantity, *map(e.point.get, axes), e.participant, e.d, e.U, e.En, e.in_reference]
            seed = report.seed if run.method == "median" else None
            rows.append([*own, *(getattr(reference, name, None) for name in fields), run.method, run.outliers, seed])
    return as_csv(rows)


def budget_csv(report: "BudgetReport") -> str:
    fields = ["type", "value", "divisor", "sensitivity", "contribution", "share", "dof"]
    rows = (
        [b.frequency, c.name, *(getattr(c, name) for name in fields), b.combined, b.k, b.U, b.U_reported]
        for b in report.budgets
        for c in b.components
    )
    return as_csv([["frequency", "component", *fields, "combined", "k", "U", "U_reported"], *rows])
