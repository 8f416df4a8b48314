"""Screens the submissions against each other. For the pilot alone."""

import numpy as np

from validator.checks.run import in_order
from validator.comparison.folder import Comparison
from validator.comparison.outcome import ScreenReport
from validator.comparison.patterns import describe_pattern
from validator.comparison.results_table import ResultsTable, results_table
from validator.comparison.stability import allow_for_drift, judge_stability, read_repeats
from validator.evaluation.arrays import Floats
from validator.evaluation.screening import Discrepancies, critical_z, discrepancies
from validator.findings import Finding, has_errors
from validator.wording import decimals_for, listing


def screen(comparison: Comparison) -> ScreenReport:
    """Screens whatever can be read: a pilot wants to know before every file is in order."""
    protocol, repeats = comparison.protocol, read_repeats(comparison)
    stability, findings = judge_stability(protocol, repeats)
    names = [n for n in protocol.evaluated_quantities if protocol.quantities[n].uncertainty != "none"]
    tables = [
        results_table(comparison, name) for name in names if comparison.submissions and not protocol.replicate_axis
    ]
    for table in tables if not has_errors(repeats.findings) else []:
        allow_for_drift(comparison, table, repeats)
    compared = [~np.isnan(t.x) & ((~np.isnan(t.x)).sum(axis=1, keepdims=True) > 1) for t in tables]
    limits = critical_z(protocol.settings["discrepant-result"]["alpha"], sum(flags.sum(axis=0) for flags in compared))
    for table in tables:
        findings += _findings(
            table, discrepancies(table.x, table.u, limits, period=table.period), np.atleast_1d(limits)
        )
    if not any(flags.any() for flags in compared):
        message = "No point has results with uncertainties from two participants, so nothing was compared."
        hint = (
            "For a round robin, see Mandel's h and k in the evaluation."
            if protocol.replicate_axis
            else "Screen again when more are in."
        )
        findings.append(Finding(rule="no-results", message=message, hint=hint))
    findings = comparison.admission() + repeats.findings + protocol.graded(findings)
    return ScreenReport(
        protocol=protocol.id,
        participants=list(comparison.submissions),
        stability=stability,
        findings=in_order(findings, most=None),
    )


def discrepant_subjects(comparison: Comparison, participant: str) -> list[str]:
    """A participant's discrepant results by name alone, in the protocol's order, which says nothing of their sizes."""
    flagged = [f for f in screen(comparison).findings if f.rule == "discrepant-result" and f.participant == participant]
    return [comparison.protocol.subject(finding.quantity or "", finding.point) for finding in flagged]


def _findings(table: ResultsTable, found: Discrepancies, limits: Floats) -> list[Finding]:
    quantity, points, findings = table.protocol.quantities[table.quantity], table.points, []
    for column, name in table.listed:
        rows = np.flatnonzero(found.discrepant[:, column])
        pattern = describe_pattern(table, found, column, float(limits[column])) if len(rows) else ""
        for row in rows:
            offset, u = found.offset[row, column], found.u[row, column]
            size = quantity.with_unit(f"{offset:+.{decimals_for(u)}f}")
            predicate = (
                f" from {name} lies {size} from the median of the others, "
                f"{abs(offset) / u:.1f} standard uncertainties. {pattern}"
            )
            hint = (
                f'Invite {name} to check for numerical errors with "validator notify". Tell it neither size nor sign.'
            )
            findings.append(table.finding("discrepant-result", points[row], predicate, hint, name))
    for row in np.flatnonzero(found.disagree.any(axis=1)):
        columns = np.flatnonzero(found.disagree[row])
        gap = quantity.with_unit(f"{abs(found.offset[row, columns[0]]):.{decimals_for(found.u[row, columns[0]])}f}")
        predicate = (
            f": {listing(table.participants[c] for c in columns)} disagree by {gap}, "
            "and no third result tells which is right."
        )
        findings.append(
            table.finding(
                "discrepant-result", points[row], predicate, "Invite both to check for numerical errors, or neither."
            )
        )
    return findings
