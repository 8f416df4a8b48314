"""Checks a batch of submissions: reads each, runs every rule, and assembles the outcome."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from validator.checks import presentation
from validator.checks.anomalies import anomalies
from validator.checks.budgets import check_budgets
from validator.checks.conformance import judge
from validator.checks.details import check_details, identify, other_comparison
from validator.checks.measurements import measurements
from validator.checks.outcome import Result, Submission
from validator.checks.validity import completeness, table_findings
from validator.findings import Finding, has_errors
from validator.protocol.model import Protocol
from validator.reading.formats import read_sheets
from validator.reading.grid import UnreadableError
from validator.reading.submission import Reader, Reading

MAX_FINDINGS_PER_RULE = 2000
_BATCH = 50
_SEVERITIES = {"error": 0, "warning": 1, "note": 2}


@dataclass(frozen=True)
class Source:
    """A submission to check."""

    name: str
    content: Any
    """Its bytes, or a frame."""
    participant: str | None = None
    budgets: Sequence[tuple[str, bytes]] = field(default=())
    """The budget files that come with it, by name."""


def check_sources(protocol: Protocol, sources: Iterable[Source]) -> Iterator[Submission]:
    reader, remaining = Reader(protocol), iter(sources)
    while batch := list(islice(remaining, _BATCH)):
        readings = [read(reader, source.content) for source in batch]
        for source, reading, found in zip(batch, readings, table_findings(protocol, readings), strict=True):
            yield _assess(protocol, source, reading, found)


def read(reader: Reader, content: Any) -> Reading:
    try:
        if isinstance(content, bytes):
            return reader.read(read_sheets(content, reader.protocol))
        from validator.reading.formats.frames import read_frame

        return reader.read([read_frame(content)])
    except UnreadableError as error:
        return Reading(findings=[error.finding])


def _assess(protocol: Protocol, source: Source, reading: Reading, found: list[Finding]) -> Submission:
    participant, findings = identify(protocol, reading.notes, source.name, source.participant)
    if foreign := other_comparison(protocol, reading.notes):
        # All else that is wrong with another comparison's file follows from that.
        reading, found = Reading(findings=foreign), []
    findings += reading.findings + completeness(protocol, reading, participant, found)
    details, about_details = check_details(protocol, reading, participant) if reading.header else ([], [])
    findings += about_details
    results, conformance = [], []
    columns = measurements(protocol, reading)
    for name, column in columns.items():
        results += [Result(quantity=name, point=m.point, value=m.x, U=m.entry.U, printed=m.printed) for m in column]
        verdicts, failures = judge(protocol, name, column)
        conformance += verdicts
        findings += failures
        for rule in (presentation.decimals, presentation.uncertainty_digits, presentation.resolution, anomalies):
            findings += rule(protocol, name, column)
    if reading.header:
        findings += check_budgets(protocol, reading.budget_sheets, source.budgets, columns)
    findings = in_order(protocol.graded(findings))
    return Submission(
        file=source.name,
        sha256=hashlib.sha256(source.content).hexdigest() if isinstance(source.content, bytes) else None,
        participant=participant,
        accepted=not has_errors(findings),
        results=results,
        conformance=conformance,
        details=details,
        findings=findings,
    )


def in_order(findings: list[Finding], most: int | None = MAX_FINDINGS_PER_RULE) -> list[Finding]:
    """Errors first. A rule that fires thousands of times is cut short, and says so."""
    kept, seen = [], Counter[str]()
    totals = Counter(finding.rule for finding in findings)
    for finding in sorted(findings, key=lambda finding: _SEVERITIES[finding.severity]):
        seen[finding.rule] += 1
        if most is None or seen[finding.rule] <= most:
            kept.append(finding)
        elif seen[finding.rule] == most + 1:
            message = f"{totals[finding.rule] - most} more findings of this rule are not listed."
            update = {"message": message, "hint": "Mend those above, and check again.", "quantity": None, "point": None}
            kept.append(finding.model_copy(update=update))
    return kept
