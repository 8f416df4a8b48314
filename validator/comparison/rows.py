"""The evaluation module's arrays as named rows of the output."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from validator.comparison.outcome import Equivalence, Pair, PrecisionLevel, Reference, optional
from validator.comparison.results_table import ResultsTable
from validator.evaluation import Consensus, Linked
from validator.findings import Finding, Point
from validator.wording import count, listing


@dataclass
class Rows:
    reference: list[Reference] = field(default_factory=list)
    equivalence: list[Equivalence] = field(default_factory=list)
    pairwise: list[Pair] = field(default_factory=list)
    precision: list[PrecisionLevel] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def add_reference(
        self,
        table: ResultsTable,
        point: Point,
        value: float,
        u: float,
        fit: Consensus | Linked,
        row: int,
        excluded: list[str],
    ) -> None:
        p, tau = optional(fit.p[row]), fit.tau if isinstance(fit, Consensus) else None
        self.reference.append(
            Reference(
                quantity=table.quantity,
                point=point,
                value=value,
                U=table.protocol.coverage_factor * u,
                chi2=optional(fit.chi2[row]),
                dof=None if p is None else int(fit.dof[row]),
                p=p,
                consistent=None if p is None else p >= table.protocol.evaluation.alpha,
                excluded=excluded,
                tau=None if tau is None else float(tau[row]),
            )
        )

    def add_equivalences(
        self, table: ResultsTable, points: list[Point], fit: Consensus | Linked, pairwise: bool
    ) -> None:
        k, listed, quantity = table.protocol.coverage_factor, table.listed, table.quantity
        d, expanded, en, inside = (array.tolist() for array in (fit.d, k * fit.u_d, fit.en(k), fit.in_reference))
        pair_d, pair_u = fit.pairwise() if pairwise else (fit.d, fit.u_d)
        for row, point in enumerate(points):
            present = [(i, name) for i, name in listed if optional(d[row][i]) is not None]
            self.equivalence += [
                Equivalence(
                    quantity=quantity,
                    point=point,
                    participant=name,
                    d=d[row][i],
                    U=expanded[row][i],
                    En=optional(en[row][i]),
                    in_reference=inside[row][i],
                )
                for i, name in present
            ]
            self.pairwise += [
                Pair(
                    quantity=quantity,
                    point=point,
                    participant_i=first,
                    participant_j=second,
                    d=pair_d[row, i, j],
                    U=k * pair_u[row, i, j],
                )
                for i, first in (present if pairwise else [])
                for j, second in present
                if i != j
            ]


def inconsistency(table: ResultsTable, points: list[Point], fit: Consensus | Linked) -> Iterator[Finding]:
    for row in np.flatnonzero(fit.p < table.protocol.evaluation.alpha):
        test = f"χ² = {fit.chi2[row]:.2f} on {count(int(fit.dof[row]), 'degree')} of freedom, p = {fit.p[row]:.2g}"
        hint = "Look for the cause before you rely on this reference value, and say in the report that the test failed."
        yield table.finding("inconsistent-reference", points[row], f": the results are not consistent ({test}).", hint)


def too_few(table: ResultsTable, row: int, point: Point) -> Finding:
    """Why a point has no reference value."""
    names = [name for column, name in table.listed if not np.isnan(table.x[row, column])]
    if not names:
        why = "every result is withdrawn" if table.withdrawn[row].all() else "it has no result"
        return table.finding("no-results", point, f" is not evaluated: {why}.", "Nothing to do if that is as intended.")
    why = f"only {names[0]} has a result" if len(names) == 1 else f"of {listing(names)}, fewer than two carry weight"
    hint = "A reference value needs at least two results. There are no degrees of equivalence here."
    return table.finding("too-few-results", point, f" has no reference value: {why}.", hint)
