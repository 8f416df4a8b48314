"""Writes the report, as one HTML file or as a workbook."""

from collections.abc import Callable
from importlib.metadata import version

from validator.comparison.evaluate import evaluate
from validator.comparison.folder import Comparison
from validator.comparison.screen import screen
from validator.exhibits.plots import Plot
from validator.exhibits.verdicts import evaluation_verdict
from validator.messages.errors import NotEvaluatedError
from validator.reporting.report_sections import sections

_STATUS = {"draft-b": "Draft B", "final": "Final report"}
CONFIDENTIAL = "Confidential: for the participants only"


def write_report(comparison: Comparison, format: str, pairwise: bool, progress: Callable[[int, int], None]) -> bytes:
    evaluation, screened = evaluate(comparison, pairwise=pairwise), screen(comparison)
    errors = [finding for finding in (*evaluation.findings, *screened.findings) if finding.severity == "error"]
    if errors:
        unique = list({finding.model_dump_json(): finding for finding in errors}.values())
        raise NotEvaluatedError(
            f"{evaluation.protocol} has errors that no decision covers, so no report was written.", unique
        )
    parts = sections(comparison, evaluation, screened, version("comparison-validator"))
    status = _STATUS.get(comparison.journal.stage, "Draft A")
    marking = "" if comparison.journal.stage in _STATUS else CONFIDENTIAL
    if format == "xlsx":
        from validator.reporting.report_workbook import report_workbook

        return report_workbook(parts, " · ".join(filter(None, (evaluation.protocol, status, marking))), progress)
    from validator.reporting.pages import render

    plots, drawn = [content for section in parts for content in section.contents if isinstance(content, Plot)], {}
    for done, plot in enumerate(plots):
        progress(done, len(plots) + 1)
        drawn[id(plot)] = plot.svg()
    page = render(
        "report.html",
        protocol=comparison.protocol,
        status=status,
        marking=marking,
        verdict=evaluation_verdict(evaluation),
        sections=parts,
        drawn=lambda plot: drawn[id(plot)],
    )
    progress(len(plots) + 1, len(plots) + 1)
    return page.encode()
