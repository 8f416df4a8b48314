"""An evaluation or a screen in a terminal."""

from collections import Counter

from validator.comparison.outcome import EvaluationReport, ScreenReport
from validator.findings_text import finding_block, tally
from validator.protocol.model import Protocol
from validator.reporting.tables import (
    Block,
    Table,
    by_quantity,
    coordinates,
    evaluation_tables,
    homogeneity_tables,
    label,
    with_uncertainty,
)
from validator.wording import count, figure, listing


def describe_method(report: EvaluationReport) -> str:
    parts = [report.method]
    parts += [f"linked to {report.linked_to}"] if report.linked_to else []
    parts += [f"outliers by {report.outliers}"] if report.outliers != "none" else []
    parts += [f"seed {report.seed}"] if report.seed is not None else []
    return ", ".join(parts + ([] if report.precision else [f"k = {figure(report.coverage_factor)}"]))


def evaluation_verdict(report: EvaluationReport) -> str:
    if report.precision:
        return f"Precision at {count(len(report.precision), 'point')}"
    failing = [entry for entry in report.equivalence if not entry.is_equivalent]
    carried = sum(entry.in_reference for entry in failing) if report.method == "linked-single" else 0
    beyond = f"{len(failing) - carried} with |d| > U(d)" + (
        f", and {carried} carried over from the link" if carried else ""
    )
    degrees = count(len(report.equivalence), "degree of equivalence", "degrees of equivalence")
    parts = [count(len(report.reference), "reference value")]
    parts += [degrees, beyond] if report.equivalence or not report.scores else []
    if signals := Counter(score.signal for score in report.scores if score.signal):
        warnings, actions = (count(signals[kind], f"{kind} signal") for kind in ("warning", "action"))
        parts.append(f"{count(signals.total(), 'z score')} with {warnings} and {actions}")
    elif report.scores and not report.equivalence:
        parts.append("and no z scores, which need a sigma_pt above zero")
    return ", ".join(parts)


def evaluation_text(protocol: Protocol, report: EvaluationReport, *, every: bool = False) -> list[Block]:
    if not report.evaluated:
        hint = "  Get corrected files, or withdraw the results or waive the rule in decisions.yaml."
        return [
            f"{report.protocol}: not evaluated ({tally(report.findings)})",
            *([] if any(finding.rule == "nothing-evaluated" for finding in report.findings) else [hint]),
            *finding_block(report.findings, every=every),
        ]
    blocks: list[Block] = [f"{report.protocol}: evaluated ({tally(report.findings)})"]
    blocks += [f"  Method: {describe_method(report)}.", f"  {evaluation_verdict(report)}."]
    return [*blocks, *evaluation_tables(protocol, report), *finding_block(report.findings, every=every)]


def stability_tables(protocol: Protocol, report: ScreenReport) -> list[Table]:
    tables = []
    for quantity, rows in by_quantity(report.stability).items():
        axes = [label(protocol, name) for name in rows[0].point]
        body = []
        for row in rows:
            farthest = max(row.repeats, key=lambda repeat: abs(repeat.from_mean) / repeat.U)
            entries = with_uncertainty(farthest.from_mean, farthest.U) + with_uncertainty(row.slope, row.U_slope)
            body.append(
                [
                    *coordinates(row.point),
                    *entries,
                    *with_uncertainty(row.step, row.U_step),
                    "yes" if row.stable else "no",
                ]
            )
        headers = [*axes, "From mean", "U", "Slope a day", "U", "Step", "U", "Stable"]
        note = "From mean: the repeat that lies farthest from the mean of the repeats, for its U."
        tables.append(Table(f"Stability: {label(protocol, quantity)}", headers, body, len(axes), note=note))
    return tables


def screen_verdict(report: ScreenReport) -> str:
    flagged = Counter(f.participant for f in report.findings if f.rule == "discrepant-result")
    named = [f"{name} ({count(number, 'result')})" for name, number in flagged.items() if name]
    verdict = f"Discrepant: {listing(named)}." if named else "No laboratory is discrepant."
    if any(finding.rule == "general-scatter" for finding in report.findings):
        standing_out = f"Standing out from it: {listing(named)}." if named else "No laboratory stands out from it."
        verdict = f"The scatter is general. {standing_out}"
    if any(finding.rule == "no-results" for finding in report.findings):
        verdict = "No results could be compared."
    if flagged[None]:
        verdict += f" Two disagree at {count(flagged[None], 'point')}."
    if report.stability:
        unstable = sum(not row.stable for row in report.stability)
        verdict += (
            f" The artefact changed at {unstable} of {len(report.stability)} points."
            if unstable
            else " The artefact is stable."
        )
    return verdict


def screen_text(protocol: Protocol, report: ScreenReport, *, every: bool = False) -> list[Block]:
    head = f"{report.protocol}: {count(len(report.participants), 'submission')} screened ({tally(report.findings)})"
    lines: list[Block] = [head, f"  {screen_verdict(report)}", "  For the pilot alone: do not pass this on."]
    tables = [*stability_tables(protocol, report), *homogeneity_tables(protocol, report.homogeneity)]
    return [*lines, *tables, *finding_block(report.findings, every=every)]
